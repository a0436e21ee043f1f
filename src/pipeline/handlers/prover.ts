/** `%prove`, `%establish` and `%assert`. The prover is not trusted: its clauses are checked as anyone's are. */
import { familiesOf } from '../../totality/call-patterns.js';
import { clauseOf } from '../../totality/clause.js';
import type { CaseTree, TotalityTheorem, World } from '../../totality/evidence.js';
import { checkModes } from '../../totality/modes/check.js';
import { describeWorld } from '../../totality/provenance.js';
import { checkReductions } from '../../totality/termination/check.js';
import { checkTotality } from '../../totality/total/check.js';
import { clausesToCheck } from '../../totality/world-clauses.js';
import { Blocked, checkEach, Problem } from '../../language/diagnostics/problem.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { equalAll } from '../../language/lf/equality.js';
import { type Term, TYPE } from '../../language/lf/term.js';
import { isWellTyped } from '../../language/lf/typing.js';
import { type Claim, NO_INDUCTION } from '../../reasoning/prover/claim.js';
import { declareLookups, usesLookup } from '../../reasoning/prover/lookups.js';
import { declareProgram, type Program } from '../../reasoning/prover/program.js';
import { type Attempt, attemptProof, type SearchOptions } from '../../reasoning/prover/prove.js';
import { noProof } from '../../reasoning/prover/report.js';
import { extensionFor } from '../../reasoning/prover/worlds.js';
import { firstFalsity, theoremClaims } from '../falsity.js';
import { type Handler, Step } from '../step.js';
import { addWorlds, claimTheorems, type InductionOrder, readOrder, stateTotality } from './analyses.js';
import { sealProof } from './sealing.js';
import { requireUnsafe } from './unsafe.js';

/** The bound of `%prove` limits depth in Twelf. Here it limits size, to this many constructors for each level. */
const SIZE_PER_LEVEL = 8;

/** A proof that takes more steps than this is interrupted once, for a search of so many for a counterexample. */
const STEPS_BEFORE_DOUBT = 40_000;
const STEPS_OF_DOUBT = 4000;
/** For a false theorem the prover needs only enough to tell the easy cases from those that stay open. */
export const STEPS_IF_FALSE = 10_000;

export function largestProofFor(bound: number): number {
  return SIZE_PER_LEVEL * Math.max(1, bound);
}

function isSameBlock(left: Block, right: Block): boolean {
  const typesOf = ({ binders }: Block): Term[] => binders.map(({ type }) => type);
  return left.some === right.some && equalAll(typesOf(left), typesOf(right));
}

/** Each family's `%worlds`. Those that have none share all the `forallG` contexts among them, which may be none. */
export function claimsOf({ families, orders }: InductionOrder, { facts, span }: Step): Claim[] {
  const stated = families.flatMap((family) => facts.statedWorlds.get(family) ?? []);
  const shared = stated.filter((block, i) => stated.findIndex((other) => isSameBlock(block, other)) === i);
  const worldOf = (family: Constant): World => {
    const own = facts.statedWorlds.get(family);
    // A `%worlds` that failed is not replaced.
    if (!facts.worlds.has(family) && (own || !facts.failed.has(family))) return shared;
    const world = facts.worldOf(family, span);
    if (own && !extensionFor(own, { family, world }, [family], facts.subordination)) {
      throw new Problem(
        'prover/unsuitable',
        `${describeWorld(family, facts)} lacks a context that its %theorem states`,
      );
    }
    return world;
  };
  return families.map((family, i) => ({ family, world: worldOf(family), order: orders[i] }));
}

/** Records the worlds and the totality of `claims`, with no evidence yet. */
function state(claims: readonly Claim[], step: Step): TotalityTheorem[] {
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

/**
 * Searches, and leaves the development as it was, but for the families and blocks of the attempt's lookups.
 * `cases` are the split trees of a `%total` that failed.
 */
export function searchFor(
  claims: readonly Claim[],
  options: Omit<SearchOptions, 'steps' | 'onProgress'> & Partial<SearchOptions>,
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
    if (usesLookup(attempt.leaves, lookups)) return { ...attempt, lookups };
    kept = start;
    return attempt;
  } finally {
    development.cutBack(kept);
  }
}

class Refuted extends Error {}

/** From a false assumption a false theorem may well be proved. */
function hasAssumptions({ facts }: Step): boolean {
  return [...facts.theorems.values()].flat().some(({ assumption }) => assumption) || facts.trusted.size > 0;
}

/** As `searchFor`, but a long search is cut short if one of the claims turns out to be false. */
function searchUnlessFalse(claims: readonly Claim[], largestProof: number, step: Step): Attempt {
  const { facts, span, development } = step;
  const options = { largestProof, ownsDeclarations: true };
  const families = claims.map(({ family }) => family);
  let doubted = theoremClaims(families, facts, span);
  const onProgress = (steps: number): void => {
    if (steps < STEPS_BEFORE_DOUBT || doubted.length === 0) return;
    if (!hasAssumptions(step)) step.falsity = firstFalsity(doubted, facts, STEPS_OF_DOUBT);
    doubted = [];
    if (step.falsity) throw new Refuted();
  };
  const mark = development.mark();
  try {
    return searchFor(claims, { ...options, onProgress }, step);
  } catch (error) {
    if (!(error instanceof Refuted)) throw error;
    development.cutBack(mark);
    const steps = Math.min(STEPS_IF_FALSE, development.options.proverSteps ?? Infinity);
    return searchFor(claims, { ...options, steps }, step);
  }
}

/** A `%worlds` freezes its family. New clauses do no harm as long as nothing has relied on that. */
function reopen(families: readonly Constant[], { facts }: Step): void {
  const thawed = facts.subordination.thaw(families);
  const user = thawed.find((family) => !families.includes(family) || facts.uniqueness.has(family));
  if (!user) return;
  const reason = families.includes(user) ? `the %unique of ${user.name}` : user.name;
  throw new Problem(
    'prover/unsuitable',
    `the prover cannot add clauses to a family that ${reason} already relies on`,
    undefined,
    {
      notes: [
        `Put the %prove before ${families.includes(user) ? reason : `the declaration that freezes ${user.name}`}.`,
      ],
    },
  );
}

/** The prover builds terms directly, so reconstruction has not seen them. */
function checkTypes(constants: readonly Constant[], blocks: readonly Block[]): void {
  const illTyped =
    constants.find((constant) => !isWellTyped(constant)) ??
    blocks.find(({ binders }) => !isWellTyped({ binders, target: TYPE }));
  if (illTyped) throw new Problem('internal/error', `the prover wrote ${illTyped.name}, which is not well typed`);
}

/** Runs the checks of `%mode`, `%worlds` and `%total` on all that the prover wrote. */
function check({ auxiliaries, clauses, groups, plans }: Program, step: Step): void {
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

/** If each of `families` is total already, reports that theorem again. */
function isSettled(families: readonly Constant[], step: Step): boolean {
  const { totality } = step.facts;
  if (!families.every((family) => totality.has(family))) return false;
  for (const entry of step.theorems) {
    entry.family = families.find(({ name }) => name === entry.name);
    entry.theorem = totality.get(entry.family!);
  }
  return true;
}

export const prove: Handler<'prove' | 'establish'> = ({ kind, depth, order, patterns }, step) => {
  const { facts, span } = step;
  claimTheorems(patterns, step);
  const induction = readOrder(order, patterns, step);
  const { families } = induction;
  const claims = claimsOf(induction, step);
  for (const family of families) step.journal.put(facts.established, family, kind === 'establish' ? span : undefined);
  if (isSettled(families, step)) return;
  if (families.some((family) => facts.incomplete.has(family))) throw new Blocked();

  const { constants, blocks } = step.signature;
  const [constantCount, blockCount] = [constants.length, blocks.length];
  const declarations = (): (Constant | Block)[] => [...constants.slice(constantCount), ...blocks.slice(blockCount)];
  const attempt = searchUnlessFalse(claims, largestProofFor(depth), step);
  if (attempt.open.length > 0) {
    state(claims, step);
    step.verify(families, () => {
      throw noProof(attempt, facts);
    });
    // Under %trustme, the lookups of the attempt stay.
    return sealProof(families, declarations(), step);
  }
  if (attempt.leaves.some((leaf) => leaf.kind !== 'impossible')) reopen(families, step);
  const program = declareProgram(attempt, facts, span);
  checkTypes(constants.slice(constantCount), program.blocks);
  check(program, step);
  const isChanged = (family: Constant): boolean =>
    program.clauses.some((clause) => clause.family === family) ||
    facts.worldOf(family).some((block) => program.blocks.includes(block));
  sealProof(families.filter(isChanged), declarations(), step);
};

export const assert: Handler<'assert'> = ({ patterns }, step) => {
  requireUnsafe('%assert', step);
  claimTheorems(patterns, step);
  const families = [...new Set(familiesOf(patterns, step.signature, step.source))];
  // Each is assumed in the contexts that it states, and not in those of the others.
  const claims = families.flatMap((family) => claimsOf({ families: [family], orders: [NO_INDUCTION] }, step));
  if (isSettled(families, step)) return;
  state(claims, step);
  const { span } = step;
  for (const family of families) step.assume(family, { reason: '%assert', span });
  step.report({ severity: 'warning', code: 'unsafe/assumed', message: 'this theorem is assumed, not proved', span });
};
