/** One copy of each term, so that equal terms are one object and have one number. */
import { type Binder, Constant } from '../../language/lf/constant.js';
import { constantRoot, familyOf, Has, mapTerms, pi, Tag, type Term, TYPE, withArgs } from '../../language/lf/term.js';

const NOT_IN_SIGNATURE = -1;

/** A head that holds terms together. It has `binders` only if something asks for their types. */
export function marker(name: string, binders: readonly Binder[] = []): Constant {
  return new Constant(NOT_IN_SIGNATURE, { name, implicit: 0, binders, target: TYPE });
}

/** `type` without its indices. Search needs no more: an index that matters is also an argument, and is unified there. */
export function erase(type: Term): Term {
  if (type.tag !== Tag.Pi) return constantRoot(familyOf(type));
  return pi(type.head, erase(type.args[0]), erase(type.args[1]));
}

export interface SharedTerm {
  readonly term: Term;
  readonly id: number;
  /** The nodes that it has when it is written out. */
  readonly size: number;
  /** Those of them that are or have a slot, and so are copied by each use. */
  readonly openSize: number;
}

export class TermBank {
  private readonly seen = new WeakMap<Term, SharedTerm>();
  private readonly byKey = new Map<string, SharedTerm>();
  private readonly constants = new Map<Constant, number>();

  /** Assumes that `term` has no unknowns. */
  share(term: Term): SharedTerm {
    let shared = this.seen.get(term);
    if (shared) return shared;
    let key = `${this.symbolOf(term)}`;
    let size = 1;
    let openSize = term.flags & Has.Slot ? 1 : 0;
    const args = mapTerms(term.args, (arg) => {
      const part = this.share(arg);
      key += ` ${part.id}`;
      size += part.size;
      openSize += part.openSize;
      return part.term;
    });
    shared = this.byKey.get(key);
    if (!shared) {
      shared = { term: withArgs(term, args), id: this.byKey.size, size, openSize };
      this.byKey.set(key, shared);
      if (shared.term !== term) this.seen.set(shared.term, shared);
    }
    this.seen.set(term, shared);
    return shared;
  }

  /** A natural number for the head of `term`. */
  symbolOf(term: Term): number {
    let index = term.tag === Tag.Constant ? this.constants.get(term.head) : term.index;
    if (index === undefined) this.constants.set(term.head as Constant, (index = this.constants.size));
    return index * (Tag.Type + 1) + term.tag;
  }
}
