/** Waiting constraints, as part of a tabled goal or answer. */
import type { Generalisation } from '../../../language/lf/generalisation.js';
import type { Instance } from '../../../language/lf/instance.js';
import type { Constraint, Meta } from '../../../language/lf/meta.js';
import { bodyOf, type ConstantRoot, targetOf, type Term } from '../../../language/lf/term.js';
import { metasOf } from '../../../language/lf/traversal.js';
import type { Unifier } from '../../../language/lf/unifier.js';

/** An equation over slots, or else a domain's goal, which is the type of the slot `left`. */
export interface Condition {
  readonly left: Term;
  readonly right: Term;
  readonly isGoal: boolean;
}

export function closeConstraint({ left, right, resume }: Constraint, { close }: Generalisation): Condition {
  return { left: close(left), right: close(right), isGoal: resume !== undefined };
}

export function sidesOf(conditions: readonly Condition[]): Term[] {
  return conditions.flatMap(({ left, right }) => [left, right]);
}

/** The constraints that a chain of shared unknowns links to `term`. Only they can change what its answers are. */
export function constraintsOn(term: Term, waiting: readonly Constraint[]): Constraint[] {
  const reached = new Set<Meta>(metasOf([term], true));
  const unknowns = waiting.map(({ left, right }) => metasOf([left, right], true));
  for (const meta of reached) {
    for (const metas of unknowns) if (metas.includes(meta)) for (const other of metas) reached.add(other);
  }
  return waiting.filter((_, i) => unknowns[i].some((meta) => reached.has(meta)));
}

/** Makes an instance of the condition wait again. False if it cannot hold. */
export function impose({ left, right, isGoal }: Condition, instance: Instance, unifier: Unifier): boolean {
  if (!isGoal) return unifier.unify(instance.apply(left), instance.apply(right));
  const proof = instance.at(left.index);
  const type = instance.typeAt(left.index);
  const context = instance.context.extendWithPis(type);
  const goal = targetOf(type) as ConstantRoot;
  const found = goal.head.solver!.solve(goal, context, unifier, 0);
  return found !== undefined && unifier.unify(bodyOf(proof), found);
}
