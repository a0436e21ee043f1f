/** A clause with an undetermined variable is replaced by an instance of it that is free of the fault, if there is one. */
import type { Binder } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { inhabit } from '../../language/lf/inhabitation.js';
import { Instance } from '../../language/lf/instance.js';
import { narrowedMeta } from '../../language/lf/inversion.js';
import { freshMeta } from '../../language/lf/meta.js';
import { expandSlot, instantiate, mentionsBound } from '../../language/lf/substitution.js';
import { bodyOf, type ConstantRoot, type MetaRoot, targetOf, type Term } from '../../language/lf/term.js';
import { findSlot, forEachSlot } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';
import { Clause, type Premise } from '../clause.js';
import type { Facts } from '../facts.js';
import { argumentsIn } from '../modes/specification.js';
import { longestFit, relevant, restrict } from '../worlds/fit.js';
import { execute, type Execution, firstFault, type Undetermined } from './determinacy.js';

/** An instance of a clause whose unknowns keep the names and places of its variables. A block's slots stay. */
class Specialisation extends Instance {
  readonly unifier = new Unifier();

  /** `chosen` has values, over the clause's slots, for some of its variables. They must not be circular. */
  constructor(
    private readonly clause: Clause,
    private readonly chosen: ReadonlyMap<number, Term> = new Map(),
  ) {
    super(clause.binders, Context.EMPTY);
  }

  toClause(): Clause {
    const { origin, head, witness, premises, own, parameters } = this.clause;
    const generalisation = new Generalisation();
    const binders: Binder[] = generalisation.binders;
    binders.push(...this.binders.slice(0, own));
    const closed = this.all().map(generalisation.close);
    for (const { slot } of premises) {
      const { index } = bodyOf(closed[slot]);
      binders[index] = { ...binders[index], unused: true, range: this.binders[slot].range };
    }
    const close = (term: Term): Term => generalisation.close(this.apply(term));
    const specialised = origin.kind === 'local' ? origin : { ...origin, witness: close(witness) };
    return new Clause(specialised, binders, close(head) as ConstantRoot, own, parameters);
  }

  protected override create(slot: number, type: Term): Term {
    if (slot < this.clause.own) return expandSlot(slot, type);
    const value = this.chosen.get(slot);
    if (value) return this.apply(value);
    const term = freshMeta(this.context, type);
    (bodyOf(term) as MetaRoot).head.name = this.binders[slot].name;
    return term;
  }
}

/** `slot`, and the slots without a value that types tie to it, in order. They must be chosen together. */
function tiedTo(slot: number, { binders }: Clause, { isKnown }: Execution): number[] {
  const tied = new Set([slot]);
  for (const member of tied) {
    forEachSlot(binders[member].type, (other) => isKnown(other) || tied.add(other));
    for (let other = member + 1; other < binders.length; other++)
      if (!isKnown(other) && findSlot(binders[other].type, (inner) => inner === member) >= 0) tied.add(other);
  }
  return [...tied].sort((a, b) => a - b);
}

/** The binders of a block that its clause can see: the entries that matter to the family, and what they mention. */
function visibleInBlock({ origin, family, binders }: Clause, { subordination }: Facts): Set<number> {
  const slots = new Set(origin.kind === 'block' ? restrict(origin.block, family, subordination).slots : []);
  for (const slot of slots) forEachSlot(binders[slot].type, (other) => slots.add(other));
  return slots;
}

/** The slots that have values by the time of the fault, as have all that their types mention. */
function inHand({ met }: Undetermined, clause: Clause, facts: Facts): Map<number, Binder> {
  const { binders, own } = clause;
  const slots = new Map<number, Binder>();
  for (const slot of [...visibleInBlock(clause, facts), ...met].sort((a, b) => a - b))
    if (findSlot(binders[slot].type, (other) => other >= own && !slots.has(other)) < 0) slots.set(slot, binders[slot]);
  return slots;
}

function withSomeValues(clause: Clause, fault: Undetermined, execution: Execution, facts: Facts): Clause | undefined {
  const slots = tiedTo(fault.slot, clause, execution);
  const unknowns: Term[] = [];
  for (const slot of slots) unknowns[slot] = freshMeta(Context.EMPTY, instantiate(clause.binders[slot].type, unknowns));
  const given = inHand(fault, clause, facts);
  const values = inhabit(
    slots.map((slot) => unknowns[slot]),
    given,
  );
  const isCircular = (value: Term, i: number): boolean =>
    findSlot(value, (other) => other > slots[i] && !given.has(other)) >= 0;
  if (!values || values.some(isCircular)) return undefined;
  return new Specialisation(clause, new Map(slots.map((slot, i) => [slot, values[i]]))).toClause();
}

/** Makes the call without the shortest run of hypotheses around the faulty one that its inputs and world can spare. */
function withoutHypotheses(clause: Clause, premise: Premise, local: number, facts: Facts): Clause | undefined {
  const { subordination } = facts;
  const { locals, goal } = premise;
  const callee = goal.head;
  const inputs = argumentsIn(goal, facts.modesOf(callee)[0], '+');
  const opened = clause.openLocals(premise);
  const first = clause.binders.length;
  for (let length = 1; length <= locals.length; length++) {
    for (let start = Math.max(0, local - length + 1); start <= Math.min(local, locals.length - length); start++) {
      const keep = locals.entries().map((_, i) => i < start || i >= start + length);
      const isDropped = (slot: number): boolean => slot >= first && !keep[slot - first];
      if (
        keep.some((kept, i) =>
          kept
            ? findSlot(opened[first + i].type, isDropped) >= 0
            : inputs.some((input) => mentionsBound(input, locals.length - 1 - i)),
        )
      )
        continue;
      const slots = relevant(opened, first, callee, subordination).slots.filter((slot) => !isDropped(slot));
      if (longestFit({ binders: opened, slots }, facts.worldOf(callee), callee, subordination) < slots.length) continue;
      const instance = new Specialisation(clause);
      const type = instance.typeAt(premise.slot);
      const context = Context.EMPTY.extendWithPis(type);
      const result = narrowedMeta(context, targetOf(type), keep, instance.unifier);
      if (!result) continue;
      instance.values[premise.slot] = context.abstract(result);
      return instance.toClause();
    }
  }
  return undefined;
}

/**
 * `clause`, or an instance of it, with as many of its undetermined variables settled as can be.
 * If some are left, the result is added to `undetermined`.
 */
export function determined(clause: Clause, facts: Facts, undetermined?: Set<Clause>): Clause {
  const execution = execute(clause, facts);
  const fault = firstFault(execution);
  if (!fault) return clause;
  undetermined?.add(clause);
  if (clause.premises.some(({ goal }) => !facts.modes.has(goal.head))) return clause;
  const { slot, need } = fault;
  const instance = execution.isKnown(slot)
    ? need.kind === 'hypothesis' && withoutHypotheses(clause, need.premise, need.local, facts)
    : withSomeValues(clause, fault, execution, facts);
  return instance ? determined(instance, facts, undetermined) : clause;
}
