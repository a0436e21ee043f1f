/** The theorems that a proof may appeal to, and their outputs as Skolem functions of their inputs. */
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import type { Binder, Constant } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import { closeType } from '../../language/lf/scheme.js';
import { expand, expandSlot, instantiate } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, type Term } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import { Variable } from './variable.js';
import { type Extension, extensionFor } from './worlds.js';

/** Stands for the output at `position` of a call. Its first arguments are the inputs. */
export class Skolem extends Variable {
  constructor(
    readonly lemma: Lemma,
    readonly position: number,
    type: Term,
  ) {
    super(lemma.theorem.family.name, type);
  }
}

export class Lemma {
  /** The position of each input among the family's arguments. */
  readonly positions: number[] = [];
  /** The inputs. Those that no type mentions are `unused`, and so are searched for rather than unified. */
  readonly inputs: Binder[] = [];
  readonly outputs: Skolem[] = [];

  constructor(readonly theorem: TotalityTheorem) {
    const { binders } = expandedType(theorem.family);
    const mentioned = new Set<number>();
    for (const { type } of binders) forEachSlot(type, (slot) => mentioned.add(slot));
    const values: Term[] = [];
    for (const [position, binder] of binders.entries()) {
      if (theorem.mode[position] !== '+') continue;
      values[position] = expandSlot(this.inputs.length, binder.type);
      this.positions.push(position);
      this.inputs.push({ ...binder, type: instantiate(binder.type, values), unused: !mentioned.has(position) });
    }
    const inputs = this.positions.map((position) => values[position]);
    for (const [position, { type }] of binders.entries()) {
      if (theorem.mode[position] === '+') continue;
      const skolem = new Skolem(this, position, closeType({ binders: this.inputs, target: instantiate(type, values) }));
      this.outputs.push(skolem);
      values[position] = expand(type, (args) => constantRoot(skolem, [...inputs, ...args]));
    }
  }
}

/** What the proof of one group of theorems may use. */
export class Library {
  readonly hypotheses: readonly Lemma[];
  /** The latest first, since those are the likeliest to have been written for this proof. */
  private readonly theorems: readonly TotalityTheorem[];
  private readonly byOutput = new Map<Constant, TotalityTheorem[]>();
  private readonly lemmas = new Map<TotalityTheorem, Lemma | undefined>();
  private readonly extensions = new Map<TotalityTheorem, Extension>();

  /** Unless the blocks `mayBeExtended`, a lemma that needs more entries in them is left out. */
  constructor(
    private readonly group: readonly TotalityTheorem[],
    private readonly facts: Facts,
    private readonly mayBeExtended: boolean,
  ) {
    this.hypotheses = group.map((theorem) => new Lemma(theorem));
    this.theorems = [...facts.totality.values()]
      .filter((theorem) => !group.includes(theorem) && !facts.established.has(theorem.family))
      .reverse();
    for (const theorem of this.theorems) {
      const outputs = expandedType(theorem.family).binders.filter((_, position) => theorem.mode[position] !== '+');
      for (const family of new Set(outputs.map(({ type }) => familyOf(type)))) {
        if (!this.byOutput.has(family)) this.byOutput.set(family, []);
        this.byOutput.get(family)!.push(theorem);
      }
    }
  }

  /** The lemmas with an output of `family`. */
  concluding(family: Constant): Lemma[] {
    return this.byOutput.get(family)?.flatMap((theorem) => this.usable(theorem) ?? []) ?? [];
  }

  /** The lemmas whose inputs are all of `families`. */
  taking(families: ReadonlySet<Constant>): Lemma[] {
    const isAtHand = ({ family, mode }: TotalityTheorem): boolean =>
      expandedType(family).binders.every(
        ({ type }, position) => mode[position] !== '+' || position < family.implicit || families.has(familyOf(type)),
      );
    return this.theorems.filter(isAtHand).flatMap((theorem) => this.usable(theorem) ?? []);
  }

  /** The entries that the blocks need if `theorem` is called. */
  extensionOf(theorem: TotalityTheorem): Extension {
    return this.extensions.get(theorem) ?? new Map();
  }

  private usable(theorem: TotalityTheorem): Lemma | undefined {
    if (!this.lemmas.has(theorem)) {
      const world = [...new Set(this.group.flatMap((member) => member.world))];
      const families = this.group.map(({ family }) => family);
      const extension = extensionFor(world, theorem, families, this.facts.subordination);
      const isUsable = extension !== undefined && (this.mayBeExtended || extension.size === 0);
      if (isUsable) this.extensions.set(theorem, extension);
      this.lemmas.set(theorem, isUsable ? new Lemma(theorem) : undefined);
    }
    return this.lemmas.get(theorem);
  }
}
