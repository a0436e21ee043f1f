/** Families as judgments with inference rules, and defined constants as equations. */
import type { Constant } from '../../language/lf/constant.js';
import { defaultStem } from '../../language/lf/names.js';
import { familyOf } from '../../language/lf/term.js';
import type { Facts } from '../../totality/facts.js';
import { sourceText } from '../listing/source-text.js';
import { Expressions, isIndexed, isProposition } from './expressions.js';
import { type Declared, type Definition, form, type Judgment, type Phrase, type Rule } from './model.js';
import { numbered, typings } from './phrases.js';
import type { Symbols } from './symbols.js';

/** Whether a colon other than its first, and those of `{x:A}`, may narrow the type of an implicit variable. */
function hasAscription({ span }: Constant): boolean {
  return span !== undefined && /:.*:/.test(sourceText(span).replace(/\{[^:{}]*:/g, ''));
}

/** A variable is left to be read off its uses, unless it has a sort, or its type has indices that the source spells out. */
function ruleOf(constructor: Constant, symbols: Symbols): Rule {
  const { binders, implicit, target } = constructor;
  const expressions = new Expressions(symbols, binders);
  const indexed = [...binders.keys()].filter((slot) => isIndexed(binders[slot].type));
  const showsImplicit = indexed.some((slot) => slot < implicit) && hasAscription(constructor);
  const shown = [...binders.keys()].filter(
    (slot) =>
      symbols.sorts?.isRefined(binders[slot].type) ||
      (slot < implicit ? showsImplicit && indexed.includes(slot) : binders[slot].unused || indexed.includes(slot)),
  );
  // `<-` lists premises in the reverse of their order in the type.
  const start = (slot: number): number => (binders[slot].unused ? (binders[slot].range?.start ?? 0) : 0);
  const premises = shown
    .sort((left, right) => start(left) - start(right))
    .map((slot) => {
      const { type, unused } = binders[slot];
      return unused && slot >= implicit && isProposition(type) ? expressions.term(type) : expressions.typing(slot);
    });
  const rule = { symbol: symbols.numberOf(constructor), premises, conclusion: expressions.term(target) };
  return constructor.family.coinductive ? { ...rule, isCoinductive: true } : rule;
}

function explicitSlots({ binders, implicit }: Constant): number[] {
  return [...binders.keys()].slice(implicit);
}

/** For each argument of `family`, the name that its `%mode` gives it, or else one after `%name`. */
export function argumentNames(family: Constant, facts: Facts): (string | undefined)[] {
  const { binders, implicit } = family;
  const given = facts.argumentNames.get(family);
  const stems = numbered(binders.slice(implicit).map(({ type }) => defaultStem(familyOf(type))));
  return binders.map((_, slot) => (slot < implicit ? undefined : (given?.[slot] ?? stems[slot - implicit])));
}

export function judgmentOf(family: Constant, facts: Facts, symbols: Symbols): Omit<Judgment, keyof Declared> {
  const naming = { preferred: argumentNames(symbols.sorts?.sortOf(family)?.judgment ?? family, facts) };
  const legends = (symbols.sorts?.classOf(family) ?? [family.binders]).map((binders) => {
    const slots = [...binders.keys()].filter(
      (slot) => slot >= family.implicit || symbols.sorts?.isRefined(binders[slot].type),
    );
    return typings(slots, binders, new Expressions(symbols, binders, naming));
  });
  const written = family.constructors.filter((rule) => !facts.signature.generated.declarations.has(rule));
  return {
    kind: 'judgment',
    form: new Expressions(symbols, family.binders, naming).generalInstance(family),
    legend: [
      ...legends.flatMap((legend, i) => (i === 0 ? legend : ['; or ', ...legend])),
      ...(family.coinductive ? [legends[0]?.length ? '; the rules are coinductive' : 'coinductive'] : []),
    ],
    rules: written.map((constructor) => ruleOf(constructor, symbols)),
  };
}

export function definitionOf(constant: Constant, symbols: Symbols): Omit<Definition, keyof Declared> {
  const { binders, target, value, recursion, isFamily } = constant;
  const body = value ?? recursion?.body;
  const expressions = new Expressions(symbols, binders);
  const head = expressions.generalInstance(constant);
  const equation = form(
    'defined',
    isFamily ? head : form('typing', head, expressions.term(target)),
    body ? expressions.term(body) : form('elided'),
  );
  const slots = explicitSlots(constant);
  const legend: Phrase = slots.length > 0 ? [', where ', ...typings(slots, binders, expressions)] : [];
  return { kind: 'definition', text: [equation, ...legend] };
}
