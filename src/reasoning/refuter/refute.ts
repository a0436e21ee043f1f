/** The refuter's entry: searches for inputs of a claim that have no outputs, first fairly and then at random. */
import type { Facts } from '../../totality/facts.js';
import { Budget } from '../search/budget.js';
import { type FairOptions, FairSearch } from '../search/fair-search.js';
import { circularTermsFor, cotypesInInputs } from './circular-inputs.js';
import { type Candidate, type Claim, sizeOf } from './claim.js';
import type { Description } from './description.js';
import { OpenInputs } from './inputs.js';
import { type Counterexample, Judge } from './judge.js';
import { RandomInputs } from './random-inputs.js';
import { randomNumbers } from './random.js';
import { shrink } from './shrinking.js';
import { SparseInputs } from './sparse-inputs.js';

export const DEFAULT_STEPS = 1_000_000;

const FIRST_TURN = 10_000;
/** For outputs that would settle all the instances of a case. */
const CASE_STEPS = 40;
/** Shrinking, and a last search for the outputs of a suspect, may each add this share of the steps. */
const EXTRA_SHARE = 1 / 4;
/** With a larger share of undecided inputs, a claim is doubtful. */
const DOUBTFUL_SHARE = 1 / 3;

export interface RefuterOptions {
  readonly steps?: number;
  readonly seed?: number;
  /** False spares the last search for the outputs of a suspect, and names none. */
  readonly suspects?: boolean;
}

export interface Findings {
  readonly counterexample: Counterexample | undefined;
  /** Without a counterexample: inputs for which no outputs were found, though they were not shown to have none. */
  readonly suspect: Description | undefined;
  /** How many inputs were tried, and the number of heads in the largest. */
  readonly tried: number;
  readonly largest: number;
  /** Every input was tried, or belongs to a case whose outputs were found in general. */
  readonly isExhaustive: boolean;
  /** Why the kernel refused a disproof, each time that it did. */
  readonly rejections: readonly string[];
}

/** What a short search makes of a claim. It is `doubtful` if outputs were often neither found nor shown not to exist. */
export type Impression = 'false' | 'doubtful' | 'vacuous' | 'plausible';

function inWorldOf<Result>(claim: Claim, facts: Facts, search: () => Result): Result {
  const mark = facts.journal.mark();
  try {
    // The contexts of a %theorem are no %block, so the signature has not seen their function types.
    for (const { type } of claim.world.flatMap(({ binders }) => binders)) facts.subordination.addType(type);
    return search();
  } finally {
    facts.journal.cutBack(mark);
  }
}

/** Leaves `facts` as they were. The same claim and options give the same findings. */
export function refute(claim: Claim, facts: Facts, options: RefuterOptions = {}): Findings {
  const { steps = DEFAULT_STEPS } = options;
  return inWorldOf(claim, facts, () => {
    const parts = claim.translations?.(claim.reading) ?? [claim];
    const found: Findings[] = [];
    for (const part of parts) {
      found.push(inWorldOf(part, facts, () => new Refuter(part, facts, Math.ceil(steps / parts.length)).run(options)));
      if (found.at(-1)!.counterexample) break;
    }
    return found.reduce(together);
  });
}

function together(first: Findings, second: Findings): Findings {
  return {
    counterexample: second.counterexample,
    suspect: second.counterexample ? undefined : (first.suspect ?? second.suspect),
    tried: first.tried + second.tried,
    largest: Math.max(first.largest, second.largest),
    isExhaustive: first.isExhaustive && second.isExhaustive,
    rejections: [...first.rejections, ...second.rejections],
  };
}

/** The search of `refute`, for the prover's conjectures. No disproof is made, so the result is no verdict. */
export function probe(claim: Claim, facts: Facts, steps: number): { impression: Impression; steps: number } {
  return inWorldOf(claim, facts, () => new Refuter(claim, facts, steps).probe());
}

class Refuter {
  private readonly claim: Claim;
  private readonly budget: Budget;
  private readonly judge: Judge;
  private counterexample: Counterexample | undefined = undefined;
  private suspect: Candidate | undefined = undefined;
  private tried = 0;
  private largest = 0;

  constructor(
    claim: Claim,
    private readonly facts: Facts,
    private readonly steps: number,
  ) {
    this.claim = { ...claim, circularTerms: circularTermsFor(claim, facts.signature) };
    this.budget = new Budget(facts.checkpoint);
    this.judge = new Judge(this.claim, facts, this.budget, steps);
  }

  probe(): { impression: Impression; steps: number } {
    const counts = { 'has outputs': 0, 'has none': 0, undecided: 0 };
    this.search(0, (candidate) => {
      counts[this.judge.verdictOn(candidate)]++;
      return counts['has none'] > 0;
    });
    const isDoubtful = counts.undecided > DOUBTFUL_SHARE * this.tried;
    const unrefuted = this.tried === 0 ? 'vacuous' : isDoubtful ? 'doubtful' : 'plausible';
    return { impression: counts['has none'] > 0 ? 'false' : unrefuted, steps: this.budget.spent };
  }

  /**
   * The three searches take turns, each round twice as long as the last, until an input `refutes` the claim.
   * Returns whether the fair search has come to its end.
   */
  private search(seed: number, refutes: (candidate: Candidate) => boolean): boolean {
    const { claim, budget, steps } = this;
    const random = randomNumbers(seed);
    const [small, sparse, deep] = [0, 1, 2].map(() => new OpenInputs(claim, this.facts.subordination));
    const fair = new FairSearch(small.narrowing, small.hypotheses, this.optionsFor(small), budget);
    const searches = [
      [small, fair],
      [deep, new RandomInputs(deep, random, budget)],
      [sparse, new SparseInputs(sparse, this.optionsFor(sparse), random, budget)],
    ] as const;
    let isRefuted = false;
    const isOver = (): boolean => isRefuted || fair.isOver || budget.spent >= steps;
    for (let turn = FIRST_TURN; !isOver(); turn *= 2) {
      const length = Math.min(turn, Math.ceil((steps - budget.spent) / searches.length));
      for (const [space, search] of searches) {
        for (const until = budget.spent + length; !isOver() && search.next(until);) {
          const candidate = space.candidate();
          if (!candidate) continue;
          this.tried++;
          isRefuted = refutes(candidate);
        }
      }
    }
    return fair.isOver;
  }

  run({ seed = 0, suspects = true }: RefuterOptions): Findings {
    const isComplete = this.search(seed, (candidate) => this.test(candidate));
    const { counterexample, tried, largest } = this;
    const isExhaustive = isComplete && !this.suspect && cotypesInInputs(this.claim, this.facts.signature).length === 0;
    return {
      counterexample,
      suspect: counterexample || !suspects ? undefined : this.confirmedSuspect(),
      tried,
      largest,
      isExhaustive,
      rejections: this.judge.rejections,
    };
  }

  /** A case whose outputs are found in general is left out, but not before some input shows the claim not to be vacuous. */
  private optionsFor(space: OpenInputs): FairOptions {
    const { context, inputs } = space;
    return {
      leftovers: () => space.unknowns(),
      isPointless: () =>
        this.tried > 0 && this.judge.witnesses.succeeds(context.instances, inputs, CASE_STEPS, space.unknowns()),
    };
  }

  private test(candidate: Candidate): boolean {
    const size = sizeOf(candidate);
    this.largest = Math.max(this.largest, size);
    const verdict = this.judge.verdictOn(candidate);
    if (verdict === 'has outputs') return false;
    if (verdict === 'has none') this.counterexample = this.smallest(candidate);
    if (!this.suspect || size < sizeOf(this.suspect)) this.suspect = candidate;
    return this.counterexample !== undefined;
  }

  private smallest(found: Candidate): Counterexample | undefined {
    const { claim, judge, budget } = this;
    const certified = judge.certify(found);
    if (!certified) return undefined;
    const hasNone = (candidate: Candidate): boolean => judge.verdictOn(candidate) === 'has none';
    const until = budget.spent + EXTRA_SHARE * this.steps;
    for (const smaller of shrink(claim, found, hasNone, this.facts.subordination, [budget, until]).slice(0, -1)) {
      const counterexample = judge.certify(smaller);
      if (counterexample) return counterexample;
    }
    return certified;
  }

  private confirmedSuspect(): Description | undefined {
    const { suspect, judge } = this;
    if (!suspect || judge.witnesses.succeeds(suspect.context, suspect.inputs, EXTRA_SHARE * this.steps))
      return undefined;
    return judge.describe(suspect);
  }
}
