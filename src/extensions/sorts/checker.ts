/** Sort checking of canonical terms (Lovas, §5.3.1). It assumes that a term has the type that the sort refines. */
import { headNormal } from '../../language/lf/substitution.js';
import { bindsAround, Tag, type Term } from '../../language/lf/term.js';
import { type Conjunct, type Sort, type SortFamily, type Subsorting, TOP } from './sort.js';
import type { SortStore } from './store.js';

/** Why a term has a sort: an entry for each conjunct of that sort, in order. */
export type SortDerivation = readonly RootDerivation[];

/** Why a term has the conjunct `{x1::S1} … {xn::Sn} goal`. The term is `[x1] … [xn] root`. */
export type RootDerivation = {
  /** With solved unknowns and definitions unfolded at its head. */
  readonly root: Term;
  readonly goal: SortFamily;
} & (
  | {
      readonly by: 'head';
      /** The conjunct of the head's sort that accepts the arguments, and its position in that sort. */
      readonly conjunct: Conjunct;
      readonly position: number;
      /** From the conjunct's target up to the goal. */
      readonly chain: readonly Subsorting[];
      /** Of each argument, at the conjunct's domain. */
      readonly args: readonly SortDerivation[];
    }
  | { readonly by: 'assumption' }
);

/** What the caller knows of the heads that are not constants. */
export interface SortEnvironment {
  /**
   * The sort of a slot, an unknown or a block entry at the head of `root`, with a domain for each of the root's
   * arguments. Those of an unknown are its whole context.
   */
  sortOfHead?(root: Term): Sort;
  /** The last resort for a root that no conjunct of its head accepts: a fact, or an obligation that is put off. */
  assumes?(root: Term, goal: SortFamily, bound: BoundSorts): boolean;
  /** As `Facts.checkpoint`. */
  readonly checkpoint?: () => void;
}

/** The sorts of the bound variables, as a list that shares its outer part. A node is its innermost entry. */
export class BoundSorts {
  readonly length: number;
  private readonly inner = new Map<Sort, BoundSorts>();

  private constructor(
    readonly outer: BoundSorts | undefined,
    readonly sort: Sort,
  ) {
    this.length = outer ? outer.length + 1 : 0;
  }

  /** `sorts` are outermost first. */
  static of(sorts: readonly Sort[] = []): BoundSorts {
    return new BoundSorts(undefined, TOP).extend(sorts);
  }

  /** The same sorts give the same node, so that what is found under it is found once. */
  extend(sorts: readonly Sort[]): BoundSorts {
    return sorts.reduce<BoundSorts>(
      (outer, sort) => outer.inner.get(sort) ?? outer.inner.set(sort, new BoundSorts(outer, sort)).get(sort)!,
      this,
    );
  }

  /** By de Bruijn index. A variable beyond the list has `#`. */
  at(index: number): Sort {
    return index === 0 || !this.outer ? this.sort : this.outer.at(index - 1);
  }
}

/** A table by atomic term, sort family and the sorts of those bound variables that the term mentions. */
export class RootTable<Value> {
  private readonly scopes = new Map<BoundSorts, Map<Term, Map<SortFamily, Value>>>();
  private readonly keys = BoundSorts.of();
  private readonly mentioned = new Map<Term, readonly number[]>();

  /** The de Bruijn indices that are free in `term`, each once. */
  private variablesOf(term: Term): readonly number[] {
    const known = term.loose === 0 ? [] : this.mentioned.get(term);
    if (known) return known;
    const found = new Set(term.tag === Tag.Bound ? [term.index] : []);
    for (const [i, arg] of term.args.entries()) {
      const binds = bindsAround(term, i);
      for (const index of this.variablesOf(arg)) if (index >= binds) found.add(index - binds);
    }
    return this.mentioned.set(term, [...found]).get(term)!;
  }

  rowOf(term: Term, bound: BoundSorts): Map<SortFamily, Value> {
    const key = this.keys.extend(this.variablesOf(term).map((index) => bound.at(index)));
    const rows = this.scopes.get(key) ?? this.scopes.set(key, new Map()).get(key)!;
    return rows.get(term) ?? rows.set(term, new Map()).get(term)!;
  }
}

/** What lies under the λs that `conjunct` has domains for. */
export function bodyAt(term: Term, { domains }: Conjunct): Term {
  return domains.reduce((inner) => inner.args[0], term);
}

/** It remembers its results, so make a new one when an unknown is solved, or the environment or the store changes. */
export class SortChecker {
  readonly noBound = BoundSorts.of();
  private readonly found = new RootTable<RootDerivation | undefined>();

  constructor(
    readonly store: SortStore,
    private readonly environment: SortEnvironment = {},
  ) {}

  /** `bound` has the sorts of the variables that are free in `term`. */
  check(term: Term, sort: Sort, bound: BoundSorts = this.noBound): SortDerivation | undefined {
    const derivation: RootDerivation[] = [];
    for (const conjunct of sort) {
      const part = this.checkAtomic(bodyAt(term, conjunct), conjunct.target, bound.extend(conjunct.domains));
      if (!part) return undefined;
      derivation.push(part);
    }
    return derivation;
  }

  /** Each of `terms` at its sort. */
  checkAll(terms: readonly Term[], sorts: readonly Sort[], bound = this.noBound): SortDerivation[] | undefined {
    const derivations: SortDerivation[] = [];
    for (let i = 0; i < terms.length; i++) {
      const derivation = this.check(terms[i], sorts[i], bound);
      if (!derivation) return undefined;
      derivations.push(derivation);
    }
    return derivations;
  }

  checkAtomic(term: Term, goal: SortFamily, bound: BoundSorts = this.noBound): RootDerivation | undefined {
    const row = this.found.rowOf(term, bound);
    if (!row.has(goal)) row.set(goal, this.derive(headNormal(term), goal, bound));
    return row.get(goal);
  }

  /** Assumes that the head is neither defined nor solved. */
  sortOfHead(root: Term, bound: BoundSorts): Sort {
    if (root.tag === Tag.Constant) return this.store.sortOf(root.head);
    return root.tag === Tag.Bound ? bound.at(root.index) : (this.environment.sortOfHead?.(root) ?? TOP);
  }

  private derive(root: Term, goal: SortFamily, bound: BoundSorts): RootDerivation | undefined {
    this.environment.checkpoint?.();
    const sort = this.sortOfHead(root, bound);
    for (let position = 0; position < sort.length; position++) {
      const conjunct = sort[position];
      const chain = this.store.chain(conjunct.target, goal);
      const args = chain && this.checkAll(root.args, conjunct.domains, bound);
      if (args) return { by: 'head', root, goal, conjunct, position, chain, args };
    }
    return this.environment.assumes?.(root, goal, bound) ? { by: 'assumption', root, goal } : undefined;
  }
}
