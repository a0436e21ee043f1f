import { exitStatusOf } from '../../../output/report/outcome.js';
import { runTask } from '../../../services/tasks/run-task.js';
import { defineCommand } from '../command.js';
import { PRINT_AS_IT_COMES, TASK_OPTIONS, taskOptions } from '../reporter.js';

export const show = defineCommand({
  name: 'show',
  describe: 'Print the statements and proof terms of a certificate',
  positionals: {
    file: { count: 'one', describe: 'A certificate' },
    theorem: { count: 'optional', describe: 'Print only this theorem' },
  },
  options: TASK_OPTIONS,
  async run(values) {
    const options = { ...(await taskOptions(values)), ...PRINT_AS_IT_COMES };
    return exitStatusOf((await runTask('show', { path: values.file, theorem: values.theorem }, options)).diagnostics);
  },
});
