/** The command line's entry point. */
import { allowTuning } from '../../host/node/engine.js';
import { prepareThread } from '../../host/node/host.js';
import { Problem, Problems, problemsOf } from '../../language/diagnostics/problem.js';
import { ExitStatus, exitStatusOf, refusal } from '../../output/report/outcome.js';
import { renderDiagnostic } from '../../output/report/text.js';
import { COMMANDS } from './commands.js';
import { formatIn, parse } from './parse.js';
import { FORMATS, Reporter } from './reporter.js';
import { endCleanlyWhenCutOff, exit, paintFor, print, printError } from './terminal.js';

async function run(argv: readonly string[]): Promise<ExitStatus> {
  const parsed = await parse(COMMANDS, argv);
  if (typeof parsed !== 'string') return parsed.command.run(parsed.values);
  print(`${parsed}\n`);
  return ExitStatus.verified;
}

/** A tool that asked for a format gets that format, even when the rest of its command line is wrong. */
async function refuse(error: unknown, argv: readonly string[]): Promise<ExitStatus> {
  const expected = error instanceof Problem || error instanceof Problems;
  const problems = expected ? problemsOf(error) : [new Problem('internal/error', `totalf failed: ${String(error)}`)];
  const diagnostics = problems.map((problem) => problem.toDiagnostic());
  const format = FORMATS.find((name) => name === formatIn(argv)) ?? 'text';
  if (format !== 'text') return new Reporter(format).finish(refusal(...diagnostics));
  printError(diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, paintFor(process.stderr))).join('\n'));
  return exitStatusOf(diagnostics);
}

export async function main(argv: readonly string[]): Promise<void> {
  // Should Node run out of work before a command ends, the status must not read as a verdict.
  process.exitCode = ExitStatus.noVerdict;
  allowTuning();
  // Its thread loads on another core while the options are read.
  if (argv[0] === 'verify') prepareThread();
  endCleanlyWhenCutOff(ExitStatus.noVerdict);
  await exit(await run(argv).catch((error: unknown) => refuse(error, argv)));
}
