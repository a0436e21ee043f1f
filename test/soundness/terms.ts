/** The generator's own LF terms, which share nothing with the product's. They are β-normal, and equal up to η. */
import { countNode } from './effort.js';

/** Unification assigns an `unknown`, whose value mentions no `local`. Any other variable is `plain`. */
export type Role = 'plain' | 'local' | 'unknown';

/** An intersection, read beside the type that it refines. The empty one is `#`. */
export type Sort = readonly Conjunct[];

/** A sort for each Π of the type, and the name of the sort that it ends in. */
export interface Conjunct {
  readonly domains: readonly Sort[];
  readonly target: string;
}

export class Variable {
  value: Term | undefined = undefined;
  /** `copies` keeps it. The binders within a term have none. */
  sort: Sort = [];

  constructor(
    readonly name: string,
    /** Unknowns and the variables of functions have none. */
    readonly type: Term = undefined,
    readonly role: Role = 'plain',
  ) {}
}

/** A string names a constant. */
export type Head = string | Variable;

export interface Root {
  readonly head: Head;
  readonly args: readonly Term[];
}

/** A Π if its variable has a type, and otherwise a λ. */
export interface Binding {
  readonly variable: Variable;
  readonly body: Term;
}

export type Term = Root | Binding;
export type Substitution = Map<Head, Term>;

export interface Typed {
  readonly term: Term;
  readonly type: Term;
}

export const isBinding = (term: Term): term is Binding => 'body' in term;
export const isUnknown = (head: Head): head is Variable => typeof head !== 'string' && head.role === 'unknown';
export const root = (head: Head, args: readonly Term[] = []): Root => ({ head, args });
export const roots = (heads: readonly Head[]): Root[] => heads.map((head) => root(head));
export const unknown = (name = 'X'): Variable => new Variable(name, undefined, 'unknown');
export const typed = (variable: Variable): Typed => ({ term: root(variable), type: variable.type });

export function pi(variables: readonly Variable[], body: Term): Term {
  return variables.reduceRight((inner, variable) => ({ variable, body: inner }), body);
}

export function lambda(variables: readonly Variable[], body: Term): Term {
  if (variables.length === 0) return body;
  const untyped = variables.map(({ name }) => new Variable(name));
  return pi(untyped, substitute(body, replacing(variables, roots(untyped))));
}

export function replacing(heads: readonly Head[], terms: readonly Term[]): Substitution {
  const substitution: Substitution = new Map();
  for (let i = 0; i < heads.length; i++) substitution.set(heads[i], terms[i]);
  return substitution;
}

const NOTHING: Substitution = new Map();

/** Also replaces assigned unknowns by their values. Each binder is renamed, so nothing is captured. */
export function substitute(term: Term, substitution: Substitution = NOTHING): Term {
  countNode();
  if (isBinding(term)) {
    const { name, type } = term.variable;
    const variable = new Variable(name, type && substitute(type, substitution));
    if (substitution === NOTHING) substitution = new Map();
    const shadowed = substitution.get(term.variable);
    const body = substitute(term.body, substitution.set(term.variable, root(variable)));
    if (shadowed) substitution.set(term.variable, shadowed);
    else substitution.delete(term.variable);
    return { variable, body };
  }
  const { head } = term;
  let { args } = term;
  for (let i = 0; i < args.length; i++) {
    const arg = substitute(args[i], substitution);
    if (arg !== args[i]) args = args.with(i, arg);
  }
  if (isUnknown(head) && head.value) return apply(substitute(head.value), args);
  const value = substitution.get(head);
  return value ? apply(value, args) : args === term.args ? term : root(head, args);
}

/** Applies a function to `args`, or instantiates a Π with them. */
export function apply(term: Term, args: readonly Term[]): Term {
  if (args.length === 0) return term;
  if (!isBinding(term)) return root(term.head, term.args.length === 0 ? args : [...term.args, ...args]);
  const substitution: Substitution = new Map();
  let body: Term = term;
  for (; isBinding(body) && substitution.size < args.length; body = body.body)
    substitution.set(body.variable, args[substitution.size]);
  return apply(substitute(body, substitution), args.slice(substitution.size));
}

/** `term` with no assigned unknown at its head. */
export function resolve(term: Term): Term {
  while (!isBinding(term) && isUnknown(term.head) && term.head.value) term = apply(term.head.value, term.args);
  return term;
}

/** New variables for `variables`. `substitution` is applied to their types, and extended with them. */
export function copies(variables: readonly Variable[], substitution: Substitution, role: Role = 'plain'): Variable[] {
  return variables.map((variable) => {
    const copy = new Variable(variable.name, variable.type && substitute(variable.type, substitution), role);
    copy.sort = variable.sort;
    substitution.set(variable, root(copy));
    return copy;
  });
}

/** The leading binders as they stand, and what follows them. */
export function telescope(term: Term): { variables: Variable[]; target: Root } {
  const variables: Variable[] = [];
  for (; isBinding(term); term = term.body) variables.push(term.variable);
  return { variables, target: term };
}

/** The same with new variables. */
export function open(term: Term, role: Role = 'plain'): { variables: Variable[]; target: Root } {
  const bound = telescope(term);
  if (bound.variables.length === 0) return bound;
  const substitution: Substitution = new Map();
  const variables = copies(bound.variables, substitution, role);
  return { variables, target: substitute(bound.target, substitution) as Root };
}

export function familyOf(type: Term): string {
  while (isBinding(type)) type = type.body;
  return type.head as string;
}

/** `args` with the types that a head of type `type` gives them. */
export function typedArguments(type: Term, args: readonly Term[]): Typed[] {
  const { variables } = telescope(type);
  const substitution = replacing(variables, args);
  return args.map((term, i) => ({ term, type: substitute(variables[i].type, substitution) }));
}

export function someHead(term: Term, test: (head: Head) => boolean): boolean {
  term = resolve(term);
  if (!isBinding(term)) return test(term.head) || term.args.some((arg) => someHead(arg, test));
  return (term.variable.type !== undefined && someHead(term.variable.type, test)) || someHead(term.body, test);
}

export const mentions = (term: Term, head: Head): boolean => someHead(term, (found) => found === head);
export const isGround = (term: Term): boolean => !someHead(term, isUnknown);

/** Equal for lists of terms that differ only in the names of their variables. `fixed` variables keep their names. */
export function variantKey(terms: readonly Term[], fixed: readonly Variable[]): string {
  const seen = [...fixed];
  const number = (variable: Variable): number => seen.indexOf(variable) + 1 || seen.push(variable);
  const key = (term: Term): string => {
    term = resolve(term);
    if (isBinding(term))
      return `[${number(term.variable)} ${term.variable.type ? key(term.variable.type) : ''}]${key(term.body)}`;
    const { head, args } = term;
    return `${typeof head === 'string' ? head : `${isUnknown(head) ? '?' : '#'}${number(head)}`}(${args.map(key)})`;
  };
  return `${fixed.length}:${terms.map(key)}`;
}
