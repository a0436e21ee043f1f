/** The finitely many refinements of a type, whether or not they are well formed (Lovas, §5.4.1). */
import { Problem } from '../../language/diagnostics/problem.js';
import { familyOf, pisOf, type Term } from '../../language/lf/term.js';
import { type Conjunct, type Sort, TOP } from './sort.js';
import type { SortStore } from './store.js';
import { conjunctWithin } from './subsumption.js';

/** How many candidates and comparisons the reconstruction of one conjunct may take. */
export const MOST_STEPS = 2_000_000;
/** How many candidates it may hold at once. */
const MOST_CANDIDATES = 20_000;

export class Enumeration {
  private steps = 0;

  constructor(
    private readonly store: SortStore,
    private readonly checkpoint?: () => void,
  ) {}

  /** Counts work, for a list that will have `candidates` items. */
  spend(steps: number, candidates = 0): void {
    this.steps += steps;
    if (candidates > 0) this.checkpoint?.();
    if (this.steps <= MOST_STEPS && candidates <= MOST_CANDIDATES) return;
    throw new Problem('limit/sorts', 'there are too many ways to fill in the omitted sorts', undefined, {
      notes: ['Write some of them out, as in (X :: S) or {x::S}.'],
    });
  }

  /** Each way to take one item from every list. */
  product<Item>(lists: readonly (readonly Item[])[]): Item[][] {
    return lists.reduce<Item[][]>(
      (rows, list) => {
        this.spend(rows.length * list.length, rows.length * list.length);
        return rows.flatMap((row) => list.map((item) => [...row, item]));
      },
      [[]],
    );
  }

  conjuncts(type: Term): Conjunct[] {
    const targets = this.store.refinementsOf(familyOf(type));
    if (targets.length === 0) return [];
    const rows = this.product(pisOf(type).map(({ args: [domain] }) => this.sorts(domain)));
    return rows.flatMap((domains) => targets.map((target) => ({ domains, target })));
  }

  /** The intersections in which no conjunct implies another. */
  sorts(type: Term): Sort[] {
    const sorts = [TOP];
    for (const conjunct of this.conjuncts(type)) {
      const isRelated = (other: Conjunct): boolean =>
        conjunctWithin(conjunct, other, this.store) || conjunctWithin(other, conjunct, this.store);
      this.spend(sorts.length, sorts.length);
      for (const sort of sorts.slice()) if (!sort.some(isRelated)) sorts.push([...sort, conjunct]);
    }
    return sorts;
  }
}
