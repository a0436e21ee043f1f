/**
 * Sorts dressed as type families, and conjuncts as their constructors, so that all that shows LF shows sorts too.
 * These stand-ins are in no signature, and nothing may be checked with them.
 */
import { type Binder, type Block, Constant } from '../../language/lf/constant.js';
import { Binding } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { expandSlot, headNormal } from '../../language/lf/substitution.js';
import { constantRoot, pi, Tag, type Term, TYPE } from '../../language/lf/term.js';
import type { Conjunct, DeclaredConjunct, Domains, Sort, SortFamily, Subsorting } from './sort.js';
import { sortOfJudgment } from './stated.js';
import { type Addition, SortStore } from './store.js';

const DISPLAYS = new WeakMap<Addition, SortDisplay>();
const UNNAMED: Binder = { name: undefined, type: TYPE, unused: true, range: undefined };

export class SortDisplay {
  /** In order of declaration. */
  readonly families: readonly Constant[];
  /** An operator on types, whose two sides have one shape. */
  readonly intersection = new Constant(0, { name: '^', implicit: 0, binders: [UNNAMED, UNNAMED], target: TYPE });
  private readonly standIns = new Map<SortFamily, Constant>();
  private readonly sorts = new Map<Constant, SortFamily>();
  private readonly originals = new Map<Constant, Constant>();
  private readonly blocks = new Map<Block, Block>();

  protected constructor(protected readonly store: SortStore) {
    this.intersection.fixity = { kind: 'infix', associativity: 'right', precedence: Binding.Arrow - 0.5 };
    this.families = store.families.map((sort) => this.declare(sort));
    for (const addition of store.additions) {
      if (addition.kind === 'conjunct') this.addConjunct(addition.conjunct);
      else if (addition.kind === 'subsorting') this.addSubsorting(addition.subsorting);
    }
  }

  /** The same one until the sorts change, so that its stand-ins can be compared. */
  static of(signature: Signature): SortDisplay {
    const store = SortStore.of(signature);
    const last = store.additions.at(-1)!;
    return DISPLAYS.get(last) ?? DISPLAYS.set(last, new SortDisplay(store)).get(last)!;
  }

  family(sort: SortFamily): Constant {
    return this.standIns.get(sort)!;
  }

  /** Undefined unless `family` is the judgment of a sort. */
  standInFor(family: Constant): Constant | undefined {
    const sort = sortOfJudgment(family);
    return sort && this.family(sort);
  }

  /** Undefined unless `family` is a stand-in. */
  sortOf(family: Constant): SortFamily | undefined {
    return this.sorts.get(family);
  }

  /** Of a stand-in's constructor: the constant that has the conjunct, or the stand-in of the subsort. */
  originalOf(constructor: Constant): Constant | undefined {
    return this.originals.get(constructor);
  }

  isIntersection({ head }: Term): boolean {
    return head === this.intersection;
  }

  /** Whether `type` says more than a type of the signature can. */
  isRefined(type: Term): boolean {
    if (type.tag === Tag.Pi) return this.isRefined(type.args[1]);
    return type.tag === Tag.Constant && (type.head === this.intersection || this.sorts.has(type.head));
  }

  /** The arguments of a stand-in, for each conjunct of its class. */
  classOf(family: Constant): Binder[][] | undefined {
    return this.sortOf(family)?.sortClass.map((conjunct) => this.binders(family.binders, conjunct));
  }

  binders(erased: readonly Binder[], { domains }: Domains): Binder[] {
    return erased.map((binder, slot) => ({ ...binder, type: this.type(binder.type, domains[slot]) }));
  }

  block(erased: Block): Block {
    if (!this.blocks.has(erased)) {
      const binders = this.binders(erased.binders, { domains: this.store.sortsOfBlock(erased) });
      this.blocks.set(erased, { ...erased, binders });
    }
    return this.blocks.get(erased)!;
  }

  /** `#` is shown as the type that it refines. */
  type(erased: Term, sort: Sort): Term {
    if (sort.length === 0) return erased;
    return sort
      .map((conjunct) => this.conjunctType(erased, conjunct))
      .reduceRight((right, left) => constantRoot(this.intersection, [left, right]));
  }

  private conjunctType(erased: Term, conjunct: Conjunct, position = 0): Term {
    if (erased.tag !== Tag.Pi) return constantRoot(this.family(conjunct.target), headNormal(erased).args);
    const [domain, body] = erased.args;
    return pi(
      erased.head,
      this.type(domain, conjunct.domains[position]),
      this.conjunctType(body, conjunct, position + 1),
    );
  }

  /** It comes right after the family that it refines. */
  private declare(sort: SortFamily): Constant {
    const { name, span, refines } = sort;
    const { implicit, binders, names } = refines;
    const id = refines.id + (sort.id + 1) / (this.store.families.length + 1);
    const family = new Constant(id, { name, implicit, binders, target: TYPE, span });
    family.names = names;
    this.standIns.set(sort, family);
    this.sorts.set(family, sort);
    return family;
  }

  private addConjunct(conjunct: DeclaredConjunct): void {
    const { constant, target: sort, span } = conjunct;
    const target = constantRoot(this.family(sort), this.indicesOf(constant));
    const description = { implicit: constant.implicit, binders: this.binders(constant.binders, conjunct), target };
    this.addConstructor(new Constant(constant.id, { ...description, name: this.nameOf(conjunct), span }), constant);
  }

  protected indicesOf({ target }: Constant): readonly Term[] {
    return headNormal(target).args;
  }

  protected nameOf(conjunct: DeclaredConjunct): string {
    const { constant, target } = conjunct;
    const alike = this.store.sortOf(constant).filter((other) => other.target === target);
    return `${constant.name}::${target.name}${alike.length > 1 ? `/${alike.indexOf(conjunct) + 1}` : ''}`;
  }

  private addSubsorting({ below, above, span }: Subsorting): void {
    const { binders: indices } = above.refines;
    const args = indices.map(({ type }, slot) => expandSlot(slot, type));
    const [premise, target] = [below, above].map((sort) => constantRoot(this.family(sort), args));
    const binders = [...indices, { ...UNNAMED, type: premise }];
    const description = { name: `${below.name}<:${above.name}`, implicit: indices.length, binders, target, span };
    this.addConstructor(new Constant(above.refines.id, description), this.family(below));
  }

  private addConstructor(constructor: Constant, original: Constant): void {
    constructor.family.constructors.push(constructor);
    this.originals.set(constructor, original);
  }
}
