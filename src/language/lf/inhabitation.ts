/** Finding some term of a type, by a small search. Slots are rigid. */
import type { Binder } from './constant.js';
import { Context } from './context.js';
import { expandedType } from './expansion.js';
import { Instance } from './instance.js';
import { freshMeta, type Meta } from './meta.js';
import { resolve } from './substitution.js';
import { boundRoot, type ConstantRoot, constantRoot, familyOf, metaRoot, slotRoot, type Term } from './term.js';
import { metasOf, normalise } from './traversal.js';
import { Unifier } from './unifier.js';

const MOST_HEADS = 6;
const MOST_ATTEMPTS = 10_000;
/** What a head may add to the values, besides a copy of the wanted types. An index `F (F x)` doubles them each time. */
const NODES_PER_HEAD = 50;
const LARGEST_TYPES = 100_000;

/** The number of nodes in `terms`. Counting stops soon after `limit`. */
function sizeUpTo(terms: readonly Term[], limit: number): number {
  let size = 0;
  for (const term of terms) if (size <= limit) size += 1 + sizeUpTo(resolve(term).args, limit - size - 1);
  return size;
}

/** A term with few heads, or undefined if none was found. That does not show the type to be empty. */
export function inhabitant(type: Term): Term | undefined {
  return inhabit([freshMeta(Context.EMPTY, type)])?.[0];
}

/** `terms` with a value for each of their unknowns. The values may use the slots `inHand`. */
export function inhabit(terms: readonly Term[], inHand: ReadonlyMap<number, Binder> = new Map()): Term[] | undefined {
  const unifier = new Unifier();
  let attempts = 0;
  const types = metasOf(terms).map(({ type }) => type);
  const nodesPerHead = NODES_PER_HEAD + sizeUpTo(types, LARGEST_TYPES);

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
  const fill = (heads: number, mostNodes: number): boolean => {
    if (sizeUpTo(terms, mostNodes) > mostNodes) return false;
    const meta = metasOf(terms).at(-1);
    if (!meta) return !unifier.hasConstraints;
    if (heads === 0) return false;
    const mark = unifier.mark();
    for (const value of refinements(meta)) {
      if (++attempts > MOST_ATTEMPTS) break;
      if (value && unifier.unify(metaRoot(meta, meta.context.variables()), value) && fill(heads - 1, mostNodes))
        return true;
      unifier.undo(mark);
    }
    unifier.undo(mark);
    return false;
  };
  for (let heads = 1; heads <= MOST_HEADS * terms.length; heads++)
    if (fill(heads, heads * nodesPerHead)) return terms.map(normalise);
  return undefined;
}
