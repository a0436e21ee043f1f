import { runTask } from '../../../services/tasks/run-task.js';
import { defineCommand } from '../command.js';
import { DEVELOPMENT_OPTIONS, developmentOf, PATHS } from '../development.js';
import { projectFilesBeside, protectInputs, writeOutput } from '../outputs.js';
import { REPORT_OPTIONS, Reporter, taskOptions } from '../reporter.js';

export const refute = defineCommand({
  name: 'refute',
  describe: 'Look for a counterexample to a theorem, and have the kernel check it',
  positionals: {
    theorem: { count: 'one', describe: 'A %theorem, or a family with a %mode' },
    paths: PATHS,
  },
  options: {
    certificate: { type: 'string', describe: 'Write the disproof to this file, if there is one' },
    steps: { type: 'count', describe: 'Give up after this many search steps' },
    seed: { type: 'count', describe: 'Make other random choices' },
    as: {
      type: 'string',
      choices: ['theorem', 'function'],
      describe: 'Look for inputs without outputs, or for inputs without a derivation by its own clauses',
    },
    ...DEVELOPMENT_OPTIONS,
    ...REPORT_OPTIONS,
  },
  async run(values) {
    const { theorem, steps, seed, certificate, as: reading } = values;
    const reporter = new Reporter(values.format);
    const { paths, unsafe } = await developmentOf(values, theorem);
    const outputs = certificate === undefined ? [] : [certificate];
    protectInputs(outputs, paths, [values.config ?? [], projectFilesBeside(outputs)].flat());
    const options = { ...(await taskOptions(values)), ...reporter.listeners };
    const { result, diagnostics } = await runTask('refute', { theorem, paths, unsafe, steps, seed, reading }, options);
    const unwritten =
      certificate !== undefined && result?.certificate ? writeOutput(certificate, result.certificate) : [];
    return reporter.finish({
      diagnostics: [...diagnostics, ...unwritten],
      theorems: [],
      output: '',
      input: paths.at(0),
      refuting: result && { name: theorem, lacks: result.lacks },
    });
  },
});
