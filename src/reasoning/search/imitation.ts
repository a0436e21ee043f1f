/** Unification postpones all of `X = s (F X)`. A solution says what is known: `X = s Y`, provided `Y = F (s Y)`. */
import { Instance } from '../../language/lf/instance.js';
import { inverseOf } from '../../language/lf/inversion.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Constraint, Meta } from '../../language/lf/meta.js';
import { headNormal, resolve } from '../../language/lf/substitution.js';
import { constantRoot, metaRoot, Tag, type Term } from '../../language/lf/term.js';
import { isFlexible, type Unifier } from '../../language/lf/unifier.js';

/** Equations that feed each other might grow for ever. Stopping early only leaves larger constraints. */
const MOST_STEPS = 10_000;

interface Imitation {
  readonly unknown: Meta;
  readonly head: Constant;
}

/** An unknown whose arguments are distinct variables must start with the constant that it is equal to. */
function forcedHead(side: Term, other: Term): Imitation | undefined {
  const [unknown, rigid] = [resolve(side), headNormal(other)];
  if (!isFlexible(unknown) || !inverseOf(unknown.args) || rigid.tag !== Tag.Constant) return undefined;
  return rigid.head.theory ? undefined : { unknown: unknown.head, head: rigid.head };
}

function firstImitation(constraints: readonly Constraint[]): Imitation | undefined {
  for (const { left, right, resume } of constraints) {
    const imitation = !resume && (forcedHead(left, right) ?? forcedHead(right, left));
    if (imitation) return imitation;
  }
  return undefined;
}

/** Loses no solution. False if the constraints turn out to have none; the caller then undoes. */
export function imitateRigidParts(unifier: Unifier): boolean {
  for (let steps = 0; steps < MOST_STEPS && unifier.hasConstraints; steps++) {
    const imitation = firstImitation(unifier.unsolved());
    if (!imitation) break;
    const { unknown, head } = imitation;
    const instance = new Instance(head.binders, unknown.context);
    if (!instance.equate(head.target, unknown.type, unifier)) return false;
    const whole = metaRoot(unknown, unknown.context.variables());
    if (!unifier.unify(whole, constantRoot(head, instance.all()))) return false;
  }
  return true;
}
