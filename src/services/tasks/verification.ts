/** One development through the `verify` task and the gate. The command line and the library both come this way. */
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { checkRequirements, type Requirement } from '../gate/requirements.js';
import type { Outcome } from '../../output/report/outcome.js';
import { runTask, type TaskOptions, type TaskRun } from './run-task.js';
import type { VerifyRequest, VerifyResult } from './verify.js';

export interface Verification extends Outcome, Pick<VerifyResult, 'certificate' | 'statements' | 'sheets'> {}

export interface VerificationOptions extends TaskOptions {
  /** Takes the place of a new worker for each run. */
  readonly run?: (request: VerifyRequest, options: TaskOptions) => Promise<TaskRun<VerifyResult | undefined>>;
}

export async function runVerification(
  request: VerifyRequest,
  requirements: readonly Requirement[],
  options: VerificationOptions,
): Promise<Verification> {
  const { result, diagnostics, output } = await (options.run?.(request, options) ??
    runTask('verify', request, options));
  if (!result) return { diagnostics, theorems: [], output };
  const { shadowed, ...verification } = result;
  const unmet: Diagnostic[] = checkRequirements(
    requirements,
    result.theorems,
    shadowed,
    request.total ? 'certified' : 'total',
  );
  return { ...verification, diagnostics: [...diagnostics, ...unmet], output };
}
