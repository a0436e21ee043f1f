/** The error for an output that is not free. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Term } from '../../language/lf/term.js';
import { findSlot, visibleSlots } from '../../language/lf/traversal.js';
import type { Clause, Premise } from '../clause.js';
import { whereHidden } from '../hidden-variables.js';
import type { Facts } from '../facts.js';
import { argumentsIn } from '../modes/specification.js';

/** `slot` occurs in an output of `premise`, and has a value before it runs. */
export function outputNotFree(clause: Clause, premise: Premise, slot: number, facts: Facts): Problem {
  const { goal } = premise;
  const printer = clause.printer(facts.signature);
  const name = printer.slotName(slot);
  const mentions = (term: Term): boolean => findSlot(term, (other) => other === slot) >= 0;
  const outputs = argumentsIn(goal, facts.modesOf(goal.head)[0], '-');
  const isWritten = goal.args
    .slice(goal.head.implicit)
    .some((arg) => outputs.includes(arg) && visibleSlots(arg).has(slot));

  const isGiven = argumentsIn(clause.head, facts.modesOf(clause.family)[0], '+').some(mentions);
  const earlier = clause.premises.slice(0, clause.premises.indexOf(premise)).find((other) => mentions(other.goal));
  const span = !isGiven && earlier ? clause.spanOf(earlier) : undefined;
  const origin = isGiven ? ' from the inputs' : '';
  return new Problem(
    'coverage/output-not-free',
    `${name} is in ${isWritten ? 'an output' : 'an implicit output'} of this premise, but already has a value${origin}`,
    clause.spanOf(premise),
    {
      notes: [
        ...(isWritten ? [] : [whereHidden(clause, slot, goal, outputs, printer, facts)]),
        `${goal.head.name} may return something other than ${name}. Use a new variable, and prove the two equal if they must be.`,
      ],
      related: span ? [{ message: `${name} got its value here`, span }] : [],
      details: { variable: name },
    },
  );
}
