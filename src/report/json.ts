/** The JSON report. Its shape is defined in json-schema.ts, which a run does not load. */
import { type Diagnostic, isError } from '../diagnostics/problem.js';
import { placeOf } from '../diagnostics/source.js';
import type { Report, ReportedDiagnostic } from './json-schema.js';
import { type Outcome } from './outcome.js';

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

export function toReport({ diagnostics, theorems, output, timings }: Outcome): Report {
  return {
    version: 1,
    ok: !diagnostics.some(isError),
    diagnostics: diagnostics.map(reportDiagnostic),
    theorems: theorems.map(({ span, ...theorem }) => ({ ...theorem, ...(span && placeOf(span)) })),
    output,
    ...(timings && { timings }),
  };
}
