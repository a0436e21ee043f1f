/**
 * Derived rules. Focusing on a type takes it apart down to atoms in one go, so each clause is one rule, and each type
 * that a premise assumes gets a label, which stands for it among the hypotheses of a sequent and has a rule of its own.
 */
import type { Binder, Constant, Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { equal } from '../../language/lf/equality.js';
import { openType } from '../../language/lf/scheme.js';
import { expandBound, expandSlot, instantiate } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, Has, Tag, targetOf, type Term } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import { type LabelSet, NO_LABELS } from './label-sets.js';
import { erase, marker, type TermBank } from './term-bank.js';

/** Its types mention no definition and no unknown. */
export interface ForwardRule extends Scheme {
  /** The binders that facts must prove, in the order to match them. The others are left to unification. */
  readonly premises: readonly number[];
  /** A natural number. The more that a derivation's rules add up to, the later its fact has its turn. */
  readonly size: number;
  /** The proof, from a value for each binder. */
  readonly build: (args: readonly Term[]) => Term;
}

/** Chooses the order in which the `premises` of a clause are matched. */
export type PremiseOrder = (premises: readonly number[], binders: readonly Binder[]) => readonly number[];

/** The binders that nothing mentions, in the order in which `<-` writes them. */
export function premisesOf(binders: readonly Binder[]): number[] {
  return [...binders.keys()].filter((slot) => binders[slot].unused).reverse();
}

export interface Label {
  readonly number: number;
  /** The label over its variables, which are the first slots of `clause`. */
  readonly atom: Term;
  readonly clause: Clause;
}

export interface Assumption {
  readonly label: Label;
  /** The label with its arguments. */
  readonly atom: Term;
}

/** Its terms are over the slots of its clause, and under the Πs of its type. */
export interface Premise {
  readonly clause: Clause;
  readonly stage: number;
  readonly slot: number;
  /** The Πs, erased. */
  readonly context: Context;
  readonly target: Term;
  readonly family: Constant;
  /** One for each Π, outermost first. */
  readonly assumptions: readonly Assumption[];
  /** The labels among them that have no variables. */
  readonly closed: LabelSet;
  /** Whether another type of the clause mentions its proof. */
  readonly isMentioned: boolean;
  /** The slots that this premise, the later ones and the target mention, and a head to hold their values. */
  readonly live: readonly number[];
  readonly head: Constant;
}

function slotsIn(terms: readonly Term[]): number[] {
  const slots = new Set<number>();
  for (const term of terms) forEachSlot(term, (slot) => slots.add(slot));
  return [...slots];
}

function isClosed({ atom }: Assumption): boolean {
  return atom.args.length === 0;
}

function erased({ type }: Pick<Binder, 'type'>): Binder {
  return { name: undefined, type: erase(type), unused: false, range: undefined };
}

export class Clause {
  readonly erased: readonly Binder[];
  /** Whether it mentions an operation of a constraint domain. */
  readonly isInterpreted: boolean;
  /** Set for the rule of a hypothesis. Its `build` is not used. */
  label: Label | undefined = undefined;
  private readonly compiled: Premise[] = [];
  private readonly order: readonly number[];
  private knownCases: readonly LabelSet[] | undefined = undefined;

  constructor(
    readonly rule: ForwardRule,
    private readonly labels: Labels,
  ) {
    this.erased = rule.binders.map(erased);
    this.isInterpreted = [rule.target, ...rule.binders.map(({ type }) => type)].some(({ flags }) => flags & Has.Theory);
    this.order = labels.order(rule.premises, rule.binders);
  }

  /** The premise to match when `stage` of them have been matched, if one is left. */
  premise(stage: number): Premise | undefined {
    return stage < this.order.length ? (this.compiled[stage] ??= this.compile(stage)) : undefined;
  }

  /**
   * The assumptions, if they have no variables, of each premise that has the clause's own target. Where one of these
   * sets holds already, the clause proves nothing that its premise does not.
   */
  get cases(): readonly LabelSet[] {
    return (this.knownCases ??= this.order
      .map((_, stage) => this.premise(stage)!)
      .filter(({ target, assumptions }) => equal(target, this.rule.target) && assumptions.every(isClosed))
      .map(({ closed }) => closed));
  }

  private compile(stage: number): Premise {
    const { binders, target } = this.rule;
    const slot = this.order[stage];
    const { type } = binders[slot];
    const assumptions = type.tag === Tag.Pi ? this.assumptionsOf(type) : [];
    const closed = new Set(assumptions.filter(isClosed).map(({ label }) => label.number));
    const isMentioned = slotsIn([target, ...binders.map((binder) => binder.type)]).includes(slot);
    return {
      clause: this,
      stage,
      slot,
      context: Context.EMPTY.extendWithPis(this.erased[slot].type),
      target: targetOf(type),
      family: familyOf(type),
      assumptions,
      closed: closed.size === 0 ? NO_LABELS : [...closed].sort((left, right) => left - right),
      isMentioned,
      live: slotsIn([target, ...this.order.slice(stage).map((later) => binders[later].type)]),
      head: marker('step'),
    };
  }

  private assumptionsOf(type: Term): Assumption[] {
    const base = this.erased.length;
    const { binders } = openType(type, this.erased);
    const bound = binders.map((binder, slot) =>
      slot < base ? undefined : expandBound(binders.length - 1 - slot, binder.type),
    );
    return binders.slice(base).map((binder) => {
      const { label, atom } = this.labels.assume(binder.type, binders);
      return { label, atom: instantiate(atom, bound) };
    });
  }
}

/** Types that differ only in the names of their variables share a label. */
export class Labels {
  private readonly byType = new Map<Term, Label>();

  constructor(
    private readonly bank: TermBank,
    readonly order: PremiseOrder,
  ) {}

  /** `type` is over the slots of `binders`. */
  assume(type: Term, binders: readonly Binder[]): Assumption {
    const free = slotsIn([type]);
    const variables = free.map((slot, position) => expandSlot(position, binders[slot].type));
    const renaming: Term[] = [];
    free.forEach((slot, position) => (renaming[slot] = variables[position]));
    const { term } = this.bank.share(instantiate(type, renaming));
    let label = this.byType.get(term);
    if (!label) {
      const outer = free.map((slot) => erased(binders[slot]));
      const scheme = openType(term, outer);
      const atom = constantRoot(marker('hypothesis', outer), variables);
      const clause = new Clause({ ...scheme, premises: premisesOf(scheme.binders), size: 0, build: () => atom }, this);
      clause.label = label = { number: this.byType.size, atom, clause };
      this.byType.set(term, label);
    }
    const args = free.map((slot) => expandSlot(slot, binders[slot].type));
    return { label, atom: constantRoot(label.atom.head as Constant, args) };
  }
}
