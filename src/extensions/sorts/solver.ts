/**
 * Finds the weakest sorts of unknown variables under which terms have their sorts (after Lovas, §5.5). Sort checking
 * is monotone in the sorts of variables, so a filling only grows, and one that asks more than another is dropped.
 */
import { headNormal } from '../../language/lf/substitution.js';
import { pisOf, Tag, type Term, variableOf } from '../../language/lf/term.js';
import { bodyAt, type BoundSorts, RootTable, SortChecker } from './checker.js';
import type { Enumeration } from './enumeration.js';
import { type Conjunct, type Sort, type SortFamily, TOP } from './sort.js';
import type { SortStore } from './store.js';
import { intersection, isWithin, withoutImplied } from './subsumption.js';

/** A variable's type, and the sorts of the variables that the type lives among. */
interface Declared {
  readonly type: Term;
  readonly bound: BoundSorts;
}

/** A sort for each unknown so far, and the checker under them. An unknown is an empty sort, told by its identity. */
export class Filling extends SortChecker {
  readonly extensions = new RootTable<readonly Filling[]>();

  constructor(
    store: SortStore,
    readonly sorts: ReadonlyMap<Sort, Sort> = new Map(),
  ) {
    super(store);
  }

  readonly fill = (sort: Sort): Sort => this.sorts.get(sort) ?? sort;

  override sortOfHead(root: Term, bound: BoundSorts): Sort {
    return this.fill(super.sortOfHead(root, bound));
  }

  with(unknown: Sort, conjunct: Conjunct): Filling {
    const sort = intersection([this.fill(unknown), [conjunct]], this.store);
    return new Filling(this.store, new Map(this.sorts).set(unknown, sort));
  }

  asksNoMoreThan(other: Filling): boolean {
    for (const [unknown, sort] of this.sorts) if (!isWithin(other.fill(unknown), sort, this.store)) return false;
    return true;
  }
}

type Fillings = readonly Filling[];

/** Domains for a new conjunct of an unknown, and the filling under which its arguments have them. */
interface Choice {
  readonly domains: readonly Sort[];
  readonly filling: Filling;
}

export class Solver {
  private readonly unknowns = new Map<Sort, Declared>();

  constructor(
    private readonly store: SortStore,
    private readonly enumeration: Enumeration,
  ) {}

  newUnknown(type: Term, bound: BoundSorts): Sort {
    const unknown: Sort = [];
    this.unknowns.set(unknown, { type, bound });
    return unknown;
  }

  /** The unknown sort of the variable at the head of `root`, if it has one. */
  unknownAt(root: Term, bound: BoundSorts): Sort | undefined {
    const sort = root.tag === Tag.Bound ? bound.at(root.index) : TOP;
    return this.unknowns.has(sort) ? sort : undefined;
  }

  /** The weakest extensions of `fillings` under which the arguments of the atomic `type` fit the class of `family`. */
  fitClass(type: Term, family: SortFamily, bound: BoundSorts, fillings: Fillings): Fillings {
    const { args } = headNormal(type);
    return this.weakest(family.sortClass.flatMap(({ domains }) => this.solveAll(args, domains, bound, fillings)));
  }

  private solveAll(terms: readonly Term[], sorts: readonly Sort[], bound: BoundSorts, fillings: Fillings): Fillings {
    for (const [i, term] of terms.entries())
      for (const conjunct of sorts[i]) fillings = this.solve(term, conjunct, bound, fillings);
    return fillings;
  }

  private solve(term: Term, conjunct: Conjunct, bound: BoundSorts, fillings: Fillings): Fillings {
    const [body, inner] = [bodyAt(term, conjunct), bound.extend(conjunct.domains)];
    return this.weakest(fillings.flatMap((filling) => this.solveAtomic(body, conjunct.target, inner, filling)));
  }

  private solveAtomic(term: Term, goal: SortFamily, bound: BoundSorts, filling: Filling): Fillings {
    if (filling.checkAtomic(term, goal, bound)) return [filling];
    if (term.loose === 0) return [];
    const row = filling.extensions.rowOf(term, bound);
    if (row.has(goal)) return row.get(goal)!;
    const root = headNormal(term);
    const unknown = this.unknownAt(root, bound);
    const found = unknown
      ? this.strengthen(unknown, root.args, goal, bound, filling)
      : filling
          .sortOfHead(root, bound)
          .filter(({ target }) => this.store.isSubsort(target, goal))
          .flatMap(({ domains }) => this.solveAll(root.args, domains, bound, [filling]));
    return row.set(goal, this.weakest(found)).get(goal)!;
  }

  /** Gives `unknown` a conjunct that takes `args` to `goal`. The narrower its domains, the less it asks. */
  private strengthen(
    unknown: Sort,
    args: readonly Term[],
    goal: SortFamily,
    bound: BoundSorts,
    from: Filling,
  ): Fillings {
    const declared = this.unknowns.get(unknown)!;
    let choices: readonly Choice[] = [{ domains: [], filling: from }];
    for (const [i, binder] of pisOf(declared.type).entries()) {
      choices = choices.flatMap(({ domains, filling }) => {
        const place = { type: binder.args[0], bound: declared.bound.extend(domains) };
        const found = this.domainsFor(args[i], bound, place, filling);
        return found.map((choice) => ({ ...choice, domains: [...domains, ...choice.domains] }));
      });
      this.enumeration.spend(choices.length, choices.length);
    }
    return choices.flatMap(({ domains, filling }) => {
      const conjunct = { domains, target: goal };
      return this.makeWellFormed(conjunct, declared, [filling.with(unknown, conjunct)]);
    });
  }

  /**
   * The sorts to try for one argument. It gets each conjunct that it has already. One that it has only if other
   * unknowns ask more is in tension (§5.5.2), and is tried both ways.
   */
  private domainsFor(arg: Term, bound: BoundSorts, place: Declared, from: Filling): readonly Choice[] {
    const variable = variableOf(arg);
    const isKnown = variable >= 0 && !this.unknowns.has(bound.at(variable));
    let choices: readonly Choice[] = [{ domains: [TOP], filling: from }];
    for (const conjunct of isKnown ? bound.at(variable) : this.enumeration.conjuncts(place.type)) {
      const both = choices.flatMap((choice) => {
        const fillings = this.makeWellFormed(conjunct, place, this.solve(arg, conjunct, bound, [choice.filling]));
        const domains = [intersection([choice.domains[0], [conjunct]], this.store)];
        const narrowed = fillings.map((filling) => ({ domains, filling }));
        return fillings.includes(choice.filling) ? narrowed : [choice, ...narrowed];
      });
      this.enumeration.spend(both.length, both.length);
      choices = both;
    }
    return choices;
  }

  private makeWellFormed({ domains, target }: Conjunct, { type, bound }: Declared, fillings: Fillings): Fillings {
    for (const domain of domains) {
      for (const conjunct of domain) fillings = this.makeWellFormed(conjunct, { type: type.args[0], bound }, fillings);
      [type, bound] = [type.args[1], bound.extend([domain])];
    }
    return this.fitClass(type, target, bound, fillings);
  }

  private weakest(fillings: Fillings): Fillings {
    if (fillings.length < 2) return fillings;
    this.enumeration.spend(0, fillings.length);
    return withoutImplied(fillings, (first, second) => {
      this.enumeration.spend(1);
      return first.asksNoMoreThan(second);
    });
  }
}
