/** Everything that can run in a worker. Each is loaded only when it is asked for. */
export const TASKS = {
  verify: async () => (await import('./verify.js')).verify,
};

export type TaskName = keyof typeof TASKS;

type TaskOf<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export type RequestOf<Name extends TaskName> = Parameters<TaskOf<Name>>[0];
export type ResultOf<Name extends TaskName> = Awaited<ReturnType<TaskOf<Name>>>;
