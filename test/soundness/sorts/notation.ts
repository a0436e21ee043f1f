/** Sorts as source text. */
import type { Block } from '../development.js';
import { Printer } from '../notation.js';
import { isBinding, mentions, root, type Sort, type Term, type Variable } from '../terms.js';
import { isSame } from './table.js';

export class SortPrinter extends Printer {
  /** A class is printed like a sort, beside its kind. A domain that all conjuncts share is written once. */
  sort(sort: Sort, type: Term): string {
    if (sort.length === 0) return '#';
    if (!isBinding(type)) return sort.map(({ target }) => this.term(root(target, type.args))).join(' ^ ');
    const [domain] = sort[0].domains;
    if (!sort.every(({ domains }) => isSame(domains[0], domain)))
      return sort.map((conjunct) => `(${this.sort([conjunct], type)})`).join(' ^ ');
    const { variable, body } = type;
    const first = mentions(body, variable) ? this.binder(variable, domain) : `(${this.sort(domain, variable.type)}) ->`;
    const rest = this.sort(
      sort.map(({ domains, target }) => ({ domains: domains.slice(1), target })),
      body,
    );
    return `${first} ${sort.length > 1 ? `(${rest})` : rest}`;
  }

  block({ name, some, entries }: Block): string {
    const binders = (variables: readonly Variable[]): string =>
      variables.map((variable) => this.binder(variable, variable.sort)).join(' ');
    return `%block ${name} : ${some.length > 0 ? `some ${binders(some)} ` : ''}block ${binders(entries)}.`;
  }

  private binder(variable: Variable, sort: Sort): string {
    if (sort.length === 0) return this.binders([variable]);
    return `{${this.name(variable)}::${this.sort(sort, variable.type)}}`;
  }
}
