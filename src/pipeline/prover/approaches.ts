/** The ways to go about a proof, each an induction order in a world, and how far each gets in a number of steps. */
import type { World } from '../../totality/evidence.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Claim } from '../../reasoning/prover/claim.js';
import { meetsBinders, neededWorld } from '../../reasoning/prover/contexts.js';
import type { Screen } from '../../reasoning/prover/discovery/screen.js';
import type { Call, Leaf } from '../../reasoning/prover/goal.js';
import { isPlain } from '../../reasoning/prover/orders.js';
import type { Attempt } from '../../reasoning/prover/prove.js';
import { searchFor } from './attempts.js';
import type { Step } from '../step.js';
import { declareProposals, type LemmaPlan, type Proposal, unlessRefused } from './plan.js';

/** What it costs to declare and state a lemma, beside the search. */
const STATING_STEPS = 150;
const MOST_DEVELOPED = 2;
/** A proof reads better without a lemma that only restates the theorem. */
const DIRECT_BONUS = 1.25;

export interface Approach {
  readonly proposals: readonly Proposal[];
  /** Whether the proposals are the theorems themselves, and so declared already. */
  readonly isDirect: boolean;
  /** From 0 to 1, as of its last trial. */
  progress: number;
}

/** An approach that ended in a proof, and the lemmas that this calls. */
export interface Success extends LemmaPlan {
  readonly isDirect: boolean;
}

function callsIn(leaves: readonly Leaf[]): Call[] {
  return leaves.flatMap((leaf) =>
    leaf.kind === 'impossible' ? [] : [...leaf.goal.calls, ...(leaf.kind === 'factored' ? callsIn(leaf.cases) : [])],
  );
}

/** A case that the induction hypothesis closes says more for an order than one that any split would. */
export function progressOf({ group, leaves, open }: Attempt): number {
  const recurs = (leaf: Leaf): boolean => callsIn([leaf]).some(({ theorem }) => group.includes(theorem));
  const helped = open.filter(({ calls }) => calls.some(({ theorem }) => group.includes(theorem))).length;
  const gained = leaves.reduce((sum, leaf) => sum + (recurs(leaf) ? 3 : leaf.kind === 'impossible' ? 0 : 1), helped);
  return gained / (gained + 3 * open.length);
}

/** Those of the raced `approaches` whose open cases are the likeliest to suggest good lemmas. */
export function worthDeveloping(approaches: readonly Approach[]): Approach[] {
  const plain = approaches.filter(
    ({ proposals, progress }) => progress > 0 && proposals.every((proposal) => isPlain(proposal, proposal.order)),
  );
  return [...new Set([...plain, ...approaches])].slice(0, MOST_DEVELOPED);
}

export class Trials {
  /** The lemmas that are stated for now. Their proofs were found, but are not in the signature. */
  readonly stated = new Map<Constant, LemmaPlan>();
  private readonly widened = new Set<Approach>();

  constructor(
    private readonly screen: Screen,
    private readonly largestProof: number,
    private readonly step: Step,
  ) {}

  lemmasCalledBy(leaves: readonly Leaf[]): LemmaPlan[] {
    return [...new Set(callsIn(leaves).flatMap(({ theorem }) => this.stated.get(theorem.family) ?? []))];
  }

  /** If cases stay open, `complete` may find lemmas for them. It returns all that the proof then needs. */
  run(
    approach: Approach,
    steps: number,
    complete?: (attempt: Attempt) => readonly LemmaPlan[] | undefined,
  ): Success | undefined {
    const { step, largestProof, screen } = this;
    const { proposals, isDirect } = approach;
    let needs: readonly LemmaPlan[] | undefined;
    const whileStated = (attempt: Attempt): void => {
      screen.allowance.left -= STATING_STEPS + attempt.spent;
      approach.progress = progressOf(attempt);
      needs = attempt.open.length === 0 ? this.lemmasCalledBy(attempt.leaves) : complete?.(attempt);
    };
    unlessRefused(step, () => {
      const claims: readonly Claim[] = isDirect ? proposals : declareProposals(proposals, step);
      searchFor(claims, { largestProof, ownsDeclarations: true, steps, whileStated }, step);
      return undefined;
    });
    return needs && { proposals, isDirect, needs, steps };
  }

  /**
   * Tries each of `approaches`, and leaves them in the order of their progress. One that comes upon binders that its
   * world lacks is followed by the same in a world that has them.
   */
  race(approaches: Approach[], steps: number): Success | undefined {
    for (const [i, approach] of approaches.entries()) {
      if (this.screen.allowance.left <= 0) break;
      const success = this.run(approach, steps, (attempt) => {
        const wider = this.widen(approach, attempt);
        if (wider) approaches.splice(i + 1, 0, wider);
        return undefined;
      });
      if (success) return success;
    }
    const merit = ({ progress, isDirect }: Approach): number => (isDirect ? DIRECT_BONUS : 1) * progress;
    approaches.sort((left, right) => merit(right) - merit(left));
    return undefined;
  }

  /** The new world has the old blocks too, so that what was stated follows. Undefined if the claims fail in it. */
  widen(approach: Approach, { open }: Attempt): Approach | undefined {
    const { proposals } = approach;
    if (this.widened.has(approach) || !open.some(meetsBinders)) return undefined;
    this.widened.add(approach);
    const needed = neededWorld(proposals, this.step.facts.subordination);
    if (!needed) return undefined;
    const world: World = [...new Set([...proposals.flatMap((proposal) => proposal.world), ...needed])];
    const isFalse = (proposal: Proposal): boolean =>
      (unlessRefused(this.step, () => this.screen.impressionOf(proposal, world)) ?? 'false') === 'false';
    if (proposals.some(isFalse)) return undefined;
    const wider = { proposals: proposals.map((proposal) => ({ ...proposal, world })), isDirect: false, progress: 0 };
    this.widened.add(wider);
    return wider;
  }
}
