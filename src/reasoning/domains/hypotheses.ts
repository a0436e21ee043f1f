/** A domain's solver looks at no hypotheses, so no goal may introduce one of a domain's type. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import { mentionsBound } from '../../language/lf/substitution.js';
import { familyOf, pisOf, type Term } from '../../language/lf/term.js';

/** The first family of a domain that solving `goal` would assume. */
function assumedFamily(goal: Term): Constant | undefined {
  for (const { args } of pisOf(goal)) {
    const [hypothesis] = args;
    if (familyOf(hypothesis).primitive) return familyOf(hypothesis);
    for (const inner of pisOf(hypothesis)) {
      const family = mentionsBound(inner.args[1], 0) ? undefined : assumedFamily(inner.args[0]);
      if (family) return family;
    }
  }
  return undefined;
}

/** `goal` is a query, or a premise of a clause. */
export function requireNoDomainHypothesis(goal: Term, span?: Span): void {
  const family = assumedFamily(goal);
  if (!family) return;
  throw new Problem(
    'domain/hypothesis',
    `a goal cannot assume ${family.name}, which belongs to a constraint domain`,
    span,
    {
      notes: ["The domain's solver takes no account of hypotheses or parameters."],
    },
  );
}
