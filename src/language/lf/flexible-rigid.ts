import type { Constraint } from './meta.js';
import { observe } from './recursion.js';
import type { MetaRoot, Term } from './term.js';
import { theoryOf } from './theory.js';
import { isFlexible } from './unifier.js';

export interface FlexibleRigid {
  readonly flexible: MetaRoot;
  readonly rigid: Term;
}

/** The equations between an unknown and a term whose head no substitution changes, oldest first. */
export function* flexibleRigid(constraints: readonly Constraint[]): Generator<FlexibleRigid> {
  for (const constraint of constraints) {
    if (constraint.resume) continue;
    const [left, right] = [observe(constraint.left), observe(constraint.right)];
    const [flexible, rigid] = isFlexible(left) ? [left, right] : [right, left];
    if (isFlexible(flexible) && !isFlexible(rigid) && !theoryOf(rigid)) yield { flexible, rigid };
  }
}
