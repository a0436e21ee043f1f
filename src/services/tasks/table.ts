/** Everything that can run in a thread. Each is loaded only when it is asked for. */
import type { Task } from './channel.js';

const TABLE = {
  verify: async () => (await import('./verify.js')).verify,
  check: async () => (await import('./check.js')).check,
  checkShare: async () => (await import('./kernel-jobs.js')).checkShare,
  keepLedger: async () => (await import('./kernel-stream.js')).keepLedger,
  prove: async () => (await import('./prove.js')).prove,
  proveText: async () => (await import('./prove-text.js')).proveText,
  refute: async () => (await import('./refute.js')).refute,
  refuteText: async () => (await import('./refute-text.js')).refuteText,
  show: async () => (await import('./show.js')).show,
  run: async () => (await import('./run.js')).run,
  query: async () => (await import('./query.js')).query,
  topLevel: async () => (await import('./top-level.js')).topLevel,
  print: async () => (await import('./print.js')).print,
  export: async () => (await import('./export.js')).exportDevelopment,
  live: async () => (await import('../live/scheduler.js')).live,
};

export function loadTask(name: string): Promise<Task<never, unknown>> {
  return TABLE[name as TaskName]();
}

export type TaskName = keyof typeof TABLE;

type TaskOf<Name extends TaskName> = Awaited<ReturnType<(typeof TABLE)[Name]>>;

export type RequestOf<Name extends TaskName> = Parameters<TaskOf<Name>>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<TaskOf<Name>>>;
