/** Termination and reduction errors: the two sides that were compared, and what was known. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Printer } from '../../language/lf/printer.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import { type ConstantRoot, familyOf, type Term } from '../../language/lf/term.js';
import { findSlot, visibleSlots } from '../../language/lf/traversal.js';
import type { Clause } from '../clause.js';
import type { Order } from '../evidence.js';
import type { Facts } from '../facts.js';
import { argumentsIn } from '../modes/specification.js';
import { isByProver } from '../provenance.js';
import { noInductionNotes } from '../well-foundedness.js';
import type { Descent, RecursiveCall } from './check.js';
import { type Entailment, type Measure, measureOfPremise, type Reduced } from './entailment.js';

/** An order as it is written in a declaration. */
export function printOrder(
  order: Order,
  printArgument: (position: number, nested: boolean) => string,
  nested = false,
): string {
  if (order.kind === 'argument') return printArgument(order.position, nested);
  const parts = order.parts.map((part) => printOrder(part, printArgument, true)).join(' ');
  return order.kind === 'lexicographic' ? `{${parts}}` : `[${parts}]`;
}

/** The arguments that an order mentions, from left to right. */
export function positionsOf(order: Order): number[] {
  return order.kind === 'argument' ? [order.position] : order.parts.flatMap(positionsOf);
}

function printMeasure({ order, goal, locals }: Measure, printer: Printer): string {
  return printOrder(order, (position, nested) =>
    nested ? printer.argument(goal.args[position], locals) : printer.term(goal.args[position], locals),
  );
}

function measuredFamilies({ order, goal }: Measure): Constant[] {
  return positionsOf(order).map((position) => familyOf(goal.head.binders[position].type));
}

function knownFacts(reduced: readonly Reduced[], printer: Printer): string[] {
  const lines = reduced.map(({ premise, reduction: { smaller, relation, larger } }) => {
    const [left, right] = [smaller, larger].map((order) => printMeasure(measureOfPremise(order, premise), printer));
    return `  ${left} ${relation} ${right}`;
  });
  return lines.length > 0 ? [`Known from %reduces:\n${lines.join('\n')}`] : [];
}

/** A measured variable that a lemma returned is of unknown size, unless a `%reduces` bounds it. */
function unboundedResult(
  { clause, premise }: RecursiveCall,
  called: Measure,
  printer: Printer,
  facts: Facts,
): string[] {
  const measured = positionsOf(called.order).map((position) => called.goal.args[position]);
  const mentions = (terms: readonly Term[], slot: number): boolean =>
    terms.some((term) => findSlot(term, (other) => other === slot) >= 0);
  const inputs = (atom: ConstantRoot): Term[] => argumentsIn(atom, facts.modes.get(atom.head)?.[0] ?? [], '+');
  for (const { goal } of clause.premises.slice(0, clause.premises.indexOf(premise))) {
    if (facts.reductions.has(goal.head)) continue;
    const outputs = argumentsIn(goal, facts.modes.get(goal.head)?.[0] ?? [], '-');
    const isResult = (slot: number): boolean =>
      mentions(outputs, slot) && !mentions([...inputs(goal), ...inputs(clause.head)], slot);
    const slot = measured.map((term) => [...visibleSlots(term)].find(isResult)).find((found) => found !== undefined);
    if (slot !== undefined)
      return [`${printer.slotName(slot)} is a result of ${goal.head.name}, which has no %reduces to bound its size.`];
  }
  return [];
}

export function notSmaller(call: RecursiveCall, descent: Descent, facts: Facts): Problem {
  const { clause, premise, reduced } = call;
  const printer = clause.printer(facts.signature);
  const [called, caller] = [printMeasure(descent.called, printer), printMeasure(descent.caller, printer)];
  const name = premise.goal.head.name;
  const details = { called, relation: descent.relation, caller };
  if (positionsOf(descent.caller.order).length === 0) {
    const message = `this call to ${name} is recursive, and the empty order allows no recursion`;
    return new Problem('termination/not-smaller', message, clause.spanOf(premise), { details });
  }
  const demand = descent.relation === '<' ? 'smaller' : 'smaller or equal';
  const notes = [
    `In the call:       ${called}\nIn the conclusion: ${caller}`,
    ...noInductionNotes(measuredFamilies(descent.caller)),
    ...knownFacts(reduced, printer),
    ...unboundedResult(call, descent.called, printer, facts),
  ];
  const measured = measuredFamilies(descent.caller);
  if (!measured.some(isWellFounded)) {
    // No clause could descend, so the fault is in the order.
    const span = clause.spanOf(premise);
    const related = span ? [{ message: `this call to ${name} is recursive`, span }] : [];
    const message = `this order allows ${clause.family.name} no induction, since ${measured[0].name} is not well-founded`;
    return new Problem('termination/not-smaller', message, undefined, { notes, related, details });
  }
  const message = `this recursive call to ${name} is not on a ${demand} argument`;
  return new Problem('termination/not-smaller', message, clause.spanOf(premise), { notes, details });
}

export function notReduced(
  clause: Clause,
  left: Measure,
  relation: string,
  right: Measure,
  reduced: readonly Reduced[],
  facts: Facts,
  lacksInduction: boolean,
): Problem {
  const printer = clause.printer(facts.signature);
  const [smaller, larger] = [printMeasure(left, printer), printMeasure(right, printer)];
  return new Problem(
    'termination/reduction',
    `${clause.origin.kind === 'constant' && !isByProver(clause.span) ? 'this clause' : clause.describe()} does not keep the %reduces of ${clause.family.name}`,
    clause.headSpan,
    {
      notes: [
        `It would need: ${smaller} ${relation} ${larger}`,
        ...(relation === '=' ? [] : noInductionNotes(measuredFamilies(right))),
        ...noInductionNotes(lacksInduction ? [clause.family] : []),
        ...knownFacts(reduced, printer),
      ],
      details: { smaller, relation, larger },
    },
  );
}

/** `problem`, with a note if the search that it reports on was cut short. */
export function withLimit(problem: Problem, { gaveUp }: Entailment): Problem {
  if (!gaveUp) return problem;
  const { code, message, span, explanation } = problem;
  const note = 'What is known from %reduces has too many cases, and not all were tried.';
  return new Problem(code, message, span, { ...explanation, notes: [...(explanation.notes ?? []), note] });
}
