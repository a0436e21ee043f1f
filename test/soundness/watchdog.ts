import { Script } from 'node:vm';

/** A script is the only code that Node can stop in the middle of a loop. */
const watched = new Script('globalThis.watchedWork()');

/** Whether `work` ended in time. Each call starts a thread, so give it many developments at once. */
export function endsWithin(milliseconds: number, work: () => void): boolean {
  Object.assign(globalThis, { watchedWork: work });
  try {
    watched.runInThisContext({ timeout: milliseconds });
    return true;
  } catch (error) {
    if (error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return false;
    throw error;
  }
}
