/**
 * Δ-terms, types and kinds. A variable is an object, so nothing is ever shifted, and substitutions are explicit:
 * `Machine.expose` pushes them in by one level. An essence is not a term of its own, but a way to read one.
 */
import type { Span } from '../../language/diagnostics/source.js';

export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
  readonly type: Term;
  /** Set for a local definition. */
  readonly value: Term | undefined;
}

export interface Constant {
  readonly kind: 'constant';
  readonly name: string;
  readonly span: Span;
  readonly type: Term;
  readonly value: Term | undefined;
}

/** `broken` stands for what an error, already reported, has left unknown. */
export interface Atom {
  readonly kind: 'Type' | 'Kind' | 'broken';
}

export interface Binder {
  readonly kind: 'product' | 'lambda' | 'let';
  readonly isRelevant: boolean;
  readonly variable: Variable;
  /** The variable's type; for a `let`, its value. */
  readonly domain: Term;
  /** To be reached through `instantiate`, since `pending` is still to be applied to it. */
  readonly body: Term;
  readonly pending: Substitution | undefined;
  /** Where the domain and the body are written. */
  readonly places: Places;
}

/**
 * The parts of `inj_l`, `inj_r`, `coe` and `ascribe` are a type and a term.
 * Those of `match` are the subject, and three lambdas: the result type and the branches.
 */
export type Former =
  | 'apply'
  | 'apply-relevant'
  | '&'
  | '|'
  | 'pair'
  | 'proj_l'
  | 'proj_r'
  | 'inj_l'
  | 'inj_r'
  | 'coe'
  | 'ascribe'
  | 'match';

export interface Compound {
  readonly kind: Former;
  readonly parts: readonly Term[];
  readonly places: Places;
  /** What it is known to reduce to, in each reading. */
  term: Term | undefined;
  essence: Term | undefined;
}

export type Places = readonly (Span | undefined)[] | undefined;

export interface Hole {
  /** The variables that `type` and `solution` may mention. None is a local definition. */
  readonly scope: readonly Variable[];
  /** The positions in `scope` that the solution has been found not to use. */
  readonly pruned: Set<number>;
  readonly type: Term;
  readonly span: Span;
  /** What it stands for, in words. */
  readonly role: string;
  solution: Term | undefined;
}

/** A hole with its suspended substitution: one part for each variable of its scope. */
export interface HoleUse {
  readonly kind: 'hole';
  readonly hole: Hole;
  readonly parts: readonly Term[];
}

export interface Closure {
  readonly kind: 'closure';
  readonly inner: Term;
  readonly substitution: Substitution;
  exposed: Exposed | undefined;
}

/** Simultaneous. The first entry for a variable counts. */
export interface Substitution {
  readonly variable: Variable;
  readonly value: Term;
  readonly rest: Substitution | undefined;
}

export type Exposed = Variable | Constant | Atom | Binder | Compound | HoleUse;
export type Term = Exposed | Closure;

export interface Typed {
  readonly term: Term;
  readonly type: Term;
}

export const TYPE: Atom = { kind: 'Type' };
export const KIND: Atom = { kind: 'Kind' };
export const BROKEN: Atom = { kind: 'broken' };

export function variable(name: string, type: Term, value?: Term): Variable {
  return { kind: 'variable', name, type, value };
}

export function compound(kind: Former, parts: readonly Term[], places?: Places): Compound {
  return { kind, parts, places, term: undefined, essence: undefined };
}

export function apply(head: Term, argument: Term): Compound {
  return compound('apply', [head, argument]);
}

export function bind(kind: Binder['kind'], bound: Variable, body: Term, isRelevant = false, places?: Places): Binder {
  return { kind, isRelevant, variable: bound, domain: bound.value ?? bound.type, body, pending: undefined, places };
}

export function isBinder(term: Term): term is Binder {
  return term.kind === 'product' || term.kind === 'lambda' || term.kind === 'let';
}

export function isCompound(term: Term): term is Compound {
  return 'parts' in term && term.kind !== 'hole';
}

export function substitute(term: Term, substitution: Substitution | undefined): Term {
  return substitution ? { kind: 'closure', inner: term, substitution, exposed: undefined } : term;
}

export function instantiate(binder: Binder, value: Term): Term {
  return substitute(binder.body, { variable: binder.variable, value, rest: binder.pending });
}

/** A new variable for the body of a product or a lambda. */
export function freshFor(binder: Binder): Variable {
  return variable(binder.variable.name, binder.domain);
}

/** `term` as it reads outside the scope of the local definition `local`. */
export function withoutLocal(term: Term, local: Variable): Term {
  return substitute(term, { variable: local, value: local.value!, rest: undefined });
}

/** `term`, which lives in the scope of a hole, at one use of that hole. */
export function atUse(term: Term, { hole, parts }: HoleUse): Term {
  let rest: Substitution | undefined;
  for (const [index, bound] of hole.scope.entries()) rest = { variable: bound, value: parts[index], rest };
  return substitute(term, rest);
}

/** The type that the branch on `side` (0 or 1) of a strong sum over `members` must have. */
export function branchType(result: Term, members: readonly Term[], side: number, bound: Variable): Term {
  return apply(result, compound(side === 0 ? 'inj_l' : 'inj_r', [members[1 - side], bound]));
}
