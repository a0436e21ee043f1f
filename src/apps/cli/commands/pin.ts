import { counted } from '../../../language/diagnostics/plural.js';
import { isError } from '../../../language/diagnostics/problem.js';
import { ExitStatus } from '../../../output/report/outcome.js';
import { visible } from '../../../output/report/style.js';
import { defineCommand, usageError } from '../command.js';
import { CONFIG_OPTION } from '../development.js';
import { Reporter, TASK_OPTIONS, taskOptions } from '../reporter.js';
import { print } from '../terminal.js';
import { nodeFiles } from '../../../host/node/files.js';

export const pin = defineCommand({
  name: 'pin',
  describe: 'Record what the required theorems of totalf.json say',
  positionals: {},
  options: { ...CONFIG_OPTION, ...TASK_OPTIONS },
  async run(values) {
    const { mergeRuns, Project, runDevelopments } = await import('../project-run.js');
    const { toPins } = await import('../../../services/gate/pins.js');
    const { PINS_VERSION } = await import('../../../services/gate/schemas.js');
    const project = new Project(nodeFiles, values.config);
    if (project.developments.every(({ requirements }) => requirements.length === 0)) {
      throw usageError('there is nothing to pin', 'List theorems under "require" in totalf.json.');
    }
    const { protectInputs } = await import('../outputs.js');
    protectInputs(
      [project.pinsPath],
      project.developments.flatMap(({ paths }) => paths),
      [project.path],
    );
    const reporter = new Reporter('text');
    const options = { ...(await taskOptions(values)), ...reporter.listeners, onOutput: () => undefined };
    const runs = await runDevelopments(project, {}, PINS_VERSION, options);
    const outcome = mergeRuns(runs);
    if (outcome.diagnostics.some(isError)) return reporter.finish(outcome);
    const pins = runs.flatMap(({ development, statements }) =>
      statements ? [toPins(development.name, statements)] : [],
    );
    const path = project.writePins(pins);
    print(`Pinned ${counted(pins.flatMap(({ theorems }) => theorems).length, 'theorem')} in ${visible(path)}\n`);
    return ExitStatus.verified;
  },
});
