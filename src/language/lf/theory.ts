/** How a constraint domain takes part in equality and in search. Only terms that mention its symbols pay for it. */
import type { Context } from './context.js';
import { type ConstantRoot, Tag, type Term } from './term.js';
import type { Unifier } from './unifier.js';

/** Belongs to function symbols, such as `+`. In `equal` and `unify`, at least one side has such a head. */
export interface Theory {
  /** An equal term with the operations carried out. Its head is interpreted only if one cannot be. */
  simplify(term: Term): Term;
  equal(left: Term, right: Term): boolean;
  /** Solves or postpones the equation. False when it has no solution. */
  unify(left: Term, right: Term, unifier: Unifier): boolean;
}

/** Belongs to a family, such as `>`, whose goals are solved without looking at clauses or hypotheses. */
export interface Solver {
  /** Whether there may be proofs after the first, as for the goal `integer`. */
  readonly enumerates: boolean;
  /**
   * The proof with number `attempt`, counting from 0; undefined if there is none, and then no later one either.
   * It wakes the unifier itself, and may leave constraints there. The caller undoes after a failure.
   */
  solve(goal: ConstantRoot, context: Context, unifier: Unifier, attempt: number): Term | undefined;
}

export function theoryOf(term: Term): Theory | undefined {
  return term.tag === Tag.Constant ? term.head.theory : undefined;
}
