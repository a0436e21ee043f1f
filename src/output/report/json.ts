/** The JSON report. Its shape is defined in json-schema.ts, which a run does not load. */
import { type Diagnostic, isError } from '../../language/diagnostics/problem.js';
import { placeOf } from '../../language/diagnostics/source.js';
import type { Report, ReportedDiagnostic } from './json-schema.js';
import type { Outcome, TheoremOutcome } from './outcome.js';

function reportDiagnostic({ severity, code, message, span, notes, related, details }: Diagnostic): ReportedDiagnostic {
  return {
    severity,
    code,
    message,
    ...(span && placeOf(span)),
    notes: [...(notes ?? [])],
    related: (related ?? []).map((other) => ({ message: other.message, ...placeOf(other.span) })),
    ...(details && { details }),
  };
}

function reportTheorem({
  span,
  isUniqueness,
  isRepeat,
  printed,
  ...theorem
}: TheoremOutcome): Report['theorems'][number] {
  return { ...theorem, ...(span && placeOf(span)) };
}

export function toReport({ diagnostics, theorems, output, timings, refutation }: Outcome): Report {
  const uniqueness = theorems.filter(({ isUniqueness }) => isUniqueness).map(reportTheorem);
  return {
    version: 1,
    ok: !diagnostics.some(isError),
    diagnostics: diagnostics.map(reportDiagnostic),
    theorems: theorems.filter(({ isUniqueness }) => !isUniqueness).map(reportTheorem),
    ...(uniqueness.length > 0 && { uniqueness }),
    ...(refutation && { refutation }),
    output,
    ...(timings && { timings }),
  };
}
