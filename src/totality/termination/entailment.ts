/** What follows about sizes at one point of a clause, given the reductions of the premises before it. */
import { Context } from '../../language/lf/context.js';
import { equal } from '../../language/lf/equality.js';
import { Instance } from '../../language/lf/instance.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { expandSlot } from '../../language/lf/substitution.js';
import type { ConstantRoot, Term } from '../../language/lf/term.js';
import type { Clause, Premise } from '../clause.js';
import type { Order, Reduction } from '../evidence.js';
import { exhaustiveUnifier } from '../unification.js';
import { Derivation, type Fact } from './derivation.js';
import { type Comparison, sameSimpleType, type Sized, SubtermOrder } from './subterm.js';

/** The arguments of `goal` that `order` selects. */
export interface Measure {
  readonly order: Order;
  readonly goal: ConstantRoot;
  readonly locals: Context;
}

/** A premise that has succeeded, with one reduction of its family. */
export interface Reduced {
  readonly premise: Premise;
  readonly reduction: Reduction;
}

export function measureOfHead(order: Order, clause: Clause): Measure {
  return { order, goal: clause.head, locals: Context.EMPTY };
}

export function measureOfPremise(order: Order, { goal, locals }: Premise): Measure {
  return { order, goal, locals };
}

/** The pairs of parts of two tuples of one shape. */
function pairs(left: Measure, right: Measure): [Measure, Measure][] | undefined {
  const [first, second] = [left.order, right.order];
  if (first.kind === 'argument' || second.kind !== first.kind || first.parts.length !== second.parts.length)
    return undefined;
  return first.parts.map((order, i) => [
    { order, goal: left.goal, locals: left.locals },
    { order: second.parts[i], goal: right.goal, locals: right.locals },
  ]);
}

/** What a comparison of tuples means: all the comparisons of one of these lists hold. */
function alternatives({ left, right, strict, loose }: Comparison<Measure>): Comparison<Measure>[][] {
  const weak = pairs(left, right)?.map(([lower, upper]) => ({ left: lower, right: upper, strict: false, loose }));
  if (!weak) return [];
  const simultaneous = left.order.kind === 'simultaneous';
  if (simultaneous && !strict) return [weak];
  const decreasing = weak.map((part, i) =>
    (simultaneous ? weak : weak.slice(0, i + 1)).with(i, { left: part.left, right: part.right, strict: true, loose }),
  );
  return strict ? decreasing : [weak, ...decreasing];
}

function isAtomic({ left, right }: Comparison<Measure>): boolean {
  return left.order.kind === 'argument' && right.order.kind === 'argument';
}

export class Entailment {
  private readonly subterms: SubtermOrder;
  private readonly derivation: Derivation;
  private readonly comparisons: Comparison<Measure>[] = [];
  /** Present once an equation is assumed: the clause's variables as unknowns, with the equations solved. */
  private solution: Instance | undefined = undefined;
  /** An assumed equation has no solution, so this point of the clause is never reached. */
  private unreachable = false;

  constructor(
    private readonly clause: Clause,
    reduced: readonly Reduced[],
    private readonly subordination: Subordination,
  ) {
    this.subterms = new SubtermOrder(subordination, clause.binders, clause.isParameter);
    this.derivation = new Derivation(this.subterms, subordination);
    for (const { premise, reduction } of reduced) {
      const [left, right] = [measureOfPremise(reduction.smaller, premise), measureOfPremise(reduction.larger, premise)];
      if (reduction.relation === '=') this.assumeEqual(left, right);
      else this.comparisons.push({ left, right, strict: reduction.relation === '<', loose: reduction.upToInstances });
    }
  }

  /** Whether a search was cut short, so that an answer of no may be wrong. */
  get gaveUp(): boolean {
    return this.derivation.gaveUp;
  }

  holds(left: Measure, relation: Reduction['relation'], right: Measure, loose = false): boolean {
    if (this.unreachable) return true;
    const { subterms } = this;
    const areEqual = ([first, second]: [Term, Term]): boolean =>
      equal(subterms.withAliases(first), subterms.withAliases(second));
    const follows = (facts: readonly Fact[]): boolean =>
      relation === '='
        ? (this.equations(left, right)?.every(areEqual) ?? false)
        : this.follows(facts, { left, right, strict: relation === '<', loose });
    return this.inEveryCase(this.comparisons, follows, relation === '=');
  }

  private assumeEqual(left: Measure, right: Measure): void {
    if (!this.solution) {
      const { binders, isParameter } = this.clause;
      this.solution = new Instance(binders, Context.EMPTY);
      for (const [slot, { type }] of binders.entries())
        if (isParameter(slot)) this.solution.values[slot] = expandSlot(slot, type);
    }
    const unifier = exhaustiveUnifier(this.subordination);
    this.unreachable ||= this.equations(left, right)?.some(([first, second]) => !unifier.unify(first, second)) ?? false;
    // An equation that is left unsolved, such as N = s (F N), still compares its two sides.
    if (unifier.hasConstraints) {
      this.comparisons.push({ left, right, strict: false }, { left: right, right: left, strict: false });
    }
  }

  private equations(left: Measure, right: Measure): [Term, Term][] | undefined {
    if (left.order.kind === 'argument' && right.order.kind === 'argument') {
      const [first, second] = [this.argument(left), this.argument(right)];
      return sameSimpleType(first.type, second.type) ? [[first.term, second.term]] : undefined;
    }
    const parts = pairs(left, right)?.map(([first, second]) => this.equations(first, second));
    return parts?.every((part) => part !== undefined) ? parts.flat() : undefined;
  }

  private argument({ order, goal }: Measure): { term: Term; type: Term } {
    const { position } = order as Order & { kind: 'argument' };
    const term = goal.args[position];
    return { term: this.solution ? this.solution.apply(term) : term, type: goal.head.binders[position].type };
  }

  private sized({ left, right, strict, loose }: Comparison<Measure>): Comparison<Sized> {
    const open = (measure: Measure): Sized => {
      const { term, type } = this.argument(measure);
      return this.subterms.open(term, type, measure.locals);
    };
    return { left: open(left), right: open(right), strict, loose };
  }

  /** Splits on the facts about tuples only as far as the goal needs, and then on the others. */
  private inEveryCase(
    facts: readonly Comparison<Measure>[],
    follows: (facts: readonly Fact[]) => boolean,
    exact: boolean,
  ): boolean {
    const atomic = facts.filter(isAtomic).map((fact) => this.sized(fact));
    if (follows(atomic)) return true;
    const compound = facts.find((fact) => !isAtomic(fact));
    if (!compound) return this.derivation.byCases(atomic, follows, exact);
    const others = facts.filter((fact) => fact !== compound);
    const cases = alternatives(compound);
    return cases.length === 0
      ? this.inEveryCase(others, follows, exact)
      : cases.every((parts) => this.inEveryCase([...others, ...parts], follows, exact));
  }

  private follows(facts: readonly Fact[], goal: Comparison<Measure>): boolean {
    if (isAtomic(goal)) return this.derivation.byChain(facts, this.sized(goal));
    return alternatives(goal).some((parts) => parts.every((part) => this.follows(facts, part)));
  }
}
