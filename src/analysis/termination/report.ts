/** Termination and reduction errors: the two sides that were compared, and what was known. */
import { Problem } from '../../diagnostics/problem.js';
import type { Printer } from '../../lf/printer.js';
import type { Clause } from '../clause.js';
import type { Order } from '../evidence.js';
import type { Facts } from '../facts.js';
import type { Descent, RecursiveCall } from './check.js';
import { type Measure, measureOfPremise, type Reduced } from './entailment.js';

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

function printMeasure({ order, goal, locals }: Measure, printer: Printer): string {
  return printOrder(order, (position, nested) =>
    nested ? printer.argument(goal.args[position], locals) : printer.term(goal.args[position], locals),
  );
}

function knownFacts(reduced: readonly Reduced[], printer: Printer): string[] {
  const lines = reduced.map(({ premise, reduction: { smaller, relation, larger } }) => {
    const [left, right] = [smaller, larger].map((order) => printMeasure(measureOfPremise(order, premise), printer));
    return `  ${left} ${relation} ${right}`;
  });
  return lines.length > 0 ? [`Known from %reduces:\n${lines.join('\n')}`] : [];
}

export function notSmaller({ clause, premise, reduced }: RecursiveCall, descent: Descent, facts: Facts): Problem {
  const printer = clause.printer(facts.signature);
  const [called, caller] = [printMeasure(descent.called, printer), printMeasure(descent.caller, printer)];
  const name = premise.goal.head.name;
  const { order } = descent.caller;
  if (order.kind !== 'argument' && order.parts.length === 0) {
    return new Problem(
      'termination/not-smaller',
      `this call to ${name} is recursive, and the empty order allows no recursion`,
      clause.spanOf(premise),
    );
  }
  const demand = descent.relation === '<' ? 'smaller' : 'smaller or equal';
  return new Problem(
    'termination/not-smaller',
    `this recursive call to ${name} is not on a ${demand} argument`,
    clause.spanOf(premise),
    {
      notes: [`In the call:       ${called}\nIn the conclusion: ${caller}`, ...knownFacts(reduced, printer)],
      details: { called, relation: descent.relation, caller },
    },
  );
}

export function notReduced(
  clause: Clause,
  left: Measure,
  relation: string,
  right: Measure,
  reduced: readonly Reduced[],
  facts: Facts,
): Problem {
  const printer = clause.printer(facts.signature);
  const [smaller, larger] = [printMeasure(left, printer), printMeasure(right, printer)];
  return new Problem(
    'termination/reduction',
    `${clause.describe()} does not keep the %reduces of ${clause.family.name}`,
    clause.headSpan,
    {
      notes: [`It would need: ${smaller} ${relation} ${larger}`, ...knownFacts(reduced, printer)],
      details: { smaller, relation, larger },
    },
  );
}
