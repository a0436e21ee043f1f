/** Sizes threads to fit under the process's memory caps, since V8 aborts the process when the system refuses it memory. */
import { readFileSync } from 'node:fs';
import type { ResourceLimits } from 'node:worker_threads';
import { OutOfMemory, type Stack } from '../host.js';

// All sizes are in MiB.
const STACKS: Readonly<Record<Stack, number>> = { small: 32, large: 1024 };
const MOST_HEAP = 8192;
const LEAST_HEAP = 32;
/** A larger young generation costs more in page faults than it saves in collections. */
const YOUNG_GENERATION = 48;
/** V8 would reserve 512 for each thread. */
const CODE_RANGE = 32;
/** Address space for one more thread's code and `malloc` arena, and for the arenas of V8's helper threads. */
const RESERVED = { forThread: 128, forHelpers: 256 };
/** The rest is for what the collector and the compiler need beside the heap. */
const HEAP_SHARE = 2 / 3;
const ROOM_FOR_EACH_THREAD = 1024;

function numberIn(path: string, pattern: RegExp): number {
  try {
    return Number(pattern.exec(readFileSync(path, 'latin1'))?.[1]);
  } catch {
    return NaN;
  }
}

function addressSpaceInUse(): number {
  return numberIn('/proc/self/status', /^VmSize:\s+(\d+)/m) / 1024 || 0;
}

const inUseAtFirst = addressSpaceInUse();

/** What is left under `ulimit -v` and under the container's limit. */
function room(): number {
  const addressSpace = numberIn('/proc/self/limits', /^Max address space +(\d+)/m) / 2 ** 20 || Infinity;
  const spokenFor = Math.max(addressSpaceInUse(), inUseAtFirst + RESERVED.forHelpers) + RESERVED.forThread;
  const inContainer = ((process.constrainedMemory() || Infinity) - process.memoryUsage.rss()) / 2 ** 20;
  return Math.min(addressSpace - spokenFor, inContainer) - YOUNG_GENERATION;
}

export function mostThreads(): number {
  return Math.max(1, Math.floor(room() / ROOM_FOR_EACH_THREAD));
}

/** The `others` that are running may yet grow, so they are left their share. */
export function limitsFor(stack: Stack, others: number): ResourceLimits {
  const share = room() / (others + 1);
  const stackSizeMb = Math.floor(Math.min(STACKS[stack], share / 3));
  const heap = Math.floor(Math.min(MOST_HEAP, HEAP_SHARE * (share - stackSizeMb)));
  if (!(heap >= LEAST_HEAP)) throw new OutOfMemory();
  return {
    stackSizeMb,
    maxOldGenerationSizeMb: heap,
    maxYoungGenerationSizeMb: YOUNG_GENERATION,
    codeRangeSizeMb: CODE_RANGE,
  };
}
