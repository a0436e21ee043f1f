import { runTask } from '../../../services/tasks/run-task.js';
import { defineCommand } from '../command.js';
import { REPORT_OPTIONS, Reporter, taskOptions } from '../reporter.js';

export const check = defineCommand({
  name: 'check',
  describe: 'Run the kernel alone on a certificate, and print what it proves',
  positionals: {
    file: { count: 'one', describe: 'A certificate' },
  },
  options: {
    'allow-assumptions': { type: 'flag', describe: 'Accept theorems that rest on named assumptions' },
    signature: { type: 'flag', describe: 'Also print the constants that the statements are about' },
    against: { type: 'list', describe: 'Confirm that the signature and statements are those of these sources' },
    jobs: { type: 'count', describe: 'How many threads may check a large certificate' },
    ...REPORT_OPTIONS,
  },
  async run(values) {
    const reporter = new Reporter(values.format);
    const { file: path, against, jobs, signature, 'allow-assumptions': allowAssumptions } = values;
    const options = { ...(await taskOptions(values)), ...reporter.listeners };
    const { result, diagnostics, output } = await runTask(
      'check',
      { path, against, jobs, signature, allowAssumptions },
      options,
    );
    return reporter.finish({ diagnostics, output, theorems: [], ...result, input: path }, true);
  },
});
