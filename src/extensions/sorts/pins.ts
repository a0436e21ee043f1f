/**
 * Sorted theorems as pins see them: over stand-ins for the sorts, and not over their translation. So a pin says what the
 * source says, and outlives a change to the translator.
 */
import { Constant } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import { expandSlot } from '../../language/lf/substitution.js';
import { constantRoot, type Term, TYPE } from '../../language/lf/term.js';
import type { TotalityTheorem } from '../../totality/evidence.js';
import { SortDisplay } from './display.js';
import type { Conjunct, DeclaredConjunct, Sort, SortFamily } from './sort.js';
import { untranslated } from './stated.js';
import { SortStore } from './store.js';

function keyOf({ domains, target }: Conjunct): string {
  return JSON.stringify([target.name, ...domains.map((domain) => inOrder(domain).map(keyOf))]);
}

function inOrder(sort: Sort): Sort {
  return sort.toSorted((first, second) => (keyOf(first) < keyOf(second) ? -1 : 1));
}

export class PinnedSorts extends SortDisplay {
  /** For each result of `conjunctsOf`, the theorem without its sorts. */
  readonly erasures = new Map<TotalityTheorem, TotalityTheorem>();

  constructor(signature: Signature) {
    super(SortStore.of(signature));
    for (const sort of this.store.families) this.addClass(sort);
  }

  /** One theorem for each conjunct of the class. Undefined unless `translated` is about a sort. */
  conjunctsOf(translated: TotalityTheorem): TotalityTheorem[] | undefined {
    const erased = untranslated(translated);
    const standIn = this.standInFor(erased.family);
    if (!standIn) return undefined;
    const { id, name, implicit, span } = standIn;
    const world = erased.world.map((block) => this.block(block));
    return this.classOf(standIn)!.map((binders) => {
      const theorem = { ...erased, family: new Constant(id, { name, implicit, binders, target: TYPE, span }), world };
      this.erasures.set(theorem, erased);
      return theorem;
    });
  }

  override type(erased: Term, sort: Sort): Term {
    return super.type(erased, inOrder(sort));
  }

  /** With the constant itself, since its name may not tell it from one that it shadows. */
  protected override indicesOf(constant: Constant): readonly Term[] {
    return [...super.indicesOf(constant), constantRoot(constant)];
  }

  /** Without a number, so that the order of conjuncts does not matter. */
  protected override nameOf({ constant, target }: DeclaredConjunct): string {
    return `${constant.name}::${target.name}`;
  }

  /** A pin covers all constructors of a family. These make it cover the class, and the family that is refined. */
  private addClass(sort: SortFamily): void {
    const family = this.family(sort);
    const args = family.binders.map(({ type }, slot) => expandSlot(slot, type));
    const subject = { name: undefined, type: constantRoot(sort.refines, args), unused: true, range: undefined };
    for (const indices of this.classOf(family)!) {
      const description = { binders: [...indices, subject], target: constantRoot(family, args), implicit: 0 };
      const name = `${sort.name}<<${sort.refines.name}`;
      family.constructors.push(new Constant(family.id, { ...description, name, span: sort.span }));
    }
  }
}
