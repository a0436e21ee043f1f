/** The command line's entry point. */
import { allowTuning } from '../../host/node/engine.js';
import { Problem, Problems, problemsOf } from '../../language/diagnostics/problem.js';
import { ExitStatus, exitStatusOf, refusal } from '../../output/report/outcome.js';
import { renderDiagnostic } from '../../output/report/text.js';
import { valuesOf } from './command.js';
import { COMMANDS } from './commands.js';
import { quickParse } from './quick-parse.js';
import { FORMATS, Reporter } from './reporter.js';
import { endCleanlyWhenCutOff, exit, paintFor, print, printError } from './terminal.js';

async function run(argv: readonly string[]): Promise<ExitStatus> {
  const invocation =
    quickParse(COMMANDS, argv) ?? (await import('./full-parse.js')).fullParse(COMMANDS, argv, process.stdout.columns);
  if (typeof invocation !== 'string') return invocation.command.run(valuesOf(invocation));
  print(invocation);
  return ExitStatus.verified;
}

/** A tool that asked for a format gets that format, even when the rest of its command line is wrong. */
async function refuse(error: unknown, argv: readonly string[]): Promise<ExitStatus> {
  const expected = error instanceof Problem || error instanceof Problems;
  const problems = expected ? problemsOf(error) : [new Problem('internal/error', `totalf failed: ${String(error)}`)];
  const diagnostics = problems.map((problem) => problem.toDiagnostic());
  const asked = (name: string): boolean =>
    argv.some((word, index) => word === `--format=${name}` || (word === '--format' && argv[index + 1] === name));
  const format = FORMATS.find(asked) ?? 'text';
  if (format !== 'text') return new Reporter(format).finish(refusal(...diagnostics));
  printError(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, paintFor(process.stderr))).join('\n'));
  return exitStatusOf(diagnostics);
}

export async function main(argv: readonly string[]): Promise<void> {
  allowTuning();
  endCleanlyWhenCutOff(ExitStatus.noVerdict);
  exit(await run(argv).catch((error: unknown) => refuse(error, argv)));
}
