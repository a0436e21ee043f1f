/**
 * Sorted unification, after Kohlhase and Pfenning: the erased terms are unified as usual, and sorts are constraints
 * that each binding passes on to its arguments. Where several conjuncts fit, the choice waits, so no answer is doubled.
 */
import type { Meta } from '../../../language/lf/meta.js';
import { headNormal } from '../../../language/lf/substitution.js';
import type { Term } from '../../../language/lf/term.js';
import { metasOf } from '../../../language/lf/traversal.js';
import { isFlexible, type Unifier } from '../../../language/lf/unifier.js';
import { bodyAt, type BoundSorts, SortChecker } from '../checker.js';
import type { Domains, Sort, SortFamily } from '../sort.js';
import type { SortStore } from '../store.js';

/** `terms` must have the domains of one of the `choices`. */
export interface Obligation {
  readonly terms: readonly Term[];
  readonly choices: readonly Domains[];
  readonly bound: BoundSorts;
}

export function obligationFor(term: Term, sort: Sort, bound: BoundSorts): Obligation {
  return { terms: [term], choices: [{ domains: [sort] }], bound };
}

/** What it takes for `root`, whose head is rigid, to have the sort `goal`. */
export function obligationAt(root: Term, goal: SortFamily, bound: BoundSorts, store: SortStore): Obligation {
  const choices = new SortChecker(store).sortOfHead(root, bound).filter(({ target }) => store.isSubsort(target, goal));
  return { terms: root.args, choices, bound };
}

/** The choices that are still open. An unknown may take any sort, even an empty one. */
export function viableChoices({ terms, choices, bound }: Obligation, store: SortStore): Domains[] {
  const checker = new SortChecker(store, { assumes: isFlexible });
  return choices.filter(({ domains }) => checker.checkAll(terms, domains, bound));
}

export class Propagation {
  constructor(
    private readonly store: SortStore,
    private readonly unifier: Unifier,
  ) {}

  /** False if it cannot be met. Otherwise the unifier fails from now on at each binding that breaks it. */
  require(first: Obligation): boolean {
    for (const waiting = [first]; waiting.length > 0;) {
      const obligation = waiting.pop()!;
      const { terms, bound } = obligation;
      const choices = obligation.choices.length > 1 ? viableChoices(obligation, this.store) : obligation.choices;
      if (choices.length === 0) return false;
      if (choices.length > 1) this.postpone({ terms, choices, bound }, metasOf(terms));
      else terms.forEach((term, i) => waiting.push(...this.partsOf(term, choices[0].domains[i], bound)));
    }
    return true;
  }

  private partsOf(term: Term, sort: Sort, outer: BoundSorts): Obligation[] {
    return sort.flatMap((conjunct) => {
      const [root, bound] = [headNormal(bodyAt(term, conjunct)), outer.extend(conjunct.domains)];
      if (!isFlexible(root)) return obligationAt(root, conjunct.target, bound, this.store);
      this.postpone(obligationFor(root, conjunct.target.atomic, bound), [root.head]);
      return [];
    });
  }

  private postpone(obligation: Obligation, metas: readonly Meta[]): void {
    let isResumed = false;
    const resume = (): boolean => {
      if (isResumed) return true;
      isResumed = true;
      this.unifier.record(() => (isResumed = false));
      return this.require(obligation);
    };
    for (const meta of metas) this.unifier.watch(meta, resume);
  }
}
