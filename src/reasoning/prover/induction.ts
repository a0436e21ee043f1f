/** The arguments that the induction hypothesis may be applied to. Termination checking has the last word. */
import type { Order, TotalityTheorem } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { equal } from '../../language/lf/equality.js';
import { expandedType } from '../../language/lf/expansion.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import { instantiate, mentionsBound } from '../../language/lf/substitution.js';
import { familyOf, Tag, type Term, TYPE } from '../../language/lf/term.js';
import { atomOf, type Goal } from './goal.js';
import { Keys } from '../search/keys.js';
import { Variable } from './variable.js';

/** An object of atomic type, under the binders that lie on the way to it. */
export interface Subterm {
  readonly context: Context;
  readonly term: Term;
  readonly type: Term;
  /** For each binder, outermost first: what may stand for it without making the term larger. */
  readonly binders: readonly ('unused' | 'parameter' | 'anything')[];
  readonly isProper: boolean;
}

/** For each argument of the callee that the order constrains, the terms that it may be. */
export type Descent = ReadonlyMap<number, readonly Subterm[]>;

interface Comparison {
  readonly caller: number;
  readonly callee: number;
  readonly relation: '<' | '<=' | '=';
}

export function positionsOf(order: Order): number[] {
  return order.kind === 'argument' ? [order.position] : order.parts.flatMap(positionsOf);
}

/** The callee's measure stands in `relation` to the caller's if all the comparisons of one of these lists hold. */
function comparisons(caller: Order, callee: Order, relation: Comparison['relation']): Comparison[][] {
  if (caller.kind === 'argument' || callee.kind === 'argument')
    return [[{ caller: positionsOf(caller)[0], callee: positionsOf(callee)[0], relation }]];
  const all = (relations: readonly Comparison['relation'][]): Comparison[][] =>
    relations.reduce<Comparison[][]>(
      (lists, part, i) =>
        lists.flatMap((list) => comparisons(caller.parts[i], callee.parts[i], part).map((more) => [...list, ...more])),
      [[]],
    );
  const weak = caller.parts.map((): Comparison['relation'] =>
    caller.kind === 'simultaneous' && relation !== '=' ? '<=' : '=',
  );
  if (relation === '=' || (relation === '<=' && caller.kind === 'simultaneous')) return all(weak);
  const strict = weak.flatMap((_, i) =>
    all((caller.kind === 'simultaneous' ? weak : weak.slice(0, i + 1)).with(i, '<')),
  );
  return relation === '<' ? strict : [...all(weak), ...strict];
}

/** The closed `term` and its subterms, each once. */
export function subtermsOf(whole: Term, wholeType: Term, { subordination }: Facts): Subterm[] {
  const keys = new Keys();
  const found = new Map<string, Subterm>();
  const visit = (term: Term, type: Term, context: Context, free: readonly boolean[], under?: Constant): void => {
    for (; type.tag === Tag.Pi; [term, type] = [term.args[0], type.args[1]]) {
      context = context.extend(term.head as string | undefined, type.args[0]);
      free = [...free, under !== undefined && !subordination.isSubordinate(under, familyOf(context.type))];
    }
    if (term.tag === Tag.Bound && under) return;
    const key = keys.ofAll([term, term.loose > 0 ? context.quantify(TYPE) : TYPE]);
    if (found.has(key)) return;
    const isUsed = (i: number): boolean =>
      mentionsBound(term, free.length - 1 - i) || mentionsBound(type, free.length - 1 - i);
    const binders = free.map((isFree, i) => (!isUsed(i) ? 'unused' : isFree ? 'anything' : 'parameter'));
    found.set(key, { context, term, type, binders, isProper: under !== undefined });
    if (term.tag !== Tag.Constant || term.head instanceof Variable || term.head.theory) return;
    if (term.head.recursion || !isWellFounded(familyOf(type))) return;
    const { args, head } = term;
    for (const [i, binder] of [...expandedType(head).binders.entries()].reverse())
      visit(args[i], instantiate(binder.type, args), context, free, familyOf(type));
  };
  visit(whole, wholeType, Context.EMPTY, []);
  return [...found.values()];
}

function argumentSubterms(family: Constant, args: readonly Term[], position: number, facts: Facts): Subterm[] {
  return subtermsOf(args[position], instantiate(expandedType(family).binders[position].type, args), facts);
}

export function inputSubterms({ theorem, args }: Goal, position: number, facts: Facts): Subterm[] {
  return argumentSubterms(theorem.family, args, position, facts);
}

/** The subterms of an input, and the results that a `%reduces` says are no larger than one of them. */
function boundedBy(goal: Goal, position: number, facts: Facts): Subterm[] {
  const bounded = inputSubterms(goal, position, facts);
  for (const call of [...goal.earlierCalls, ...goal.calls]) {
    if (call.type.tag === Tag.Pi) continue;
    const { head, args } = atomOf(call);
    for (const { smaller, relation, larger } of facts.reductions.get(head) ?? []) {
      if (smaller.kind !== 'argument' || larger.kind !== 'argument') continue;
      const bound = bounded.find(({ term }) => equal(term, args[larger.position]));
      for (const part of bound ? argumentSubterms(head, args, smaller.position, facts) : [])
        bounded.push({ ...part, isProper: part.isProper || bound!.isProper || relation === '<' });
    }
  }
  return bounded;
}

/** The ways in which a call of `callee` from `goal` can be smaller. */
export function descentsTo(callee: TotalityTheorem, goal: Goal, facts: Facts): Descent[] {
  const { group, order } = goal.theorem;
  const relation = group.indexOf(callee) < group.indexOf(goal.theorem) ? '<=' : '<';
  const bounded = new Map(positionsOf(order).map((position) => [position, boundedBy(goal, position, facts)]));
  const candidates = (comparison: Comparison): Subterm[] => {
    const family = familyOf(expandedType(callee.family).binders[comparison.callee].type);
    return bounded
      .get(comparison.caller)!
      .filter(({ type, isProper }) => type.head === family && comparison.relation !== (isProper ? '=' : '<'));
  };
  return comparisons(order, callee.order, relation)
    .map((list) => new Map(list.map((comparison) => [comparison.callee, candidates(comparison)])))
    .filter((descent) => [...descent.values()].every((terms) => terms.length > 0));
}
