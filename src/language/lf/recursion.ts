/** Where circular terms meet LF. Their algorithms are an extension, and only terms that mention them pay for it. */
import type { Block, Constant, ConstantDescription } from './constant.js';
import { headNormal, instantiate } from './substitution.js';
import { type ConstantRoot, type MetaRoot, Tag, type Term } from './term.js';
import type { Unifier } from './unifier.js';

/** Belongs to a recursion constant, which has no `value`: it is no constructor, and it is not injective. */
export interface Recursion {
  /** Over the constant's slots, with no definition in it. Undefined while it waits for a later definition. */
  body: Term | undefined;
  readonly rules: CircularRules;
}

/** In `equal` and `unify`, a recursion constant heads at least one side. */
export interface CircularRules {
  equal(left: Term, right: Term): boolean;
  /** Solves or postpones the equation. False when it has no solution. */
  unify(left: Term, right: Term, unifier: Unifier): boolean;
  /** The error for the unfolding of a constant that has no body yet. */
  lacksBody(constant: Constant): Error;
}

/**
 * Solves a pattern equation that needs a new recursion constant, or a look into one.
 * Undefined if that has to wait; false on a clash.
 */
export type CycleSolver = (unknown: MetaRoot, term: Term, unifier: Unifier) => boolean | undefined;

/** Sees all that enters a signature with circular terms. It throws if that breaks the prepattern restriction. */
export interface Admission {
  /** `of` gives the slots that take only variables. */
  readonly restrictions: {
    of(constant: Constant): readonly number[];
    ofEntry(block: Block, entry: number): readonly number[];
  };
  /** Declares recursion constants for the provisional ones in `description`, and puts them in their place. */
  prepare<Description extends Omit<ConstantDescription, 'name'>>(description: Description): Description;
  admit(constant: Constant): void;
  admitBlock(block: Block): void;
}

export function recursionOf(term: Term): Recursion | undefined {
  return term.tag === Tag.Constant ? term.head.recursion : undefined;
}

/** Assumes that a recursion constant is the head. */
export function unfoldRecursion({ head, args }: ConstantRoot): Term {
  const { body, rules } = head.recursion!;
  if (!body) throw rules.lacksBody(head);
  return instantiate(body, args);
}

/** As `headNormal`, and through recursion constants too. A traversal that calls it at each node need not end. */
export function observe(term: Term): Term {
  term = headNormal(term);
  while (recursionOf(term)) term = headNormal(unfoldRecursion(term as ConstantRoot));
  return term;
}

/** Whether it is a `type` that is mutually subordinate with no `cotype`. No term of it then lies inside itself. */
export function isWellFounded(family: Constant): boolean {
  return !family.coinductive && !family.subordination?.isOnCycleWithCotype(family);
}
