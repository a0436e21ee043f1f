/** Finding some term of a type, by a small search. Slots are rigid, and are never used as heads. */
import { Context } from './context.js';
import { expandedType } from './expansion.js';
import { Instance } from './instance.js';
import { freshMeta, type Meta } from './meta.js';
import { boundRoot, constantRoot, familyOf, metaRoot, type Term } from './term.js';
import { metasOf, normalise } from './traversal.js';
import { Unifier } from './unifier.js';

const MOST_HEADS = 6;
const MOST_ATTEMPTS = 10_000;

/** A term with few heads, or undefined if none was found. That does not show the type to be empty. */
export function inhabitant(type: Term): Term | undefined {
  const unifier = new Unifier();
  const term = freshMeta(Context.EMPTY, type);
  let attempts = 0;

  const refinements = function* ({ context, type: wanted }: Meta): Generator<Term | false> {
    for (let index = 0; index < context.length; index++) {
      const local = context.typeAt(index);
      yield local.head === wanted.head && unifier.equate(local, wanted) && boundRoot(index);
    }
    for (const constant of familyOf(wanted).constructors) {
      const { binders, target } = expandedType(constant);
      const instance = new Instance(binders, context);
      yield instance.equate(target, wanted, unifier) && constantRoot(constant, instance.all());
    }
  };
  const fill = (heads: number): boolean => {
    const meta = metasOf([term]).at(-1);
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
  for (let heads = 1; heads <= MOST_HEADS; heads++) if (fill(heads)) return normalise(term);
  return undefined;
}
