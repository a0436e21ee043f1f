/**
 * Which recursive calls Beluga accepts. It knows a term to be smaller only if a pattern has bound it to a variable, and
 * it compares contexts as they are written. So a pattern must lay out that variable's context as the call will.
 */
import type { Order } from '../../kernel/format.js';
import { sameHead } from '../../kernel/equality.js';
import { positionsOf } from '../../kernel/order.js';
import type { Statement } from '../../kernel/statement.js';
import { apply, bodyOf, familyOf, resolve, Tag, type Term } from '../../kernel/term.js';
import { asPattern } from '../../kernel/unify.js';
import { boundVariables, type Judgment, lowered } from './binders.js';
import { Inexpressible } from './inexpressible.js';
import type { Context } from './notation.js';
import { type Layout, type Meta, type Scope } from './scope.js';

/** The argument of a call, at an atomic type. The last `binders` variables of its context are its own. */
export interface Argument {
  readonly context: Context;
  readonly value: Term;
  readonly type: Term;
  readonly binders: number;
}

/** The parameters of a theorem's function that it descends on. What decreases simultaneously does so lexicographically. */
export function measureOf({ claim, modes, proof }: Statement): number[] {
  if (claim === 'unique') return [modes.length + modes.replaceAll('+', '').length];
  const order: Order = proof.by === 'cases' ? proof.measure : { tuple: 'lexicographic', parts: [] };
  return positionsOf(order).map((position) => modes.slice(0, position).replace(/[^+]/g, '').length);
}

/** For each loose index of `source`, the one that takes its place in `target`, if they differ in no other way. */
function renaming(source: Term, target: Term): Map<number, number> | undefined {
  const found = new Map<number, number>();
  const agree = (left: Term, right: Term, depth: number): boolean => {
    [left, right] = [resolve(left), resolve(right)];
    if (left.tag === Tag.Lambda || right.tag === Tag.Lambda) return agree(bodyOf(left), bodyOf(right), depth + 1);
    if (left.tag === Tag.Bound && left.index >= depth) {
      const [from, to] = [left.index - depth, right.index - depth];
      if (right.tag !== Tag.Bound || to < 0 || (found.get(from) ?? to) !== to) return false;
      found.set(from, to);
    } else if (!sameHead(left, right)) return false;
    return left.args.length === right.args.length && left.args.every((arg, at) => agree(arg, right.args[at], depth));
  };
  return agree(source, target, 0) ? found : undefined;
}

/** The layout that `meta` needs for Beluga to recognise it in `argument`, where `renamed` places its variables. */
function layoutFor(meta: Meta, renamed: Map<number, number>, { context, binders }: Argument): Layout | undefined {
  const { length } = meta.domains;
  const written = context.layout.flat();
  const places = meta.domains.map((_, at) => {
    const index = renamed.get(length - 1 - at);
    return index === undefined ? written[at] : context.types.length - 1 - index;
  });
  if (meta.isOpen !== context.isOpen || new Set(places).size < length) return undefined;
  const own = (place: number): number => places.indexOf(place);
  const isPrefix = length <= written.length && written.slice(0, length).every((place) => own(place) >= 0);
  const endsInBlock = (context.layout.at(-1)?.length ?? 0) > 1;
  if (isPrefix && length === written.length && !endsInBlock) return context.layout.map((group) => group.map(own));
  if (binders > 0) return undefined;
  if (isPrefix) return written.slice(0, length).map((place) => [own(place)]);
  const isInOneBlock = context.layout.length === 1 && places.every((place) => written.includes(place));
  return isInOneBlock ? written.filter((place) => own(place) >= 0).map((place) => [own(place)]) : undefined;
}

export class Descent {
  /** By serial number, the layouts that the calls so far need. */
  readonly layouts = new Map<number, Layout>();
  /** Whether a variable was written with another layout than it needs. */
  isStale = false;
  private readonly measure: readonly Judgment[];
  private readonly smaller: readonly Set<Meta>[];

  constructor(
    private readonly scope: Scope,
    measure: readonly Judgment[],
  ) {
    this.measure = measure.map(lowered);
    this.smaller = measure.map(() => new Set());
  }

  /** To be called after each pattern. */
  noteSubterms(): void {
    const visit = (term: Term, found: Set<Meta>, isProper: boolean): void => {
      if (!term.schematic) return;
      term = resolve(term);
      if (term.tag !== Tag.Variable)
        for (const arg of term.args) visit(arg, found, isProper || term.tag !== Tag.Lambda);
      else if (isProper && this.scope.has(term) && asPattern(term.args))
        this.scope.remember(found, this.scope.meta(term));
    };
    this.measure.forEach(({ value }, at) => visit(value, this.smaller[at], false));
  }

  /**
   * Beluga allows a call on a variable only once its type is that of the parameter, and a variable that has been split
   * is none. So this gives an index of `meta` to split before it, if the parameter has a constructor there.
   */
  indexToSplit(meta: Meta): Meta | undefined {
    const find = (wanted: Term, index: Term): Meta | undefined => {
      index = resolve(index);
      if (wanted.tag !== Tag.Constant) return undefined;
      if (index.tag === Tag.Variable) return index.args.length === 0 ? this.scope.meta(index) : undefined;
      return sameHead(wanted, index)
        ? wanted.args.map((arg, at) => find(arg, index.args[at])).find(Boolean)
        : undefined;
    };
    const position = this.smaller.findIndex((found) => found.has(meta));
    return position < 0 ? undefined : find(this.measure[position].type, meta.target);
  }

  /** Beluga would let any one part of a lexicographic order decrease. Here those before it must not grow.
   *  `disguised`: a part is a subterm, but in a context in which Beluga does not know it. */
  judge(measure: readonly Argument[]): 'smaller' | 'disguised' | 'unknown' {
    let verdict: 'disguised' | 'unknown' = 'unknown';
    for (const [at, argument] of measure.entries()) {
      let isSubterm = false;
      for (const meta of this.smaller[at] ?? []) {
        if (familyOf(meta.target) !== familyOf(argument.type)) continue;
        const renamed = renaming(apply(meta.head, boundVariables(meta.domains.length)), argument.value);
        const layout = renamed && layoutFor(meta, renamed, argument);
        isSubterm ||= renamed !== undefined;
        if (layout && this.claim(meta, layout)) return 'smaller';
      }
      if (isSubterm) verdict = 'disguised';
      else if (!this.measure[at] || !renaming(this.measure[at].value, argument.value)) break;
    }
    return verdict;
  }

  private claim({ serial, layout: present }: Meta, layout: Layout): boolean {
    const text = JSON.stringify(layout);
    if (JSON.stringify(this.layouts.get(serial) ?? layout) !== text) return false;
    this.layouts.set(serial, layout);
    this.isStale ||= JSON.stringify(present) !== text;
    return true;
  }
}

export function notSmaller(callee: string, verdict: 'disguised' | 'unknown', lemmas: readonly string[]): Inexpressible {
  if (verdict === 'disguised')
    return new Inexpressible(`it calls ${callee} on a subterm in a larger context, where Beluga does not recognise it`);
  if (lemmas.length > 0)
    return new Inexpressible(`its call of ${callee} descends through the %reduces of ${lemmas.join(', ')}`);
  return new Inexpressible(`it calls ${callee} on an instance of a subterm, or on one that no pattern binds`);
}
