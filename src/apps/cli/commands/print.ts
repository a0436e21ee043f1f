import { exitStatusOf } from '../../../output/report/outcome.js';
import { runTask } from '../../../services/tasks/run-task.js';
import { defineCommand } from '../command.js';
import { PRINT_AS_IT_COMES, TASK_OPTIONS, taskOptions } from '../reporter.js';

export const print = defineCommand({
  name: 'print',
  describe: 'Print the reconstructed signature, as text that can be read back',
  positionals: {
    paths: { count: 'some', describe: 'Source files, .cfg files, or folders with a sources.cfg, in order' },
  },
  options: {
    implicit: { type: 'flag', describe: 'Write out implicit quantifiers and arguments' },
    unsafe: { type: 'flag', describe: 'Allow %trustme, %assert and %thaw' },
    ...TASK_OPTIONS,
  },
  async run(values) {
    const { paths, implicit, unsafe } = values;
    const options = { ...(await taskOptions(values)), ...PRINT_AS_IT_COMES };
    return exitStatusOf((await runTask('print', { paths, implicit, unsafe }, options)).diagnostics);
  },
});
