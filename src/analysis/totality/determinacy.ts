/** A clause proves its conclusion only if each of its variables has a value, which mode checking does not ensure. */
import { Problem } from '../../diagnostics/problem.js';
import { findSlot } from '../../lf/traversal.js';
import type { Clause } from '../clause.js';
import type { Call, Mode } from '../evidence.js';
import type { Facts } from '../facts.js';
import { Groundness, isInput } from '../modes/check.js';
import { isOutput } from '../modes/specification.js';

/** Mode checking passes over the types of hypotheses. A variable that only they mention could have an empty type. */
export function checkDeterminacy(clause: Clause, mode: Mode, calls: readonly Call[], facts: Facts): void {
  if (calls.every(({ premise }) => premise.locals.length === 0)) return;
  const state = new Groundness(clause);
  state.learn(clause.head, mode, isInput);
  for (const { premise, theorem } of calls) {
    for (const { type } of premise.locals.entries()) {
      const slot = findSlot(type, (other) => !state.has(other));
      if (slot < 0) continue;
      const printer = clause.printer(facts.signature);
      const message = `${printer.slotName(slot)} occurs in a hypothesis of this premise, but nothing gives it a value`;
      throw new Problem('totality/undetermined-variable', message, clause.spanOf(premise), {
        notes: [
          `The premise is: ${printer.term(clause.binders[premise.slot].type)}`,
          `Write any term in place of {${printer.typing(slot)}}.`,
        ],
      });
    }
    state.learn(premise.goal, theorem.mode, isOutput);
  }
}
