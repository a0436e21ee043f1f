/** Fair searches that each do without a random part of the rules, and so get much further with the others. */
import type { Budget } from '../search/budget.js';
import { type FairOptions, FairSearch } from '../search/fair-search.js';
import type { Rule } from '../search/narrowing.js';
import type { OpenInputs } from './inputs.js';
import type { Random } from './random.js';

const LEAST_KEPT = 0.4;
const MOST_KEPT = 0.85;
const LEAST_STEPS = 2000;
/** A search may take this share of all the steps so far. */
const SHARE = 1 / 40;

export class SparseInputs {
  private search: FairSearch | undefined = undefined;
  private endsAt = 0;

  constructor(
    private readonly space: OpenInputs,
    private readonly options: FairOptions,
    private readonly random: Random,
    private readonly budget: Budget,
  ) {}

  /** Fills the inputs anew. False once the budget has spent `until`. */
  next(until: number): boolean {
    while (this.budget.spent < until) {
      if (this.search?.next(Math.min(until, this.endsAt))) return true;
      this.startAnother();
    }
    return false;
  }

  private startAnother(): void {
    const { space, budget, random } = this;
    const share = LEAST_KEPT + (MOST_KEPT - LEAST_KEPT) * random();
    const kept = new Map<Rule['head'], boolean>();
    const isKept = ({ head }: Rule): boolean => {
      if (!kept.has(head)) kept.set(head, typeof head === 'number' || random() < share);
      return kept.get(head)!;
    };
    const select = (rules: readonly Rule[]): readonly Rule[] =>
      rules.some(isKept) ? rules.filter(isKept) : [rules[0]];
    this.search?.close();
    budget.spend();
    this.search = new FairSearch(space.narrowing, space.hypotheses, { ...this.options, select }, budget);
    this.endsAt = budget.spent + Math.max(LEAST_STEPS, SHARE * budget.spent);
  }
}
