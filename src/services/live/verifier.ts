/** Runs the `verify` task again and again, keeping each development checked between the runs. */
import { asReported, type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import { isBullPath } from '../../pipeline/files.js';
import type { Finding } from '../../pipeline/incremental.js';
import { runTask, type TaskOptions, type TaskRun, type Timer, whenTimeIsUp } from '../tasks/run-task.js';
import type { VerifyRequest, VerifyResult } from '../tasks/verify.js';
import type { Disk } from './disk.js';
import { type LiveState, Session } from './session.js';
import type { SharedThread } from './shared-thread.js';
import type { Trust } from '../../pipeline/trust.js';

const OUTPUT_LIMIT = 16 * 2 ** 20;

export class LiveVerifier {
  private readonly sessions = new Map<string, Session>();
  private readonly used = new Set<string>();
  private listener: { readonly key: string; hear(state: LiveState): void } | undefined = undefined;

  constructor(
    private readonly thread: SharedThread,
    private readonly disk: Disk,
  ) {}

  /** Closes the sessions that were not used since this was last called. */
  closeUnused(): void {
    for (const key of this.sessions.keys()) if (!this.used.has(key)) this.close(key);
    this.used.clear();
  }

  /** As `runTask('verify', …)`. One run at a time. */
  async run(request: VerifyRequest, options: TaskOptions): Promise<TaskRun<VerifyResult | undefined>> {
    const { signal, deadline } = options;
    signal?.throwIfAborted();
    const diagnostics: Diagnostic[] = [];
    let output = '';
    const report = (finding: Finding): void => {
      if (typeof finding !== 'string') {
        diagnostics.push(asReported(finding, request.verbose));
        options.onDiagnostic?.(diagnostics.at(-1)!);
      } else if (options.onOutput) options.onOutput(finding);
      else output += finding;
    };
    const key = JSON.stringify([request.paths, request.unsafe]);
    this.used.add(key);
    const { sources, diagnostics: unreadable } = this.disk.read(request.paths);
    unreadable.forEach(report);
    if (unreadable.length > 0) return { result: undefined, diagnostics, output };
    // Nothing of a Bull file is kept between runs.
    if (sources.some(({ path }) => isBullPath(path))) return runTask('verify', request, options);

    let reported = 0;
    let running: LiveState['running'];
    const hear = (state: LiveState): void => {
      running = state.running;
      for (; reported < state.findings.length; reported++) report(state.findings[reported]);
      options.onProgress?.({
        label: 'Checking',
        fraction: state.filesDone / (sources.length || 1),
        path: sources[state.filesDone]?.path,
      });
    };
    this.listener = { key, hear };
    const session = this.sessionFor(key, request.unsafe ?? false);
    session.update(sources);
    let timer: Timer | undefined;
    const cutShort = new Promise<never>((_, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason as Error));
      timer = whenTimeIsUp(deadline, reject);
    });
    try {
      const conclusion = await Promise.race([session.ask('conclusion', 0, 0, request), cutShort]);
      conclusion.diagnostics.forEach(report);
      return { result: conclusion.result, diagnostics, output };
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      this.close(key);
      if (diagnostics.at(-1)?.message !== error.message) report(error.toDiagnostic(running));
      return { result: undefined, diagnostics, output };
    } finally {
      clearTimeout(timer);
      this.listener = undefined;
    }
  }

  private sessionFor(key: string, unsafe: Trust): Session {
    let session = this.sessions.get(key);
    if (!session) {
      const hear = (state: LiveState): void => (this.listener?.key === key ? this.listener.hear(state) : undefined);
      const settings = { unsafe, seconds: undefined, megabytes: undefined, outputLimit: OUTPUT_LIMIT };
      this.sessions.set(key, (session = new Session(this.thread, settings, hear)));
    }
    return session;
  }

  private close(key: string): void {
    this.sessions.get(key)?.close();
    this.sessions.delete(key);
  }
}
