/** Coverage errors, from the split tree of a failed check. */
import { Problem } from '../../diagnostics/problem.js';
import type { Constant } from '../../lf/constant.js';
import { Printer } from '../../lf/printer.js';
import type { Clause, Premise } from '../clause.js';
import { type CaseTree, forEachNode, type MissingCase, type Mode, type World } from '../evidence.js';
import type { Facts } from '../facts.js';

export function missingCases(tree: CaseTree): MissingCase[] {
  const cases: MissingCase[] = [];
  forEachNode(tree, (node) => node.kind === 'missing' && node.case && cases.push(node.case));
  return cases;
}

function printCase({ binders, goal }: MissingCase, facts: Facts): string {
  return new Printer(facts.signature, { slots: binders }).term(goal);
}

export function inputsNotCovered(
  family: Constant,
  _mode: Mode,
  _world: World,
  cases: readonly MissingCase[],
  facts: Facts,
): Problem {
  const message = `${family.name} has ${cases.length} missing case${cases.length === 1 ? '' : 's'}`;
  return new Problem('coverage/missing-case', message, undefined, {
    notes: cases.map((missing) => printCase(missing, facts)),
  });
}

export function outputsNotCovered(
  clause: Clause,
  premise: Premise,
  _mode: Mode,
  cases: readonly MissingCase[],
  facts: Facts,
): Problem {
  const message = `this premise does not accept every result of ${premise.goal.head.name}`;
  return new Problem('coverage/output-not-covered', message, clause.spanOf(premise), {
    notes: cases.map((missing) => printCase(missing, facts)),
  });
}
