// LF kinds, types and objects: beta-normal, in spine form, with de Bruijn indices.
import { step } from './failure.js';

/** Only the first five occur in certificates. */
export enum Tag {
  Type = 0,
  Pi = 1,
  Lambda = 2,
  Constant = 3,
  Bound = 4,
  Variable = 5,
  Parameter = 6,
  /** A constant with a definition. It is no constructor, and may ignore its arguments. */
  Recursive = 7,
}

/** Stands for an object without loose indices, which may mention any parameter of the world. */
export class Variable {
  value: Term | undefined = undefined;

  /** Only a variable that is known to have a well-founded family cannot occur in its own value. */
  constructor(readonly isWellFounded = false) {}
}

/** Of a recursion constant. The body is closed, and is set once all terms are decoded. */
export type Definition = Record<'body', Term>;

/** The types of the some-variables and then of the entries, each in the context of those before it. */
export type Block = Readonly<{ types: readonly Term[]; someCount: number }>;

/** Stands for one instance of a block. Two of them may turn out to be the same instance. */
export class BlockVariable {
  value: BlockVariable | undefined = undefined;

  constructor(
    readonly block: Block,
    readonly someValues: readonly Term[],
  ) {}
}

export class Term {
  /** One more than the greatest loose index, or zero. */
  readonly loose: number;
  /** Whether a variable or a parameter occurs. */
  readonly schematic: boolean;

  /** `index` names a constant, a bound variable, or a place in a block's `types`; for a Pi it is the target family.
   *  `args` is the spine, or a lambda's body, or a Pi's domain and codomain. */
  constructor(
    readonly tag: Tag,
    readonly index: number,
    readonly args: readonly Term[],
    readonly owner: Variable | BlockVariable | Definition | undefined,
  ) {
    step(1 + args.length);
    let loose = tag === Tag.Bound ? index + 1 : 0;
    let schematic = owner !== undefined && tag !== Tag.Recursive;
    for (let position = 0; position < args.length; position++) {
      loose = Math.max(loose, args[position].loose - binders(tag, position));
      schematic ||= args[position].schematic;
    }
    this.loose = loose;
    this.schematic = schematic;
  }
}

/** How many binders a node puts above its argument at `position`. */
export function binders(tag: Tag, position: number): number {
  return tag === Tag.Lambda ? 1 : tag === Tag.Pi ? position : 0;
}

const NO_ARGS: Term[] = [];
export const TYPE = new Term(Tag.Type, -1, NO_ARGS, undefined);
const SMALL_INDICES = Array.from({ length: 256 }, (_, index) => new Term(Tag.Bound, index, NO_ARGS, undefined));

export function pi(domain: Term, codomain: Term): Term {
  return new Term(Tag.Pi, familyOf(codomain), [domain, codomain], undefined);
}

export function lambdas(count: number, body: Term): Term {
  for (let made = 0; made < count; made++) body = new Term(Tag.Lambda, -1, [body], undefined);
  return body;
}

export function constant(index: number, args: readonly Term[], definition?: Definition): Term {
  return new Term(definition ? Tag.Recursive : Tag.Constant, index, args, definition);
}

export function bound(index: number, args: readonly Term[] = NO_ARGS): Term {
  return args.length === 0 && index < 256 ? SMALL_INDICES[index] : new Term(Tag.Bound, index, args, undefined);
}

export function freshVariable(args: readonly Term[] = NO_ARGS, isWellFounded?: boolean): Term {
  return new Term(Tag.Variable, -1, args, new Variable(isWellFounded));
}

export function entry(owner: BlockVariable, index: number): Term {
  return new Term(Tag.Parameter, index, NO_ARGS, owner);
}

/** A parameter that belongs to no declared block. */
export function freshParameter(type: Term): Term {
  return entry(new BlockVariable({ types: [type], someCount: 0 }, NO_ARGS), 0);
}

export function withArgs(term: Term, args: readonly Term[]): Term {
  return new Term(term.tag, term.index, args, term.owner);
}

/** The family at the end of a type; -1 for a kind. */
export function familyOf(type: Term): number {
  return type.index;
}

export function variableOf(term: Term): Variable {
  return term.owner as Variable;
}

export function blockVariableOf(parameter: Term): BlockVariable {
  let owner = parameter.owner as BlockVariable;
  for (; owner.value; step()) owner = owner.value;
  return owner;
}

/** `{domains} target`, each in the context of the domains before it. */
export type Telescope = Readonly<{ domains: readonly Term[]; target: Term }>;

export function telescope(type: Term): Telescope {
  const domains: Term[] = [];
  for (; type.tag === Tag.Pi; type = type.args[1]) {
    step();
    domains.push(type.args[0]);
  }
  return { domains, target: type };
}

/** Adds `amount` to the indices that are loose below `depth` binders. */
export function shift(term: Term, amount: number, depth = 0): Term {
  return instantiate(term, NO_ARGS, 0, depth, amount);
}

/** Hereditary substitution of the first `count` values for the innermost `count` loose indices, outermost first.
 *  The other loose indices move down by `count`, and up by `amount`. */
export function instantiate(term: Term, values: readonly Term[], count = values.length, depth = 0, amount = 0): Term {
  if (term.loose <= depth || (count === 0 && amount === 0)) return term;
  const args = term.args.length === 0 ? NO_ARGS : term.args.slice();
  for (let at = 0; at < args.length; at++)
    args[at] = instantiate(args[at], values, count, depth + binders(term.tag, at), amount);
  if (term.tag !== Tag.Bound || term.index < depth) return withArgs(term, args);
  if (term.index >= depth + count) return bound(term.index - count + amount, args);
  return apply(shift(values[count - 1 - (term.index - depth)], depth), args);
}

/** Whether `test` holds of each loose index. */
export function everyLoose(term: Term, test: (index: number) => boolean, depth = 0): boolean {
  if (term.loose <= depth) return true;
  step(term.args.length);
  if (term.tag === Tag.Bound && term.index >= depth && !test(term.index - depth)) return false;
  return term.args.every((arg, position) => everyLoose(arg, test, depth + binders(term.tag, position)));
}

export function apply(term: Term, args: readonly Term[]): Term {
  if (args.length === 0) return term;
  if (term.tag !== Tag.Lambda) return withArgs(term, term.args.length === 0 ? args : term.args.concat(args));
  step(args.length);
  let count = 0;
  let unchanged = term.loose === 0;
  for (; term.tag === Tag.Lambda && count < args.length; count++) {
    unchanged &&= args[count] === SMALL_INDICES[args.length - 1 - count];
    term = term.args[0];
  }
  if (count < args.length) return apply(instantiate(term, args, count), args.slice(count));
  return unchanged ? term : instantiate(term, args);
}

/** Replaces a variable at the head by its value, until the head has none. */
export function resolve(term: Term): Term {
  for (step(); term.tag === Tag.Variable; step()) {
    const value = variableOf(term).value;
    if (value === undefined) break;
    term = apply(value, term.args);
  }
  return term;
}

/** Replaces a recursion constant at the head by its body. */
export function unfold(term: Term): Term {
  return term.tag === Tag.Recursive ? apply((term.owner as Definition).body, term.args) : term;
}

/** The body of a function, by eta-expansion if it is not a lambda. */
export function bodyOf(term: Term): Term {
  return term.tag === Tag.Lambda ? term.args[0] : apply(shift(term, 1), [bound(0)]);
}

/** Visits the subterms that a variable or a parameter heads, and those with a recursion constant above one of these.
 *  `visit` says whether to enter their arguments. */
export function forEachOccurrence(term: Term, visit: (occurrence: Term) => boolean): void {
  if (!term.schematic) return;
  term = resolve(term);
  step(term.args.length);
  if (term.owner === undefined || visit(term)) for (const arg of term.args) forEachOccurrence(arg, visit);
}

export function variablesIn(terms: readonly Term[]): Set<Variable> {
  const found = new Set<Variable>();
  const collect = (occurrence: Term): boolean => {
    if (occurrence.tag === Tag.Variable) found.add(variableOf(occurrence));
    return true;
  };
  for (const term of terms) forEachOccurrence(term, collect);
  return found;
}
