/** The table of a certificate's terms. Equal terms get one position, and ordinary definitions are expanded. */
import { Tag as Code } from '../../kernel/term.js';
import type { Binder, Constant } from '../../language/lf/constant.js';
import { unfold } from '../../language/lf/substitution.js';
import { bodyOf, type ConstantRoot, isIdentity, Tag, type Term } from '../../language/lf/term.js';
import { CodeTable } from './code-table.js';
import { codesIn } from './ledger.js';

export class TermTable {
  private readonly codes = new CodeTable();
  /** By the definition and the positions of its arguments, so that nested definitions are expanded once each. */
  private readonly expansions = new Map<Constant, Map<string, number>>();
  /** The positions of the variables without arguments, which are most of all subterms. */
  private readonly variables: (number | undefined)[] = [];
  private taken = 0;

  /** `numberOf` gives each constant a provisional number, which `finish` replaces. */
  constructor(private readonly numberOf: (constant: Constant) => number) {}

  /** `term` below `depth` binders of its own, in the context of the first `slots` slots. */
  add(term: Term, slots: number, depth = 0): number {
    switch (term.tag) {
      case Tag.Constant:
        if (term.head.value) return this.expansion(term, slots, depth);
        return this.node(Code.Constant, this.numberOf(term.head), term, slots, depth);
      case Tag.Bound:
        return this.node(Code.Bound, term.index, term, slots, depth);
      case Tag.Slot:
        return this.node(Code.Bound, depth + slots - 1 - term.index, term, slots, depth);
      case Tag.Lambda:
        return (
          this.contraction(term, slots, depth) ?? this.intern(Code.Lambda, this.add(term.args[0], slots, depth + 1))
        );
      case Tag.Pi:
        return this.intern(Code.Pi, this.add(term.args[0], slots, depth), this.add(term.args[1], slots, depth + 1));
      case Tag.Type:
        return this.intern(Code.Type);
      default:
        throw new Error('a unification variable is left in a declaration');
    }
  }

  /** `{binders} target`, where the binders before `first` stay free. */
  quantify(binders: readonly Binder[], target: Term, first = 0): number {
    let type = this.add(target, binders.length);
    for (let slot = binders.length - 1; slot >= first; slot--) {
      type = this.intern(Code.Pi, this.add(binders[slot].type, slot), type);
    }
    return type;
  }

  /** `[binders] body`, likewise. */
  abstract(binders: readonly Binder[], body: Term, first = 0): number {
    let term = this.add(body, binders.length);
    for (let slot = first; slot < binders.length; slot++) term = this.intern(Code.Lambda, term);
    return term;
  }

  constant(constant: Constant): number {
    return this.intern(Code.Constant, this.numberOf(constant));
  }

  variable(index: number): number {
    return (this.variables[index] ??= this.intern(Code.Bound, index));
  }

  /** The provisional numbers of the constants that the term at `position` mentions. */
  constantsIn(position: number): number[] {
    const reached = new Set([position]);
    const constants = new Set<number>();
    for (const next of reached) {
      const code = this.codes.at(next);
      if (code[0] === Code.Constant) constants.add(code[1]);
      for (const part of code.slice(code[0] >= Code.Constant ? 2 : 1)) reached.add(part);
    }
    return [...constants];
  }

  get size(): number {
    return this.codes.size;
  }

  /** The terms that are new since the last call, with final numbers: each as the length of its code, and then that. */
  take(finalNumbers: readonly number[]): Int32Array {
    const packed = this.codes.from(this.taken);
    this.taken = this.codes.size;
    for (let at = 0; at < packed.length; at += 1 + packed[at]) {
      if (packed[at + 1] === (Code.Constant as number)) packed[at + 2] = finalNumbers[packed[at + 2]];
    }
    return packed;
  }

  finish(finalNumbers: readonly number[]): number[][] {
    return codesIn(this.take(finalNumbers));
  }

  private node(code: Code, index: number, { args }: Term, slots: number, depth: number): number {
    if (code === Code.Bound && args.length === 0) return this.variable(index);
    const { codes } = this;
    codes.push(code);
    codes.push(index);
    for (let i = 0; i < args.length; i++) codes.push(this.add(args[i], slots, depth));
    return codes.intern(2 + args.length);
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
    const key = term.args.map((arg) => this.add(arg, slots, depth)).join();
    const known = this.expansions.get(term.head) ?? new Map<string, number>();
    this.expansions.set(term.head, known);
    let position = known.get(key);
    if (position === undefined) known.set(key, (position = this.add(unfold(term), slots, depth)));
    return position;
  }

  private intern(code: Code, first?: number, second?: number): number {
    const { codes } = this;
    codes.push(code);
    if (first === undefined) return codes.intern(1);
    codes.push(first);
    if (second === undefined) return codes.intern(2);
    codes.push(second);
    return codes.intern(3);
  }
}
