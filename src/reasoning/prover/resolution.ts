/** One step of backward search: applies a rule, and gets its premises from the table. */
import { sameSimpleType } from '../../totality/termination/subterm.js';
import type { Binder } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Instance } from '../../language/lf/instance.js';
import { closedTermOf, freshMeta, type Meta } from '../../language/lf/meta.js';
import { strengthenedMeta } from '../../language/lf/strengthening.js';
import { resolve, substitute } from '../../language/lf/substitution.js';
import { bindsAround, bodyOf, familyOf, Has, pisOf, Tag, targetOf, type Term, TYPE } from '../../language/lf/term.js';
import { Unifier } from '../../language/lf/unifier.js';
import type { Directions } from './directions.js';
import type { Subterm } from './induction.js';
import { type Lemma, Skolem } from './lemmas.js';
import type { Rule } from './rules.js';
import type { Table } from './table.js';

/** The largest term that is tried for an unknown that unification leaves open. */
const LARGEST_FILLER = 2;
/** What it adds to the vagueness of a subgoal that its rules do not compute its unknowns. */
const AGAINST_DIRECTION = 0.1;

export function isUnknown(term: Term): boolean {
  return resolve(bodyOf(term)).tag === Tag.Meta;
}

/** Of the arguments of `type` and of its hypotheses, the share that are wholly unknown; -1 if it has no unknown. */
export function vagueness(type: Term, directions: Directions): number {
  if (!hasUnknown(type)) return -1;
  const args = [...pisOf(type).map((pi) => pi.args[0]), type].flatMap((part) => targetOf(part).args);
  const share = args.filter(isUnknown).length / (args.length || 1);
  // Only hypotheses can prove a family that has no constructors, and they are few.
  if (familyOf(type).constructors.length === 0) return share / 8;
  return share + 1 / 8 + (isAgainstDirection(type, directions) ? AGAINST_DIRECTION : 0);
}

function isAgainstDirection(type: Term, directions: Directions): boolean {
  const known = targetOf(type).args.map((arg) => !isUnknown(arg));
  return !directions.determines(familyOf(type), known);
}

function hasUnknown(term: Term): boolean {
  if ((term.flags & Has.Meta) === 0) return false;
  term = resolve(term);
  return term.tag === Tag.Meta || term.args.some(hasUnknown);
}

/** Whether a variable of the context that passes `test` occurs, outside the arguments of unknowns. */
function mentionsLocal(term: Term, test: (index: number) => boolean, depth = 0): boolean {
  if (term.loose <= depth) return false;
  term = resolve(term);
  if (term.tag === Tag.Meta) return false;
  if (term.tag === Tag.Bound && term.index >= depth && test(term.index - depth)) return true;
  return term.args.some((arg, i) => mentionsLocal(arg, test, depth + bindsAround(term, i)));
}

class RuleInstance extends Instance {
  constructor(
    binders: readonly Binder[],
    context: Context,
    private readonly resolution: Resolution,
  ) {
    super(binders, context);
  }

  protected override create(_slot: number, type: Term): Term {
    return this.resolution.unknown(this.context, type);
  }
}

/** Each `then` returns true to stop the search. Until one does, all that was solved is undone on the way back. */
export class Resolution {
  readonly unifier = new Unifier();
  /** Whether a larger size could have given more. */
  isCutOff = false;

  constructor(
    private readonly table: Table,
    private readonly context: Context,
  ) {}

  /** Shows `then` each proof of exactly `size` that starts with `rule`. Without a `target`, its conclusion is free. */
  resolve(
    rule: Rule,
    target: Term | undefined,
    size: number,
    then: (proof: Term) => boolean,
  ): 'clash' | 'stopped' | 'done' {
    if (rule.size > size) this.isCutOff = true;
    if (rule.size > size || (rule.size < size && rule.premises.length === 0)) return 'done';
    const { unifier, table } = this;
    table.budget.spend();
    const mark = unifier.mark();
    const instance = new RuleInstance(rule.binders, this.context, this);
    if (target && !(instance.equate(rule.target, target, unifier) && unifier.wake())) {
      unifier.undo(mark);
      return 'clash';
    }
    for (let slot = 0; slot < rule.binders.length; slot++) if (!rule.premises.includes(slot)) instance.at(slot);
    const { lemma, descent } = rule;
    const conclude = (): boolean =>
      (!lemma || this.mayCall(lemma, instance)) && then(rule.build(instance.all().slice()));
    const measured = [...(descent ?? [])].map(([position, terms]) => ({
      slot: lemma!.positions.indexOf(position),
      terms,
    }));
    const descend = (i: number): boolean => {
      if (i === measured.length) return this.prove(rule, instance, rule.premises, size - rule.size, conclude);
      const { slot, terms } = measured[i];
      const type = instance.typeAt(slot);
      return terms.some((subterm) =>
        this.place(subterm, type, target !== undefined, (term) =>
          this.assign(instance, slot, term, () => descend(i + 1)),
        ),
      );
    };
    if (descend(0)) return 'stopped';
    unifier.undo(mark);
    return 'done';
  }

  /** Tries small terms for an unknown that nothing determines. They add nothing to the size. */
  inhabit(meta: Meta, then: () => boolean): boolean {
    const { table, unifier, isCutOff } = this;
    const mark = unifier.mark();
    const type = meta.context.quantify(meta.type);
    const stopped = table.solve(type, Context.EMPTY, [0, LARGEST_FILLER], this, (term) => {
      // Calls whose own inputs are unknown could be nested without end, each doubling the term.
      const isOpenCall = bodyOf(term).head instanceof Skolem && hasUnknown(term);
      return !isOpenCall && unifier.unify(closedTermOf(meta), term) && then();
    });
    unifier.undo(mark);
    this.isCutOff = isCutOff;
    return stopped;
  }

  /** A new unknown, which depends only on the part of its context that is subordinate to it. */
  unknown(outer: Context, type: Term): Term {
    return outer.length === 0
      ? freshMeta(outer, type)
      : strengthenedMeta(outer, type, this.table.subordination, this.unifier);
  }

  /** Proves the `premises` that have no value yet, with proofs whose sizes add up to `size`. The most definite goes first. */
  private prove(
    rule: Rule,
    instance: Instance,
    premises: readonly number[],
    size: number,
    then: () => boolean,
  ): boolean {
    const open = premises.filter((slot) => !instance.values[slot] || isUnknown(instance.values[slot]));
    if (open.length === 0) return size === 0 && then();
    const types = open.map((slot) => instance.typeAt(slot));
    const scores = open.length > 1 ? types.map((type) => vagueness(type, this.table.directions)) : [0];
    const first = scores.indexOf(Math.min(...scores));
    const rest = open.toSpliced(first, 1);
    const visit = (proof: Term, used: number): boolean =>
      this.assign(instance, open[first], proof, () => this.prove(rule, instance, rest, size - used, then));
    const isGuess = rule.lemma !== undefined && isAgainstDirection(types[first], this.table.directions);
    return this.table.solve(types[first], this.context, [rest.length > 0 ? 0 : size, size], this, visit, isGuess);
  }

  /** The caller undoes what unification does. */
  private assign({ values }: Instance, slot: number, term: Term, then: () => boolean): boolean {
    const earlier = values[slot];
    if (earlier) return this.unifier.unify(earlier, term) && then();
    values[slot] = term;
    const stopped = then();
    values[slot] = undefined;
    return stopped;
  }

  /** Shows `then` each way to make a term of `type` from `subterm`, by choosing terms for the binders around it. */
  private place(subterm: Subterm, type: Term, hasTarget: boolean, then: (term: Term) => boolean): boolean {
    const { unifier } = this;
    const inner = this.context.extendWithPis(type);
    const binders = subterm.context.entries();
    const attempt = (left: Term, right: Term, next: () => boolean): boolean => {
      this.table.budget.spend();
      const mark = unifier.mark();
      if (unifier.unify(left, right) && next()) return true;
      unifier.undo(mark);
      return false;
    };
    const choose = (args: readonly Term[]): boolean => {
      if (args.length === binders.length) {
        const finish = (): boolean => then(inner.abstract(substitute(subterm.term, args), this.context.length));
        return attempt(substitute(subterm.type, args), targetOf(type), finish);
      }
      const role = subterm.binders[args.length];
      if (role === 'unused') return choose([...args, TYPE]);
      const wanted = substitute(binders[args.length].type, args);
      const asUnknown = (): boolean => role === 'anything' && choose([...args, this.unknown(inner, wanted)]);
      // A conclusion will say what the unknown is to be. Without one, the parameters are the likeliest.
      if (role === 'anything' && hasTarget) return asUnknown();
      const asParameter = inner.variables().some((variable, level) => {
        const actual = inner.typeAt(inner.length - 1 - level);
        if (args.includes(variable) || familyOf(actual) !== familyOf(wanted) || !sameSimpleType(actual, wanted))
          return false;
        return attempt(actual, wanted, () => choose([...args, variable]));
      });
      return asParameter || asUnknown();
    };
    return choose([]);
  }

  /** A quick test: the inputs mention no hypothesis of a family that the lemma's world lacks. */
  private mayCall({ inputs, theorem }: Lemma, { values }: Instance): boolean {
    if (this.context.length === 0) return true;
    const isForeign = (index: number): boolean => {
      const family = familyOf(this.context.at(index).type);
      return !theorem.world.some(({ binders, some }) =>
        binders.some(({ type }, i) => i >= some && familyOf(type) === family),
      );
    };
    return !inputs.some((_, slot) => mentionsLocal(values[slot]!, isForeign));
  }
}
