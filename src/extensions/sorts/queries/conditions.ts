/** What an answer still asks of the unknowns that it leaves open. */
import { headNormal } from '../../../language/lf/substitution.js';
import { type MetaRoot, type Term, variableOf } from '../../../language/lf/term.js';
import { isFlexible } from '../../../language/lf/unifier.js';
import { equal } from '../../../language/lf/equality.js';
import { inverseOf } from '../../../language/lf/inversion.js';
import { normalise } from '../../../language/lf/traversal.js';
import { bodyAt, type BoundSorts, RootTable } from '../checker.js';
import type { Conjunct, Sort, SortFamily } from '../sort.js';
import type { SortStore } from '../store.js';
import { conjunctWithin, withoutImplied } from '../subsumption.js';
import { type Obligation, obligationAt } from './propagation.js';

/**
 * An unknown, as a function of its whole context, has the `conjunct`. Outside the pattern fragment no one sort is the
 * most general, so it is said of the `application`, as a function of the variables around it.
 */
export interface Membership {
  readonly root: MetaRoot;
  readonly subject: 'unknown' | 'application';
  readonly conjunct: Conjunct;
}

export type Condition = Membership | { readonly alternatives: readonly Conditions[] };

/** All of them hold. */
export type Conditions = readonly Condition[];

export class ConditionFinder {
  private readonly found = new RootTable<Conditions | undefined>();

  constructor(private readonly store: SortStore) {}

  /** Undefined if the obligations cannot be met. */
  of(obligations: readonly Obligation[]): Conditions | undefined {
    return this.all(obligations, (obligation) => this.ofObligation(obligation));
  }

  private ofObligation({ terms, choices, bound }: Obligation): Conditions | undefined {
    const possible = choices.flatMap(({ domains }) => {
      const conditions = this.all(terms, (term, i) => this.ofTerm(term, domains[i], bound));
      return conditions ? [conditions] : [];
    });
    const alternatives = withoutImplied(possible, (weak, strong) => this.implies(strong, weak));
    if (alternatives.length <= 1) return alternatives.at(0);
    return [{ alternatives }];
  }

  private ofTerm(term: Term, sort: Sort, bound: BoundSorts): Conditions | undefined {
    return this.all(sort, (one) => this.ofAtomic(bodyAt(term, one), one.target, bound.extend(one.domains)));
  }

  private ofAtomic(term: Term, goal: SortFamily, bound: BoundSorts): Conditions | undefined {
    const row = this.found.rowOf(term, bound);
    if (!row.has(goal)) {
      const root = headNormal(term);
      row.set(
        goal,
        isFlexible(root)
          ? [membership(root, goal, bound)]
          : this.ofObligation(obligationAt(root, goal, bound, this.store)),
      );
    }
    return row.get(goal);
  }

  private all<Item>(
    items: readonly Item[],
    conditionsOf: (item: Item, index: number) => Conditions | undefined,
  ): Conditions | undefined {
    const conditions: Condition[] = [];
    for (const [index, item] of items.entries()) {
      const own = conditionsOf(item, index);
      if (!own) return undefined;
      conditions.push(...own);
    }
    return withoutImplied(conditions, (first, second) => this.implies([first], [second]));
  }

  /** Sound, and used only to shorten the text. */
  private implies(given: Conditions, wanted: Conditions): boolean {
    return wanted.every((condition) => {
      if (given.includes(condition)) return true;
      const follows = (one: Condition): boolean =>
        'alternatives' in one
          ? one.alternatives.every((alternative) => this.implies(alternative, [condition]))
          : 'root' in condition &&
            sameSubject(one, condition) &&
            conjunctWithin(one.conjunct, condition.conjunct, this.store);
      return (
        ('alternatives' in condition && condition.alternatives.some((one) => this.implies(given, one))) ||
        given.some(follows)
      );
    });
  }
}

export function sameSubject(first: Membership, second: Membership): boolean {
  if (first.root.head !== second.root.head || first.subject !== second.subject) return false;
  return first.subject === 'unknown' || equal(first.root, second.root);
}

function membership(open: MetaRoot, target: SortFamily, bound: BoundSorts): Membership {
  const root = normalise(open) as MetaRoot;
  const isPattern = inverseOf(root.args) !== undefined;
  const variables = isPattern ? root.args.map(variableOf) : [...new Array(root.loose).keys()].reverse();
  const conjunct = { domains: variables.map((index) => bound.at(index)), target };
  return { root, subject: isPattern ? 'unknown' : 'application', conjunct };
}
