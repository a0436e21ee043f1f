/** The ways to fill a set of holes, one after another. It always fills the hole that has the least choice. */
import { inverseOf } from '../../language/lf/inversion.js';
import type { Meta } from '../../language/lf/meta.js';
import { resolve } from '../../language/lf/substitution.js';
import { bodyOf, familyOf } from '../../language/lf/term.js';
import { sizeUpTo } from '../../language/lf/traversal.js';
import { isFlexible } from '../../language/lf/unifier.js';
import type { Budget } from './budget.js';
import { type Hole, isSimple, type Narrowing, type Rule, unknownAt } from './narrowing.js';

const STEPS_BETWEEN_MEASURES = 4;
/** In comparisons of a rule with a hole. */
const WORK_PER_STEP = 32;
const WORK_PER_LOCAL = 6;

const NOTHING_FITS: readonly Rule[] = [];

/** How a state was reached. */
export interface Path {
  readonly steps: number;
  /** How often a hole with a choice got another rule than the first simple one that fitted. */
  readonly departures: number;
}

export interface Strategy {
  /** The rules to try for a hole, in order. `others` are the holes that wait. */
  order(hole: Hole, rules: Rule[], path: Path, others: readonly Hole[]): readonly Rule[];
  readonly mostDepartures: number;
  /** A few steps can make a type or an equation exponentially large. Past this many nodes, it is left. */
  readonly largest: number;
  /** Asked when no hole is left: the unknowns that must be filled too. */
  leftovers(): readonly Meta[];
}

interface Branching extends Path {
  readonly hole: Hole;
  readonly others: readonly Hole[];
  readonly rules: readonly Rule[];
  readonly mark: number;
  position: number;
  hasFitted: boolean;
}

/**
 * Ranks a hole by the `share` of its family's rules that fit. Where all do, the family that was declared last goes first,
 * since its rules say most about the others. What lies under binders can wait, and longest a hole such as `of (E V) T`,
 * where each choice would only postpone an equation.
 */
function freedom({ type, context }: Meta, share: number): number {
  const isBlind = type.args.some((arg) => {
    const root = resolve(bodyOf(arg));
    return isFlexible(root) && !inverseOf(root.args);
  });
  return (share < 1 ? share : 1 + 1 / (2 + familyOf(type).id)) + (context.length > 0 ? 2 : 0) + (isBlind ? 4 : 0);
}

export class Enumeration {
  /** Whether a limit of the strategy has left a rule untried. */
  isCutOff = false;
  private readonly stack: Branching[] = [];
  private readonly start: number;
  private unstarted: readonly Hole[] | undefined;

  constructor(
    private readonly narrowing: Narrowing,
    unknowns: readonly Meta[],
    private readonly strategy: Strategy,
    private readonly budget: Budget,
  ) {
    this.start = narrowing.unifier.mark();
    this.unstarted = unknowns.map((meta) => ({ meta, depth: 0 }));
  }

  /** Whether every way has been tried. */
  get isOver(): boolean {
    return !this.unstarted && this.stack.length === 0;
  }

  /** Leaves the next solution in the unknowns. Undefined if there is none, or once the budget has spent `until`. */
  next(until = Infinity): Path | undefined {
    const { stack, narrowing, budget, unstarted } = this;
    this.unstarted = undefined;
    let solved = unstarted && this.enter(unstarted, { steps: 0, departures: 0 });
    while (!solved && stack.length > 0 && budget.spent < until) {
      const top = stack[stack.length - 1];
      narrowing.unifier.undo(top.mark);
      if (top.position === top.rules.length) {
        stack.pop();
        continue;
      }
      const rule = top.rules[top.position++];
      const isFree = top.rules.length === 1 || (!top.hasFitted && isSimple(rule, top.hole.meta));
      const departures = top.departures + (isFree ? 0 : 1);
      if (departures > this.strategy.mostDepartures) {
        this.isCutOff = true;
        continue;
      }
      budget.spend();
      const premises = narrowing.refine(top.hole.meta, rule);
      if (!premises) continue;
      const depth = top.hole.depth + (top.rules.length > 1 ? 1 : 0);
      const holes = [...premises.map((meta) => ({ meta, depth })), ...top.others];
      solved = this.enter(holes, { steps: top.steps + 1, departures });
      // A rule with a premise that nothing concludes has not really fitted.
      top.hasFitted ||= isFree && stack[stack.length - 1].rules !== NOTHING_FITS;
    }
    return solved;
  }

  /** Undoes all that it solved. */
  close(): void {
    this.narrowing.unifier.undo(this.start);
  }

  /** Returns `path` if nothing is left to fill. */
  private enter(given: readonly Hole[], path: Path): Path | undefined {
    let holes: Hole[] = [];
    for (const hole of given) {
      const meta = hole.meta.value ? unknownAt(hole.meta.value) : hole.meta;
      if (meta) holes.push(meta === hole.meta ? hole : { meta, depth: hole.depth });
    }
    if (holes.length === 0) holes = this.strategy.leftovers().map((meta) => ({ meta, depth: 0 }));
    if (holes.length === 0) return path;
    const { at, rules: fitting } = this.mostConstrained(holes);
    const [hole] = holes.splice(at, 1);
    if (this.isTooLarge(hole, path)) return void (this.isCutOff = true);
    const rules = fitting.length === 0 ? NOTHING_FITS : this.strategy.order(hole, fitting, path, holes);
    const { steps, departures } = path;
    const mark = this.narrowing.unifier.mark();
    this.stack.push({ steps, departures, hole, others: holes, rules, mark, position: 0, hasFitted: false });
    return undefined;
  }

  private isTooLarge({ meta }: Hole, { steps }: Path): boolean {
    if (steps % STEPS_BETWEEN_MEASURES !== STEPS_BETWEEN_MEASURES - 1) return false;
    const { unifier } = this.narrowing;
    const sides = unifier.hasConstraints ? unifier.unsolved().flatMap(({ left, right }) => [left, right]) : [];
    const size = sizeUpTo([meta.type, ...sides], this.strategy.largest);
    this.budget.spend(size >> 5);
    return size > this.strategy.largest;
  }

  /** A hole with one rule or none; else the one with the least `freedom`. */
  private mostConstrained(holes: readonly Hole[]): { at: number; rules: Rule[] } {
    let best = { at: 0, rules: [] as Rule[] };
    let [least, work] = [Infinity, 0];
    for (let at = 0; at < holes.length && least > 0; at++) {
      const { meta } = holes[at];
      const { rules, total } = this.narrowing.rulesFor(meta);
      work += total + WORK_PER_LOCAL * meta.context.length;
      const free = rules.length <= 1 ? 0 : freedom(meta, rules.length / total);
      if (free < least) [best, least] = [{ at, rules }, free];
    }
    this.budget.spend(Math.floor(work / WORK_PER_STEP));
    return best;
  }
}
