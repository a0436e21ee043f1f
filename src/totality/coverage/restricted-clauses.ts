/** A variable that is passed to a recursion constant can only be another variable, so its clause covers no case. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Clause } from '../clause.js';
import type { Facts } from '../facts.js';

export function isRestricted({ origin }: Clause, { signature: { restrictions } }: Facts): boolean {
  if (!restrictions || origin.kind === 'local') return false;
  if (origin.kind === 'constant') return restrictions.of(origin.constant).length > 0;
  return restrictions.ofEntry(origin.block, origin.entry).length > 0;
}

export function restrictedClause(clause: Clause): Problem {
  const message = `a case of ${clause.family.name} needs ${clause.describe()}, which holds only of variables`;
  return new Problem('circular/prepattern', message, clause.headSpan, {
    notes: ['One of its variables is passed to a recursion constant, so no other term may be put for it.'],
  });
}
