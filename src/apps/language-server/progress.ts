/** Shows a check that takes a while as the client's progress. */
import type { Connection, WorkDoneProgressServerReporter } from 'vscode-languageserver';
import type { OpenDevelopment } from './open-development.js';

const QUIET_START_MS = 400;

interface Run {
  readonly since: number;
  reporter: Promise<WorkDoneProgressServerReporter | undefined> | undefined;
}

export class Progress {
  private readonly runs = new Map<OpenDevelopment, Run>();

  constructor(private readonly connection: Connection) {}

  report(development: OpenDevelopment, filesDone: number): void {
    const total = development.sources.length;
    const run = this.runs.get(development) ?? { since: performance.now(), reporter: undefined };
    if (filesDone >= total) {
      this.runs.delete(development);
      void run.reporter?.then((reporter) => reporter?.done());
      return;
    }
    this.runs.set(development, run);
    if (performance.now() - run.since < QUIET_START_MS) return;
    run.reporter ??= this.begin().catch(() => undefined);
    void run.reporter.then((reporter) =>
      reporter?.report(Math.floor((100 * filesDone) / total), `${filesDone} of ${total} files`),
    );
  }

  private async begin(): Promise<WorkDoneProgressServerReporter> {
    const reporter = await this.connection.window.createWorkDoneProgress();
    reporter.begin('totalf', 0);
    return reporter;
  }
}
