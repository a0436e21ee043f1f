import { exitStatusOf } from '../../../output/report/outcome.js';
import { runTask } from '../../../services/tasks/run-task.js';
import { defineCommand, usageError } from '../command.js';
import { PRINT_AS_IT_COMES, TASK_OPTIONS, taskOptions } from '../reporter.js';

export const run = defineCommand({
  name: 'run',
  describe: "Evaluate a theorem's proof on closed inputs, and print the outputs",
  positionals: {
    theorem: { count: 'one', describe: 'The name of a total family' },
    inputs: { count: 'many', describe: 'One term for each explicit input, written as in the sources' },
  },
  options: {
    from: { type: 'string', describe: 'The certificate that has the theorem' },
    derivation: { type: 'flag', describe: 'Also print the derivation that relates the inputs to the outputs' },
    ...TASK_OPTIONS,
  },
  async run(values) {
    const { from: path, theorem, inputs, derivation } = values;
    if (path === undefined) {
      throw usageError('missing --from FILE', '`totalf verify --total --certificate FILE PATH…` writes a certificate.');
    }
    const options = { ...(await taskOptions(values)), ...PRINT_AS_IT_COMES };
    return exitStatusOf((await runTask('run', { path, theorem, inputs, derivation }, options)).diagnostics);
  },
});
