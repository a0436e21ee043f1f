/** The conditions of an answer, as they follow `provided`. */
import type { Printer } from '../../../language/lf/printer.js';
import { substitute } from '../../../language/lf/substitution.js';
import { SortPrinter } from '../printer.js';
import type { Sort } from '../sort.js';
import type { SortStore } from '../store.js';
import { type Conditions, type Membership, sameSubject } from './conditions.js';

/** For a bound variable, whose type is not at hand. */
function withoutIndices(sort: Sort): string {
  const domain = (inner: Sort): string =>
    inner.length > 1 || inner[0]?.domains.length ? `(${withoutIndices(inner)})` : withoutIndices(inner);
  return sort.map(({ domains, target }) => [...domains.map(domain), target.name].join(' -> ')).join(' ^ ') || '#';
}

function applicationText({ root, conjunct: { domains, target } }: Membership, printer: SortPrinter): string {
  const given = domains.flatMap((sort, i) =>
    sort.length > 0 ? `x${domains.length - 1 - i} :: ${withoutIndices(sort)}` : [],
  );
  const sort = printer.atomic(target, substitute(root.head.type, root.args));
  return `${printer.terms.term(root)} :: ${sort}${given.length > 0 ? `, given ${given.join(', ')}` : ''}`;
}

export function conditionTexts(conditions: Conditions, store: SortStore, terms: Printer): string[] {
  const printer = new SortPrinter(store, terms);
  const memberships = conditions.filter((condition) => 'root' in condition);
  return conditions.map((condition) => {
    if ('alternatives' in condition) {
      const texts = condition.alternatives.map((one) => [...new Set(conditionTexts(one, store, terms))].join(' and '));
      return `(${texts.join(' or ')})`;
    }
    if (condition.subject === 'application') return applicationText(condition, printer);
    const { head } = condition.root;
    const sort = memberships.filter((other) => sameSubject(other, condition)).map(({ conjunct }) => conjunct);
    return `${terms.metaName(head)} :: ${printer.sort(sort, head.context.quantify(head.type))}`;
  });
}
