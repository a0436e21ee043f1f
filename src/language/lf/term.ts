/**
 * Canonical LF terms: β-normal, η-long, in spine form, with de Bruijn indices. Objects, types and kinds
 * share one object shape, and each node caches a summary so that traversals can skip it whole.
 */
import { blanks } from './arrays.js';
import type { Constant } from './constant.js';
import type { BlockVariable, Meta } from './meta.js';

export const enum Tag {
  Constant,
  /** A variable bound by a λ, a Π or the ambient context. */
  Bound,
  /** A variable of a clause or block, by its position in a `Scheme`. */
  Slot,
  /** A unification variable, with one argument for each entry of its context. */
  Meta,
  /** A parameter of a block variable. */
  Entry,
  Lambda,
  Pi,
  Type,
}

/** What may occur in a term. `Meta` stays set after the variable is solved, and is also set by entries. */
export const enum Has {
  Meta = 1,
  Slot = 2,
  Definition = 4,
  Theory = 8,
  /** A recursion constant, perhaps behind a definition. */
  Recursion = 16,
  /** A constant that unification has made. No term of the signature has one. */
  Provisional = 32,
}

interface Shape<Kind extends Tag, Head> {
  readonly tag: Kind;
  readonly head: Head;
  /** The de Bruijn index, the slot's position, or the entry's position in its block. */
  readonly index: number;
  /** The spine of a root; `[body]` of a λ; `[domain, body]` of a Π. */
  readonly args: readonly Term[];
  /** One more than the largest free de Bruijn index. */
  readonly loose: number;
  readonly flags: number;
  /** Scratch space: a traversal that took `stamp` from `newStamp` has seen this node, and left `memo`. */
  stamp: number;
  memo: Term | undefined;
}

export type ConstantRoot = Shape<Tag.Constant, Constant>;
export type MetaRoot = Shape<Tag.Meta, Meta>;
export type EntryRoot = Shape<Tag.Entry, BlockVariable>;
/** The head of a binder is the name of its variable. */
export type Abstraction = Shape<Tag.Lambda, string | undefined> | Shape<Tag.Pi, string | undefined>;
export type Term =
  | ConstantRoot
  | MetaRoot
  | EntryRoot
  | Abstraction
  | Shape<Tag.Bound, undefined>
  | Shape<Tag.Slot, undefined>
  | Shape<Tag.Type, undefined>;

export const NO_TERMS: readonly Term[] = blanks(0);

function node(tag: Tag, head: Term['head'], index: number, args: readonly Term[], loose: number, flags: number): Term {
  return { tag, head, index, args, loose, flags, stamp: 0, memo: undefined } as Term;
}

function root(tag: Tag, head: Term['head'], index: number, args: readonly Term[], loose: number, flags: number): Term {
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg.loose > loose) loose = arg.loose;
    flags |= arg.flags;
  }
  return node(tag, head, index, args, loose, flags);
}

export const TYPE: Term = node(Tag.Type, undefined, 0, NO_TERMS, 0, 0);

const SHARED = 64;
const sharedBound = Array.from({ length: SHARED }, (_, i) => node(Tag.Bound, undefined, i, NO_TERMS, i + 1, 0));

const sharedSlots = Array.from({ length: SHARED }, (_, i) => node(Tag.Slot, undefined, i, NO_TERMS, 0, Has.Slot));

export function constantRoot(constant: Constant, args: readonly Term[] = NO_TERMS): ConstantRoot {
  if (args.length === 0)
    return (constant.bare ??= node(Tag.Constant, constant, 0, NO_TERMS, 0, constant.flags) as ConstantRoot);
  return root(Tag.Constant, constant, 0, args, 0, constant.flags) as ConstantRoot;
}

export function boundRoot(index: number, args: readonly Term[] = NO_TERMS): Term {
  if (args.length === 0 && index < SHARED) return sharedBound[index];
  return root(Tag.Bound, undefined, index, args, index + 1, 0);
}

export function slotRoot(index: number, args: readonly Term[] = NO_TERMS): Term {
  if (args.length === 0 && index < SHARED) return sharedSlots[index];
  return root(Tag.Slot, undefined, index, args, 0, Has.Slot);
}

export function metaRoot(meta: Meta, args: readonly Term[]): Term {
  return root(Tag.Meta, meta, 0, args, 0, Has.Meta);
}

export function entryRoot(block: BlockVariable, index: number, args: readonly Term[]): Term {
  return root(Tag.Entry, block, index, args, 0, Has.Meta);
}

export function lambda(name: string | undefined, body: Term): Term {
  return node(Tag.Lambda, name, 0, [body], body.loose > 0 ? body.loose - 1 : 0, body.flags);
}

export function pi(name: string | undefined, domain: Term, body: Term): Term {
  return node(Tag.Pi, name, 0, [domain, body], Math.max(domain.loose, body.loose - 1), domain.flags | body.flags);
}

/** `term` with other parts; `term` itself if they are the same array. */
export function withArgs(term: Term, args: readonly Term[]): Term {
  if (args === term.args) return term;
  switch (term.tag) {
    case Tag.Constant:
      return root(Tag.Constant, term.head, 0, args, 0, term.head.flags);
    case Tag.Bound:
      return boundRoot(term.index, args);
    case Tag.Slot:
      return slotRoot(term.index, args);
    case Tag.Lambda:
      return lambda(term.head, args[0]);
    case Tag.Pi:
      return pi(term.head, args[0], args[1]);
    default:
      return root(term.tag, term.head, term.index, args, 0, Has.Meta);
  }
}

/** How many variables `term` binds around its part number `part`. */
export function bindsAround(term: Term, part: number): number {
  return term.tag === Tag.Lambda ? 1 : term.tag === Tag.Pi ? part : 0;
}

/** Maps `terms`, and returns the same array if nothing changes. */
export function mapTerms(terms: readonly Term[], map: (term: Term) => Term): readonly Term[] {
  let mapped: Term[] | undefined;
  for (let i = 0; i < terms.length; i++) {
    const term = map(terms[i]);
    if (term !== terms[i]) (mapped ??= terms.slice())[i] = term;
  }
  return mapped ?? terms;
}

/** What is under all the leading λs. */
export function bodyOf(term: Term): Term {
  while (term.tag === Tag.Lambda) term = term.args[0];
  return term;
}

/** What is under all the leading Πs. */
export function targetOf(type: Term): Term {
  while (type.tag === Tag.Pi) type = type.args[1];
  return type;
}

/** The declared family, behind any definition. Assumes a type, not a kind. */
export function familyOf(type: Term): Constant {
  const { head } = targetOf(type) as ConstantRoot;
  return head.value ? familyOf(head.value) : head;
}

/** The leading Πs, outermost first. */
export function pisOf(type: Term): Abstraction[] {
  const pis: Abstraction[] = [];
  for (; type.tag === Tag.Pi; type = type.args[1]) pis.push(type);
  return pis;
}

/** How many leading Πs it has. */
export function arityOf(type: Term): number {
  let arity = 0;
  for (; type.tag === Tag.Pi; type = type.args[1]) arity++;
  return arity;
}

/** Whether `args` are the innermost bound variables, in order. */
export function isIdentity(args: readonly Term[]): boolean {
  for (let i = 0; i < args.length; i++) if (variableOf(args[i]) !== args.length - 1 - i) return false;
  return true;
}

/** The root that `term` is the η-expansion of, if it has no arguments of its own. */
function etaRoot(term: Term): Term | undefined {
  let binders = 0;
  for (; term.tag === Tag.Lambda; term = term.args[0]) binders++;
  return term.args.length === binders && isIdentity(term.args) ? term : undefined;
}

/** The index of the bound variable that `term` η-expands, or -1. Solved variables in it are not followed. */
export function variableOf(term: Term): number {
  if (term.tag === Tag.Bound) return term.args.length === 0 ? term.index : -1;
  const head = term.tag === Tag.Lambda ? etaRoot(term) : undefined;
  return head?.tag === Tag.Bound && head.index >= head.args.length ? head.index - head.args.length : -1;
}

/** The slot that `term` η-expands, or -1. */
export function slotOf(term: Term): number {
  if (term.tag === Tag.Slot) return term.args.length === 0 ? term.index : -1;
  const head = term.tag === Tag.Lambda ? etaRoot(term) : undefined;
  return head?.tag === Tag.Slot ? head.index : -1;
}

let stamps = 0;

/** A number that no node carries yet. Nothing that a user can see depends on it. */
export function newStamp(): number {
  return ++stamps;
}
