/** Shows a run in the format that was asked for. Text is shown as it comes; the other formats at the end. */
import { nodeHost as host } from '../../host/node/host.js';
import { type Diagnostic, isError } from '../../language/diagnostics/problem.js';
import { toReport } from '../../output/report/json.js';
import { ExitStatus, exitStatusOf, type Outcome } from '../../output/report/outcome.js';
import type { Repository } from '../../output/report/repository.js';
import { visibleLines } from '../../output/report/style.js';
import { renderDiagnostic, renderSummary, renderTheorem, renderTimings } from '../../output/report/text.js';
import { deadlineIn, type TaskListeners, type TaskOptions } from '../../services/tasks/run-task.js';
import type { OptionValues } from './command.js';
import { paintFor, print, printError, printPaced, showProgress, visibleJson } from './terminal.js';

export const FORMATS = ['text', 'json', 'sarif', 'github', 'junit'] as const;

export type Format = (typeof FORMATS)[number];

/** For every command that runs a task. */
export const TASK_OPTIONS = {
  timeout: { type: 'number', describe: 'Give up after this many seconds, with exit status 3' },
  'log-level': {
    type: 'string',
    choices: ['silent', 'fatal', 'error', 'warn', 'info', 'debug', 'trace'],
    default: 'silent',
    describe: 'Write logs to standard error, as lines of JSON',
  },
} as const;

/** For every command that gives a verdict. */
export const REPORT_OPTIONS = {
  format: { type: 'string', choices: FORMATS, default: 'text', describe: 'What to print on standard output' },
  ...TASK_OPTIONS,
} as const;

/** The time limit and the log that `TASK_OPTIONS` ask for, and a progress bar. */
export async function taskOptions(values: OptionValues<typeof TASK_OPTIONS>): Promise<TaskOptions> {
  const deadline = deadlineIn(values.timeout);
  const level = values['log-level'];
  if (level === 'silent') return { host, deadline, onProgress: showProgress };
  const { pino } = await import('pino');
  const logger = pino({ level, base: undefined }, { write: (line) => printError(visibleJson(line)) });
  return { host, deadline, onLog: (entryLevel, message, fields = {}) => logger[entryLevel](fields, message) };
}

/** Task options for a command whose result is its standard output: diagnostics go to standard error. */
export const PRINT_AS_IT_COMES: TaskListeners = {
  onOutput: (text) => printPaced(visibleLines(text)),
  onDiagnostic: (diagnostic) => printError(`${renderDiagnostic(diagnostic, paintFor(process.stderr))}\n`),
};

/** The same for source text, which stays exact unless it goes to a terminal. */
export const PRINT_SOURCE: TaskListeners = {
  ...PRINT_AS_IT_COMES,
  onOutput: (text) => printPaced(process.stdout.isTTY ? visibleLines(text) : text),
};

async function renderForTools(format: Exclude<Format, 'text'>, outcome: Outcome): Promise<string> {
  const repository = async (): Promise<Repository> => (await import('./repository.js')).repositoryOf(outcome);
  switch (format) {
    case 'json':
      return `${JSON.stringify(toReport(outcome), null, 2)}\n`;
    case 'sarif':
      return (await import('../../output/report/sarif.js')).renderSarif(outcome, await repository());
    case 'github':
      return (await import('../../output/report/github.js')).renderGithub(outcome, await repository());
    case 'junit':
      return (await import('../../output/report/junit.js')).renderJunit(outcome);
  }
}

export class Reporter {
  private readonly shown = new Set<Diagnostic>();

  constructor(private readonly format: Format) {}

  /** Task options that show text as it comes. */
  get listeners(): TaskListeners {
    if (this.format !== 'text') return {};
    return { onOutput: PRINT_AS_IT_COMES.onOutput, onDiagnostic: (diagnostic) => this.show(diagnostic) };
  }

  /** Shows what has not been shown yet, and returns the exit status. */
  async finish(outcome: Outcome, listTheorems = false): Promise<ExitStatus> {
    const status = exitStatusOf(outcome.diagnostics);
    if (this.format !== 'text') {
      const text = await renderForTools(this.format, outcome);
      print(this.format === 'json' || this.format === 'sarif' ? visibleJson(text) : visibleLines(text));
      return status;
    }
    const paint = paintFor(process.stdout);
    for (const diagnostic of outcome.diagnostics) this.show(diagnostic);
    if (listTheorems) print(outcome.theorems.map((theorem) => renderTheorem(theorem, paint)).join(''));
    if (outcome.timings) print(renderTimings(outcome.timings));
    const code = outcome.diagnostics.find(isError)?.code;
    if (code && status !== ExitStatus.badInput)
      print(`${paint('dim', `For the cause and the usual fix: totalf explain ${code}`)}\n`);
    print(`${renderSummary(outcome, paint)}\n`);
    return status;
  }

  private show(diagnostic: Diagnostic): void {
    if (this.shown.has(diagnostic)) return;
    this.shown.add(diagnostic);
    print(`${renderDiagnostic(diagnostic, paintFor(process.stdout))}\n`);
  }
}
