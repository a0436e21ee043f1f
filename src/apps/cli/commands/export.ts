import { exitStatusOf } from '../../../output/report/outcome.js';
import { EXPORT_TARGETS } from '../../../services/tasks/export-targets.js';
import { runTask } from '../../../services/tasks/run-task.js';
import { defineCommand, usageError } from '../command.js';
import { DEVELOPMENT_OPTIONS, developmentOf, PATHS } from '../development.js';
import { projectFilesBeside, protectInputs, writeOutput } from '../outputs.js';
import { PRINT_SOURCE, TASK_OPTIONS, taskOptions } from '../reporter.js';

export const exportCommand = defineCommand({
  name: 'export',
  describe: 'Write the rules and theorems of a development for LaTeX or Beluga',
  positionals: {
    paths: PATHS,
  },
  options: {
    to: { type: 'string', choices: EXPORT_TARGETS, describe: 'The language to write' },
    output: { type: 'string', alias: 'o', describe: 'Write to this file, and not to standard output' },
    theorem: { type: 'list', describe: 'Export only these theorems, and what they need' },
    proofs: { type: 'flag', describe: 'Also export the clauses that prove the theorems' },
    ...DEVELOPMENT_OPTIONS,
    ...TASK_OPTIONS,
  },
  async run(values) {
    const { to: target, output, theorem: only, config } = values;
    if (target === undefined) throw usageError(`export needs --to ${EXPORT_TARGETS.join(' or ')}`);
    const { paths, unsafe } = await developmentOf(values, only.join(' '));
    const outputs = output === undefined ? [] : [output];
    protectInputs(outputs, paths, [...projectFilesBeside(outputs), ...(config === undefined ? [] : [config])]);
    const request = { paths, unsafe, target, only, withProofs: values.proofs };
    const { result, diagnostics } = await runTask('export', request, {
      ...(await taskOptions(values)),
      ...PRINT_SOURCE,
    });
    if (result === undefined) return exitStatusOf(diagnostics);
    if (output === undefined) await PRINT_SOURCE.onOutput?.(result);
    const unwritten = outputs.flatMap((path) => writeOutput(path, result));
    for (const diagnostic of unwritten) PRINT_SOURCE.onDiagnostic?.(diagnostic);
    return exitStatusOf([...diagnostics, ...unwritten]);
  },
});
