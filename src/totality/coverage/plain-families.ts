import type { Constant } from '../../language/lf/constant.js';
import { familyOf, pisOf, type Term } from '../../language/lf/term.js';

/** Tells the families that have no indices and are seen to have a term. No split of one can show a case empty. */
export class PlainFamilies {
  private readonly known = new Map<Constant, boolean>();

  /** It may overlook one of several families that are built from each other. */
  has(family: Constant): boolean {
    let isPlain = this.known.get(family);
    if (isPlain === undefined) {
      this.known.set(family, false);
      isPlain =
        family.binders.length === 0 &&
        family.constructors.some(({ binders }) => binders.every(({ type }) => this.hasTerm(type)));
      this.known.set(family, isPlain);
    }
    return isPlain;
  }

  private hasTerm(type: Term): boolean {
    const family = familyOf(type);
    const isAssumed = pisOf(type).some(({ args: [domain] }) => domain.head === family && domain.args.length === 0);
    return isAssumed || Boolean(family.primitive) || this.has(family);
  }
}
