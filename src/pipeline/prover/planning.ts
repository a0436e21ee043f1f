/** Around the search for clauses: finds the induction order if none is given, a wider world, and lemmas. */
import type { World } from '../../totality/evidence.js';
import { definiteMode } from '../../totality/modes/check.js';
import { checkTermination } from '../../totality/termination/check.js';
import { clausesToCheck } from '../../totality/world-clauses.js';
import type { Claim } from '../../reasoning/prover/claim.js';
import { meetsBinders, neededWorld } from '../../reasoning/prover/contexts.js';
import { Screen } from '../../reasoning/prover/discovery/screen.js';
import { Vocabulary } from '../../reasoning/prover/discovery/vocabulary.js';
import { positionsOf } from '../../reasoning/prover/induction.js';
import { candidateOrders } from '../../reasoning/prover/orders.js';
import { type Attempt, DEFAULT_STEPS } from '../../reasoning/prover/prove.js';
import { state } from './attempts.js';
import { Step } from '../step.js';
import { type Approach, progressOf, type Success, Trials, worthDeveloping } from './approaches.js';
import { Discovery, type Effort } from './discovery.js';
import {
  type Discoveries,
  type LemmaPlan,
  NO_DISCOVERIES,
  type Plan,
  type Proposal,
  proveLemmas,
  unlessRefused,
} from './plan.js';

/** The steps of each order in the first two rounds, and how many orders go on to the second. */
const [FIRST_STEPS, SECOND_STEPS, SECOND_ORDERS] = [2500, 12_000, 6];
/** Shares of the prover's steps: for lemmas after the second round, and for each order in the third. */
const [EARLY_SHARE, THIRD_SHARE, THIRD_ORDERS] = [1.2, 0.12, 3];
/** For a proof in a wider world, or any other that restates the theorems. */
const RESTATED_SHARE = 0.5;
/** Lemmas get this many times the steps of the search that failed, though not less or more than these shares. */
const [LEMMA_FACTOR, LEAST_SHARE, MOST_SHARE] = [1.3, 0.5, 1.3];
const EFFORTS: readonly Effort[] = [
  ...[1, 2, 3, 4].map((depth) => ({ depth, steps: 2500, isThorough: false })),
  { depth: 2, steps: 10_000, isThorough: true },
];

export interface Request {
  readonly claims: readonly Claim[];
  /** If not, the orders of the claims mean nothing. */
  readonly isOrdered: boolean;
  readonly largestProof: number;
}

/** The caller's own search. It passes `whileStated` on to `searchFor`, unless the claims are known to be false. */
export type Search = (claims: readonly Claim[], whileStated?: (attempt: Attempt) => void) => Attempt;

export interface Finding extends Discoveries {
  readonly attempt: Attempt;
}

/** It leaves declarations behind, which its caller has to undo. */
class Planner {
  private readonly step: Step;
  private readonly patience: number;
  private readonly proposals: readonly Proposal[];
  private readonly screen: Screen;
  private readonly vocabulary: Vocabulary;
  private readonly trials: Trials;
  private readonly discovery: Discovery;

  constructor(
    private readonly request: Request,
    { development, source, span, facts }: Step,
  ) {
    const { claims, largestProof } = request;
    const step = (this.step = new Step(development, source, span));
    this.patience = development.options.proverSteps ?? DEFAULT_STEPS;
    this.proposals = claims.map(({ family, world, order }) => {
      return { family, world, order, mode: definiteMode(family, facts, span), stem: `${family.name}/general` };
    });
    const families = claims.map(({ family }) => family);
    const screen = (this.screen = new Screen(facts, { left: Infinity }, span));
    const vocabulary = (this.vocabulary = new Vocabulary(families, facts, span));
    const trials = (this.trials = new Trials(screen, largestProof, step));
    this.discovery = new Discovery(families[0].name, { trials, screen, vocabulary, largestProof }, step);
  }

  /** The claims with the order that got furthest, and a plan if one was found on the way. Lemmas were sought at that `progress`. */
  chooseOrder(): { claims: readonly Claim[]; plan?: Plan; progress: number } {
    const { trials, patience, screen } = this;
    const all = this.approaches();
    const plainest = all.find(({ isDirect }) => isDirect)!.proposals;
    let progress = -1;
    const leaders = (count: number, steps: number): Success | undefined => {
      const best = all.splice(0, count);
      const success = trials.race(best, Math.min(patience, steps));
      all.unshift(...best);
      return success;
    };
    const withLemmas = (): Success | undefined => {
      screen.allowance.left = EARLY_SHARE * patience;
      const best = worthDeveloping(all);
      const success = this.firstOver(best, (approach, effort) =>
        trials.run(approach, Math.min(patience, SECOND_STEPS), (attempt) => this.discovery.complete(attempt, effort)),
      );
      screen.allowance.left = Infinity;
      progress = all[0].progress;
      return success;
    };
    const longer = (): Success | undefined =>
      leaders(SECOND_ORDERS, SECOND_STEPS) ??
      withLemmas() ??
      leaders(THIRD_ORDERS, THIRD_SHARE * patience) ??
      (all[0].isDirect ? undefined : this.restated(all[0], RESTATED_SHARE * patience));
    const success = leaders(all.length, FIRST_STEPS) ?? (this.isRefuted() ? undefined : longer());
    return {
      claims: all.find(({ isDirect }) => isDirect)!.proposals,
      plan: success && this.planOf(success, plainest),
      progress,
    };
  }

  /** For an attempt that left cases open. Assumes that its theorems are still stated. */
  complete(attempt: Attempt): Plan | undefined {
    const { patience, proposals, screen, trials, step } = this;
    const { isOrdered } = this.request;
    if (patience < FIRST_STEPS || this.isRefuted()) return undefined;
    for (const { family } of attempt.group) step.journal.put(step.facts.established, family, step.span);
    const share = isOrdered ? Math.min(MOST_SHARE, (LEMMA_FACTOR * attempt.spent) / patience) : 0;
    screen.allowance.left = Math.max(LEAST_SHARE, share) * patience;
    const direct = { proposals, isDirect: true, progress: 0 };
    const wider = isOrdered ? trials.widen(direct, attempt) : undefined;
    const success = wider && this.restated(wider, (RESTATED_SHARE * screen.allowance.left) / MOST_SHARE);
    if (success) return this.planOf(success, proposals);
    const needs = this.lemmasFor(attempt);
    return needs && { claims: proposals, needs, vocabulary: this.vocabulary };
  }

  /** Whether a short search proves the theorems in `world`, in place of their own. */
  provesIn(world: World): boolean {
    const proposals = this.proposals.map((proposal) => ({ ...proposal, world }));
    const steps = Math.min(this.patience, SECOND_STEPS);
    return this.trials.run({ proposals, isDirect: false, progress: 0 }, steps) !== undefined;
  }

  /** A proof of the theorems as lemmas. Lemmas for those get as many `steps` again. */
  private restated(approach: Approach, steps: number): Success | undefined {
    const { allowance } = this.screen;
    return this.trials.run(approach, steps, (attempt) => {
      const spare = Math.max(0, allowance.left - steps);
      allowance.left = Math.min(allowance.left, steps);
      const needs = this.lemmasFor(attempt);
      allowance.left += spare;
      return needs;
    });
  }

  private lemmasFor(attempt: Attempt): LemmaPlan[] | undefined {
    return this.firstOver([attempt], (_, effort) => this.discovery.complete(attempt, effort));
  }

  /** Goes through `items` at each effort in turn, while the allowance lasts. */
  private firstOver<Item, Result>(
    items: readonly Item[],
    work: (item: Item, effort: Effort) => Result | undefined,
  ): Result | undefined {
    for (const effort of EFFORTS) {
      for (const item of items) {
        const result = this.screen.allowance.left > 0 ? work(item, effort) : undefined;
        if (result) return result;
      }
    }
    return undefined;
  }

  private isRefuted(): boolean {
    return this.proposals.some((proposal) => this.screen.impressionOf(proposal, proposal.world) === 'false');
  }

  /** If it was a lemma that was proved, the theorems follow from it by the orders of `claims`. */
  private planOf(success: Success, claims: readonly Claim[]): Plan {
    const { vocabulary } = this;
    return success.isDirect
      ? { claims: success.proposals, needs: success.needs, vocabulary }
      : { claims, needs: [success], vocabulary };
  }

  /** No `%total` can name an implicit argument, so an induction on one is that of a lemma. */
  private approaches(): Approach[] {
    const { proposals } = this;
    const groups = candidateOrders(proposals, this.step.facts.subordination).flatMap((orders) => {
      const group = proposals.map((proposal, i) => ({ ...proposal, order: orders[i] }));
      // A call of an earlier theorem of the group need not be smaller.
      return group.length > 1 ? [group, group.toReversed()] : [group];
    });
    const approaches = groups.map((group) => ({
      proposals: group,
      isDirect: group.every(({ family, order }) => positionsOf(order).every((position) => position >= family.implicit)),
      progress: 0,
    }));
    const fitting = approaches.filter(({ isDirect, proposals: claims }) => !isDirect || this.fitsClauses(claims));
    // If no order fits the author's clauses, checking will say why the likeliest does not.
    return fitting.some(({ isDirect }) => isDirect)
      ? fitting
      : approaches
          .filter(({ isDirect }) => isDirect)
          .slice(0, 2)
          .slice(-1);
  }

  /** Whether the clauses that the theorems have already terminate by these orders. */
  private fitsClauses(claims: readonly Claim[]): boolean {
    const { step } = this;
    let fits = false;
    unlessRefused(step, () => {
      state(claims, step);
      const families = claims.map(({ family }) => family);
      for (const clause of clausesToCheck(families, step.facts)) checkTermination(clause, step.facts);
      fits = true;
      return undefined;
    });
    return fits;
  }
}

/** The lemmas that it finds are declared and checked. The theorems' own clauses are in the attempt, and are not. */
export function findProof(request: Request, search: Search, step: Step): Finding {
  const { development } = step;
  const start = development.mark();
  const chosen = request.isOrdered ? undefined : new Planner(request, step).chooseOrder();
  development.cutBack(start);
  let plan = chosen?.plan;
  if (!plan) {
    const { claims } = chosen ?? request;
    const attempt = search(claims, (stated) => {
      if (stated.open.length > 0 && progressOf(stated) > (chosen?.progress ?? -1))
        plan = new Planner({ ...request, claims }, step).complete(stated);
    });
    if (!plan) return { ...NO_DISCOVERIES, attempt };
    development.cutBack(start);
  }
  const discoveries = proveLemmas(plan, request.largestProof, step);
  return { ...discoveries, attempt: search(plan.claims) };
}

/** Whether the world that is proposed after the failed `attempt` is one in which a proof is found. */
export function confirmsProposedWorld({ group, open }: Attempt, largestProof: number, step: Step): boolean {
  const world = open.some(meetsBinders) && neededWorld(group, step.facts.subordination);
  const mark = step.development.mark();
  const isConfirmed = world
    ? new Planner({ claims: group, isOrdered: true, largestProof }, step).provesIn(world)
    : false;
  step.development.cutBack(mark);
  return isConfirmed;
}
