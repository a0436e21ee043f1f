/** Imitation and projection: the heads that an unknown can have, if it is to equal a rigid term. */
import { Constant } from '../../language/lf/constant.js';
import { type FlexibleRigid, flexibleRigid } from '../../language/lf/flexible-rigid.js';
import { Instance } from '../../language/lf/instance.js';
import { inverseOf } from '../../language/lf/inversion.js';
import { freshMeta, type Meta } from '../../language/lf/meta.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import { substitute } from '../../language/lf/substitution.js';
import { boundRoot, constantRoot, familyOf, metaRoot, Tag, type Term } from '../../language/lf/term.js';
import type { Unifier } from '../../language/lf/unifier.js';

/** Equations that feed each other might grow for ever. Stopping early only leaves larger constraints. */
const MOST_FORCED_STEPS = 10_000;

/** A constant to imitate, or the de Bruijn index of the unknown's own variable to project on. */
export type Head = Constant | number;

/** Each solution starts with exactly one of these, unless a constraint domain has operators in the family. */
export function headsFor({ flexible, rigid }: FlexibleRigid): Head[] {
  const { context, type } = flexible.head;
  const projections = context
    .entries()
    .flatMap((entry) => (familyOf(entry.type) === familyOf(type) ? [context.length - entry.length] : []));
  return rigid.tag === Tag.Constant ? [...projections, rigid.head] : projections;
}

/**
 * Makes `unknown` an application of `head` to new unknowns. The two types are unified first; what is left of that
 * waits with the other equations. False if there is no such solution; the caller then undoes.
 */
export function bindHead(unknown: Meta, head: Head, unifier: Unifier): boolean {
  const { context, type } = unknown;
  const whole = metaRoot(unknown, context.variables());
  if (head instanceof Constant) {
    const instance = new Instance(head.binders, context);
    return instance.equate(head.target, type, unifier) && unifier.unify(whole, constantRoot(head, instance.all()));
  }
  const args: Term[] = [];
  let rest = context.typeAt(head);
  for (; rest.tag === Tag.Pi; rest = rest.args[1]) args.push(freshMeta(context, substitute(rest.args[0], args)));
  return unifier.equate(substitute(rest, args), type) && unifier.unify(whole, boundRoot(head, args));
}

/** An unknown whose arguments are distinct variables must start with the constant that it is equal to. Imitating a circular term would not end. */
function forcedImitation(unifier: Unifier): [Meta, Constant] | undefined {
  for (const { flexible, rigid } of flexibleRigid(unifier.unsolved()))
    if (rigid.tag === Tag.Constant && inverseOf(flexible.args) && isWellFounded(familyOf(flexible.head.type)))
      return [flexible.head, rigid.head];
  return undefined;
}

/**
 * Unification postpones all of `X = s (F X)`. This says what is known: `X = s Y`, provided `Y = F (s Y)`.
 * It loses no solution. False if the constraints turn out to have none; the caller then undoes.
 */
export function imitateRigidParts(unifier: Unifier): boolean {
  for (let steps = 0; steps < MOST_FORCED_STEPS && unifier.hasConstraints; steps++) {
    const forced = forcedImitation(unifier);
    if (!forced) break;
    if (!bindHead(...forced, unifier)) return false;
  }
  return true;
}
