import { equal } from '../../language/lf/equality.js';
import { Tag, type Term } from '../../language/lf/term.js';

/** Numbers the subterms that a theory does not interpret, in order of first occurrence. Equal ones share a number. */
export class Atoms {
  readonly terms: Term[] = [];
  private byHead: Map<unknown, number[]> | undefined = undefined;

  /** Assumes a term in head normal form. */
  numberOf(term: Term): number {
    const key = term.tag === Tag.Entry ? term.head.representative : term.head;
    const alike = (this.byHead ??= new Map()).get(key) ?? [];
    for (const number of alike) if (equal(this.terms[number], term)) return number;
    const number = this.terms.push(term) - 1;
    this.byHead.set(key, [...alike, number]);
    return number;
  }
}
