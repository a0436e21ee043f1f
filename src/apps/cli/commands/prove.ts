import { nodeHost } from '../../../host/node/host.js';
import { type Diagnostic, Problem } from '../../../language/diagnostics/problem.js';
import { describePlace } from '../../../language/diagnostics/source.js';
import type { Edit } from '../../../pipeline/edit.js';
import { exitStatusOf } from '../../../output/report/outcome.js';
import { visible } from '../../../output/report/style.js';
import { runTask } from '../../../services/tasks/run-task.js';
import { defineCommand } from '../command.js';
import { DEVELOPMENT_OPTIONS, developmentOf, PATHS } from '../development.js';
import { PRINT_SOURCE, TASK_OPTIONS, taskOptions } from '../reporter.js';
import { printError } from '../terminal.js';

/** Gaps in other theorems may remain, or else none of them could be filled first. */
function allowsWriting({ severity, code }: Diagnostic): boolean {
  return severity !== 'error' || code === 'coverage/missing-case' || code === 'prover/no-proof';
}

async function write(edits: readonly Edit[]): Promise<void> {
  const { editFiles } = await import('../../../pipeline/writing.js');
  const { isInLibrary } = await import('../../../pipeline/files.js');
  const shipped = edits.find(({ source }) => isInLibrary(nodeHost, source.path));
  if (shipped)
    throw new Problem('output/unwritable', `cannot write ${shipped.source.path}: it belongs to the standard library`);
  editFiles(nodeHost.files, edits);
  printError(`Wrote the proof at ${visible(describePlace(edits[0]))}\n`);
}

export const prove = defineCommand({
  name: 'prove',
  describe: 'Print the proof of a theorem, or the clauses that its %total lacks',
  positionals: {
    theorem: { count: 'one', describe: 'A %theorem, or a family that has a %mode' },
    paths: PATHS,
  },
  options: {
    write: { type: 'flag', describe: 'Insert the clauses into the source, if it then verifies' },
    steps: { type: 'count', describe: 'Give up after this many search steps without proving a case' },
    ...DEVELOPMENT_OPTIONS,
    ...TASK_OPTIONS,
  },
  async run(values) {
    const { theorem, steps } = values;
    const { paths, unsafe } = await developmentOf(values, theorem);
    const options = { ...(await taskOptions(values)), ...PRINT_SOURCE };
    const { result, diagnostics } = await runTask('prove', { theorem, paths, unsafe, steps }, options);
    if (result?.proved && result.edits.length === 0) printError(`${visible(theorem)} lacks no case\n`);
    if (result?.proved && result.edits.length > 0 && values.write) {
      if (diagnostics.every(allowsWriting)) await write(result.edits);
      else printError('Nothing was written, since the development has other errors\n');
    }
    return exitStatusOf(diagnostics);
  },
});
