/**
 * Replaces provisional constants by proper recursion constants. Each distinct occurrence in the unfolding becomes one,
 * as a function of just the variables that show in its own unfolding, since those will be restricted.
 */
import { Problem } from '../../language/diagnostics/problem.js';
import { type Binder, Constant, internalId, type Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandDefinitions } from '../../language/lf/expansion.js';
import { inverseOf, Inversion, narrowedMeta } from '../../language/lf/inversion.js';
import { observe } from '../../language/lf/recursion.js';
import { contextOf, openType } from '../../language/lf/scheme.js';
import { expandSlot, instantiate, substitute } from '../../language/lf/substitution.js';
import { bindsAround, constantRoot, Has, lambda, mapTerms, pi, Tag, TYPE, withArgs } from '../../language/lf/term.js';
import type { ConstantRoot, Term } from '../../language/lf/term.js';
import { signatureOfRoot } from '../../language/lf/typing.js';
import { components } from './components.js';
import { Keys } from './keys.js';
import { isUnused, unfoldOnce, UNUSED } from './provisional.js';

/** A constant to be. Its terms are sketches: they mention others through their `marker`s, with all of their variables. */
class Knot {
  readonly marker = new Constant(internalId(), { ...UNUSED, isProvisional: true });
  types: readonly Term[] = [];
  target: Term = TYPE;
  body: Term = TYPE;
  /** By position in the context. */
  readonly used = new Set<number>();
  readonly callers = new Set<Knot>();
  readonly callees = new Set<Knot>();
  declared: { readonly constant: Constant; readonly overSlots: (term: Term) => Term } | undefined = undefined;

  constructor(
    readonly context: Context,
    readonly root: ConstantRoot,
    readonly type: Term,
  ) {}
}

export interface Foldable {
  readonly term: Term;
  readonly type: Term;
}

export interface Folded {
  readonly binders: readonly Binder[];
  readonly terms: readonly Term[];
  /** The new recursion constants. One looks ahead only to those on a cycle with it. */
  readonly constants: readonly Constant[];
}

class Folding {
  private readonly keys = new Keys();
  private readonly byKey = new Map<string, Knot>();
  private readonly byMarker = new Map<unknown, Knot>();
  private readonly unexplored: Knot[] = [];
  private readonly sketches = new Map<Term, Term>();
  private readonly finished = new Map<Term, Term>();
  private readonly constants: Constant[] = [];

  constructor(private readonly declare: (scheme: Scheme) => Constant) {}

  fold(binders: readonly Binder[], parts: readonly Foldable[]): Folded {
    const context = contextOf(binders);
    const inContext = (term: Term): Term => instantiate(term, context.variables());
    const types = this.sketchTypes(context);
    const terms = parts.map(({ term, type }) => this.sketch(inContext(term), inContext(type), context));
    this.explore();
    this.findUsed();
    const starts = new Set<Knot>();
    for (const sketch of [...types, ...terms]) this.scan(sketch, 0, new Set(), starts);
    const knots = components(starts, ({ callees }) => callees).flat();
    for (const knot of knots) this.declarationOf(knot);
    for (const { declared, body } of knots) declared!.constant.recursion!.body = declared!.overSlots(this.finish(body));
    const slots = binders.map(({ type }, slot) => expandSlot(slot, type));
    return {
      binders: binders.map((binder, i) => ({ ...binder, type: substitute(this.finish(types[i]), slots.slice(0, i)) })),
      terms: terms.map((term) => substitute(this.finish(term), slots)),
      constants: this.constants,
    };
  }

  private sketchTypes(context: Context): Term[] {
    return context.entries().map(({ type, outer }) => this.sketch(type, TYPE, outer!));
  }

  private sketch(term: Term, type: Term, context: Context): Term {
    if ((term.flags & Has.Provisional) === 0) return term;
    const [first, second] = term.args;
    if (term.tag === Tag.Lambda)
      return lambda(term.head, this.sketch(first, type.args[1], context.extend(term.head, type.args[0])));
    if (term.tag === Tag.Pi)
      return pi(
        term.head,
        this.sketch(first, TYPE, context),
        this.sketch(second, TYPE, context.extend(term.head, first)),
      );
    const sketch = this.sketches.get(term) ?? this.sketchRoot(term, type, context);
    if (term.loose === 0) this.sketches.set(term, sketch);
    return sketch;
  }

  private sketchRoot(root: Term, type: Term, context: Context): Term {
    if (root.head === UNUSED)
      throw new Problem(
        'circular/unsupported',
        'the type of a circular term here needs a variable that is out of scope',
      );
    const isRecursive = root.tag === Tag.Constant && root.head.recursion;
    if (isRecursive && (root.head.flags & Has.Provisional || root.args.some(isUnused)))
      return this.call(root, type, context);
    const { argumentTypes } = signatureOfRoot(root, [], context);
    const args = root.args.map((arg, i) => this.sketch(arg, argumentTypes[i], context));
    return withArgs(root, args);
  }

  private call(root: ConstantRoot, type: Term, context: Context): Term {
    const needed = new Set<number>();
    const types = context.entries().map((entry) => entry.type);
    this.scanWithTypes([root, type], types, needed, new Set());
    const { head, args } = narrowedMeta(context, type, keeping(needed, context))!;
    const own = new Inversion(inverseOf(args)!).apply(root) as ConstantRoot;
    const key = `${this.keys.of(head.context.abstract(own))} ${this.keys.of(head.context.quantify(head.type))}`;
    let knot = this.byKey.get(key);
    if (!knot) {
      this.byKey.set(key, (knot = new Knot(head.context, own, head.type)));
      this.byMarker.set(knot.marker, knot);
      this.unexplored.push(knot);
    }
    return constantRoot(knot.marker, args);
  }

  private explore(): void {
    for (let knot = this.unexplored.pop(); knot; knot = this.unexplored.pop()) {
      const { context, root, type } = knot;
      knot.types = this.sketchTypes(context);
      knot.target = this.sketch(type, TYPE, context);
      knot.body = this.sketch(expandDefinitions(observe(unfoldOnce(root))), type, context);
    }
  }

  /** The least solution: a variable is used if it shows in the body or in a type, or is passed on to where it is used. */
  private findUsed(): void {
    const pending = new Set(this.byKey.values());
    for (const knot of pending) {
      pending.delete(knot);
      const { used, callees, callers, body, target, types } = knot;
      const { size } = used;
      this.scanWithTypes([body, target], types, used, callees);
      for (const callee of callees) callee.callers.add(knot);
      if (used.size > size) for (const caller of callers) pending.add(caller);
    }
  }

  /** Scans `terms`, which lie in a context with these `types`, and the types of the variables that it finds. */
  private scanWithTypes(terms: readonly Term[], types: readonly Term[], used: Set<number>, callees: Set<Knot>): void {
    for (const term of terms) this.scan(term, types.length, used, callees);
    for (let position = types.length - 1; position >= 0; position--)
      if (used.has(position)) this.scan(types[position], position, used, callees);
  }

  /** Collects the knots of `whole`, and the positions of its variables in a context of this `length`. */
  private scan(whole: Term, length: number, used: Set<number>, callees: Set<Knot>): void {
    const seen = new Set<Term>();
    const visit = (term: Term, depth: number): void => {
      if (term.loose <= depth && ((term.flags & Has.Provisional) === 0 || seen.has(term))) return;
      seen.add(term);
      if (term.tag === Tag.Bound && term.index >= depth) used.add(length - 1 - (term.index - depth));
      const knot = this.byMarker.get(term.head);
      if (knot) callees.add(knot);
      for (const [i, arg] of term.args.entries())
        if (!knot || knot.used.has(i)) visit(arg, depth + bindsAround(term, i));
    };
    visit(whole, 0);
  }

  private declarationOf(knot: Knot): NonNullable<Knot['declared']> {
    if (knot.declared) return knot.declared;
    const context = knot.context
      .entries()
      .reduce(
        (outer, { name, type }, i) => outer.extend(name, knot.used.has(i) ? this.finish(knot.types[i]) : type),
        Context.EMPTY,
      );
    const { head, args } = narrowedMeta(context, this.finish(knot.target), keeping(knot.used, context))!;
    const { binders, target, variables } = openType(head.context.quantify(head.type));
    const constant = this.declare({ binders, target });
    this.constants.push(constant);
    const overSlots = (term: Term): Term => substitute(new Inversion(inverseOf(args)!).apply(term)!, variables);
    return (knot.declared = { constant, overSlots });
  }

  private finish(sketch: Term): Term {
    if ((sketch.flags & Has.Provisional) === 0) return sketch;
    let term = this.finished.get(sketch);
    if (term) return term;
    const knot = this.byMarker.get(sketch.head);
    const args = knot
      ? sketch.args.filter((_, i) => knot.used.has(i))
      : mapTerms(sketch.args, (arg) => this.finish(arg));
    term = knot ? constantRoot(this.declarationOf(knot).constant, args) : withArgs(sketch, args);
    this.finished.set(sketch, term);
    return term;
  }
}

function keeping(positions: ReadonlySet<number>, { length }: Context): boolean[] {
  return Array.from({ length }, (_, position) => positions.has(position));
}

/** `parts` are over the slots of `binders`, and have no unknowns. `declare` adds a recursion constant with no body yet. */
export function fold(
  binders: readonly Binder[],
  parts: readonly Foldable[],
  declare: (scheme: Scheme) => Constant,
): Folded {
  const terms = parts.map(({ term }) => term);
  if ([...terms, ...binders.map(({ type }) => type)].some(({ flags }) => flags & Has.Provisional))
    return new Folding(declare).fold(binders, parts);
  return { binders, terms, constants: [] };
}
