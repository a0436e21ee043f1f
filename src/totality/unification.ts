import type { Constant } from '../language/lf/constant.js';
import type { Subordination } from '../language/lf/subordination.js';
import { familyOf } from '../language/lf/term.js';
import { Unifier } from '../language/lf/unifier.js';

/** The families with interpreted operators whose terms can occur in those of `family`. */
function carriersIn(family: Constant, subordination: Subordination): Constant[] {
  const below = new Set([family]);
  for (const upper of below) for (const lower of subordination.directlyBelow(upper)) below.add(lower);
  return [...below].filter(({ constructors }) => constructors.some(({ theory }) => theory));
}

/** A unifier that loses no solution, even where a constraint domain makes a function symmetric or lets it cancel. */
export function exhaustiveUnifier(subordination: Subordination): Unifier {
  return new Unifier(({ context, type }) =>
    carriersIn(familyOf(type), subordination).some((carrier) =>
      context.entries().some((entry) => subordination.isSubordinate(familyOf(entry.type), carrier)),
    ),
  );
}
