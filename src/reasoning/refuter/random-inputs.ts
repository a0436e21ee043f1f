/** Inputs that are too deep for the fair search to reach, by random choices that are the same in every run. */
import type { Budget } from '../search/budget.js';
import { Enumeration, type Path, type Strategy } from '../search/enumeration.js';
import { type Hole, isSimple, NO_RULES, type Rule } from '../search/narrowing.js';
import type { OpenInputs } from './inputs.js';
import type { Random } from './random.js';

const DEEPEST = 6;
/** How much deeper than its trial's depth a hole may lie, where only the simplest rules are preferred. */
const SLACK = 8;
const DEEP_PENALTY = 1e6;
const SHARE_AVOIDED = 0.35;
const AVOIDED_WEIGHT = 0.002;
const MOST_STEPS = 150;
const STEPS_PER_TRIAL = 300;

/** Each trial has its own depth and its own weights for the rules, so that some trial favours any few of them. */
export class RandomInputs implements Strategy {
  readonly mostDepartures = Infinity;
  readonly largest = 400;
  private readonly weights = new Map<Rule['head'], number>();
  private depth = 0;
  private trial: Enumeration | undefined = undefined;

  constructor(
    private readonly space: OpenInputs,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {}

  /** Fills the inputs anew. False once the budget has spent `until`. */
  next(until: number): boolean {
    const { space, budget } = this;
    while (budget.spent < until) {
      this.trial?.close();
      this.weights.clear();
      this.depth = 1 + Math.floor(DEEPEST * this.random());
      budget.spend();
      this.trial = new Enumeration(space.narrowing, space.hypotheses, this, budget);
      if (this.trial.next(budget.spent + STEPS_PER_TRIAL)) return true;
    }
    return false;
  }

  order({ meta, depth }: Hole, rules: Rule[], { steps }: Path, others: readonly Hole[]): readonly Rule[] {
    if (steps + others.length > MOST_STEPS || depth > this.depth + SLACK) return NO_RULES;
    if (rules.length === 1) return rules;
    const penalty = depth >= this.depth ? DEEP_PENALTY : 0;
    const rank = (rule: Rule): number =>
      penalty * (Math.sign(rule.recursion) + (isSimple(rule, meta) ? 0 : rule.recursion)) -
      Math.log(this.random()) / (this.weightOf(rule) * (1 + rule.recursion));
    return rules
      .map((rule) => ({ rule, rank: rank(rule) }))
      .sort((first, second) => first.rank - second.rank)
      .map(({ rule }) => rule);
  }

  leftovers(): ReturnType<Strategy['leftovers']> {
    return this.space.unknowns();
  }

  private weightOf({ head }: Rule): number {
    if (!this.weights.has(head)) this.weights.set(head, this.random() < SHARE_AVOIDED ? AVOIDED_WEIGHT : this.random());
    return this.weights.get(head)!;
  }
}
