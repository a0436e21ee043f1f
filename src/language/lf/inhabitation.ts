/** Finding some term of a type, by a small search. Slots are rigid. */
import type { Binder } from './constant.js';
import { Context } from './context.js';
import { expandedType } from './expansion.js';
import { Instance } from './instance.js';
import { freshMeta, type Meta } from './meta.js';
import { boundRoot, type ConstantRoot, constantRoot, familyOf, metaRoot, slotRoot, type Term } from './term.js';
import { metasOf, normalise } from './traversal.js';
import { Unifier } from './unifier.js';

const MOST_HEADS = 6;
const MOST_ATTEMPTS = 10_000;

/** A term with few heads, or undefined if none was found. That does not show the type to be empty. */
export function inhabitant(type: Term): Term | undefined {
  return inhabit([freshMeta(Context.EMPTY, type)])?.[0];
}

/** `terms` with a value for each of their unknowns. The values may use the slots `inHand`. */
export function inhabit(terms: readonly Term[], inHand: ReadonlyMap<number, Binder> = new Map()): Term[] | undefined {
  const unifier = new Unifier();
  let attempts = 0;

  const refinements = function* ({ context, type: wanted }: Meta): Generator<Term | false> {
    for (let index = 0; index < context.length; index++) {
      const local = context.typeAt(index);
      yield local.head === wanted.head && unifier.equate(local, wanted) && boundRoot(index);
    }
    const { solver, constructors } = familyOf(wanted);
    // A solver that enumerates has literals to offer.
    if (solver?.enumerates) yield solver.solve(wanted as ConstantRoot, context, unifier, 0) ?? false;
    for (const constant of constructors) {
      const { binders, target } = expandedType(constant);
      const instance = new Instance(binders, context);
      yield instance.equate(target, wanted, unifier) && constantRoot(constant, instance.all());
    }
    for (const [slot, { type }] of inHand)
      yield type.head === wanted.head && unifier.equate(type, wanted) && slotRoot(slot);
  };
  const fill = (heads: number): boolean => {
    const meta = metasOf(terms).at(-1);
    if (!meta) return !unifier.hasConstraints;
    if (heads === 0) return false;
    const mark = unifier.mark();
    for (const value of refinements(meta)) {
      if (++attempts > MOST_ATTEMPTS) break;
      if (value && unifier.unify(metaRoot(meta, meta.context.variables()), value) && fill(heads - 1)) return true;
      unifier.undo(mark);
    }
    unifier.undo(mark);
    return false;
  };
  for (let heads = 1; heads <= MOST_HEADS * terms.length; heads++) if (fill(heads)) return terms.map(normalise);
  return undefined;
}
