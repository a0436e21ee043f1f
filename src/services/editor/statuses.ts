/** How each theorem stands, to be shown behind its statement and behind the declaration that claims it. */
import type { Span } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Place } from './reading.js';

/** The theorems of one declaration that have one status. */
export interface StatusMark {
  readonly span: Span;
  readonly status: string;
  readonly theorems: string[];
}

/** In the order of the text. The prover's own lemmas are left out: they stand and fall with their theorem. */
export function statuses({ check, file }: Place): StatusMark[] {
  const { claims, closingWarnings, signature } = check.development;
  const marks = new Map<string, StatusMark>();
  const mark = (span: Span, status: string, name: string): void => {
    if (span.source !== file.source || span.via) return;
    const key = `${span.end} ${status}`;
    if (!marks.has(key)) marks.set(key, { span, status, theorems: [] });
    marks.get(key)!.theorems.push(name);
  };

  const latest = new Map<Constant, string>();
  for (const { name, span, family, theorem, failure, status: analysed } of claims) {
    const status = (theorem && !failure ? check.kernelStatuses?.get(theorem) : undefined) ?? analysed;
    if (family && signature.generated.declarations.has(family)) continue;
    mark(span, status, name);
    if (family) latest.set(family, status);
  }
  // A proof of less than the statement says leaves it unproved. Until the check is done, a later file may prove it.
  const unproved = closingWarnings.filter(({ code }) => code === 'theorem/unproved');
  const unprovedSpans = new Set(unproved.map(({ span }) => span));
  for (const [{ name, span }, status] of latest) if (span && !unprovedSpans.has(span)) mark(span, status, name);
  if (check.isDone) for (const { span, details } of unproved) mark(span!, 'unproved', String(details!.theorem));
  return [...marks.values()].sort((left, right) => left.span.end - right.span.end);
}
