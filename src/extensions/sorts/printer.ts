/** Sorts as text. A sort is printed beside the type that it refines, which has its indices. */
import type { Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Printer } from '../../language/lf/printer.js';
import { headNormal, mentionsBound } from '../../language/lf/substitution.js';
import { boundRoot, type Term } from '../../language/lf/term.js';
import type { Conjunct, Domains, Sort, SortFamily } from './sort.js';
import type { SortStore } from './store.js';

/** A conjunct of a sort, or with no target one of a class. */
type AnyConjunct = Domains & Partial<Conjunct>;

/** The name of a variable that is never shown, which takes no name from those that are. */
const UNSEEN = '%';

function joined(texts: readonly string[]): string {
  if (texts.length === 0) return '#';
  // A binder would reach over the conjuncts that follow it.
  return texts.map((text, i) => (i < texts.length - 1 && text.includes('::') ? `(${text})` : text)).join(' ^ ');
}

export class SortPrinter {
  /** `terms` names the slots and unknowns. */
  constructor(
    private readonly store: SortStore,
    readonly terms: Printer = new Printer(store.signature),
  ) {}

  /** A sort beside its type, or a class beside its kind. */
  sort(sort: readonly AnyConjunct[], type: Term, context: Context = Context.EMPTY): string {
    return joined(sort.map((conjunct) => this.conjunct(conjunct, type, context)));
  }

  /** In brackets if it could not stand before an arrow. */
  domain(sort: Sort, type: Term, context: Context = Context.EMPTY): string {
    const text = this.sort(sort, type, context);
    return sort.length > 1 || sort[0]?.domains.length ? `(${text})` : text;
  }

  atomic(family: SortFamily, type: Term, context: Context = Context.EMPTY): string {
    const args = headNormal(type).args.slice(family.refines.implicit);
    const texts = args.map((arg) => this.terms.argument(arg, context));
    const name = this.store.signature.lookUp(family.name) === family ? family.name : `%${family.name}%`;
    return [name, ...texts.map((text) => (text === '^' ? '(^)' : text))].join(' ');
  }

  private conjunct({ domains, target }: AnyConjunct, type: Term, context: Context): string {
    let text = '';
    for (const domain of domains) {
      const [domainType, body] = type.args;
      const isUsed = mentionsBound(body, 0);
      const inner = context.extend(isUsed ? (type.head as string | undefined) : UNSEEN, domainType);
      text += isUsed
        ? `{${this.terms.term(boundRoot(0), inner)}::${this.sort(domain, domainType, context)}} `
        : `${this.domain(domain, domainType, context)} -> `;
      [type, context] = [body, inner];
    }
    return text + (target ? this.atomic(target, type, context) : 'sort');
  }
}

/** A conjunct of the sort of a constant or of a class, and `X :: S` for each implicit variable that has more than `#`. */
export function conjunctText(
  { domains, target }: AnyConjunct,
  scheme: Scheme & { readonly implicit: number },
  store: SortStore,
): { readonly text: string; readonly variables: readonly string[] } {
  const { binders, implicit } = scheme;
  const printer = new SortPrinter(store, new Printer(store.signature, { slots: binders }));
  const sorting = (slot: number, sign: string): string =>
    printer.terms.slotName(slot) + sign + printer.sort(domains[slot], binders[slot].type);
  const slots = [...binders.keys()];
  const explicit = slots
    .slice(implicit)
    .map((slot) =>
      binders[slot].unused ? `${printer.domain(domains[slot], binders[slot].type)} -> ` : `{${sorting(slot, '::')}} `,
    );
  return {
    text: explicit.join('') + (target ? printer.atomic(target, scheme.target) : 'sort'),
    variables: slots.filter((slot) => slot < implicit && domains[slot].length > 0).map((slot) => sorting(slot, ' :: ')),
  };
}

/** For messages: the conjuncts, each with the sorts of its implicit variables. */
export function declaredText(
  conjuncts: readonly AnyConjunct[],
  scheme: Scheme & { readonly implicit: number },
  store: SortStore,
): string {
  const texts = conjuncts.map((conjunct) => conjunctText(conjunct, scheme, store));
  return joined(
    texts.map(({ text, variables }) => (variables.length ? `${text} where ${variables.join(', ')}` : text)),
  );
}
