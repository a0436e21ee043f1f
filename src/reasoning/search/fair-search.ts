/**
 * A search that reaches every solution. Round `n` has those that depart at most `n` times from the simplest rule, and
 * are not too long. So what a goal does not constrain stays as small as it can be, and costs nothing.
 */
import type { Meta } from '../../language/lf/meta.js';
import { sizeUpTo } from '../../language/lf/traversal.js';
import type { Budget } from './budget.js';
import { Enumeration, type Path, type Strategy } from './enumeration.js';
import { type Hole, type Narrowing, NO_RULES, type Rule } from './narrowing.js';

const FIRST_STEPS = 40;
const STEPS_PER_ROUND = 20;
const NODES_PER_STEP = 10;
const LARGEST_GIVEN = 100_000;

export interface FairOptions extends Pick<Strategy, 'leftovers'> {
  /** The rules to try, of several that fit. */
  select?(rules: readonly Rule[]): readonly Rule[];
  /** Whether all the solutions that follow from the present state may be left out. It is asked where there are several. */
  isPointless?(): boolean;
}

function mostSteps(round: number): number {
  return round < 0 ? -1 : FIRST_STEPS + STEPS_PER_ROUND * round;
}

export class FairSearch implements Strategy {
  /** The number of the present round. */
  mostDepartures = 0;
  /** Whether every solution has been found. */
  isOver = false;
  private readonly givenSize: number;
  private isTooLong = false;
  private enumeration: Enumeration;

  constructor(
    private readonly narrowing: Narrowing,
    private readonly unknowns: readonly Meta[],
    private readonly options: FairOptions,
    private readonly budget: Budget,
  ) {
    this.givenSize = sizeUpTo(
      unknowns.map(({ type }) => type),
      LARGEST_GIVEN,
    );
    this.enumeration = new Enumeration(narrowing, unknowns, this, budget);
  }

  get largest(): number {
    return this.givenSize + NODES_PER_STEP * mostSteps(this.mostDepartures);
  }

  /** Leaves a new solution in the unknowns. False if there is none, or once the budget has spent `until`. */
  next(until = Infinity): boolean {
    while (!this.isOver) {
      const round = this.mostDepartures;
      const path = this.enumeration.next(until);
      if (path && (path.departures === round || path.steps > mostSteps(round - 1))) return true;
      if (path) continue;
      if (!this.enumeration.isOver) return false;
      this.close();
      this.isOver = !this.enumeration.isCutOff && !this.isTooLong;
      this.isTooLong = false;
      this.mostDepartures++;
      this.enumeration = new Enumeration(this.narrowing, this.unknowns, this, this.budget);
    }
    return false;
  }

  close(): void {
    this.enumeration.close();
  }

  order(_hole: Hole, rules: Rule[], { steps, departures }: Path, others: readonly Hole[]): readonly Rule[] {
    if (steps + others.length >= mostSteps(this.mostDepartures)) {
      this.isTooLong = true;
      return NO_RULES;
    }
    if (rules.length === 1) return rules;
    if (departures < this.mostDepartures && this.options.isPointless?.()) return NO_RULES;
    return this.options.select?.(rules) ?? rules;
  }

  leftovers(): readonly Meta[] {
    return this.options.leftovers();
  }
}
