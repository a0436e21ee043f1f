/** Subsorting at all types. It agrees with checking the η-expansion of a variable (Lovas, Theorem 3.24). */
import type { Conjunct, Domains, Sort, SortClass } from './sort.js';
import type { SortStore } from './store.js';

/** Whether each domain of `first` lies within that of `second`. Both refine one type or kind. */
export function domainsWithin(first: Domains, second: Domains, store: SortStore): boolean {
  return first.domains.every((domain, i) => isWithin(domain, second.domains[i], store));
}

export function conjunctWithin(below: Conjunct, above: Conjunct, store: SortStore): boolean {
  return store.isSubsort(below.target, above.target) && domainsWithin(above, below, store);
}

/** Whether a variable of the sort `below` has the sort `above`. Both refine one type. */
export function isWithin(below: Sort, above: Sort, store: SortStore): boolean {
  return below === above || above.every((wanted) => below.some((given) => conjunctWithin(given, wanted, store)));
}

export function areEqual(first: Sort, second: Sort, store: SortStore): boolean {
  return isWithin(first, second, store) && isWithin(second, first, store);
}

/** Whether the two accept the same arguments. */
export function areEqualClasses(first: SortClass, second: SortClass, store: SortStore): boolean {
  const covers = (wide: SortClass, narrow: SortClass): boolean =>
    narrow.every((conjunct) => wide.some((other) => domainsWithin(conjunct, other, store)));
  return covers(first, second) && covers(second, first);
}

/** Drops each item that another implies. Of several that imply each other, the first stays. */
export function withoutImplied<Item>(items: Iterable<Item>, implies: (first: Item, second: Item) => boolean): Item[] {
  let kept: Item[] = [];
  for (const item of items) {
    if (!kept.some((other) => implies(other, item))) kept = [...kept.filter((other) => !implies(item, other)), item];
  }
  return kept;
}

/** The intersection, with no conjunct that another implies. */
export function intersection(sorts: readonly Sort[], store: SortStore): Sort {
  return withoutImplied(sorts.flat(), (first, second) => conjunctWithin(first, second, store));
}
