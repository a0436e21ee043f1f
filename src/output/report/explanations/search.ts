/** Queries. */
import { type Explanations, NAT } from './explained.js';

const EVEN = `${NAT}
even : nat -> type.
even/z : even z.
even/s : even (s (s N)) <- even N.
`;

export const SEARCH: Explanations = {
  'search/wrong-count': {
    summary: 'A query has more or fewer solutions than it expects',
    cause: `\`%query expected tries A\` looks for at most \`tries\` solutions, and must find the smaller of the two
      numbers. A \`*\` is no limit, so \`%query * *\` never succeeds. For %querytabled this is only a warning.`,
    example: `${EVEN}\n%query 1 * even (s z).\n`,
    fix: 'Correct the goal, the clauses or the count. `totalf query` lists the solutions of any goal.',
  },
  'search/no-solution': {
    summary: 'Search finds no proof of a goal',
    cause: '%solve and `totalf query` need at least one solution, and every way to find one has failed.',
    example: `${EVEN}\n%solve one-is-even : even (s z).\n`,
    fix: 'Try the premises of the clause that you expected to apply, one at a time, with `totalf query`.',
  },
  'search/constraints': {
    summary: 'The solution of a %solve leaves constraints',
    cause: `Unification postpones an equation that has no single most general solution, as a constraint domain does
      a goal with too many unknowns. The proof is valid only if they hold, and a definition cannot say so.`,
    example: `${EVEN}\n%solve some-function : even (F z).\n`,
    fix: 'Give more of the goal, or use %query, which shows the constraints with each answer.',
  },
  'search/proof-name': {
    summary: "The name of a query's proof occurs in its goal",
    cause: 'In `D : A`, the variable D stands for the proof that search finds, so it cannot be an unknown of A too.',
    example: `${EVEN}\n%query 1 1 N : even N.\n`,
    fix: 'Rename one of the two.',
  },
  'limit/pre-unification': {
    summary: 'Pre-unification ran out of steps before it found a solution',
    cause: `Whether equations outside the pattern fragment have a solution is undecidable, so \`query --pre-unify\`
      searches for a bounded number of steps. The goal may or may not have a solution.`,
    situation: 'The goal leaves the equation `F z = s (F (s z))`, and each imitation leaves another like it.',
    fix: 'Give more of the goal, or allow more steps with --pre-unify-steps.',
  },
  'limit/forward': {
    summary: 'Forward search ended without a solution, but may have missed one',
    cause: `\`query --forward\` shows that a goal has no solution only if it met no constraint domain and no equation
      outside the pattern fragment, and kept every sequent that it derived.`,
    situation: 'The goal is `small 7`, and the only clause is `small N <- 5 >= N`.',
    fix: 'Try the goal without --forward.',
  },
  'search/blocked': {
    summary: 'A goal needs a declaration that failed',
    cause: `\`totalf query\` goes on after errors in the sources, but not with a goal that mentions a name whose
      declaration failed, or whose search reaches a family that lost a clause. Its answers could be wrong.`,
    situation: 'A clause of `even` has a type error, and the goal is `even N`.',
    fix: 'Correct the errors that were reported while the sources loaded.',
  },
};
