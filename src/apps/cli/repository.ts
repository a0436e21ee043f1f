import { nodeFiles } from '../../host/node/files.js';
import { problemsOf } from '../../language/diagnostics/problem.js';
import type { Outcome } from '../../output/report/outcome.js';
import { Repository } from '../../output/report/repository.js';
import { findProjectFile, PROJECT_FILE } from '../../services/gate/project.js';

function subjectOf({ input }: Outcome): string {
  if (input !== undefined)
    return nodeFiles.status(input)?.kind === 'folder' ? nodeFiles.paths.join(input, 'sources.cfg') : input;
  try {
    return findProjectFile(nodeFiles);
  } catch (error) {
    problemsOf(error);
    return PROJECT_FILE;
  }
}

/** The repository in which the run took place. */
export function repositoryOf(outcome: Outcome): Repository {
  return new Repository(nodeFiles, subjectOf(outcome), process.env.GITHUB_WORKSPACE);
}
