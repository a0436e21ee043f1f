// The kernel as a program of its own.
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { exitStatus, run } from './command.js';

function fail(error: unknown): void {
  console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = exitStatus(error);
}

// Terms nest deeper than the main thread's stack allows, so the work is done in a thread with a larger one.
if (isMainThread) {
  const resourceLimits = { stackSizeMb: 900, codeRangeSizeMb: 32 };
  new Worker(new URL(import.meta.url), { workerData: process.argv.slice(2), resourceLimits })
    .on('error', fail)
    .on('exit', (status) => (process.exitCode ??= status));
} else {
  try {
    run(workerData as string[], console.log);
  } catch (error) {
    fail(error);
  }
}
