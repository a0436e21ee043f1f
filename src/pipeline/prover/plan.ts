/** A plan says which lemmas to prove before a theorem, and by which orders. Nothing in it is believed. */
import type { World } from '../../totality/evidence.js';
import { Blocked, Problem, Problems } from '../../language/diagnostics/problem.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import type { Term } from '../../language/lf/term.js';
import type { Claim } from '../../reasoning/prover/claim.js';
import { declareStatement } from '../../reasoning/prover/discovery/conjecture.js';
import type { Vocabulary } from '../../reasoning/prover/discovery/vocabulary.js';
import type { Statement } from '../../reasoning/prover/orders.js';
import { declareProgram, type Program } from '../../reasoning/prover/program.js';
import { check, checkTypes, searchFor } from './attempts.js';
import type { Step } from '../step.js';

/** A lemma may take this many times its steps when it is proved for good, among other lemmas than at first. */
const SPARE_STEPS = 20;

/** A lemma that is still to be declared. `family` has only its kind. */
export interface Proposal extends Claim, Statement {
  readonly stem: string;
}

/** One lemma, or several mutual ones. */
export interface LemmaPlan {
  readonly proposals: readonly Proposal[];
  readonly needs: readonly LemmaPlan[];
  readonly steps: number;
}

export interface Plan {
  readonly claims: readonly Claim[];
  readonly needs: readonly LemmaPlan[];
  readonly vocabulary: Vocabulary;
}

/** What has been declared and checked for the lemmas of a plan. */
export interface Discoveries {
  /** The new families of equations and contradictions. */
  readonly vocabulary: readonly Constant[];
  /** Each has its lemmas for its first auxiliaries. */
  readonly programs: readonly Program[];
  /** Set if the theorems were proved in a world with more blocks than their own. */
  readonly widerWorld?: World;
}

export const NO_DISCOVERIES: Discoveries = { vocabulary: [], programs: [] };

/** Undefined if the analyses refuse something that `work` declares. All that it did is then undone. */
export function unlessRefused<Result>({ development, facts, theorems }: Step, work: () => Result): Result | undefined {
  const [mark, reported] = [development.mark(), theorems.length];
  try {
    const result = work();
    if (result !== undefined) return result;
  } catch (error) {
    if (!(error instanceof Problem || error instanceof Problems || error instanceof Blocked)) throw error;
    // It may have been a cancellation.
    facts.checkpoint?.();
  }
  development.cutBack(mark);
  theorems.length = reported;
  return undefined;
}

/** Declares the families of `proposals`, with their modes. */
export function declareProposals(
  proposals: readonly Proposal[],
  { signature, facts, journal, span }: Step,
  translate: (type: Term) => Term = (type) => type,
): (Claim & Statement)[] {
  return proposals.map((proposal) => {
    const declared = declareStatement(proposal, proposal.order, { stem: proposal.stem, translate }, signature, span);
    journal.put(facts.modes, declared.family, [declared.mode]);
    return { ...declared, world: proposal.world };
  });
}

/** Each after those that it needs. */
function inOrder(lemmas: readonly LemmaPlan[], sorted = new Set<LemmaPlan>()): Set<LemmaPlan> {
  for (const lemma of lemmas) if (!sorted.has(lemma)) inOrder(lemma.needs, sorted).add(lemma);
  return sorted;
}

/**
 * Proves the lemmas of `plan` again, and checks their clauses. One that fails is left out. They stay open to the prover,
 * for the theorem's own proof.
 */
export function proveLemmas({ claims, needs, vocabulary }: Plan, largestProof: number, step: Step): Discoveries {
  const { facts, journal, signature, span } = step;
  const lemmas = [...inOrder(needs)];
  const proposals = lemmas.flatMap((lemma) => lemma.proposals);
  const { families, translate } = vocabulary.redeclare(
    proposals.flatMap(({ family }) => family.binders.map(({ type }) => type)),
  );
  const names = new Names(signature);
  const blocks = new Map<Block, Block>();
  for (const block of new Set(proposals.flatMap(({ world }) => world)))
    if (!block.span)
      blocks.set(block, { ...block, name: names.universal(undefined, `${claims[0].family.name}/binders`), span });

  const prove = (lemma: LemmaPlan): Program | undefined => {
    const first = signature.constants.length;
    const own = declareProposals(lemma.proposals, step, translate).map((claim) => ({
      ...claim,
      world: claim.world.map((block) => blocks.get(block) ?? block),
    }));
    const attempt = searchFor(own, { largestProof, ownsDeclarations: true, steps: SPARE_STEPS * lemma.steps }, step);
    if (attempt.open.length > 0) return undefined;
    const proof = declareProgram(attempt, facts, span);
    const statements = own.map(({ family, mode }) => ({ family, mode, bundle: undefined, reductions: [] }));
    const program = { ...proof, auxiliaries: [...statements, ...proof.auxiliaries] };
    checkTypes(signature.constants.slice(first), program.blocks);
    check(program, step);
    for (const { family } of own) journal.put(facts.established, family, undefined);
    return program;
  };
  const programs = lemmas.flatMap((lemma) => unlessRefused(step, () => prove(lemma)) ?? []);
  const restated = proposals.find(({ family }) => family === claims[0].family)?.world;
  return {
    vocabulary: families,
    programs,
    widerWorld: restated?.some((block) => blocks.has(block)) ? restated : undefined,
  };
}
