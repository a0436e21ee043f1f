/** The error for a premise that does not accept all that its callee may return. */
import { Problem } from '../../language/diagnostics/problem.js';
import { slotOf } from '../../language/lf/term.js';
import type { Clause, Premise } from '../clause.js';
import type { MissingCase } from '../evidence.js';
import type { Facts } from '../facts.js';
import { goalText, withNames } from './case-text.js';
import { circularCaseNotes } from './circular-cases.js';
import { commonGeneralisation } from './merging.js';
import { Comparison } from './mismatch.js';
import { Reason } from './nearest.js';
import { CASES_AFTER_SUMMARY, indent, MOST_CASES_SHOWN } from './report.js';

export function outputsNotCovered(
  clause: Clause,
  premise: Premise,
  leaves: readonly MissingCase[],
  facts: Facts,
): Problem {
  const { type } = clause.binders[premise.slot];
  const callee = premise.goal.head.name;
  const written = clause.printer(facts.signature).term(type);
  const compare = (missing: MissingCase): Comparison => new Comparison(clause, type, missing, () => true);
  // A variable of the result is called what the premise calls it.
  const named = (missing: MissingCase): MissingCase => {
    const given = new Map<number, string>();
    const printer = clause.printer(facts.signature);
    compare(missing).values.forEach((value, slot) => {
      const facing = slotOf(value!);
      if (facing >= 0 && !given.has(facing)) given.set(facing, printer.slotName(slot));
    });
    return withNames(missing, facts, given);
  };
  const cases = leaves.map(named);
  const results = cases.map((missing) => goalText(missing, facts));
  const notes = cases.map((missing, i) => {
    const reason = new Reason(clause, type, missing, facts, { pattern: 'the premise', case: 'the result' });
    const why = reason.of(compare(missing));
    const lines = [...(why ? [why] : []), ...circularCaseNotes(missing, [], facts)];
    return [`It does not accept: ${results[i]}`, ...lines.map((line) => indent(line))].join('\n');
  });
  const isMany = cases.length > MOST_CASES_SHOWN;
  const general = isMany ? commonGeneralisation(leaves) : undefined;
  const opening = [
    `The premise is:     ${written}`,
    ...(general ? [`The ${cases.length} results that it misses have the form ${goalText(named(general), facts)}`] : []),
  ];
  const shown = isMany ? CASES_AFTER_SUMMARY : cases.length;
  const rest = isMany ? [`${cases.length - shown} more are left out; --verbose shows them all.`] : [];
  const isOnlyScope = cases.every((missing) => compare(missing).mismatches.every(({ kind }) => kind === 'dependency'));
  const advice = isOnlyScope
    ? 'Apply the variable to the bound variables. That it does not use them needs a lemma of its own.'
    : 'Each premise is checked alone, so no other clause can take the other results.\nAccept them with a new variable, and pass it to a lemma that has a clause for each.';
  return new Problem(
    'coverage/output-not-covered',
    `this premise does not accept every result of ${callee}`,
    clause.spanOf(premise),
    {
      notes: [...opening, ...notes.slice(0, shown), ...rest, advice],
      verboseNotes: isMany ? [...opening, ...notes, advice] : undefined,
      details: { premise: written, results },
    },
  );
}
