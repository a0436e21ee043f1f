/** Settings for V8. They hold for the whole process, so only the command line asks for them, and the library does not. */
import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'totalf owns the process';

/**
 * Most runs last seconds, and with V8's usual inlining budget the compiler takes more of them than it saves.
 * Its size limits must not change: that can crash a compilation that is under way.
 */
const INLINING_BUDGET = '--max-inlined-bytecode-size-cumulative=100';

/**
 * Node 20 has no quick optimising compiler between V8's slowest and fastest code. Later versions do, and would complain
 * of flags that they lack.
 */
const FOR_NODE_20 = [
  // Optimise after a third of the usual wait, and compile the body of a loop only once.
  '--interrupt-budget=20000',
  '--no-turbo-loop-peeling',
  // Syntax has about eight shapes, and V8 would look each field up in a table once it has seen four.
  '--max-valid-polymorphic-map-count=10',
  // The young generation reaches its limit in one step, so early garbage is not taken for old.
  '--semi-space-growth-factor=16',
];

export function allowTuning(): void {
  setEnvironmentData(KEY, true);
}

/** Call it once a worker has started: changed flags void the code cache that Node starts threads from. */
export function tuneEngine(): void {
  if (!getEnvironmentData(KEY)) return;
  setFlagsFromString(INLINING_BUDGET);
  if (process.versions.node.startsWith('20.')) for (const flag of FOR_NODE_20) setFlagsFromString(flag);
}
