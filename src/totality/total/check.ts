/** Totality: modes, termination, and the coverage of inputs and outputs, together. */
import { Blocked, checkEach } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Clause } from '../clause.js';
import { coverInputs } from '../coverage/inputs.js';
import { inputsNotCovered, lacksUniqueness, missingCases } from '../coverage/report.js';
import { type CaseTree, clausesUsed, type Mode, type TotalityTheorem, type World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { checkModes } from '../modes/check.js';
import { checkTermination } from '../termination/check.js';
import { clausesToCheck } from '../world-clauses.js';
import { checkCalls } from './calls.js';
import { checkDeterminacy } from './determinacy.js';
import { requireStableGuards } from './guardedness.js';
import { determined } from './specialisation.js';

/** Throws if `tree` has missing cases. */
export function requireCovered(tree: CaseTree, family: Constant, mode: Mode, world: World, facts: Facts): void {
  const missing = missingCases(tree);
  if (missing.length === 0) return;
  const isExplained = facts.incomplete.has(family) || missing.every((found) => lacksUniqueness(found, facts));
  throw isExplained ? new Blocked() : inputsNotCovered(family, mode, world, missing, facts);
}

/** Fills in the evidence of `group`, whose orders and theorems `facts` already holds, for the recursive calls. */
export function checkTotality(group: readonly TotalityTheorem[], facts: Facts): void {
  const families = group.map(({ family }) => family);
  for (const family of families) facts.requireNoAlias(family);
  for (const theorem of group) requireStableGuards(theorem, facts.subordination);
  const clauses = clausesToCheck(families, facts);
  const undetermined = new Set<Clause>();
  const proofs = new Map(clauses.map((clause) => [clause, determined(clause, facts, undetermined)]));
  const used = new Set<Clause>();
  const checkInputs = (theorem: TotalityTheorem): void => {
    const { family, mode, world } = theorem;
    const own = [...proofs.values()].filter((clause) => clause.family === family);
    const usable = own.filter((clause) => !undetermined.has(clause));
    theorem.cases = coverInputs(family, mode, world, facts, usable);
    // If a case needs a clause that is not determined, the fault is reported at that clause.
    if (usable.length < own.length && missingCases(theorem.cases).length > 0)
      theorem.cases = coverInputs(family, mode, world, facts, own);
    for (const clause of clausesUsed(theorem.cases)) used.add(clause);
    requireCovered(theorem.cases, family, mode, world, facts);
  };
  const checkClause = (clause: Clause): void => {
    const theorem = facts.totalityOf(clause.family);
    const proof = proofs.get(clause)!;
    // A later %mode may have replaced the one that the clause was checked with.
    checkModes(clause, facts);
    if (used.has(proof) && undetermined.has(proof)) checkDeterminacy(proof, facts);
    theorem.calls.set(
      proof,
      facts.timings.measure('coverage', () => checkCalls(proof, theorem, facts)),
    );
    checkTermination(clause, facts);
    if (proof !== clause) checkTermination(proof, facts);
  };
  checkEach([() => checkEach(group, checkInputs), () => checkEach(clauses, checkClause)], (check) => check());
  if (families.some((family) => facts.incomplete.has(family))) throw new Blocked();
}
