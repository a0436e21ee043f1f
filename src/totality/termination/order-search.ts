/**
 * A bounded search for a termination order. A lexicographic one is built greedily: any choice of one argument per
 * family that no remaining call increases, and some call decreases, can come next. The calls left over at the end
 * must have no cycle, and so decide the order of the families. A simultaneous order is needed only where a
 * `%reduces` is about tuples, so small tuples are then tried one by one.
 */
import type { Constant } from '../../language/lf/constant.js';
import type { Order } from '../evidence.js';
import type { Facts } from '../facts.js';
import { descends, descentOf, type RecursiveCall } from './check.js';
import { Entailment, measureOfHead, measureOfPremise } from './entailment.js';

const MOST_STEPS = 100_000;
/** In steps: comparing two terms costs more than looking a result up. */
const COMPARISON_COST = 10;

/** For each family, in the order in which a declaration must list them. */
export type Orders = ReadonlyMap<Constant, Order>;

/** An argument position for each family. */
type Column = ReadonlyMap<Constant, number>;

type Change = 'smaller' | 'no larger' | 'unknown';

function argument(position: number): Order {
  return { kind: 'argument', position };
}

function isAboutTuples({ reduced }: RecursiveCall): boolean {
  return reduced.some(({ reduction }) => reduction.smaller.kind !== 'argument');
}

class OrderSearch {
  steps = 0;
  private readonly changes = new Map<RecursiveCall, Map<string, Change>>();

  constructor(
    private readonly families: readonly Constant[],
    private readonly calls: readonly RecursiveCall[],
    private readonly facts: Facts,
  ) {}

  find(): Orders | undefined {
    const columns = this.greedyColumns();
    if (columns) {
      // A later column may have made an earlier one needless.
      let kept = columns;
      for (const column of columns) {
        const others = kept.filter((other) => other !== column);
        if (this.verified(others, 'lexicographic')) kept = others;
      }
      return this.verified(kept, 'lexicographic');
    }
    return this.calls.some(isAboutTuples) ? this.tuple([], [...this.columns([])]) : undefined;
  }

  private greedyColumns(): Column[] | undefined {
    const chosen: Column[] = [];
    let remaining = this.calls;
    while (!this.sorted(remaining)) {
      let best: { column: Column; left: readonly RecursiveCall[] } | undefined;
      for (const column of this.columns(remaining)) {
        const left = remaining.filter((call) => this.change(call, column) !== 'smaller');
        if (left.length < (best?.left ?? remaining).length) best = { column, left };
        if (left.length === 0) break;
      }
      if (!best) return undefined;
      chosen.push(best.column);
      remaining = best.left;
    }
    return chosen;
  }

  /** The columns that none of `calls` increases. */
  private *columns(calls: readonly RecursiveCall[], partial = new Map<Constant, number>()): Generator<Column> {
    const family = this.families[partial.size];
    if (!family) return yield new Map(partial);
    const modes = this.facts.modesOf(family);
    const isDecided = (other: Constant): boolean => other === family || partial.has(other);
    const checked = calls.filter(({ clause, premise }) => {
      const ends = [clause.family, premise.goal.head];
      return ends.includes(family) && ends.every(isDecided);
    });
    for (let position = family.implicit; position < family.binders.length; position++) {
      if (!modes.every((mode) => mode[position] === '+') || ++this.steps > MOST_STEPS) continue;
      partial.set(family, position);
      if (checked.every((call) => this.change(call, partial) !== 'unknown')) yield* this.columns(calls, partial);
      partial.delete(family);
    }
  }

  private change(call: RecursiveCall, column: Column): Change {
    const { clause, premise, reduced } = call;
    const [from, to] = [column.get(clause.family)!, column.get(premise.goal.head)!];
    if (!this.changes.has(call)) this.changes.set(call, new Map());
    const known = this.changes.get(call)!;
    const key = `${from} ${to}`;
    this.steps++;
    if (!known.has(key)) {
      this.steps += COMPARISON_COST;
      const entailment = new Entailment(clause, reduced, this.facts.subordination);
      const [called, caller] = [measureOfPremise(argument(to), premise), measureOfHead(argument(from), clause)];
      const holds = (relation: '<' | '<='): boolean => entailment.holds(called, relation, caller, true);
      known.set(key, holds('<') ? 'smaller' : holds('<=') ? 'no larger' : 'unknown');
      if (entailment.gaveUp) this.steps = MOST_STEPS;
    }
    return known.get(key)!;
  }

  /** The families so that each of `calls` goes to an earlier one, and otherwise as written. Undefined for a cycle. */
  private sorted(calls: readonly RecursiveCall[]): Constant[] | undefined {
    const placed = new Set<Constant>();
    const isReady = (family: Constant): boolean =>
      !placed.has(family) &&
      calls.every(({ clause, premise }) => clause.family !== family || placed.has(premise.goal.head));
    for (let next = this.families.find(isReady); next; next = this.families.find(isReady)) placed.add(next);
    return placed.size === this.families.length ? [...placed] : undefined;
  }

  /** Extends `columns` by up to three in all. */
  private tuple(columns: readonly Column[], all: readonly Column[]): Orders | undefined {
    const longer = all.filter((column) => !columns.includes(column)).map((column) => [...columns, column]);
    for (const candidate of columns.length > 0 ? longer : []) {
      const found =
        this.steps < MOST_STEPS &&
        (this.verified(candidate, 'simultaneous') ?? this.verified(candidate, 'lexicographic'));
      if (found) return found;
    }
    for (const candidate of columns.length < 2 ? longer : []) {
      const found = this.steps < MOST_STEPS && this.tuple(candidate, all);
      if (found) return found;
    }
    return undefined;
  }

  /** The orders, if the termination check itself accepts them with the families in some order. */
  private verified(columns: readonly Column[], kind: 'lexicographic' | 'simultaneous'): Orders | undefined {
    const orderOf = (family: Constant): Order => {
      const parts = columns.map((column) => argument(column.get(family)!));
      return parts.length === 1 ? parts[0] : { kind, parts };
    };
    const fails = (call: RecursiveCall, group: readonly Constant[]): boolean => {
      this.steps += COMPARISON_COST;
      return !descends(
        call,
        descentOf(call, (family) => ({ order: orderOf(family), group })),
        this.facts,
      );
    };
    // In an empty group no family is earlier, so each call must decrease.
    const level = this.calls.filter((call) => fails(call, []));
    const group = this.sorted(level);
    if (!group || level.some((call) => fails(call, group))) return undefined;
    return new Map(group.map((family) => [family, orderOf(family)]));
  }
}

/** `calls` are all the recursive calls of `families`. `isComplete` is false if an order may have been missed. */
export function findOrder(
  families: readonly Constant[],
  calls: readonly RecursiveCall[],
  facts: Facts,
): { orders: Orders | undefined; isComplete: boolean } {
  const search = new OrderSearch(families, calls, facts);
  return { orders: search.find(), isComplete: search.steps < MOST_STEPS && !calls.some(isAboutTuples) };
}
