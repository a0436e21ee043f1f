/**
 * Twelf's prover freezes nothing, so a development may go on adding to the families that a `%prove` was about. Here
 * the prover freezes them provisionally: such a declaration is let through if the proofs then still pass every check.
 */
import { clausesFor } from '../../totality/clause.js';
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import { checkReductions } from '../../totality/termination/check.js';
import { checkTotality } from '../../totality/total/check.js';
import { clausesToCheck } from '../../totality/world-clauses.js';
import { checkWorlds } from '../../totality/worlds/check.js';
import { Blocked, checkEach, Problem, problemsOf } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Step } from '../step.js';
import { genericTheorems } from '../theorems.js';
import { requireStatedWorld } from './sealing.js';

type Group = readonly TotalityTheorem[];

/** The families that only the prover has frozen. A `%unique` relies on its family as a `%worlds` does. */
function provisionallyFrozen({ proverGroups, subordination, uniqueness }: Facts): Constant[] {
  return subordination.frozenOnlyBy(new Set(proverGroups.map(([{ span }]) => span)), [...uniqueness.keys()]);
}

/** Renews the evidence of `group`, for the present signature and the worlds that its families now have. */
function checkAgain(group: Group, facts: Facts): void {
  const { journal } = facts;
  for (const theorem of group) {
    const { family, mode } = theorem;
    if (facts.modesOf(family).some((other) => other.join() !== mode.join()))
      throw new Problem('freeze/redeclared', `${family.name} was proved for another mode`);
    journal.put(facts.totality, family, theorem);
    journal.set(theorem, 'world', facts.worldOf(family));
    requireStatedWorld(theorem, facts);
  }
  if (group.some(({ assumption }) => assumption)) return;
  for (const theorem of group) {
    journal.set(theorem, 'cases', undefined);
    journal.set(theorem, 'calls', new Map());
    checkWorlds(clausesFor(theorem.family), theorem.world, facts);
  }
  checkTotality(group, facts);
  const reducing = group.map(({ family }) => family).filter((family) => facts.reductions.has(family));
  checkEach(clausesToCheck(reducing, facts), (clause) => checkReductions(clause, facts));
}

/** A signature may add a clause to a theorem of the top level, but not make it rest on a requirement. */
function requireNotGeneric(group: Group, { development: { modules } }: Step): void {
  const [{ family }] = group;
  if (modules.hasRequirements && modules.ownerOf(family) === modules.top && genericTheorems(group).size > 0)
    throw new Problem('module/generic', `${family.name} rests on a requirement`);
}

function breaks([{ family, span }]: Group, refusal: Problem, failure: unknown): Problem {
  return new Problem(refusal.code, `the proof of ${family.name} does not hold after this declaration`, undefined, {
    notes: [
      ...problemsOf(failure).map(({ message }) => `With it: ${message}.`),
      'Put this declaration before the theorem.',
    ],
    related: [{ message: `${family.name} was proved here`, span }],
  });
}

/** Calls `run`. If it stops at a frozen family, calls it again without the prover's freezes. */
export function despiteProvisionalFreezes(run: () => void, step: Step): void {
  const { facts, journal } = step;
  if (facts.proverGroups.length === 0) return run();
  const mark = journal.mark();
  let refusal: Problem;
  try {
    return run();
  } catch (error) {
    if (!(error instanceof Problem && error.code.startsWith('freeze/'))) throw error;
    refusal = error;
  }
  journal.cutBack(mark);
  step.theorems.length = 0;
  const thawed = new Set(facts.subordination.thaw(provisionallyFrozen(facts)));
  const groups = facts.proverGroups.filter((group) => group.some(({ family }) => thawed.has(family)));
  run();
  for (const group of groups) {
    facts.subordination.freeze(
      group.map(({ family }) => family),
      group[0].span,
    );
    // They come back in their order, so that no new clause can appeal to a later one.
    for (const { family } of group) journal.put(facts.totality, family, undefined);
  }
  for (const group of groups) {
    try {
      checkAgain(group, facts);
      requireNotGeneric(group, step);
    } catch (error) {
      const isNoVerdict = error instanceof Blocked || problemsOf(error).some(({ code }) => code.startsWith('limit/'));
      throw isNoVerdict ? error : breaks(group, refusal, error);
    }
  }
}
