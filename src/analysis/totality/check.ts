/** Totality: modes, termination, and the coverage of inputs and outputs, together. */
import { Blocked, checkEach } from '../../diagnostics/problem.js';
import type { Constant } from '../../lf/constant.js';
import type { Clause } from '../clause.js';
import { coverInputs } from '../coverage/inputs.js';
import { inputsNotCovered, missingCases } from '../coverage/report.js';
import { type CaseTree, clausesUsed, type Mode, type TotalityTheorem, type World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { checkModes } from '../modes/check.js';
import { checkTermination } from '../termination/check.js';
import { clausesToCheck } from '../world-clauses.js';
import { checkCalls } from './calls.js';
import { checkDeterminacy } from './determinacy.js';

/** Throws if `tree` has missing cases. */
export function requireCovered(tree: CaseTree, family: Constant, mode: Mode, world: World, facts: Facts): void {
  const missing = missingCases(tree);
  if (missing.length === 0) return;
  throw facts.incomplete.has(family) ? new Blocked() : inputsNotCovered(family, mode, world, missing, facts);
}

/** Fills in the evidence of `group`, whose orders and theorems `facts` already holds, for the recursive calls. */
export function checkTotality(group: readonly TotalityTheorem[], facts: Facts): void {
  const used = new Set<Clause>();
  const checkInputs = (theorem: TotalityTheorem): void => {
    const { family, mode, world } = theorem;
    theorem.cases = coverInputs(family, mode, world, facts);
    for (const clause of clausesUsed(theorem.cases)) used.add(clause);
    requireCovered(theorem.cases, family, mode, world, facts);
  };
  const checkClause = (clause: Clause): void => {
    const theorem = facts.totalityOf(clause.family);
    // A later %mode may have replaced the one that the clause was checked with.
    checkModes(clause, facts);
    const calls = facts.timings.measure('coverage', () => checkCalls(clause, theorem, facts));
    theorem.calls.set(clause, calls);
    checkTermination(clause, facts);
    if (used.has(clause)) checkDeterminacy(clause, theorem.mode, calls, facts);
  };
  const families = group.map(({ family }) => family);
  checkEach(
    [() => checkEach(group, checkInputs), () => checkEach(clausesToCheck(families, facts), checkClause)],
    (check) => check(),
  );
  if (families.some((family) => facts.incomplete.has(family))) throw new Blocked();
}
