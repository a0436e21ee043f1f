/** What totality asks of the premises of a clause: each calls a total family, and accepts all that it returns. */
import { Blocked } from '../../language/diagnostics/problem.js';
import { forEachStrictSlot } from '../../language/lf/strictness.js';
import { instantiate } from '../../language/lf/substitution.js';
import { type ConstantRoot, type Term } from '../../language/lf/term.js';
import { findSlot } from '../../language/lf/traversal.js';
import type { Clause } from '../clause.js';
import { coverOutputs } from '../coverage/outputs.js';
import { outputsNotCovered } from '../coverage/output-report.js';
import { lacksUniqueness, missingCases } from '../coverage/report.js';
import type { Call, Mode, TotalityTheorem } from '../evidence.js';
import type { Facts } from '../facts.js';
import { argumentsIn } from '../modes/specification.js';
import { SlotSet } from '../slot-set.js';
import { outputNotFree } from './report.js';

/** The slots that the execution of a clause has met so far. */
export class Bindings {
  private readonly bound: SlotSet;

  constructor(private readonly clause: Clause) {
    this.bound = new SlotSet(clause.binders.length, clause.own);
  }

  readonly has = (slot: number): boolean => this.bound.has(slot);

  /** Their slots, and those in the types of these. */
  addAll(terms: readonly Term[]): void {
    const { bound } = this;
    let next = bound.members.length;
    for (let i = 0; i < terms.length; i++) bound.addSlotsOf(terms[i]);
    while (next < bound.members.length) bound.addSlotsOf(this.clause.binders[bound.members[next++]].type);
  }
}

/** Each variable of an output of `goal` must be new there, unless the output's type determines it. -1 if all are. */
export function staleOutput(
  clause: Clause,
  goal: ConstantRoot,
  mode: Mode,
  isBound: (slot: number) => boolean,
): number {
  const { head, args } = goal;
  let position = 0;
  let determined: Set<number> | undefined;
  const isStale = (slot: number): boolean => {
    if (!isBound(slot) || clause.isParameter(slot)) return false;
    determined ??= strictSlots(instantiate(head.binders[position].type, args), clause);
    return !determined.has(slot);
  };
  for (; position < args.length; position++, determined = undefined) {
    const slot = mode[position] === '+' ? -1 : findSlot(args[position], isStale);
    if (slot >= 0) return slot;
  }
  return -1;
}

function strictSlots(term: Term, clause: Clause): Set<number> {
  const slots = new Set<number>();
  forEachStrictSlot(term, (slot) => slots.add(slot), clause.isParameter);
  return slots;
}

/** Assumes that the clause is well moded. */
export function checkCalls(clause: Clause, caller: TotalityTheorem, facts: Facts, maySearchDeeper = true): Call[] {
  if (clause.premises.length === 0) return [];
  const bindings = new Bindings(clause);
  bindings.addAll(argumentsIn(clause.head, caller.mode, '+'));
  return clause.premises.map((premise) => {
    const theorem = facts.totalityOf(premise.goal.head, clause.spanOf(premise));
    const { mode } = theorem;
    bindings.addAll(argumentsIn(premise.goal, mode, '+'));
    for (const { type } of premise.locals.entries()) bindings.addAll([type]);
    const stale = staleOutput(clause, premise.goal, mode, bindings.has);
    if (stale >= 0) throw outputNotFree(clause, premise, stale, facts);
    const outputs = coverOutputs(clause, premise, mode, bindings.has, caller.world, facts, maySearchDeeper);
    const missing = missingCases(outputs);
    if (missing.length > 0) {
      const isExplained = missing.every((found) => lacksUniqueness(found, facts));
      throw isExplained ? new Blocked() : outputsNotCovered(clause, premise, missing, facts);
    }
    bindings.addAll(premise.goal.args);
    return { premise, theorem, outputs };
  });
}
