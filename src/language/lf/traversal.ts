/** Whole-term traversals. Each visits a shared subterm once. */
import { Meta } from './meta.js';
import { resolve } from './substitution.js';
import { Has, mapTerms, newStamp, Tag, type Term, withArgs } from './term.js';

/** A function that rewrites, with `step`, the subterms whose summary has one of `flags`. `step` ignores depth. */
export function rewriter(
  flags: number,
  step: (term: Term, rewrite: (term: Term) => Term) => Term,
): (term: Term) => Term {
  const stamp = newStamp();
  const rewrite = (term: Term): Term => {
    if ((term.flags & flags) === 0) return term;
    if (term.stamp === stamp) return term.memo!;
    const result = step(term, rewrite);
    term.stamp = stamp;
    return (term.memo = result);
  };
  return rewrite;
}

/** Replaces solved variables by their values throughout. */
export function normalise(term: Term): Term {
  return rewriter(Has.Meta, (part, rewrite) =>
    part.tag === Tag.Meta && part.head.value ? rewrite(resolve(part)) : withArgs(part, mapTerms(part.args, rewrite)),
  )(term);
}

/**
 * The unsolved variables of `terms`, in order of first occurrence. With `deep`, each comes after those in its
 * type, and those in the some-values of block variables count too.
 */
export function metasOf(terms: readonly Term[], deep = false): Meta[] {
  const stamp = newStamp();
  const metas: Meta[] = [];
  // A stack of its own, since what search builds can be millions of levels deep.
  const pending: (Term | Meta)[] = [];
  const putOff = (parts: readonly Term[]): void => {
    for (let i = parts.length - 1; i >= 0; i--) if (parts[i].flags & Has.Meta) pending.push(parts[i]);
  };
  putOff(terms);
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (next instanceof Meta) metas.push(next);
    else if (next.stamp !== stamp) {
      next.stamp = stamp;
      putOff(next.tag === Tag.Meta && next.head.value ? [resolve(next)] : next.args);
      if (next.tag === Tag.Meta && !next.head.value && next.head.stamp !== stamp) {
        next.head.stamp = stamp;
        pending.push(next.head);
        if (deep) putOff([next.head.context.quantify(next.head.type)]);
      } else if (deep && next.tag === Tag.Entry) putOff(next.head.someValues);
    }
  }
  return metas;
}

/** The first slot in `term` that passes `test`, or -1. */
export function findSlot(term: Term, test: (slot: number) => boolean, stamp: number = newStamp()): number {
  if ((term.flags & Has.Slot) === 0 || term.stamp === stamp) return -1;
  term.stamp = stamp;
  if (term.tag === Tag.Slot && test(term.index)) return term.index;
  for (let i = 0; i < term.args.length; i++) {
    const slot = findSlot(term.args[i], test, stamp);
    if (slot >= 0) return slot;
  }
  return -1;
}

/** May visit a slot more than once. */
export function forEachSlot(term: Term, visit: (slot: number) => void): void {
  findSlot(term, (slot) => {
    visit(slot);
    return false;
  });
}

/** Whether unification may yet change `term`: by solving an unknown in it, or by identifying two block variables. */
export function mayChange(term: Term, stamp: number = newStamp()): boolean {
  if ((term.flags & Has.Meta) === 0 || term.stamp === stamp) return false;
  term.stamp = stamp;
  if (term.tag === Tag.Meta && term.head.value) return mayChange(resolve(term), stamp);
  if (term.tag === Tag.Entry || (term.tag === Tag.Meta && !term.head.rigid)) return true;
  return term.args.some((arg) => mayChange(arg, stamp));
}

/** The slots that show when `term` is printed, from left to right. */
export function visibleSlots(term: Term, found = new Set<number>()): Set<number> {
  if ((term.flags & Has.Slot) === 0) return found;
  if (term.tag === Tag.Slot) found.add(term.index);
  for (const arg of term.args.slice(term.tag === Tag.Constant ? term.head.implicit : 0)) visibleSlots(arg, found);
  return found;
}

/** The number of nodes in `terms`. Counting stops soon after `limit`. */
export function sizeUpTo(terms: readonly Term[], limit: number): number {
  let size = 0;
  for (const term of terms) if (size <= limit) size += 1 + sizeUpTo(resolve(term).args, limit - size - 1);
  return size;
}
