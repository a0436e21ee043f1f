/** Telescopes of the kernel's terms, opened with variables and closed again. */
import { apply, binders, bodyOf, bound, freshVariable, instantiate, pi, resolve, shift } from '../../kernel/term.js';
import { Tag, telescope, type Term, variableOf, variablesIn, withArgs } from '../../kernel/term.js';

/** `value` is a variable, and `type` may mention those of other binders. */
export interface Binder {
  readonly value: Term;
  readonly type: Term;
  readonly hint?: string;
}

/** context ⊢ value : type */
export interface Judgment {
  readonly context: readonly Term[];
  readonly value: Term;
  readonly type: Term;
}

/** The innermost `count` bound variables, outermost first. */
export function boundVariables(count: number): Term[] {
  return Array.from({ length: count }, (_, at) => bound(count - 1 - at));
}

/** A binder for each of `domains`. A position that has one in `given` keeps it. */
export function opened(
  domains: readonly Term[],
  hints: readonly string[] = [],
  given: readonly (Binder | undefined)[] = [],
): Binder[] {
  const values = domains.map((_, at) => given[at]?.value ?? freshVariable());
  return domains.map(
    (domain, at) => given[at] ?? { value: values[at], type: instantiate(domain, values, at), hint: hints[at] },
  );
}

export function valuesOf(list: readonly Binder[]): Term[] {
  return list.map(({ value }) => value);
}

function abstracted(term: Term, over: readonly Binder[], depth: number): Term {
  if (!term.schematic) return term;
  const args = term.args.map((arg, position) => abstracted(arg, over, depth + binders(term.tag, position)));
  const at = over.findIndex(({ value }) => value.owner === term.owner);
  return at < 0 ? withArgs(term, args) : bound(depth + over.length - 1 - at, args);
}

/** `{over} target` */
export function quantified(over: readonly Binder[], target: Term): Term {
  return over.reduceRight(
    (body, { type }, at) => pi(abstracted(type, over.slice(0, at), 0), body),
    abstracted(target, over, 0),
  );
}

/** Those of `candidates` that `terms` mention, directly or through the types of others. */
export function neededBy(terms: readonly Term[], candidates: readonly Binder[]): Binder[] {
  const needed = variablesIn(terms);
  const isNeeded = ({ value }: Binder): boolean => needed.has(variableOf(value));
  for (const binder of candidates.toReversed())
    if (isNeeded(binder)) for (const variable of variablesIn([binder.type])) needed.add(variable);
  return candidates.filter(isNeeded);
}

/** The same judgment at an atomic type, with its value resolved. */
export function lowered({ context, value, type }: Judgment): Judgment {
  const { domains, target } = telescope(type);
  for (let count = 0; count < domains.length; count++) value = bodyOf(resolve(value));
  return { context: [...context, ...domains], value: resolve(value), type: target };
}

/** The body of the function `value` below `count` further binders. */
export function underBinders(value: Term, count: number): Term {
  return apply(shift(value, count), boundVariables(count));
}

/** The arguments of a head of type `headType`, each with its type. */
export function argumentsOf(context: readonly Term[], headType: Term, args: readonly Term[]): Judgment[] {
  const { domains } = telescope(headType);
  return args.map((value, at) => ({ context, value, type: instantiate(domains[at], args, at) }));
}

export function mentionsIndex(term: Term, index: number): boolean {
  if (term.loose <= index) return false;
  if (term.tag === Tag.Bound && term.index === index) return true;
  return term.args.some((arg, position) => mentionsIndex(arg, index + binders(term.tag, position)));
}

export function constantsIn(terms: readonly Term[]): Set<number> {
  const reached = new Set(terms);
  const found = new Set<number>();
  for (const { tag, index, args } of reached) {
    if (tag === Tag.Constant) found.add(index);
    for (const arg of args) reached.add(arg);
  }
  return found;
}
