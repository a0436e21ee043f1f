/** Morphisms, and the translation of canonical terms along them. */
import { type Binder, Constant, type Scheme } from '../../language/lf/constant.js';
import { equal } from '../../language/lf/equality.js';
import { expand, expandSlot, instantiate, shift } from '../../language/lf/substitution.js';
import { boundRoot, constantRoot, familyOf, lambda, pi, pisOf, slotRoot } from '../../language/lf/term.js';
import { Tag, type Term, TYPE, withArgs } from '../../language/lf/term.js';
import type { Module } from './module.js';

/** What a constant becomes: another with as many binders, or a term over the slots of its binders. */
export type Image = Constant | Term;

/** A translation has the binders of its original, so its target is a function type if a family became one. */
export interface Valued extends Scheme {
  readonly value?: Term;
}

export function slotsOf(binders: readonly Binder[]): Term[] {
  return binders.map(({ type }, slot) => expandSlot(slot, type));
}

export function asTerm(image: Image): Term {
  return image instanceof Constant ? constantRoot(image, slotsOf(image.binders)) : image;
}

/**
 * The terms of one scheme. A variable whose type becomes a function type must be η-expanded, so the types that the
 * variables had are carried along. Only their Πs and families matter, so nothing is substituted in them.
 */
class Translation {
  private readonly closedTerms = new Map<Term, Term>();
  /** The innermost last. */
  private readonly boundTypes: Term[] = [];

  constructor(
    private readonly morphism: Morphism,
    private readonly slots: readonly Binder[],
  ) {}

  of(term: Term, type: Term = TYPE): Term {
    if (term.loose > 0 || term.args.length === 0) return this.rebuild(term, type);
    let translated = this.closedTerms.get(term);
    if (!translated) this.closedTerms.set(term, (translated = this.rebuild(term, type)));
    return translated;
  }

  private rebuild(term: Term, type: Term): Term {
    switch (term.tag) {
      case Tag.Pi:
        return pi(term.head, this.of(term.args[0]), this.under(term.args[0], term.args[1], TYPE));
      case Tag.Lambda:
        return lambda(term.head, this.under(type.args[0], term.args[0], type.args[1]));
      case Tag.Constant: {
        const args = term.args.map((arg, i) => this.of(arg, term.head.binders[i].type));
        const image = this.morphism.image(term.head);
        return image instanceof Constant ? constantRoot(image, args) : instantiate(image, args);
      }
      case Tag.Slot:
        return this.variable(term, this.slots[term.index].type);
      case Tag.Bound:
        return this.variable(term, this.boundTypes[this.boundTypes.length - 1 - term.index]);
      default:
        return term;
    }
  }

  private under(domain: Term, body: Term, type: Term): Term {
    this.boundTypes.push(domain);
    const translated = this.of(body, type);
    this.boundTypes.pop();
    return translated;
  }

  private variable(root: Term, type: Term): Term {
    const domains = pisOf(type);
    const args = root.args.map((arg, i) => this.of(arg, domains[i].args[0]));
    const result = this.morphism.image(familyOf(type));
    if (result instanceof Constant || result.tag !== Tag.Pi) return args.length > 0 ? withArgs(root, args) : root;
    return expand(result, (further) => {
      const all = [...args.map((arg) => shift(arg, further.length)), ...further];
      return root.tag === Tag.Slot ? slotRoot(root.index, all) : boundRoot(root.index + further.length, all);
    });
  }
}

/** Takes each constant that `domain` sees to a term of `codomain` that has its translated type. */
export abstract class Morphism {
  protected readonly images = new Map<Constant, Image>();

  constructor(
    readonly domain: Module,
    readonly codomain: Module,
  ) {}

  image(constant: Constant): Image {
    let image = this.images.get(constant);
    if (!image) this.images.set(constant, (image = this.findImage(constant)));
    return image;
  }

  translate({ binders, target, value }: Valued): Valued {
    const translation = new Translation(this, binders);
    return {
      binders: binders.map((binder) => ({ ...binder, type: translation.of(binder.type) })),
      target: translation.of(target),
      value: value && translation.of(value, target),
    };
  }

  typeOf({ binders, target }: Scheme): Scheme {
    return this.translate({ binders, target });
  }

  /** This one, and then `next`. */
  followedBy(next: Morphism): Morphism {
    return new Composition(this, next);
  }

  protected abstract findImage(constant: Constant): Image;
}

class Composition extends Morphism {
  constructor(
    private readonly first: Morphism,
    private readonly second: Morphism,
  ) {
    super(first.domain, second.codomain);
  }

  protected findImage(constant: Constant): Image {
    const { first, second } = this;
    const image = first.image(constant);
    if (image instanceof Constant) return second.image(image);
    return second.translate({ ...first.typeOf(constant), value: image }).value!;
  }
}

export function isSameScheme(left: Scheme, right: Scheme): boolean {
  return left.binders.every(({ type }, i) => equal(type, right.binders[i].type)) && equal(left.target, right.target);
}

/** The first constant of `module` to which the two give values that are not convertible. */
export function disagreement(left: Morphism, right: Morphism, module: Module): Constant | undefined {
  return module.constants.find(
    (constant) => !constant.value && !equal(asTerm(left.image(constant)), asTerm(right.image(constant))),
  );
}
