/** Finding some term of a type, by a search that is bounded by its steps. Slots are rigid. */
import type { Binder } from './constant.js';
import { Context } from './context.js';
import { equal } from './equality.js';
import { expandedType } from './expansion.js';
import { Instance } from './instance.js';
import { freshMeta, type Meta } from './meta.js';
import { substitute } from './substitution.js';
import { boundRoot, type ConstantRoot, constantRoot, familyOf, metaRoot, slotRoot, Tag, type Term } from './term.js';
import { metasOf, normalise, sizeUpTo } from './traversal.js';
import { Unifier } from './unifier.js';

const MOST_ATTEMPTS = 10_000;
/** What a head may add to the values, besides a copy of the wanted types. An index `F (F x)` doubles them each time. */
const NODES_PER_HEAD = 50;
const LARGEST_TYPES = 100_000;

/** A shallow term, or undefined if none was found. That does not show the type to be empty. */
export function inhabitant(type: Term): Term | undefined {
  return inhabit([freshMeta(Context.EMPTY, type)])?.[0];
}

/** `terms` with a value for each of their unknowns. The values may use the slots `inHand`. */
export function inhabit(terms: readonly Term[], inHand: ReadonlyMap<number, Binder> = new Map()): Term[] | undefined {
  return new Search(terms, inHand).run() ? terms.map(normalise) : undefined;
}

const wholeType = ({ context, type }: Meta): Term => context.quantify(type);

/** Iterative deepening on the depth of the values, so that width costs nothing. */
class Search {
  private readonly unifier = new Unifier();
  private readonly depths = new Map<Meta, number>();
  private readonly nodesPerHead: number;
  private attempts = 0;
  /** In the values as they stand. */
  private heads = 0;
  private greatestDepth = 0;
  private isCutOff = true;

  constructor(
    private readonly terms: readonly Term[],
    private readonly inHand: ReadonlyMap<number, Binder>,
  ) {
    const types = metasOf(terms).map(({ type }) => type);
    this.nodesPerHead = NODES_PER_HEAD + sizeUpTo(types, LARGEST_TYPES);
  }

  run(): boolean {
    for (; this.isCutOff && this.attempts <= MOST_ATTEMPTS; this.greatestDepth++) {
      this.isCutOff = false;
      if (this.fill(this.terms, 0, [])) return true;
    }
    return false;
  }

  /** Solves the unknowns of `terms`, of which the new ones lie at `depth`. The types `above` are being inhabited. */
  private fill(terms: readonly Term[], depth: number, above: readonly Term[]): boolean {
    const { unifier, depths, heads } = this;
    const mostNodes = (heads + this.terms.length) * this.nodesPerHead;
    if (sizeUpTo(terms, mostNodes) > mostNodes) return false;
    const metas = metasOf(terms);
    for (const meta of metas) if (!depths.has(meta)) depths.set(meta, depth);
    const tied = new Set(metasOf(metas.map(wholeType)));
    const mark = unifier.mark();
    let isSolved = !unifier.hasConstraints;
    for (const meta of metas.toReversed()) {
      const type = wholeType(meta);
      if (unifier.hasConstraints || tied.has(meta) || metasOf([type]).length > 0) {
        isSolved = this.refine(meta, terms, above);
        break;
      }
      // Nothing depends on its value, so the first will do, and it need not contain another of its type.
      const own = [metaRoot(meta, meta.context.variables())];
      isSolved = !above.some((other) => equal(other, type)) && this.refine(meta, own, [...above, type]);
      if (!isSolved) break;
    }
    if (isSolved) return true;
    unifier.undo(mark);
    this.heads = heads;
    return false;
  }

  /** Gives `meta` a head with which the other unknowns of `terms` can be solved too. */
  private refine(meta: Meta, terms: readonly Term[], above: readonly Term[]): boolean {
    const { unifier } = this;
    const depth = this.depths.get(meta)!;
    if (depth > this.greatestDepth) {
      this.isCutOff = true;
      return false;
    }
    const mark = unifier.mark();
    this.heads++;
    for (const value of this.refinements(meta)) {
      if (++this.attempts > MOST_ATTEMPTS) break;
      if (value && unifier.unify(metaRoot(meta, meta.context.variables()), value) && this.fill(terms, depth + 1, above))
        return true;
      unifier.undo(mark);
    }
    unifier.undo(mark);
    return false;
  }

  /** Each head of the right family, applied to new unknowns; or false if its type does not fit. */
  private *refinements(meta: Meta): Generator<Term | false> {
    const { context, type: wanted } = meta;
    const family = familyOf(wanted);
    for (let index = 0; index < context.length; index++)
      if (familyOf(context.at(index).type) === family)
        yield this.applied(meta, context.typeAt(index), (args) => boundRoot(index, args));
    // A solver that enumerates has literals to offer.
    if (family.solver?.enumerates) yield family.solver.solve(wanted as ConstantRoot, context, this.unifier, 0) ?? false;
    for (const constant of family.constructors) {
      const { binders, target } = expandedType(constant);
      const instance = new Instance(binders, context);
      yield instance.equate(target, wanted, this.unifier) && constantRoot(constant, instance.all());
    }
    for (const [slot, { type }] of this.inHand)
      if (familyOf(type) === family) yield this.applied(meta, type, (args) => slotRoot(slot, args));
  }

  private applied({ context, type: wanted }: Meta, type: Term, build: (args: Term[]) => Term): Term | false {
    const args: Term[] = [];
    while (type.tag === Tag.Pi) {
      args.push(freshMeta(context, type.args[0]));
      type = substitute(type.args[1], args.slice(-1));
    }
    return this.unifier.equate(type, wanted) && build(args);
  }
}
