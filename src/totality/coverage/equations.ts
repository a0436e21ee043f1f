/**
 * Equations outside the pattern fragment, as part of a goal. They wait while it is split further. To split the unknown
 * of a flexible-rigid one is Elliott's case analysis: each head but the imitation and the projections clashes.
 * A clause that matches while some still wait covers the case: its inputs are then well typed wherever they hold.
 */
import { flexibleRigid } from '../../language/lf/flexible-rigid.js';
import type { GoalVariable } from '../../language/lf/meta.js';
import { Has } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import type { Unifier } from '../../language/lf/unifier.js';

/** Whether no constraint domain has a part in the equations that wait. */
export function hasOnlyLfEquations(unifier: Unifier): boolean {
  return unifier
    .unsolved()
    .every(
      ({ left, right, resume }) => !resume && ((normalise(left).flags | normalise(right).flags) & Has.Theory) === 0,
    );
}

/** The variables whose split brings a waiting equation nearer to its solutions. */
export function variablesFacingRigidTerms(unifier: Unifier): GoalVariable[] {
  return [...flexibleRigid(unifier.unsolved())].flatMap(({ flexible }) => flexible.head.origin ?? []);
}
