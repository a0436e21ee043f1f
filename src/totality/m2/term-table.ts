/** The table of a certificate's terms. Equal terms get one position, and ordinary definitions are expanded. */
import { Tag as Code } from '../../kernel/term.js';
import type { Binder, Constant } from '../../language/lf/constant.js';
import { unfold } from '../../language/lf/substitution.js';
import { bindsAround, bodyOf, type ConstantRoot, isIdentity, Tag, type Term } from '../../language/lf/term.js';

const EMPTY = -1;

function hashOf(code: readonly number[]): number {
  let hash = 0;
  for (let i = 0; i < code.length; i++) {
    hash = Math.imul(hash ^ code[i], 0x9e3779b1) + 1;
    hash ^= hash >>> 15;
  }
  return hash;
}

function sameCode(left: readonly number[], right: readonly number[]): boolean {
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return true;
}

export class TermTable {
  private readonly codes: number[][] = [];
  /** Open addressing; at most half full. */
  private buckets = new Int32Array(1024).fill(EMPTY);
  /** By the definition and the positions of its arguments, so that nested definitions are expanded once each. */
  private readonly expansions = new Map<string, number>();

  /** `numberOf` gives each constant a provisional number, which `finish` replaces. */
  constructor(private readonly numberOf: (constant: Constant) => number) {}

  /** `term` below `depth` binders of its own, in the context of the first `slots` slots. */
  add(term: Term, slots: number, depth = 0): number {
    switch (term.tag) {
      case Tag.Constant:
        if (term.head.value) return this.expansion(term, slots, depth);
        return this.node([Code.Constant, this.numberOf(term.head)], term, slots, depth);
      case Tag.Bound:
        return this.node([Code.Bound, term.index], term, slots, depth);
      case Tag.Slot:
        return this.node([Code.Bound, depth + slots - 1 - term.index], term, slots, depth);
      case Tag.Lambda:
        return this.contraction(term, slots, depth) ?? this.node([Code.Lambda], term, slots, depth);
      case Tag.Pi:
        return this.node([Code.Pi], term, slots, depth);
      case Tag.Type:
        return this.intern([Code.Type]);
      default:
        throw new Error('a unification variable is left in a declaration');
    }
  }

  /** `{binders} target`, where the binders before `first` stay free. */
  quantify(binders: readonly Binder[], target: Term, first = 0): number {
    let type = this.add(target, binders.length);
    for (let slot = binders.length - 1; slot >= first; slot--) {
      type = this.intern([Code.Pi, this.add(binders[slot].type, slot), type]);
    }
    return type;
  }

  /** `[binders] body`, likewise. */
  abstract(binders: readonly Binder[], body: Term, first = 0): number {
    let term = this.add(body, binders.length);
    for (let slot = first; slot < binders.length; slot++) term = this.intern([Code.Lambda, term]);
    return term;
  }

  constant(constant: Constant): number {
    return this.intern([Code.Constant, this.numberOf(constant)]);
  }

  variable(index: number): number {
    return this.intern([Code.Bound, index]);
  }

  /** The provisional numbers of the constants that the term at `position` mentions. */
  constantsIn(position: number): number[] {
    const reached = new Set([position]);
    const constants = new Set<number>();
    for (const next of reached) {
      const code = this.codes[next];
      if (code[0] === Code.Constant) constants.add(code[1]);
      for (const part of code.slice(code[0] >= Code.Constant ? 2 : 1)) reached.add(part);
    }
    return [...constants];
  }

  finish(finalNumbers: readonly number[]): number[][] {
    for (const code of this.codes) if (code[0] === Code.Constant) code[1] = finalNumbers[code[1]];
    return this.codes;
  }

  private node(start: number[], term: Term, slots: number, depth: number): number {
    const { args } = term;
    if (args.length === 0) return this.intern(start);
    const code = new Array<number>(start.length + args.length);
    for (let i = 0; i < start.length; i++) code[i] = start[i];
    for (let i = 0; i < args.length; i++)
      code[start.length + i] = this.add(args[i], slots, depth + bindsAround(term, i));
    return this.intern(code);
  }

  /** The kernel compares up to eta, so `[x] [y] X x y` is stored as `X`. */
  private contraction(lambda: Term, slots: number, depth: number): number | undefined {
    const body = bodyOf(lambda);
    if (body.tag !== Tag.Slot && body.tag !== Tag.Bound) return undefined;
    let count = 0;
    for (let inner = lambda; inner !== body; inner = inner.args[0]) count++;
    if (body.args.length !== count || !isIdentity(body.args)) return undefined;
    if (body.tag === Tag.Slot) return this.variable(depth + slots - 1 - body.index);
    return body.index >= count ? this.variable(body.index - count) : undefined;
  }

  private expansion(term: ConstantRoot, slots: number, depth: number): number {
    const key = [term.head.id, ...term.args.map((arg) => this.add(arg, slots, depth))].join();
    let position = this.expansions.get(key);
    if (position === undefined) this.expansions.set(key, (position = this.add(unfold(term), slots, depth)));
    return position;
  }

  private intern(code: number[]): number {
    const bucket = this.bucketFor(code);
    if (this.buckets[bucket] !== EMPTY) return this.buckets[bucket];
    const position = (this.buckets[bucket] = this.codes.push(code) - 1);
    if (this.codes.length * 2 > this.buckets.length) {
      this.buckets = new Int32Array(this.buckets.length * 4).fill(EMPTY);
      this.codes.forEach((stored, at) => (this.buckets[this.bucketFor(stored)] = at));
    }
    return position;
  }

  private bucketFor(code: readonly number[]): number {
    const { buckets, codes } = this;
    const mask = buckets.length - 1;
    let bucket = hashOf(code) & mask;
    while (buckets[bucket] !== EMPTY && !sameCode(codes[buckets[bucket]], code)) bucket = (bucket + 1) & mask;
    return bucket;
  }
}
