/** When the order of a `%total` or `%terminates` fails, looks for one that works and adds it to the error. */
import { familiesOf } from '../../totality/call-patterns.js';
import { clausesFor } from '../../totality/clause.js';
import type { Replacement } from '../../totality/details.js';
import type { Order, Termination } from '../../totality/evidence.js';
import { descends, descentOf, type RecursiveCall, recursiveCalls } from '../../totality/termination/check.js';
import { findOrder, type Orders } from '../../totality/termination/order-search.js';
import { positionsOf, printOrder } from '../../totality/termination/report.js';
import { Blocked, type Explanation, Problem, Problems, problemsOf } from '../../language/diagnostics/problem.js';
import { placeOf } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import { familyOf } from '../../language/lf/term.js';
import type { DeclarationOf } from '../../language/syntax/surface.js';
import type { Handler, Step } from '../step.js';

type Ordered = DeclarationOf<'total' | 'terminates'>;

/** An argument keeps its name in the declaration, or else gets the one in its mode. */
function printDeclaration({ kind, patterns }: Ordered, orders: Orders, { facts, signature, source }: Step): string {
  const names = new Names(signature);
  const writtenName = (family: Constant, position: number): string | undefined =>
    patterns.findLast((pattern) => signature.resolve(pattern.family, source) === family)!.args[
      position - family.implicit
    ]?.name;
  for (const [family, order] of orders)
    for (const position of positionsOf(order)) names.reserve(writtenName(family, position) ?? '_');
  const groups = [...orders].map(([family, order]) => {
    const positions = positionsOf(order);
    const args = family.binders.slice(family.implicit).map(({ name, type }, i) => {
      const position = family.implicit + i;
      if (!positions.includes(position)) return '_';
      const wanted = facts.argumentNames.get(family)?.[position] ?? name;
      return writtenName(family, position) ?? names.existential(familyOf(type), wanted);
    });
    const measured = positions.map((position) => args[position - family.implicit]);
    return { pattern: `(${[signature.nameOf(family), ...args].join(' ')})`, measured };
  });
  let column = 0;
  const order = printOrder([...orders.values()][0], () => {
    const across = groups.map(({ measured }) => measured[column]).join(' ');
    column++;
    return groups.length > 1 ? `(${across})` : across;
  });
  return `%${kind} ${order} ${groups.map(({ pattern }) => pattern).join(' ')}.`;
}

/** Undefined if a clause has another fault that hides its calls, or that no order of `families` mends. */
function callsOf(families: readonly Constant[], { facts, journal }: Step): RecursiveCall[] | undefined {
  // Only the group matters here. The declaration has failed, so this is cut back with the rest.
  const order: Order = { kind: 'lexicographic', parts: [] };
  for (const family of families) journal.put(facts.terminations, family, { order, group: families });
  try {
    const clauses = families.flatMap((family) => clausesFor(family, facts.worlds.get(family)));
    const calls = clauses.flatMap((clause) => recursiveCalls(clause, facts));
    // A hypothesis about another family recurs by that family's order.
    const isOwn = ({ clause }: RecursiveCall): boolean => families.includes(clause.family);
    const terminationOf = (family: Constant): Termination => facts.terminationOf(family);
    const isMendable = (call: RecursiveCall): boolean =>
      isOwn(call) || descends(call, descentOf(call, terminationOf), facts);
    return calls.every(isMendable) ? calls.filter(isOwn) : undefined;
  } catch (error) {
    if (error instanceof Problem || error instanceof Blocked) return undefined;
    throw error;
  }
}

function extended(
  { code, message, span, explanation }: Problem,
  { notes = [], related = [], details }: Explanation,
): Problem {
  return new Problem(code, message, span, {
    ...explanation,
    notes: [...(explanation.notes ?? []), ...notes],
    related: [...(explanation.related ?? []), ...related],
    details: { ...explanation.details, ...details },
  });
}

/** If another order works, all the calls that fail have one cause, and make one error. */
function advised(problems: readonly Problem[], declaration: Ordered, step: Step): readonly Problem[] {
  const [first, ...others] = problems.filter(
    ({ code }) => code === 'termination/not-smaller' || code === 'termination/invalid-order',
  );
  if (!first) return problems;
  const families = [...new Set(familiesOf(declaration.patterns, step.signature, step.source))];
  const calls = callsOf(families, step);
  if (!calls) return problems;
  const { orders, isComplete } = findOrder(families, calls, step.facts);
  if (!orders) {
    const notes = [
      isComplete ? 'No other order works for all the calls.' : 'A short search found no order that works.',
    ];
    return problems.map((problem) => (problem === first ? extended(first, { notes }) : problem));
  }
  const suggestion: Replacement = { ...placeOf(step.span), text: printDeclaration(declaration, orders, step) };
  const whole = extended(first, {
    notes: [`This order works: ${suggestion.text}`],
    related: others.flatMap(({ span }) => (span ? [{ message: 'this call fails too', span }] : [])),
    details: { suggestion },
  });
  return problems
    .filter((problem) => !others.includes(problem))
    .map((problem) => (problem === first ? whole : problem));
}

export function withOrderAdvice<Kind extends Ordered['kind']>(handler: Handler<Kind>): Handler<Kind> {
  return (declaration, step) => {
    try {
      handler(declaration, step);
    } catch (error) {
      throw new Problems(advised(problemsOf(error), declaration as Ordered, step));
    }
  };
}
