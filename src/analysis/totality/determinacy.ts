/**
 * A clause proves its conclusion only if each of its variables has a value when it is needed. Mode checking passes
 * over the types of hypotheses, so a variable in one may have none, and may even have an empty type. Such a clause
 * is replaced by an instance of it that is free of the fault, if there is one.
 */
import { Problem } from '../../diagnostics/problem.js';
import type { Binder } from '../../lf/constant.js';
import { Context } from '../../lf/context.js';
import { Generalisation } from '../../lf/generalisation.js';
import { inhabitant } from '../../lf/inhabitation.js';
import { Instance } from '../../lf/instance.js';
import { narrowedMeta } from '../../lf/inversion.js';
import { freshMeta } from '../../lf/meta.js';
import { mentionsBound } from '../../lf/substitution.js';
import { bodyOf, type ConstantRoot, type MetaRoot, targetOf, type Term } from '../../lf/term.js';
import { findSlot, forEachSlot } from '../../lf/traversal.js';
import { Unifier } from '../../lf/unifier.js';
import { Clause, type Premise } from '../clause.js';
import type { Facts } from '../facts.js';
import { Groundness } from '../modes/check.js';
import { isInput, argumentsIn, isOutput } from '../modes/specification.js';
import { longestFit, relevant } from '../worlds/fit.js';

/** A variable that has no value when the hypothesis number `local` of `premise` needs it. */
interface Undetermined {
  readonly slot: number;
  readonly premise: Premise;
  readonly local: number;
  /** It gets one from this premise or a later one. */
  readonly late: boolean;
}

function firstUndetermined(clause: Clause, facts: Facts): Undetermined | undefined {
  if (clause.premises.every(({ locals }) => locals.length === 0)) return undefined;
  const state = new Groundness(clause);
  state.learn(clause.head, facts.modesOf(clause.family)[0], isInput);
  const faults: Omit<Undetermined, 'late'>[] = [];
  for (const premise of clause.premises) {
    for (const [local, { type }] of premise.locals.entries().entries()) {
      forEachSlot(type, (slot) => state.has(slot) || faults.push({ slot, premise, local }));
    }
    const mode = facts.modes.get(premise.goal.head)?.[0];
    if (mode) state.learn(premise.goal, mode, isOutput);
  }
  // The proof needs those that never get a value even if their hypotheses go. Later ones may depend on earlier ones.
  const [never] = faults.filter(({ slot }) => !state.has(slot)).sort((a, b) => a.slot - b.slot);
  return faults.length === 0 ? undefined : { ...(never ?? faults[0]), late: !never };
}

/** An instance of a clause whose unknowns keep the names and places of its variables. */
class Specialisation extends Instance {
  readonly unifier = new Unifier();

  constructor(private readonly clause: Clause) {
    super(clause.binders, Context.EMPTY);
  }

  toClause(): Clause {
    const { origin, head, witness, premises } = this.clause;
    const generalisation = new Generalisation();
    const closed = this.all().map(generalisation.close);
    const binders: Binder[] = generalisation.binders;
    for (const { slot } of premises) {
      const { index } = bodyOf(closed[slot]);
      binders[index] = { ...binders[index], unused: true, range: this.binders[slot].range };
    }
    const specialised =
      origin.kind === 'constant' ? { ...origin, witness: generalisation.close(this.apply(witness)) } : origin;
    return new Clause(specialised, binders, generalisation.close(this.apply(head)) as ConstantRoot);
  }

  protected override create(slot: number, type: Term): Term {
    const term = freshMeta(this.context, type);
    (bodyOf(term) as MetaRoot).head.name = this.binders[slot].name;
    return term;
  }
}

function withSomeValue(clause: Clause, { slot }: Undetermined): Clause | undefined {
  const value = inhabitant(clause.binders[slot].type);
  if (!value) return undefined;
  const instance = new Specialisation(clause);
  instance.values[slot] = instance.apply(value);
  return instance.toClause();
}

/** Makes the call without the shortest run of hypotheses around the faulty one that its inputs and world can spare. */
function withoutHypotheses(clause: Clause, { premise, local }: Undetermined, facts: Facts): Clause | undefined {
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

/** `clause`, or an instance of it, with as many of its undetermined variables settled as can be. */
export function determined(clause: Clause, facts: Facts): Clause {
  const fault = clause.origin.kind === 'constant' && firstUndetermined(clause, facts);
  if (!fault || !facts.modes.has(fault.premise.goal.head)) return clause;
  const instance = fault.late ? withoutHypotheses(clause, fault, facts) : withSomeValue(clause, fault);
  return instance ? determined(instance, facts) : clause;
}

export function checkDeterminacy(clause: Clause, facts: Facts): void {
  const fault = firstUndetermined(clause, facts);
  if (!fault) return;
  const { slot, premise, late } = fault;
  const printer = clause.printer(facts.signature);
  const name = printer.slotName(slot);
  const message = `${name} occurs in a hypothesis of this premise, but has no value ${late ? 'until the premise has run' : 'anywhere'}`;
  const advice = late
    ? `Compute ${name} in an earlier premise.`
    : `Write some term in place of {${printer.typing(slot)}}: none was found, and the type may be empty.`;
  throw new Problem('totality/undetermined-variable', message, clause.spanOf(premise), {
    notes: [`The premise is: ${printer.term(clause.binders[premise.slot].type)}`, advice],
  });
}
