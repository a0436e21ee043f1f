/** One search for the clauses of some claims, and the checks of what it finds. */
import { clauseOf } from '../../totality/clause.js';
import type { CaseTree, TotalityTheorem } from '../../totality/evidence.js';
import { checkModes } from '../../totality/modes/check.js';
import { checkReductions } from '../../totality/termination/check.js';
import { checkTotality } from '../../totality/total/check.js';
import { clausesToCheck } from '../../totality/world-clauses.js';
import { checkEach, Problem } from '../../language/diagnostics/problem.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { TYPE } from '../../language/lf/term.js';
import { isWellTyped } from '../../language/lf/typing.js';
import type { Claim } from '../../reasoning/prover/claim.js';
import { declareLookups, usesLookup } from '../../reasoning/prover/lookups.js';
import type { Program } from '../../reasoning/prover/program.js';
import { type Attempt, attemptProof, type SearchOptions } from '../../reasoning/prover/prove.js';
import { addWorlds, stateTotality } from '../handlers/analyses.js';
import { Step } from '../step.js';

/** Records the worlds and the totality of `claims`, with no evidence yet. */
export function state(claims: readonly Claim[], step: Step): TotalityTheorem[] {
  const { facts, journal } = step;
  for (const { family, world } of claims) {
    // The contexts of a %theorem are no %block, so the signature has not seen their function types.
    for (const { type } of world.flatMap(({ binders }) => binders)) facts.subordination.addType(type);
    journal.put(facts.worlds, family, world);
  }
  const group = stateTotality(
    { families: claims.map(({ family }) => family), orders: claims.map(({ order }) => order) },
    step,
  );
  journal.push(facts.proverGroups, group);
  return group;
}

export interface WhileStated {
  /** Sees the attempt before its theorems are withdrawn. What it declares is undone with them. */
  readonly whileStated?: (attempt: Attempt) => void;
}

/**
 * Searches, and leaves the development as it was, but for the families and blocks of the attempt's lookups.
 * `cases` are the split trees of a `%total` that failed.
 */
export function searchFor(
  claims: readonly Claim[],
  options: Omit<SearchOptions, 'steps' | 'onProgress'> & Partial<SearchOptions> & WhileStated,
  step: Step,
  cases: readonly (CaseTree | undefined)[] = [],
): Attempt {
  const { development, source, span, facts } = step;
  const start = development.mark();
  const lookups = options.ownsDeclarations ? declareLookups(claims, facts, span) : [];
  let kept = development.mark();
  try {
    const scratch = new Step(development, source, span);
    for (const lookup of lookups) {
      step.journal.put(facts.modes, lookup.family, [lookup.mode]);
      state([lookup], scratch);
    }
    const group = state(claims, scratch);
    // Their new clauses may depend on more.
    facts.subordination.thaw(claims.map(({ family }) => family));
    group.forEach((theorem, i) => (theorem.cases = cases[i]));
    const attempt = attemptProof(group, facts, { ...options, steps: options.steps ?? development.options.proverSteps });
    options.whileStated?.(attempt);
    if (usesLookup(attempt.leaves, lookups)) return { ...attempt, lookups };
    kept = start;
    return attempt;
  } finally {
    development.cutBack(kept);
  }
}

/** The prover builds terms directly, so reconstruction has not seen them. */
export function checkTypes(constants: readonly Constant[], blocks: readonly Block[]): void {
  const illTyped =
    constants.find((constant) => !isWellTyped(constant)) ??
    blocks.find(({ binders }) => !isWellTyped({ binders, target: TYPE }));
  if (illTyped) throw new Problem('internal/error', `the prover wrote ${illTyped.name}, which is not well typed`);
}

/** Runs the checks of `%mode`, `%worlds` and `%total` on all that the prover wrote. */
export function check({ auxiliaries, clauses, groups, plans }: Program, step: Step): void {
  const { facts, journal, span } = step;
  for (const { family, mode, reductions } of auxiliaries) {
    if (reductions.length > 0) journal.put(facts.reductions, family, reductions);
    journal.put(facts.modes, family, [mode]);
    journal.put(facts.established, family, span);
    step.theorems.push({ name: family.name, span, family, theorem: undefined, failure: undefined, milliseconds: 0 });
  }
  for (const [family, plan] of plans) journal.put(facts.splitPlans, family, plan);
  checkEach(clauses, (clause) => checkModes(clauseOf(clause), facts));
  for (const claims of groups) {
    const group = state(claims, step);
    for (const { family, world } of claims) addWorlds([family], world, step);
    step.verify(
      claims.map(({ family }) => family),
      () => checkTotality(group, facts),
    );
  }
  const reducing = groups.flat().filter(({ family }) => facts.reductions.has(family));
  const families = reducing.map(({ family }) => family);
  checkEach(clausesToCheck(families, facts), (clause) => checkReductions(clause, facts));
}
