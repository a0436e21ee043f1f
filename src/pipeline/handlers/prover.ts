/** `%prove`, `%establish` and `%assert`. The prover is not trusted: its clauses are checked as anyone's are. */
import { familiesOf } from '../../totality/call-patterns.js';
import type { World } from '../../totality/evidence.js';
import { describeWorld } from '../../totality/provenance.js';
import { Blocked, Problem } from '../../language/diagnostics/problem.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { equalAll } from '../../language/lf/equality.js';
import type { Term } from '../../language/lf/term.js';
import type { DeclarationOf, OrderExpression } from '../../language/syntax/surface.js';
import { type Claim, NO_INDUCTION } from '../../reasoning/prover/claim.js';
import { declareProgram } from '../../reasoning/prover/program.js';
import type { Attempt } from '../../reasoning/prover/prove.js';
import { noProof } from '../../reasoning/prover/report.js';
import { extensionFor } from '../../reasoning/prover/worlds.js';
import { firstFalsity, theoremClaims } from '../falsity.js';
import { check, checkTypes, searchFor, state, type WhileStated } from '../prover/attempts.js';
import { confirmsProposedWorld, findProof, type Request, type Search } from '../prover/planning.js';
import type { Handler, Step } from '../step.js';
import { claimTheorems, type InductionOrder, readOrder } from './analyses.js';
import { sealProof } from './sealing.js';
import { requireUnsafe } from './unsafe.js';

/** The bound of `%prove` limits depth in Twelf. Here it limits size, to this many constructors for each level. */
const SIZE_PER_LEVEL = 8;

/** A proof that takes more steps than this is interrupted once, for a search of so many for a counterexample. */
const STEPS_BEFORE_DOUBT = 40_000;
const STEPS_OF_DOUBT = 4000;
/** For a false theorem the prover needs only enough to tell the easy cases from those that stay open. */
export const STEPS_IF_FALSE = 10_000;

/** For a `%prove` that gives only names, and a `%total`. */
const DEFAULT_BOUND = 5;

export function largestProofFor(bound = DEFAULT_BOUND): number {
  return SIZE_PER_LEVEL * Math.max(1, bound);
}

function isSameBlock(left: Block, right: Block): boolean {
  const typesOf = ({ binders }: Block): Term[] => binders.map(({ type }) => type);
  return left.some === right.some && equalAll(typesOf(left), typesOf(right));
}

/** Each family's `%worlds`. Those that have none share all the `forallG` contexts among them, which may be none. */
function claimsOf({ families, orders }: InductionOrder, { facts, span }: Step): Claim[] {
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

class Refuted extends Error {}

/** From a false assumption a false theorem may well be proved. */
function hasAssumptions({ facts }: Step): boolean {
  return [...facts.theorems.values()].flat().some(({ assumption }) => assumption) || facts.trusted.size > 0;
}

/** As `searchFor`, but a long search is cut short if one of the claims turns out to be false. */
function searchUnlessFalse(
  claims: readonly Claim[],
  largestProof: number,
  step: Step,
  whileStated: WhileStated['whileStated'],
): Attempt {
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
    return searchFor(claims, { ...options, onProgress, whileStated }, step);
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

/** What a `%prove` asks for. */
export function requestOf({ depth, order, patterns }: DeclarationOf<'prove' | 'establish'>, step: Step): Request {
  const unordered: OrderExpression = { kind: 'lexicographic', parts: [], start: step.span.start, end: step.span.end };
  const claims = claimsOf(readOrder(order ?? unordered, patterns, step), step);
  return { claims, isOrdered: order !== undefined, largestProof: largestProofFor(depth) };
}

export const prove: Handler<'prove' | 'establish'> = (declaration, step) => {
  const { kind, patterns } = declaration;
  const { facts, span } = step;
  claimTheorems(patterns, step);
  const request = requestOf(declaration, step);
  const families = request.claims.map(({ family }) => family);
  for (const family of families) step.journal.put(facts.established, family, kind === 'establish' ? span : undefined);
  if (isSettled(families, step)) return;
  if (families.some((family) => facts.incomplete.has(family))) throw new Blocked();

  const { constants, blocks } = step.signature;
  const [constantCount, blockCount] = [constants.length, blocks.length];
  const declarations = (): (Constant | Block)[] => [...constants.slice(constantCount), ...blocks.slice(blockCount)];
  const search: Search = (claims, whileStated) => searchUnlessFalse(claims, request.largestProof, step, whileStated);
  const { attempt, programs } = findProof(request, search, step);
  // The source has no name for the lemmas that were found, so no later proof may call them.
  for (const { family } of programs.flatMap(({ auxiliaries }) => auxiliaries))
    step.journal.put(facts.established, family, span);
  if (attempt.open.length > 0) {
    const isWorldConfirmed = confirmsProposedWorld(attempt, request.largestProof, step);
    state(attempt.group, step);
    step.verify(families, () => {
      throw noProof({ ...attempt, isWorldConfirmed }, facts);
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
