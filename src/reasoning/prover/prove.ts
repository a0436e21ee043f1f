/** The prover's entry: searches for the cases that a group of theorems lacks. */
import { clausesFor } from '../../totality/clause.js';
import { coverInputs } from '../../totality/coverage/inputs.js';
import { mergeCases } from '../../totality/coverage/merging.js';
import { missingCases } from '../../totality/coverage/report.js';
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import { Budget } from '../search/budget.js';
import { type Goal, goalOfCase, initialGoal } from './goal.js';
import { positionsOf } from './induction.js';
import { Library } from './lemmas.js';
import type { Lookup } from './lookups.js';
import { search, type SearchResult } from './strategy.js';

/** How many steps may go by without a case being proved, unless the user says otherwise. */
export const DEFAULT_STEPS = 500_000;

export interface SearchOptions {
  readonly steps: number | undefined;
  readonly largestProof: number;
  /** See `Setting`. */
  readonly ownsDeclarations: boolean;
  /** Is told now and then how many steps have been taken. It may throw, to end the search. */
  readonly onProgress?: (steps: number) => void;
}

export interface Attempt extends SearchResult {
  readonly group: readonly TotalityTheorem[];
  readonly library: Library;
  /** The steps that it took. */
  readonly spent: number;
  /** They are in the signature already. */
  readonly lookups: readonly Lookup[];
}

/** The cases that the author's clauses leave. `theorem.cases` is used if coverage has been checked already. */
function goalsOf(theorem: TotalityTheorem, facts: Facts): Goal[] {
  const { family, mode, world, order } = theorem;
  const clauses = clausesFor(family, world);
  if (clauses.length === 0) return [initialGoal(theorem, facts.argumentNames.get(family))];
  const missing = missingCases(theorem.cases ?? coverInputs(family, mode, world, facts));
  const merged = mergeCases(missing, { mode, world, clauses, facts }, positionsOf(order).at(0));
  return merged.map((found) => goalOfCase(theorem, found));
}

/** Assumes that `facts` holds the statements of `group`, as it does while a `%total` is checked. It changes nothing. */
export function attemptProof(
  group: readonly TotalityTheorem[],
  facts: Facts,
  options: SearchOptions,
  goals: readonly Goal[] = group.flatMap((theorem) => goalsOf(theorem, facts)),
): Attempt {
  const { steps = DEFAULT_STEPS, largestProof, ownsDeclarations } = options;
  const library = new Library(group, facts, ownsDeclarations);
  const budget: Budget = new Budget(() => {
    facts.checkpoint?.();
    options.onProgress?.(budget.spent);
  });
  const setting = { facts, library, budget, largestProof, ownsDeclarations };
  const result = facts.timings.measure('prover', () => search(goals, setting, steps));
  return { ...result, group, library, lookups: [], spent: budget.spent };
}
