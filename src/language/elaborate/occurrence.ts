import { Instance } from '../lf/instance.js';
import type { Context } from '../lf/context.js';
import { freshMeta } from '../lf/meta.js';
import { resolve, shift } from '../lf/substitution.js';
import { type MetaRoot, slotOf, Tag, type Term, variableOf } from '../lf/term.js';
import { isFlexible, type Unifier } from '../lf/unifier.js';

/**
 * One occurrence of a constant in a draft. An argument that becomes part of an unknown from further out is made where
 * that unknown was. Pruning would lead there too, but at a cost for every binder in between.
 */
export class Occurrence extends Instance {
  protected override equateWhole(pattern: Term, term: Term, unifier: Unifier): boolean {
    if (this.context.length > 0 && pattern.tag === Tag.Constant) {
      term = resolve(term);
      if (isFlexible(term) && this.isFromFurtherOut(term)) this.confine(pattern, term.head.context);
    }
    return super.equateWhole(pattern, term, unifier);
  }

  private isFromFurtherOut({ head, args }: MetaRoot): boolean {
    const { length } = this.context;
    return (
      args.length < length &&
      this.context.at(length - args.length) === head.context &&
      args.every((arg, level) => variableOf(arg) === length - 1 - level)
    );
  }

  /** Only under plain constants is a slot sure to stay in the value. */
  private confine(pattern: Term, outer: Context): void {
    const slot = slotOf(pattern);
    if (slot >= 0) {
      const type = this.values[slot] ? undefined : this.typeAt(slot);
      if (type?.loose === 0) this.values[slot] = shift(freshMeta(outer, type), this.context.length - outer.length);
    } else if (pattern.tag === Tag.Constant && pattern.head.flags === 0) {
      for (const arg of pattern.args) this.confine(arg, outer);
    }
  }
}
