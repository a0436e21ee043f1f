import { exitStatusOf } from '../../../output/report/outcome.js';
import { runTask } from '../../../services/tasks/run-task.js';
import { defineCommand } from '../command.js';
import { DEVELOPMENT_OPTIONS, developmentOf, PATHS } from '../development.js';
import { PRINT_SOURCE, TASK_OPTIONS, taskOptions } from '../reporter.js';

export const print = defineCommand({
  name: 'print',
  describe: 'Print the reconstructed signature, as text that can be read back',
  positionals: {
    paths: PATHS,
  },
  options: {
    implicit: { type: 'flag', describe: 'Write out implicit quantifiers and arguments' },
    ...DEVELOPMENT_OPTIONS,
    ...TASK_OPTIONS,
  },
  async run(values) {
    const request = { ...(await developmentOf(values)), implicit: values.implicit };
    const options = { ...(await taskOptions(values)), ...PRINT_SOURCE };
    return exitStatusOf((await runTask('print', request, options)).diagnostics);
  },
});
