/**
 * Lemma discovery: proves conjectures for the cases that an attempt leaves open, and tries those again. A conjecture may
 * need lemmas of its own. All that is declared here is undone, and only a plan remains.
 */
import type { World } from '../../totality/evidence.js';
import { Budget } from '../../reasoning/search/budget.js';
import { lemmasForCase, lemmasForTheorem, type Sources } from '../../reasoning/prover/discovery/candidates.js';
import { type Conjecture, conjectureOf, statementOf } from '../../reasoning/prover/discovery/conjecture.js';
import type { Screen } from '../../reasoning/prover/discovery/screen.js';
import type { Vocabulary } from '../../reasoning/prover/discovery/vocabulary.js';
import { type Goal, initialGoal } from '../../reasoning/prover/goal.js';
import { Library } from '../../reasoning/prover/lemmas.js';
import { candidateOrders } from '../../reasoning/prover/orders.js';
import { type Attempt, attemptProof } from '../../reasoning/prover/prove.js';
import { state } from './attempts.js';
import type { Step } from '../step.js';
import { type Approach, type Trials, worthDeveloping } from './approaches.js';
import { declareProposals, type LemmaPlan, unlessRefused } from './plan.js';

/** How many orders a conjecture is tried with. */
const MOST_ORDERS = 5;
/** The share of the steps that each order gets at first. */
const FIRST_SHARE = 0.25;
/** For one case: how many lemmas are added, how many conjectures of a kind are tried, and how many with lemmas of their own. */
const [MOST_LEMMAS, MOST_TRIED, MOST_DEEP] = [6, 5, 3];
/** A case is tried again with this many times the steps of a lemma. */
const CASE_FACTOR = 2;

/** `depth` is how many levels of lemmas there may be, and `steps` is for each search. */
export interface Effort {
  readonly depth: number;
  readonly steps: number;
  readonly isThorough: boolean;
}

/** What is known of one conjecture. */
interface Standing {
  readonly approaches: Approach[];
  proof: LemmaPlan | undefined;
  failedAt: Effort;
}

export class Discovery {
  private readonly standings = new Map<string, Standing>();
  /** For each goal: how many lemmas there were when it was last tried, and which of them then proved it. */
  private readonly retries = new WeakMap<Goal, { lemmas: number; found: LemmaPlan[] | undefined }>();
  /** What is being proved, and so is no lemma. */
  private readonly pending: string[] = [];

  constructor(
    private readonly stem: string,
    private readonly tools: { trials: Trials; screen: Screen; vocabulary: Vocabulary; largestProof: number },
    private readonly step: Step,
  ) {}

  /** The lemmas with which `attempt` has no open case. Assumes that its theorems are still stated. */
  complete({ group, leaves, open }: Attempt, whole: Effort): LemmaPlan[] | undefined {
    const { trials, screen, vocabulary } = this.tools;
    const { depth, steps, isThorough } = whole;
    const { facts, journal, span } = this.step;
    for (const { family } of group) journal.put(facts.established, family, span);
    const roots = group.map((theorem) => initialGoal(theorem));
    const keys = roots.map((root) =>
      screen.keyOf(statementOf(conjectureOf(root, (family) => vocabulary.allows(family))), root.theorem.world),
    );
    const needs = trials.lemmasCalledBy(leaves);
    for (const goal of open)
      if (!this.retries.has(goal)) this.retries.set(goal, { lemmas: trials.stated.size, found: undefined });
    let generalised = 0;
    this.pending.push(...keys);
    try {
      for (const goal of open) {
        const last = this.retries.get(goal)!;
        let found = last.found ?? (trials.stated.size > last.lemmas ? this.retry(goal, steps) : undefined);
        for (let level = 0; !found && level < depth; level++) {
          const effort = { ...whole, depth: level };
          found = this.close(goal, effort, (sources) =>
            lemmasForCase(goal, { hasNewLemmas: trials.stated.size > 0, isThorough }, sources),
          );
          if (found || level < generalised) continue;
          generalised++;
          const general = roots.map((root) => this.close(root, effort, (sources) => lemmasForTheorem(root, sources)));
          if (general.every((lemmas) => lemmas !== undefined)) return general.flat();
        }
        if (!found) return undefined;
        needs.push(...found);
      }
      return needs;
    } finally {
      this.pending.length -= keys.length;
    }
  }

  /** States the conjectures that can be proved, one by one, until `goal` follows. Each new lemma may suggest others. */
  private close(
    goal: Goal,
    effort: Effort,
    conjectures: (sources: Sources) => Iterable<Conjecture>,
  ): LemmaPlan[] | undefined {
    const { screen, vocabulary, largestProof } = this.tools;
    const { facts } = this.step;
    for (let added = 0; added < MOST_LEMMAS && screen.allowance.left > 0; added++) {
      const library = new Library(goal.theorem.group, facts, true);
      const setting = { facts, library, budget: new Budget(facts.checkpoint), largestProof, ownsDeclarations: true };
      const isAdded = this.addFirst(conjectures({ setting, screen, vocabulary }), goal.theorem.world, effort);
      screen.allowance.left -= setting.budget.spent;
      if (!isAdded) break;
      const found = this.retry(goal, effort.steps);
      if (found) return found;
    }
    return undefined;
  }

  private retry(goal: Goal, steps: number): LemmaPlan[] | undefined {
    const { trials, screen, largestProof } = this.tools;
    const options = { steps: CASE_FACTOR * steps, largestProof, ownsDeclarations: true };
    const { open, leaves, spent } = attemptProof(goal.theorem.group, this.step.facts, options, [goal]);
    screen.allowance.left -= spent;
    const found = open.length === 0 ? trials.lemmasCalledBy(leaves) : undefined;
    this.retries.set(goal, { lemmas: trials.stated.size, found });
    return found;
  }

  /** Whether one of `conjectures` that is no lemma yet could be proved. */
  private addFirst(conjectures: Iterable<Conjecture>, world: World, effort: Effort): boolean {
    const { screen } = this.tools;
    const tried = new Map<string, Conjecture['kind']>();
    for (const conjecture of conjectures) {
      if (screen.allowance.left <= 0) break;
      const key = screen.keyOf(statementOf(conjecture), world);
      const { proof } = this.standings.get(key) ?? {};
      if (tried.has(key) || this.pending.includes(key) || (proof && this.isStated(proof))) continue;
      const rank = [...tried.values()].filter((kind) => kind === conjecture.kind).length;
      if (rank >= MOST_TRIED && !effort.isThorough) continue;
      tried.set(key, conjecture.kind);
      const lemma = proof ?? this.prove(conjecture, key, world, rank >= MOST_DEEP ? { ...effort, depth: 0 } : effort);
      if (lemma && unlessRefused(this.step, () => this.state(lemma))) return true;
    }
    return false;
  }

  private isStated(lemma: LemmaPlan): boolean {
    return [...this.tools.trials.stated.values()].includes(lemma);
  }

  private state(lemma: LemmaPlan): true {
    const { step } = this;
    const claims = declareProposals(lemma.proposals, step);
    state(claims, step);
    for (const { family } of claims) step.journal.put(this.tools.trials.stated, family, lemma);
    return true;
  }

  private prove(conjecture: Conjecture, key: string, world: World, effort: Effort): LemmaPlan | undefined {
    const { trials, screen } = this.tools;
    const standing = this.standings.get(key) ?? this.newStanding(conjecture, world);
    this.standings.set(key, standing);
    const { approaches, failedAt } = standing;
    const isLonger = effort.steps > failedAt.steps;
    if (!isLonger && effort.depth <= failedAt.depth) return undefined;
    if (isLonger) standing.proof = trials.race(approaches, FIRST_SHARE * effort.steps);
    for (const approach of worthDeveloping(approaches)) {
      if (standing.proof || screen.allowance.left <= 0 || (effort.depth === 0 && approach.progress === 0)) break;
      standing.proof = trials.run(approach, effort.steps, (attempt) =>
        effort.depth > 0 ? this.complete(attempt, effort) : undefined,
      );
    }
    standing.failedAt = effort;
    return standing.proof;
  }

  private newStanding(conjecture: Conjecture, world: World): Standing {
    const statement = statementOf(conjecture);
    const stem = `${this.stem}/${conjecture.kind}`;
    const approaches = candidateOrders([statement], this.step.facts.subordination)
      .slice(0, MOST_ORDERS)
      .map(([order]) => ({ proposals: [{ ...statement, stem, order, world }], isDirect: false, progress: 0 }));
    return { approaches, proof: undefined, failedAt: { depth: 0, steps: 0, isThorough: false } };
  }
}
