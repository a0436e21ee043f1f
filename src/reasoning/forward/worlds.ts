/**
 * An agenda that tries to build a countermodel, and gives a turn only to the sequents that stand in its way.
 *
 * A world is a set of labels. A sequent holds there if it needs no others, and one sequent of each shape is enough. Once
 * a world is saturated, each step that waits in it for a premise with further assumptions leads to a larger world. What
 * is derived there often holds in a smaller one, and the search goes back to that. A world in which every such premise
 * has failed is settled: it has all that follows from its labels, and it shows what fails in any smaller world too.
 * When the empty world is settled, no sequent that is left can lead to a new fact without hypotheses.
 */
import { Agenda, type Waiting } from './agenda.js';
import { Clause } from './clause.js';
import type { LabelSet, Meter } from './label-sets.js';
import type { Sequent, Shape } from './sequent.js';

const WORK_PER_WORLD = 200;
const WORK_PER_TURN = 10;
/** The search then starts again from the empty world, with what it has learnt, and takes the steps in the other order. */
const FIRST_RESTART = 64;
const RESTART_GROWTH = 1.5;

interface Entry extends Waiting {
  readonly sequent: Sequent;
}

interface Settled {
  /** Its labels, and those that would add nothing to it. */
  readonly covered: ReadonlySet<number>;
  readonly holding: ReadonlySet<Shape>;
}

interface World {
  /** The labels and the shapes that it has, and the world before it has not. */
  readonly labels: LabelSet;
  readonly shapes: Shape[];
  readonly agenda: Agenda<Entry>;
  /** The steps that it has yet to look at. */
  open: Shape[];
  /** The settled worlds that cover it. */
  above: Settled[];
}

function hasAssumptions({ premise }: Shape): boolean {
  return premise !== undefined && premise.closed.length > 0;
}

export class Worlds {
  /** From the empty world to the present one. A position in it is a level. */
  private readonly path: World[] = [{ labels: [], shapes: [], agenda: new Agenda(), open: [], above: [] }];
  private readonly labelLevels: (number | undefined)[] = [];
  private readonly shapeLevels = new Map<Shape, number>();
  /** The steps that hold and have a premise with assumptions, oldest first. */
  private readonly waiting: Shape[] = [];
  /** Each sequent is listed under one of its labels: one that is absent, or else the one that came last. */
  private readonly watching: (Sequent[] | undefined)[] = [];
  /** What the hypothesis of a label concludes, if it has no variables. */
  private readonly conclusions = new Map<number, Shape>();
  /** No agenda below this level has an entry. */
  private lowest = 0;
  private hasNewRules = false;
  private entered = 0;
  private nextRestart = FIRST_RESTART;
  private isOldestFirst = true;

  constructor(
    private readonly isRedundant: (sequent: Sequent) => boolean,
    private readonly meter: Meter,
  ) {}

  add(sequent: Sequent): void {
    const { origin, labels, shape } = sequent;
    if (origin instanceof Clause) {
      this.hasNewRules = true;
      if (origin.label && origin.rule.binders.every(({ unused }) => unused))
        this.conclusions.set(origin.label.number, shape.conclusion);
    }
    if (labels.length === 0) this.schedule(sequent, 0);
    else this.watch(sequent);
  }

  /** The next given clause. Else `busy` if there is more to do, and undefined if there is not. */
  take(): Sequent | 'busy' | undefined {
    for (; this.lowest < this.path.length; this.lowest++) {
      const sequent = this.path[this.lowest].agenda.take()?.sequent;
      if (sequent) return this.admit(sequent, this.lowest) ? sequent : 'busy';
    }
    if (this.hasNewRules || this.entered >= this.nextRestart) this.restart();
    const world = this.path.at(-1)!;
    for (let step = world.open.at(-1); step; step = world.open.at(-1)) {
      if (this.needsLargerWorld(step, world)) {
        this.enter(step.premise!.closed, world);
        return 'busy';
      }
      world.open.pop();
    }
    if (this.path.length === 1) return undefined;
    this.settle();
    return 'busy';
  }

  private watch(sequent: Sequent): void {
    let [watched, highest] = [0, -1];
    for (const label of sequent.labels) {
      const level = this.labelLevels[label] ?? Infinity;
      if (level > highest) [watched, highest] = [label, level];
      if (level === Infinity) break;
    }
    this.meter.work += 4;
    (this.watching[watched] ??= []).push(sequent);
    if (highest < Infinity) this.schedule(sequent, highest);
  }

  private schedule(sequent: Sequent, level: number): void {
    if (this.holds(sequent.shape, level)) return;
    this.path[level].agenda.add({ sequent, weight: sequent.weight, isTaken: false });
    this.lowest = Math.min(this.lowest, level);
  }

  /** Whether `shape` is of no further use at `level`, or in the present world. */
  private holds(shape: Shape, level = this.path.length): boolean {
    for (const general of shape.generals) if ((this.shapeLevels.get(general) ?? Infinity) <= level) return true;
    return shape.conclusion !== shape && this.holds(shape.conclusion, level);
  }

  /** Makes `sequent` hold at `level`, if that is news. True if it has not had a turn before. */
  private admit(sequent: Sequent, level: number): boolean {
    const { shape, isTaken } = sequent;
    this.meter.work += WORK_PER_TURN;
    if (sequent.isSubsumed || this.holds(shape, level)) return false;
    if (!isTaken && this.isRedundant(sequent)) {
      sequent.isSubsumed = true;
      return false;
    }
    while (this.path.length > level + 1) this.leave();
    this.shapeLevels.set(shape, level);
    this.path[level].shapes.push(shape);
    if (hasAssumptions(shape)) {
      this.waiting.push(shape);
      this.path[level].open.push(shape);
    }
    sequent.isTaken = true;
    return !isTaken;
  }

  private covers(label: number): boolean {
    const conclusion = this.conclusions.get(label);
    return this.labelLevels[label] !== undefined || (conclusion !== undefined && this.holds(conclusion));
  }

  private needsLargerWorld(step: Shape, { above }: World): boolean {
    const { closed, clause } = step.premise!;
    this.meter.work += WORK_PER_TURN + above.length;
    const isCovered = (labels: LabelSet): boolean => labels.every((label) => this.covers(label));
    if (this.holds(step.conclusion) || isCovered(closed) || clause.cases.some(isCovered)) return false;
    const provesNothingNew = ({ covered, holding }: Settled): boolean =>
      closed.every((label) => covered.has(label)) &&
      step.inferences.every(({ fact, result }) => !holding.has(fact!) || this.holds(result));
    return !above.some(provesNothingNew);
  }

  /** The last is looked at first. */
  private waitingSteps(): Shape[] {
    this.meter.work += this.waiting.length;
    return this.isOldestFirst ? this.waiting.toReversed() : this.waiting.slice();
  }

  private enter(assumed: LabelSet, from: World): void {
    const level = this.path.length;
    const labels = assumed.filter((label) => this.labelLevels[label] === undefined);
    const above = from.above.filter(({ covered }) => labels.every((label) => covered.has(label)));
    this.entered++;
    this.meter.work += WORK_PER_WORLD;
    this.path.push({ labels, shapes: [], agenda: new Agenda(), open: this.waitingSteps(), above });
    for (const label of labels) this.labelLevels[label] = level;
    for (const sequents of labels.map((label) => this.watching[label]?.splice(0) ?? []))
      for (const sequent of sequents) if (!sequent.isSubsumed) this.watch(sequent);
  }

  private leave(): void {
    const { labels, shapes } = this.path.pop()!;
    for (const label of labels) this.labelLevels[label] = undefined;
    for (const shape of shapes) {
      this.shapeLevels.delete(shape);
      if (hasAssumptions(shape)) this.waiting.pop();
    }
  }

  private settle(): void {
    const labels = [...this.path.flatMap((world) => world.labels), ...this.conclusions.keys()];
    const covered = new Set(labels.filter((label) => this.covers(label)));
    const settled = { covered, holding: new Set(this.shapeLevels.keys()) };
    this.meter.work += 4 * (labels.length + settled.holding.size);
    this.leave();
    for (const world of this.path) world.above.push(settled);
    this.path.at(-1)!.open.pop();
  }

  private restart(): void {
    if (this.entered >= this.nextRestart) {
      this.entered = 0;
      this.nextRestart *= RESTART_GROWTH;
      this.isOldestFirst = !this.isOldestFirst;
    }
    while (this.path.length > 1) this.leave();
    const [empty] = this.path;
    empty.open = this.waitingSteps();
    // More may follow in any world, now that a rule has started.
    if (this.hasNewRules) empty.above = [];
    this.hasNewRules = false;
  }
}
