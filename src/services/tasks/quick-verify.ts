/** Starting a thread takes longer than checking a small development, so the command line first tries it in its own. */
import { statSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { resolveSources } from '../../pipeline/files.js';
import { ExitStatus, exitStatusOf } from '../../output/report/outcome.js';
import { silentChannel } from './channel.js';
import { runTask, type TaskOptions, type TaskRun } from './run-task.js';
import type { VerifyRequest, VerifyResult } from './verify.js';
import { nodeFiles } from '../../host/node/files.js';

const MOST_CHARACTERS = 150_000;
/** Nothing can interrupt this thread, so the attempt is short, and must be too short to fill the heap. */
const MOST_MILLISECONDS = 750;
const LEAST_HEAP_BYTES = 2 ** 30;
/** The time that these take has nothing to do with the size of the text. */
const SEARCHES = /%(query|solve|prove|establish|compile)/;

function isOnDisk(path: string): boolean {
  try {
    const status = statSync(path);
    return status.isDirectory() || (status.isFile() && status.size <= MOST_CHARACTERS);
  } catch {
    return false;
  }
}

/** Undefined if it meets a limit: this thread has less time and stack than a worker. */
async function attempt(request: VerifyRequest): Promise<TaskRun<VerifyResult> | undefined> {
  const [{ load }, { conclude }] = [await import('./load.js'), await import('./verify.js')];
  const diagnostics: Diagnostic[] = [];
  const channel = silentChannel(diagnostics);
  try {
    const work = (): unknown => load(request, channel);
    const development = runInNewContext('work()', { work }, { timeout: MOST_MILLISECONDS }) as ReturnType<typeof load>;
    if (!development || exitStatusOf(diagnostics) === ExitStatus.noVerdict) return undefined;
    return { result: await conclude(development, request, channel), diagnostics, output: '' };
  } catch {
    return undefined;
  }
}

/** The same result as `runTask('verify', …)`. */
export async function verifyQuickly(
  request: VerifyRequest,
  options: TaskOptions,
): Promise<TaskRun<VerifyResult | undefined>> {
  const isPlain = !request.total && !request.withSheets && !options.deadline && !options.onLog;
  if (!isPlain || !request.paths.every(isOnDisk) || getHeapStatistics().heap_size_limit < LEAST_HEAP_BYTES)
    return runTask('verify', request, options);
  const { sources, configs } = resolveSources(nodeFiles, request.paths);
  const read = { ...request, texts: [...configs, ...sources].map(({ path, text }) => ({ path, text })) };
  const isSmall = sources.reduce((size, { text }) => size + text.length, 0) <= MOST_CHARACTERS;
  const run = isSmall && !sources.some(({ text }) => SEARCHES.test(text)) && (await attempt(read));
  if (!run) return runTask('verify', read, options);
  for (const diagnostic of run.diagnostics) options.onDiagnostic?.(diagnostic);
  return run;
}
