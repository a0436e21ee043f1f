/** How a constraint domain takes part in equality. Only terms that mention one of its symbols pay for it. */
import type { Term } from './term.js';
import type { Unifier } from './unifier.js';

export interface Theory {
  /** The normal form of a root whose head this theory interprets. */
  simplify(term: Term): Term;
  /** Solves or postpones an equation of which one side has such a head. False when it has no solution. */
  unify(left: Term, right: Term, unifier: Unifier): boolean;
}
