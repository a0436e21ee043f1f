/** The theorems that a `%total` states of a sort family, and what the analyses must know of their families. */
import type { Span } from '../../../language/diagnostics/source.js';
import type { TotalityTheorem } from '../../../totality/evidence.js';
import type { Facts } from '../../../totality/facts.js';
import type { SortFamily } from '../sort.js';
import { claimsOf, statementsOf } from '../translation/statements.js';
import { type Judgment, judgmentOf } from './judgments.js';

/** The claims of a sort have its reductions. */
export function shareReductions({ claims = [], sort }: Judgment, { journal, reductions }: Facts): void {
  for (const claim of claims) journal.put(reductions, claim, reductions.get(judgmentOf(sort)));
}

/**
 * One group, with no evidence yet. Assumes that the judgments have their orders. The theorems are recorded under the
 * judgments, so a later `%reduces`, `%trustme` or `%thaw` reaches them, and the prover does not.
 */
export function stateTheorems(judgments: readonly Judgment[], span: Span, facts: Facts): TotalityTheorem[] {
  const { journal } = facts;
  const group: TotalityTheorem[] = [];
  for (const judgment of judgments) {
    const shared = {
      kind: 'totality',
      order: facts.terminationOf(judgment).order,
      argumentNames: facts.argumentNames.get(judgment),
      reductions: facts.reductions.get(judgment) ?? [],
      assumption: facts.trusted.get(judgment),
      span,
      group,
    } as const;
    const theorems = statementsOf(judgment.sort, facts).map((statement): TotalityTheorem => ({
      ...statement,
      ...shared,
      cases: undefined,
      calls: new Map(),
    }));
    group.push(...theorems);
    journal.set(judgment, 'theorems', theorems);
    journal.put(facts.theorems, judgment, [...facts.theoremsAbout(judgment), ...theorems]);
    shareReductions(judgment, facts);
  }
  const families = group.map(({ family }) => family);
  for (const { family, mode, order } of group) {
    journal.put(facts.modes, family, [mode]);
    journal.put(facts.terminations, family, { order, group: families });
  }
  return group;
}

/** Those that proofs may call. What a `%thaw` has made an assumption is assumed again of the sort as it is now. */
export function theoremsOf(sort: SortFamily, facts: Facts): readonly TotalityTheorem[] {
  const judgment = judgmentOf(sort);
  const { theorems = [] } = judgment;
  if (theorems.length === 0 || theorems[0].family === claimsOf(sort, facts)[0]) return theorems;
  const [{ span, assumption }] = theorems;
  if (!assumption || facts.modesOf(judgment)[0].includes('*')) return [];
  const restated = stateTheorems([judgment], span, facts);
  for (const theorem of restated) theorem.assumption = assumption;
  return restated;
}
