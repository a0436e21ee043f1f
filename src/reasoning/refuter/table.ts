/**
 * Finds all that a goal can be derived for, by tabling. A loop adds no answer, so it ends. Where answers or goals would
 * grow without end they are generalised, which only adds answers: a goal that is left with none has no term.
 * A circular derivation is a loop, so a goal that meets itself says nothing unless its family is well-founded.
 */
import { antiUnify, type OpenType } from '../../language/lf/anti-unification.js';
import type { Constant } from '../../language/lf/constant.js';
import { inhabitant } from '../../language/lf/inhabitation.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { bodyOf, constantRoot, familyOf, Tag, targetOf, type Term, TYPE } from '../../language/lf/term.js';
import { sizeUpTo } from '../../language/lf/traversal.js';
import type { Budget } from '../search/budget.js';
import { Keys } from '../search/keys.js';
import { LARGEST_INPUT } from './claim.js';
import { Entry } from './entry.js';
import { Inversion, type Lookup } from './inversion.js';
import { asPattern, generalised, instanceAt, withoutArguments } from './patterns.js';

const MOST_ANSWERS = 48;
/** For a goal whose arguments are all variables. */
const MOST_ANSWERS_WHEN_VAGUE = 6;
const DEEPEST = 150;
/** A goal may be this much larger than twice the oldest active one of its family. */
const GROWTH = 24;
const LOOKUP_STEPS = 2;

/** Assumes that the signature, parameters included, does not change while it is in use. */
export class Table implements Lookup {
  private readonly entries = new Map<string, Entry>();
  private readonly keys = new Keys();
  private readonly inhabited = new Map<Constant, boolean>();
  private readonly active: Entry[] = [];
  /** Solved in this round, but waiting for an active entry. */
  private readonly waiting: Entry[] = [];
  /** Stands for every goal that is too large to look at. */
  private readonly unknown = giveUp(new Entry({ binders: [], goal: TYPE }), true);
  private starts = 0;
  private round = 0;
  private changes = 0;

  constructor(
    readonly subordination: Subordination,
    private readonly budget: Budget,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  spend(): void {
    this.budget.spend();
  }

  entryFor(type: Term): Entry | undefined {
    if (this.isPlainlyInhabited(familyOf(type))) return undefined;
    const entry = this.isTooLarge(type) ? this.unknown : this.find(generalised(type));
    this.solve(entry);
    return entry;
  }

  /** Afterwards `entry` is complete, unless it needs one that is active. */
  solve(entry: Entry): void {
    const caller = this.active.at(-1);
    if (entry.isActive && !isWellFounded(familyOf(entry.pattern.goal))) giveUp(entry, true);
    if (!entry.isComplete && !entry.isActive && entry.round !== this.round) this.iterate(entry);
    if (caller && !entry.isComplete)
      caller.oldestNeeded = Math.min(caller.oldestNeeded, entry.isActive ? entry.started : entry.oldestNeeded);
  }

  /** The oldest entry of a loop is evaluated again, with all that it needs, until nothing changes. */
  private iterate(entry: Entry): void {
    const { active, waiting } = this;
    const mark = waiting.length;
    [entry.started, entry.isActive] = [this.starts++, true];
    active.push(entry);
    try {
      for (;;) {
        const { changes } = this;
        entry.oldestNeeded = Infinity;
        this.evaluate(entry);
        if (entry.isTrivial) return this.forgetSince(mark);
        entry.round = this.round;
        if (entry.oldestNeeded < entry.started) return void waiting.push(entry);
        if (entry.oldestNeeded === Infinity || changes === this.changes) break;
        this.forgetSince(mark);
      }
      for (const finished of [entry, ...waiting.splice(mark)]) finished.isComplete = true;
    } catch (error) {
      this.forgetSince(mark);
      throw error;
    } finally {
      entry.isActive = false;
      active.pop();
    }
  }

  private forgetSince(mark: number): void {
    if (this.waiting.splice(mark).length > 0 || this.active.at(-1)?.round === this.round) this.round++;
  }

  private evaluate(entry: Entry): void {
    const inversion = new Inversion(entry, this);
    const pass = (premises: readonly Term[]): boolean => {
      const appeal = inversion.nextAppeal(premises);
      if (appeal) return inversion.forEachAnswer(appeal, () => pass(appeal.rest));
      if (this.isTooLarge(inversion.goal)) giveUp(entry, true);
      else this.addAnswer(entry, generalised(inversion.goal), inversion.isLoose);
      return !entry.isTrivial;
    };
    inversion.forEachRule((_, premises) => {
      inversion.isLoose = false;
      return pass(premises);
    });
  }

  private addAnswer(entry: Entry, found: OpenType, isLoose: boolean): void {
    const { answers, pattern } = entry;
    this.budget.spend(1 + (answers.length >> 3));
    if (answers.some((answer) => instanceAt(answer, found.goal))) return;
    this.changes++;
    const isVague = targetOf(pattern.goal).args.every((arg) => bodyOf(arg).tag === Tag.Slot);
    entry.isWidened ||= answers.length >= (isVague ? MOST_ANSWERS_WHEN_VAGUE : MOST_ANSWERS);
    const answer = entry.isWidened ? antiUnify([...answers, found]) : asPattern(found);
    entry.isLoose ||= isLoose || answer !== found;
    if (!answer || !instanceAt(pattern, answer.goal)) giveUp(entry, true);
    else if (instanceAt(answer, pattern.goal)) giveUp(entry, false);
    else entry.answers = [...answers.filter(({ goal }) => !instanceAt(answer, goal)), answer];
  }

  /** The entry of `goal`, or of a more general one if `goal` is too large or cannot be split. */
  private find(goal: OpenType): Entry {
    this.budget.spend(LOOKUP_STEPS);
    const key = this.keys.ofAll([goal.goal, ...goal.binders.map(({ type }) => type)]);
    let entry = this.entries.get(key);
    if (entry) return entry;
    const wider = this.generalisationOf(goal);
    if (wider === goal) entry = new Entry(goal);
    else entry = wider && !instanceAt(goal, wider.goal) ? this.find(wider) : this.unknown;
    this.entries.set(key, entry);
    return entry;
  }

  /** `goal` itself if it will do; undefined if nothing will. */
  private generalisationOf(goal: OpenType): OpenType | undefined {
    const family = familyOf(goal.goal);
    if (family.primitive || this.active.length >= DEEPEST) return undefined;
    const pattern = asPattern(goal);
    if (pattern !== goal) return pattern;
    const ancestors = this.active.map((entry) => entry.pattern).filter((other) => familyOf(other.goal) === family);
    const largest = this.active.length > 0 ? GROWTH + 2 * sizeOf((ancestors[0] ?? goal).goal) : Infinity;
    if (sizeOf(goal.goal) > largest * (1 + pisIn(goal.goal))) return antiUnify([goal, ancestors.at(-1)!]);
    if (this.canBeSplit(goal)) return goal;
    const positions = [...family.binders.keys()].reverse();
    return [...positions.map((position) => [position]), positions]
      .map((dropped) => withoutArguments(goal, dropped, this.subordination))
      .find((wider) => this.canBeSplit(wider));
  }

  private isTooLarge(type: Term): boolean {
    const size = sizeOf(type);
    this.budget.spend(size >> 3);
    return size > LARGEST_INPUT;
  }

  private canBeSplit(goal: OpenType): boolean {
    return new Inversion(new Entry(goal), this).forEachRule(() => true);
  }

  /** Syntax, as opposed to a judgment: a family without indices that has a closed term. */
  private isPlainlyInhabited(family: Constant): boolean {
    if (family.binders.length > 0) return false;
    if (!this.inhabited.has(family)) this.inhabited.set(family, inhabitant(constantRoot(family)) !== undefined);
    return this.inhabited.get(family)!;
  }
}

function sizeOf(type: Term): number {
  return sizeUpTo([type], LARGEST_INPUT);
}

function pisIn(type: Term): number {
  return type.tag === Tag.Pi ? 1 + pisIn(type.args[1]) : 0;
}

/** Makes the entry say nothing. */
function giveUp(entry: Entry, isLoose: boolean): Entry {
  entry.answers = [entry.pattern];
  entry.isTrivial = entry.isComplete = true;
  entry.isLoose ||= isLoose;
  return entry;
}
