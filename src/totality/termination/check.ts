/** Termination and reduction checking of single clauses. */
import { Blocked, checkEach, Problems } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import type { Clause, Premise } from '../clause.js';
import type { Reduction, Termination } from '../evidence.js';
import type { Facts } from '../facts.js';
import { clausesToCheck } from '../world-clauses.js';
import { Entailment, type Measure, measureOfHead, measureOfPremise, type Reduced } from './entailment.js';
import { notReduced, notSmaller, withLimit } from './report.js';

/** A recursive call, and what is known when it is made. */
export interface RecursiveCall {
  readonly clause: Clause;
  readonly premise: Premise;
  readonly reduced: readonly Reduced[];
}

/** Visits each premise of `clause` with the reductions of those before it, and returns those of all. */
function walk(
  clause: Clause,
  outer: readonly Reduced[],
  facts: Facts,
  visit: (premise: Premise, reduced: readonly Reduced[]) => void,
): readonly Reduced[] {
  let reduced = outer;
  for (const premise of clause.premises) {
    visit(premise, reduced);
    const reductions = facts.reductions.get(premise.goal.head);
    if (reductions) reduced = [...reduced, ...reductions.map((reduction) => ({ premise, reduction }))];
  }
  return reduced;
}

/** The hypotheses of `premise` that its search can come to use, and that have a premise or a reduction to check. */
function usableHypotheses(clause: Clause, premise: Premise, facts: Facts): readonly Clause[] {
  return clause.localClauses(
    premise,
    (family, hasBinders) =>
      (hasBinders || facts.reductions.has(family)) && facts.subordination.isSubordinate(family, premise.goal.head),
  );
}

/** The calls of `clause`, and of its hypotheses, that stay within their own group. Every other callee must terminate. */
export function recursiveCalls(clause: Clause, facts: Facts, outer: readonly Reduced[] = []): RecursiveCall[] {
  const calls: RecursiveCall[] = [];
  walk(clause, outer, facts, (premise, reduced) => {
    for (const local of usableHypotheses(clause, premise, facts)) {
      if (facts.reductions.has(local.family)) checkReductions(local, facts, reduced);
      calls.push(...recursiveCalls(local, facts, reduced));
    }
    const { group } = facts.terminationOf(clause.family, clause.headSpan);
    if (group.includes(premise.goal.head)) calls.push({ clause, premise, reduced });
    else facts.terminationOf(premise.goal.head, clause.spanOf(premise));
  });
  return calls;
}

/** What the order demands of a call: `called` must stand in `relation` to `caller`. */
export interface Descent {
  readonly called: Measure;
  readonly relation: '<' | '<=';
  readonly caller: Measure;
}

export function descentOf(
  { clause, premise }: RecursiveCall,
  terminationOf: (family: Constant) => Termination,
): Descent {
  const { order, group } = terminationOf(clause.family);
  const callee = premise.goal.head;
  const relation = group.indexOf(callee) < group.indexOf(clause.family) ? '<=' : '<';
  return {
    called: measureOfPremise(terminationOf(callee).order, premise),
    relation,
    caller: measureOfHead(order, clause),
  };
}

/** No statement mentions the measure, so it is always compared up to instances. */
export function descends(
  call: RecursiveCall,
  { called, relation, caller }: Descent,
  facts: Facts,
  entailment = new Entailment(call.clause, call.reduced, facts.subordination),
): boolean {
  return entailment.holds(called, relation, caller, true);
}

function lacksReduction(premises: readonly Premise[], facts: Facts): boolean {
  return premises.some(({ goal }) => facts.failedReductions.has(goal.head));
}

export function checkTermination(clause: Clause, facts: Facts): void {
  facts.timings.measure('termination', () => {
    for (const call of recursiveCalls(clause, facts)) {
      const descent = descentOf(call, (family) => facts.terminationOf(family));
      const entailment = new Entailment(call.clause, call.reduced, facts.subordination);
      if (descends(call, descent, facts, entailment)) continue;
      const earlier = call.clause.premises.slice(0, call.clause.premises.indexOf(call.premise));
      throw lacksReduction(earlier, facts) ? new Blocked() : withLimit(notSmaller(call, descent, facts), entailment);
    }
  });
}

/** Whether a derivation by `clause` may come back to itself through `premise`. One that terminates does not. */
function mayCycle({ family }: Clause, { goal }: Premise, facts: Facts): boolean {
  return (
    !isWellFounded(family) && !facts.terminations.has(family) && facts.subordination.isSubordinate(family, goal.head)
  );
}

/** A circular derivation allows no induction. So a premise that may cycle counts only if its larger side is below `larger`. */
function assumable(clause: Clause, all: readonly Reduced[], larger: Measure, facts: Facts): Reduced[] {
  const kept: Reduced[] = [];
  for (const reduced of all) {
    const { premise, reduction } = reduced;
    const descends = (): boolean =>
      new Entailment(clause, kept, facts.subordination).holds(
        measureOfPremise(reduction.larger, premise),
        '<',
        larger,
        true,
      );
    if (!mayCycle(clause, premise, facts) || descends()) kept.push(reduced);
  }
  return kept;
}

/** The conclusion has each reduction of its family, if the premises have theirs. The same goes for its hypotheses. */
export function checkReductions(clause: Clause, facts: Facts, outer: readonly Reduced[] = []): void {
  const all = walk(clause, outer, facts, (premise, reduced) => {
    for (const local of usableHypotheses(clause, premise, facts))
      checkReductions(
        local,
        facts,
        reduced.filter((earlier) => !mayCycle(clause, earlier.premise, facts)),
      );
  });
  for (const { smaller, relation, larger, upToInstances } of facts.reductions.get(clause.family) ?? []) {
    const [left, right] = [measureOfHead(smaller, clause), measureOfHead(larger, clause)];
    const known = assumable(clause, all, right, facts);
    const entailment = new Entailment(clause, known, facts.subordination);
    if (!entailment.holds(left, relation, right, upToInstances))
      throw lacksReduction(clause.premises, facts)
        ? new Blocked()
        : withLimit(notReduced(clause, left, relation, right, known, facts, known.length < all.length), entailment);
  }
}

/** Checks the new `reductions` of `families`. They are marked if they hold only up to instances. */
export function proveReductions(families: readonly Constant[], reductions: readonly Reduction[], facts: Facts): void {
  const { journal } = facts;
  const check = (): unknown => checkEach(clausesToCheck(families, facts), (clause) => checkReductions(clause, facts));
  try {
    check();
    return;
  } catch (error) {
    if (!(error instanceof Problems || error instanceof Blocked) || reductions[0].relation === '=') throw error;
  }
  const mark = journal.mark();
  for (const reduction of reductions) journal.set(reduction, 'upToInstances', true);
  try {
    check();
  } catch (error) {
    // What `%trustme` assumes is the narrower claim.
    journal.cutBack(mark);
    throw error;
  }
}
