/** Settings for V8. They hold for the whole process, so only the command line asks for them, and the library does not. */
import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'totalf owns the process';

/**
 * Most runs last seconds, and with V8's usual inlining budget the compiler takes more of them than it saves.
 * Only the budget may change: a new size limit can crash a compilation that is under way.
 */
const INLINING_BUDGET = '--max-inlined-bytecode-size-cumulative=100';

/** Syntax has about eight shapes, and V8 would look each field up in a table once it has seen four. */
const SHAPES = '--max-valid-polymorphic-map-count=10';

export function allowTuning(): void {
  setEnvironmentData(KEY, true);
}

/** Call it once a worker has started: changed flags void the code cache that Node starts threads from. */
export function tuneEngine(): void {
  if (getEnvironmentData(KEY)) setFlagsFromString(`${INLINING_BUDGET} ${SHAPES}`);
}
