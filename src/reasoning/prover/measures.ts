/**
 * What an auxiliary lemma is measured by, in the induction and in a `%reduces`. It does not see the calls of its caller,
 * nor the order facts that they gave. So it may have to be measured by one of their results, in place of an input.
 */
import type { Reduction } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import { descends, descentOf } from '../../totality/termination/check.js';
import { Entailment, measureOfHead, measureOfPremise, type Reduced } from '../../totality/termination/entailment.js';
import { equal } from '../../language/lf/equality.js';
import { expandedType } from '../../language/lf/expansion.js';
import { instantiate } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, Tag, type Term } from '../../language/lf/term.js';
import {
  atomOf,
  type FactoredLeaf,
  type Goal,
  isRecursive,
  type Leaf,
  type Measuring,
  type StandIn,
  withOpenOutputs,
} from './goal.js';
import { positionsOf } from './induction.js';
import { headVariable, substitution } from './variable.js';
import { clauseOfGoal } from './vetting.js';

const MOST_CHOICES = 32;

/** The inputs of the theorem that a lemma with these `cases` has to be compared by. */
function measuredPositions({ theorem }: Goal, cases: readonly Leaf[], reductions: readonly Reduction[]): number[] {
  const orders = [
    ...(isRecursive(cases) ? [theorem.order] : []),
    ...reductions.flatMap(({ smaller, larger }) => [smaller, larger]),
  ];
  return [...new Set(orders.flatMap(positionsOf))].filter((position) => theorem.mode[position] === '+');
}

/** What the lemma gets for each input that it is compared by. */
export function measuresOf({
  goal,
  cases,
  measuring,
}: Pick<FactoredLeaf, 'goal' | 'cases' | 'measuring'>): Map<number, Term> {
  const positions = measuredPositions(goal, cases, measuring.reductions);
  return new Map(positions.map((at) => [at, measuring.standIns.get(at)?.term ?? goal.args[at]]));
}

/** Unless they are distinct variables, `measures` cannot simply be among the lemma's arguments. */
export function needsBundle(measures: readonly Term[]): boolean {
  const heads = measures.map(headVariable);
  return heads.some((head, i) => !head || heads.indexOf(head) < i || !equal(head.term, measures[i]));
}

/** The results that a `%reduces` bounds, the latest first. */
function boundedResults({ earlierCalls, calls }: Goal, facts: Facts): StandIn[] {
  return [...earlierCalls, ...calls].toReversed().flatMap((call) => {
    if (call.type.tag === Tag.Pi) return [];
    const { head, args } = atomOf(call);
    const positions = (facts.reductions.get(head) ?? []).flatMap(({ smaller }) => positionsOf(smaller));
    return [...new Set(positions)]
      .map((position) => ({ term: args[position], type: instantiate(expandedType(head).binders[position].type, args) }))
      .filter(({ type }) => type.tag !== Tag.Pi);
  });
}

/** Whether the clause of `leaf` descends and reduces, if the family that it belongs to is measured as `own` says. */
function keepsOrder(leaf: Leaf, own: Measuring, facts: Facts): boolean {
  if (leaf.kind === 'impossible') return true;
  const { goal, block } = leaf;
  const { family, order, group } = goal.theorem;
  const args = leaf.kind === 'filled' ? goal.args : withOpenOutputs(goal).args;
  // Sizes are compared without types, so it does no harm that a stand-in may have other indices.
  const atom = ({ standIns }: Measuring): Term =>
    constantRoot(
      family,
      args.map((arg, position) => standIns.get(position)?.term ?? arg),
    );
  const last = leaf.kind === 'factored' ? [atom(leaf.measuring)] : [];
  const clause = clauseOfGoal(goal, atom(own), [...goal.calls.map(({ type }) => type), ...last], block)!.clause;
  const reduced: Reduced[] = [];
  for (const [i, premise] of clause.premises.entries()) {
    const call = { clause, premise, reduced };
    const inner = leaf.kind === 'factored' && i === goal.calls.length ? leaf : undefined;
    if (inner ? isRecursive(inner.cases) : goal.calls[i].theorem.group === group) {
      const descent = descentOf(call, (member) => facts.terminationOf(member));
      // A lemma comes before its caller in the group.
      const toLemma = { called: measureOfPremise(order, premise), relation: '<=' } as const;
      if (!descends(call, inner ? { ...descent, ...toLemma } : descent, facts)) return false;
    }
    const reductions = inner?.measuring.reductions ?? facts.reductions.get(premise.goal.head) ?? [];
    reduced.push(...reductions.map((reduction) => ({ premise, reduction })));
  }
  return own.reductions.every(({ smaller, relation, larger, upToInstances }) =>
    new Entailment(clause, reduced, facts.subordination).holds(
      measureOfHead(smaller, clause),
      relation,
      measureOfHead(larger, clause),
      upToInstances,
    ),
  );
}

/** The ways to measure the lemma that `goal` ends with, under which all its `cases` descend and reduce. */
export function* measurings(goal: Goal, cases: readonly Leaf[], facts: Facts): Generator<Measuring> {
  const { family } = goal.theorem;
  const stated = facts.reductions.get(family) ?? [];
  const results = boundedResults(goal, facts);
  if (stated.length === 0 && results.length === 0) return yield { standIns: new Map(), reductions: [] };

  let choices = [new Map<number, StandIn>()];
  for (const position of measuredPositions(goal, cases, stated)) {
    const fitting = results.filter(({ type }) => type.head === familyOf(family.binders[position].type));
    choices = choices.flatMap((choice) => [...fitting.map((result) => new Map(choice).set(position, result)), choice]);
  }
  // Families that call each other share one %reduces, and so one relation.
  const mayWeaken = !isRecursive(cases) && stated.some(({ relation }) => relation === '<');
  const weakened = stated.map((one): Reduction => (one.relation === '<' ? { ...one, relation: '<=' } : one));
  for (const standIns of choices.slice(-MOST_CHOICES)) {
    for (const reductions of mayWeaken ? [stated, weakened] : [stated]) {
      const fits = (leaf: Leaf): boolean => {
        const refine = substitution(new Map(goal.variables.map((variable, i) => [variable, leaf.goal.given![i]])));
        const refined = [...standIns].map(([at, { term, type }]) => [at, { term: refine(term), type }] as const);
        return keepsOrder(leaf, { standIns: new Map(refined), reductions }, facts);
      };
      if (cases.every(fits)) yield { standIns, reductions };
    }
  }
}

/** Whether the clause that calls the lemma descends and reduces. Within another lemma, that one has the last word. */
export function callerKeepsOrder(leaf: FactoredLeaf, facts: Facts): boolean {
  const { goal, measuring } = leaf;
  if (measuring.standIns.size === 0 && measuring.reductions.length === 0) return true;
  const reductions = facts.reductions.get(goal.theorem.family) ?? [];
  const calls = [...goal.earlierCalls, ...goal.calls];
  return keepsOrder({ ...leaf, goal: { ...goal, calls } }, { standIns: new Map(), reductions }, facts);
}
