import type { Binder, Constant } from '../../language/lf/constant.js';
import type { Context } from '../../language/lf/context.js';
import { Instance } from '../../language/lf/instance.js';
import { shift } from '../../language/lf/substitution.js';
import type { Term } from '../../language/lf/term.js';
import type { Rule } from './rule.js';

/**
 * The values of the slots of one use of a rule, or of one premise under its assumptions. The slots below `base`
 * belong to `outer`, and are moved into this context when first needed. After the target is unified, a slot only
 * ever gets a new unknown, so backtracking need not restore a frame.
 */
export class Frame extends Instance {
  constructor(
    binders: readonly Binder[],
    context: Context,
    private readonly outer: Frame | undefined,
    private readonly base: number,
  ) {
    super(binders, context);
  }

  override at(slot: number): Term {
    if (slot >= this.base) return super.at(slot);
    let owner = this.outer!;
    while (slot < owner.base) owner = owner.outer!;
    return (this.values[slot] ??= shift(owner.at(slot), this.context.length - owner.context.length));
  }
}

/** The hypotheses in scope, latest first. */
export class Hypothesis {
  /** One bit for the family of each hypothesis from here on. Several families share a bit. */
  private readonly families: number;

  /** `frame` is in the context just outside the hypothesis. */
  constructor(
    readonly rule: Rule,
    readonly frame: Frame,
    readonly earlier: Hypothesis | undefined,
  ) {
    this.families = (earlier?.families ?? 0) | (1 << (rule.family.id % 30));
  }

  /** Its de Bruijn index. Assumes that hypotheses are bound in the context. */
  indexIn(context: Context): number {
    return context.length - 1 - this.frame.context.length;
  }

  /** The first from `start` on that concludes in `family`. */
  static find(start: Hypothesis | undefined, family: Constant): Hypothesis | undefined {
    for (let next = start; next && next.families & (1 << (family.id % 30)); next = next.earlier) {
      if (next.rule.family === family) return next;
    }
    return undefined;
  }
}
