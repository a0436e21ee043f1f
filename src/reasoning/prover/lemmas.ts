/** The theorems that a proof may appeal to, and their outputs as Skolem functions of their inputs. */
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import type { Binder, Constant } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import { synonymOf } from '../../language/lf/printer.js';
import { closeType } from '../../language/lf/scheme.js';
import { expand, expandSlot, instantiate } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, slotOf, type Term } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import { Directions } from './directions.js';
import { chancesOfUse } from './relevance.js';
import { headVariable, Variable } from './variable.js';
import { type Extension, extensionFor } from './worlds.js';

/** A lemma counts for more than a constructor, since far more of them apply. */
const LEAST_SIZE = 2;
/** It counts for one more for each of these that its chance of use is below. */
const CHANCES_BY_SIZE = [0.015, 0.002];
/** So many of the likeliest lemmas are given at least this chance, since a short list costs little. */
const SHORT_LIST = 12;
const SHORT_LIST_CHANCE = 0.02;
/** How many lemmas that need no derivation are tried for one family. */
const MOST_FUNCTIONS = 1;

/** Whether its terms are derivations, as those of an indexed or an empty family are, rather than data. */
export function isJudgement(family: Constant): boolean {
  return family.binders.length > 0 || (family.constructors.length === 0 && !family.primitive && !family.isOpaque);
}

function isPremise({ type, unused }: Binder): boolean {
  return isJudgement(familyOf(type)) && (unused || familyOf(type).binders.length > 0);
}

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
  /** The inputs that are derivations. */
  readonly premises: readonly number[];
  readonly outputs: Skolem[] = [];
  /** What a call adds to the size of a proof. */
  readonly size: number;
  /** How unlikely a call is, in bits. */
  readonly surprise: number;

  /** `chance` is that of the proof's calling it. */
  constructor(
    readonly theorem: TotalityTheorem,
    chance = 1,
  ) {
    this.size = LEAST_SIZE + CHANCES_BY_SIZE.filter((least) => chance < least).length;
    this.surprise = Math.max(1, -Math.log2(chance));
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
    this.premises = [...this.inputs.keys()].filter((slot) => isPremise(this.inputs[slot]));
    const inputs = this.positions.map((position) => values[position]);
    for (const [position, { type }] of binders.entries()) {
      if (theorem.mode[position] === '+') continue;
      const skolem = new Skolem(this, position, closeType({ binders: this.inputs, target: instantiate(type, values) }));
      this.outputs.push(skolem);
      values[position] = expand(type, (args) => constantRoot(skolem, [...inputs, ...args]));
    }
  }
}

/** A premise of a lemma. */
export interface Use {
  readonly lemma: Lemma;
  readonly slot: number;
}

function givesDerivation({ outputs }: Lemma): boolean {
  return outputs.some(({ family }) => isJudgement(family));
}

/** What the proof of one group of theorems may use. */
export class Library {
  readonly hypotheses: readonly Lemma[];
  readonly directions = new Directions();
  /** The likeliest first. */
  private readonly theorems: readonly TotalityTheorem[];
  private readonly byInput = new Map<Constant, TotalityTheorem[]>();
  private readonly byOutput = new Map<Constant, TotalityTheorem[]>();
  private readonly lemmas = new Map<TotalityTheorem, Lemma | undefined>();
  private readonly chances = new Map<TotalityTheorem, number>();
  private readonly uses = new Map<Constant, Use[]>();
  private readonly functions = new Map<Constant, Skolem[]>();
  private premiseless: Lemma[] | undefined = undefined;
  private readonly extensions = new Map<TotalityTheorem, Extension>();

  /** Unless the blocks `mayBeExtended`, a lemma is left out if it needs more entries in them, or has lost its name. */
  constructor(
    private readonly group: readonly TotalityTheorem[],
    private readonly facts: Facts,
    private readonly mayBeExtended: boolean,
  ) {
    this.hypotheses = group.map((theorem) => new Lemma(theorem));
    const earlier = [...facts.totality.values()].filter((theorem) => !group.includes(theorem)).reverse();
    const byMember = group.map((member) => chancesOfUse(member, earlier, facts.subordination));
    earlier.forEach((theorem, i) => this.chances.set(theorem, Math.max(...byMember.map((chances) => chances[i]))));
    const canBeNamed = ({ family }: TotalityTheorem): boolean =>
      mayBeExtended || !facts.signature.isShadowed(family) || synonymOf(family, facts.signature) !== undefined;
    this.theorems = earlier
      .filter(
        (theorem) =>
          !facts.established.has(theorem.family) && facts.signature.isVisible(theorem.family) && canBeNamed(theorem),
      )
      .sort((left, right) => this.chances.get(right)! - this.chances.get(left)!);
    for (const theorem of this.theorems.slice(0, SHORT_LIST))
      this.chances.set(theorem, Math.max(SHORT_LIST_CHANCE, this.chances.get(theorem)!));
    for (const theorem of this.theorems) {
      for (const [position, { type }] of expandedType(theorem.family).binders.entries()) {
        const [index, family] = [theorem.mode[position] === '+' ? this.byInput : this.byOutput, familyOf(type)];
        if (!index.has(family)) index.set(family, []);
        if (index.get(family)!.at(-1) !== theorem) index.get(family)!.push(theorem);
      }
    }
  }

  get hasLemmas(): boolean {
    return this.theorems.length > 0;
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

  /** The premises of `family`, in the induction hypotheses and in the lemmas that give a derivation. */
  usesOf(family: Constant): readonly Use[] {
    if (!this.uses.has(family)) {
      const lemmas = this.byInput.get(family)?.flatMap((theorem) => this.usable(theorem) ?? []) ?? [];
      const uses = [...this.hypotheses, ...lemmas]
        .filter(givesDerivation)
        .flatMap((lemma) =>
          lemma.premises
            .filter((slot) => familyOf(lemma.inputs[slot].type) === family)
            .map((slot) => ({ lemma, slot })),
        );
      this.uses.set(family, uses);
    }
    return this.uses.get(family)!;
  }

  /** The lemmas that give a derivation and need none, as those do that say that a relation is a total function. */
  get withoutPremises(): readonly Lemma[] {
    const needsNone = ({ family, mode }: TotalityTheorem): boolean =>
      expandedType(family).binders.every((binder, position) => mode[position] !== '+' || !isPremise(binder));
    return (this.premiseless ??= this.theorems
      .filter(needsNone)
      .flatMap((theorem) => this.usable(theorem) ?? [])
      .filter(givesDerivation));
  }

  /** Of those, the likeliest that give a derivation of `family` for any inputs, with the other arguments that go with it. */
  functionsInto(family: Constant): readonly Skolem[] {
    if (!this.functions.has(family)) {
      const isGeneral = ({ target }: Skolem): boolean =>
        target.args.every((arg) => slotOf(arg) >= 0 || headVariable(arg) !== undefined) &&
        new Set(target.args).size === target.args.length;
      const all = this.withoutPremises.flatMap(({ outputs }) => outputs.filter((output) => output.family === family));
      this.functions.set(family, all.filter(isGeneral).slice(0, MOST_FUNCTIONS));
    }
    return this.functions.get(family)!;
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
      this.lemmas.set(theorem, isUsable ? new Lemma(theorem, this.chances.get(theorem)) : undefined);
    }
    return this.lemmas.get(theorem);
  }
}
