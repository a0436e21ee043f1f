/** The induction orders that are worth trying when none is given, the likeliest first. */
import type { Mode, Order } from '../../totality/evidence.js';
import type { Constant } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { familyOf, targetOf } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import { NO_INDUCTION } from './claim.js';

/** The most inputs of one theorem that are tried as measures. */
const MOST_MEASURES = 6;
/** How many orders are tried with one, two and three measures, for each theorem of a group. */
const MOST_ORDERS = [6, 6, 3];
/** How much less likely a measure is than a derivation: an input that no other depends on, an index, an implicit one. */
const [PLAIN_COST, INDEX_COST, IMPLICIT_COST] = [2, 4, 6];

export interface Statement {
  readonly family: Constant;
  readonly mode: Mode;
}

interface Measure {
  readonly position: number;
  readonly cost: number;
  readonly isIndex: boolean;
}

interface Ranked<Item> {
  readonly items: readonly Item[];
  readonly cost: number;
}

function cheapest<Item extends { readonly cost: number }>(items: readonly Item[], most: number): Item[] {
  return items.toSorted((left, right) => left.cost - right.cost).slice(0, most);
}

/** The positions that the type of some input mentions. */
export function indicesOf({ family, mode }: Statement): Set<number> {
  const indices = new Set<number>();
  for (const [position, { type }] of expandedType(family).binders.entries())
    if (mode[position] === '+') forEachSlot(type, (slot) => indices.add(slot));
  return indices;
}

/** The inputs that can have a proper subterm of one of the `measured` families. */
function measuresOf(
  { family, mode }: Statement,
  measured: readonly Constant[],
  subordination: Subordination,
): Measure[] {
  const { binders } = expandedType(family);
  const indices = indicesOf({ family, mode });
  const measures = binders.flatMap(({ type }, position): Measure[] => {
    const own = familyOf(type);
    const parts = own.constructors.flatMap((constructor) => constructor.binders.map((part) => familyOf(part.type)));
    const descends = parts.some((part) => [own, ...measured].some((lower) => subordination.isSubordinate(lower, part)));
    if (mode[position] !== '+' || !descends || !isWellFounded(own)) return [];
    const isIndex = indices.has(position);
    const plain = targetOf(type).args.length > 0 ? 0 : PLAIN_COST;
    const cost = position < family.implicit ? IMPLICIT_COST : isIndex ? INDEX_COST : plain;
    return [{ position, isIndex, cost: cost + position / binders.length }];
  });
  return cheapest(measures, MOST_MEASURES);
}

/** An index leads a lexicographic order, as the cut formula does. Behind its derivation it would add little. */
function sequencesOf(measures: readonly Measure[], length: number): Ranked<Measure>[] {
  if (length === 1) return measures.map((measure) => ({ items: [measure], cost: measure.cost }));
  return sequencesOf(measures, length - 1).flatMap(({ items, cost }) =>
    measures
      .filter((next) => !items.includes(next) && (!next.isIndex || items.every(({ isIndex }) => isIndex)))
      .map((next) => ({
        items: [...items, next],
        cost: cost + next.cost + (next.position < items.at(-1)!.position ? 1 : 0),
      })),
  );
}

function orderOf(measures: readonly Measure[]): Order {
  const parts = measures.map(({ position }): Order => ({ kind: 'argument', position }));
  return parts.length === 1 ? parts[0] : { kind: 'lexicographic', parts };
}

/**
 * Each candidate has an order for each of the mutual `statements`. The first is no induction at all. Some may measure
 * implicit arguments, which no `%total` can name.
 */
export function candidateOrders(statements: readonly Statement[], subordination: Subordination): Order[][] {
  const measures = statements.map((statement) => {
    const others = statements.filter((other) => other !== statement);
    const measured = others.flatMap(({ family }) => family.binders.slice(family.implicit));
    return measuresOf(statement, [...new Set(measured.map(({ type }) => familyOf(type)))], subordination);
  });
  const candidates = MOST_ORDERS.flatMap((each, i) => {
    const most = each * Math.min(2, statements.length);
    const extend = (chosen: readonly Ranked<Order>[], own: readonly Measure[]): Ranked<Order>[] =>
      cheapest(sequencesOf(own, i + 1), most).flatMap((next) =>
        chosen.map(({ items, cost }) => ({ items: [...items, orderOf(next.items)], cost: cost + next.cost })),
      );
    return measures.reduce<Ranked<Order>[]>(
      (chosen, own) => cheapest(extend(chosen, own), most),
      [{ items: [], cost: 0 }],
    );
  });
  return [statements.map(() => NO_INDUCTION), ...candidates.map(({ items }) => [...items])];
}

/** Whether `order` is on one input that no other speaks of. Its cases are few, and as general as they can be. */
export function isPlain({ family, mode }: Statement, order: Order): boolean {
  return order.kind === 'argument' && !indicesOf({ family, mode }).has(order.position);
}
