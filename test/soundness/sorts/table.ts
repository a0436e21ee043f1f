/** The sorts that a source declares, and sort checking of ground terms. */
import {
  apply,
  type Conjunct,
  type Head,
  type Root,
  resolve,
  roots,
  type Sort,
  type Term,
  Variable,
} from '../terms.js';

/** What one declaration says. The conjuncts of a class end in `sort`. */
export type Sorting =
  | { readonly kind: 'family'; readonly name: string; readonly refines: string; readonly sortClass?: Sort }
  | { readonly kind: 'subsort'; readonly below: string; readonly above: string }
  | { readonly kind: 'constant'; readonly name: string; readonly sort: readonly Declared[] };

export interface Declared extends Conjunct {
  /** The sorts of its variables are omitted, and stand here as `#`. Only its well-formed instances count. */
  readonly isImplicit?: boolean;
}

export const atomic = (target: string): Sort => [{ domains: [], target }];
export const isSame = (first: Sort, second: Sort): boolean => JSON.stringify(first) === JSON.stringify(second);

export function withSort(variable: Variable, sort: Sort): Variable {
  variable.sort = sort;
  return variable;
}

export class SortTable {
  readonly families = new Map<string, Sorting & { kind: 'family' }>();
  private readonly subsortings: { below: string; above: string }[] = [];
  private readonly constants = new Map<string, readonly Declared[]>();

  add(sorting: Sorting): void {
    if (sorting.kind === 'family') this.families.set(sorting.name, sorting);
    else if (sorting.kind === 'subsort') this.subsortings.push(sorting);
    else this.constants.set(sorting.name, [...this.sortOf(sorting.name), ...sorting.sort]);
  }

  refinementsOf(family: string): string[] {
    return [...this.families.values()].flatMap(({ name, refines }) => (refines === family ? [name] : []));
  }

  /** The conjuncts of the sort of `head` that end in `goal` or below it. */
  waysInto(goal: string, head: Head): Declared[] {
    const lower = new Set([goal]);
    for (const sort of lower) for (const { below, above } of this.subsortings) if (above === sort) lower.add(below);
    return this.sortOf(head).filter(({ target }) => lower.has(target));
  }

  has(term: Term, sort: Sort): boolean {
    return sort.every(({ domains, target }) => {
      const bound = domains.map((domain) => withSort(new Variable('x'), domain));
      const { head, args } = resolve(apply(term, roots(bound))) as Root;
      return this.waysInto(target, head).some((way) => this.haveAll(args, way.domains));
    });
  }

  haveAll(terms: readonly Term[], sorts: readonly Sort[]): boolean {
    return terms.every((term, i) => this.has(term, sorts[i]));
  }

  private sortOf(head: Head): readonly Declared[] {
    return typeof head === 'string' ? (this.constants.get(head) ?? []) : head.sort;
  }
}
