/** Where the diagnostics about a copy point. */
import type { Explanation, Related } from '../../language/diagnostics/problem.js';
import { isWithin, type Span } from '../../language/diagnostics/source.js';

type Placed = Explanation & { readonly span: Span | undefined };

function copiedBy(structures: readonly Span[]): Related[] {
  return structures.map((span) => ({ message: 'it is copied by this structure', span }));
}

/**
 * For what was found while the declaration at `copy` was checked for an instance: the `%struct` is blamed, and the
 * functor's line comes second. The edits among the details would put the instance's names into the functor.
 */
export function atStructure(found: Placed, copy: Span): Pick<Placed, 'span' | 'related' | 'details'> {
  const { span = copy, related = [], details } = found;
  const { via = [] } = copy;
  const checked = { message: 'this is checked again for the instance', span: isWithin(span, copy) ? span : copy };
  return {
    span: via.at(-1),
    related: [
      ...(isWithin(span, copy) ? [] : [{ message: 'in the instance, the fault is here', span }]),
      checked,
      ...copiedBy(via.slice(0, -1)),
      ...related,
    ],
    details: details && { family: details.family, counterexample: details.counterexample },
  };
}

/** For what a later declaration finds in a copy, whose own place is in the functor. */
export function withStructures<Found extends Placed>(found: Found): Found {
  const via = found.span?.via;
  return via ? { ...found, related: [...copiedBy(via), ...(found.related ?? [])] } : found;
}
