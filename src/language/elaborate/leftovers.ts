/** One more sound inference for the equations that pattern unification leaves over. */
import { inverseOf, prune, resolvedVariable } from '../lf/inversion.js';
import { mentionsBound, resolve } from '../lf/substitution.js';
import { Tag, type Term } from '../lf/term.js';
import type { Unifier } from '../lf/unifier.js';

/** In `X x1 … xn = M`, the unknown cannot use an `xi` that `M` does not mention, whatever form `M` has. */
function pruneUnmentioned(side: Term, other: Term, unifier: Unifier): boolean {
  const unknown = resolve(side);
  if (unknown.tag !== Tag.Meta || unknown.head.rigid || !inverseOf(unknown.args)) return false;
  const keep = unknown.args.map((arg) => mentionsBound(other, resolvedVariable(arg)));
  if (!keep.includes(false)) return false;
  const mark = unifier.mark();
  if (prune(unknown.head, keep, unifier) && unifier.wake()) return true;
  unifier.undo(mark);
  return false;
}

/** Loses no solution. It ends because each round takes an argument away from an unknown. */
export function simplifyLeftovers(unifier: Unifier): void {
  const progresses = ({ left, right }: { left: Term; right: Term }): boolean =>
    pruneUnmentioned(left, right, unifier) || pruneUnmentioned(right, left, unifier);
  while (unifier.hasConstraints && unifier.unsolved().some(progresses));
}
