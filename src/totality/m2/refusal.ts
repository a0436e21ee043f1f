/** The kernel's failures as diagnostics. */
import type { Theorem } from '../evidence.js';
import type { Code } from '../../language/diagnostics/codes.js';
import { Problem } from '../../language/diagnostics/problem.js';
import { Failure, type FailureKind } from '../../kernel/failure.js';

const REFUSALS: Readonly<Record<FailureKind, readonly [Code, string]>> = {
  malformed: ['certificate/malformed', 'cannot read'],
  rejected: ['certificate/rejected', 'the kernel rejects'],
  limit: ['limit/certificate', 'the kernel gives up on'],
};

/** `subject` names the certificate. Any other error is returned as it is. */
export function refusalOf(error: unknown, subject: string): unknown {
  if (!(error instanceof Failure)) return error;
  const [code, start] = REFUSALS[error.kind];
  return new Problem(code, `${start} ${subject}: ${error.message}`);
}

/** The one `fault` that a proof can have although the analyses are right: they use an assumption as Twelf does. */
export function isUnusableAssumption(fault: string): boolean {
  return /(^|: )assumption \d+ is unusable: /.test(fault);
}

/** The analyses accepted a theorem, and the kernel finds `fault` with its proof. */
export function disagreement({ family, span }: Theorem, fault: string): Problem {
  const note = isUnusableAssumption(fault)
    ? 'The kernel would have to assume more than was stated. Prove what is assumed, or check without --total.'
    : 'The analyses accepted it, so one of the two has a bug, and the theorem may be false. Please report this.';
  return new Problem('certificate/rejected', `the kernel rejects the proof of ${family.name}: ${fault}`, span, {
    notes: [note],
  });
}
