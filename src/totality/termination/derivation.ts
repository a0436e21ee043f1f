/** Deriving a comparison of objects from others: by a chain of them, and by the cases in which they can hold. */
import { isWellFounded } from '../../language/lf/recursion.js';
import type { Subordination } from '../../language/lf/subordination.js';
import type { Comparison, Sized, SubtermOrder, Variable } from './subterm.js';

/** The cases of a few large facts multiply. The bound also keeps the kernel, which repeats the search, within its own. */
const MOST_STEPS = 10_000;

export interface Fact extends Comparison {
  /** `alike`: no step to an argument leads from its right side to its left. `split`: its cases are known. */
  readonly state?: 'alike' | 'split';
}

interface Alias {
  readonly variable: Variable;
  readonly value: Sized;
}

type Goal = (facts: readonly Fact[]) => boolean;

export class Derivation {
  private steps = 0;
  private isSplitting = false;

  constructor(
    private readonly subterms: SubtermOrder,
    private readonly subordination: Subordination,
  ) {}

  get gaveUp(): boolean {
    return this.steps > MOST_STEPS;
  }

  byChain(facts: readonly Fact[], goal: Comparison): boolean {
    return this.chain(facts, goal, { left: goal.left, right: goal.left, strict: false }, []);
  }

  /** Whether each case of `facts` is impossible, or the goal `follows` in it. An `exact` goal tells parameters apart. */
  byCases(facts: readonly Fact[], follows: Goal, exact: boolean): boolean {
    this.isSplitting = true;
    const holds = this.split(facts, follows, exact);
    this.isSplitting = false;
    return holds;
  }

  private split(facts: readonly Fact[], follows: Goal, exact: boolean): boolean {
    if (this.isSpent()) return false;
    for (const fact of facts) {
      const cases = this.cases(fact, exact);
      if (!cases) continue;
      const others = facts.filter((other) => other !== fact);
      // The cases of a weak fact say all that it does.
      if (fact.strict || fact.state) others.push({ ...fact, state: 'split' });
      const holdsWith = (parts: readonly Fact[]): boolean => {
        const all = [...others, ...parts];
        return follows(all) || this.split(all, follows, exact);
      };
      if (Array.isArray(cases)) return cases.every(holdsWith);
      this.subterms.aliases.set(cases.variable, cases.value.term);
      const holds = holdsWith([]);
      this.subterms.aliases.delete(cases.variable);
      return holds;
    }
    // Nothing is smaller than itself.
    return facts.some(({ left }) => this.byChain(facts, { left, right: left, strict: true, loose: true }));
  }

  /** The ways in which `fact` can hold, or the alias that it amounts to. Undefined if it has nothing to add. */
  private cases(fact: Fact, exact: boolean): Fact[][] | Alias | undefined {
    const { subterms } = this;
    const { left, right, strict, loose, state } = fact;
    if (state === 'split') return undefined;
    if (state ? left.family !== right.family : !this.subordination.isSubordinate(left.family, right.family)) return [];
    if (!isWellFounded(right.family)) return undefined;
    if (strict) return subterms.bounds(fact)?.map((bound) => [bound]);
    if (!state)
      return subterms.isRigid(right) ? [[{ ...fact, state: 'alike' }], [{ ...fact, strict: true }]] : undefined;
    if (subterms.isRigid(left) && subterms.isRigid(right)) {
      const pairs = subterms.pairs(left, right)?.map(([lower, upper]) => ({ ...fact, left: lower, right: upper }));
      // An instance keeps nothing of an argument of a lower family.
      const isKept = (pair: Fact): boolean =>
        !loose || this.subordination.isSubordinate(right.family, pair.right.family);
      return pairs ? [pairs.filter(isKept)] : [];
    }
    if (loose) return [[]];
    for (const [side, value] of [
      [left, right],
      [right, left],
    ]) {
      const variable = subterms.aliasFor(side, value, exact);
      if (variable !== undefined) return { variable, value };
    }
    return [[{ left: right, right: left, strict: false, state: 'split' }]];
  }

  /** Derives `goal` from `known`, which has the same left side. `tried` has the uses of facts that are open or failed. */
  private chain(facts: readonly Fact[], goal: Comparison, known: Comparison, tried: string[]): boolean {
    const { subterms } = this;
    if ((known.loose && !goal.loose) || this.isSpent()) return false;
    const last = subterms.extend(known, goal.right, goal.loose);
    if (last && (last.strict || !goal.strict)) return true;
    for (const [position, fact] of facts.entries()) {
      const next = subterms.extend(known, fact.left, goal.loose);
      if (!next) continue;
      const [strict, loose] = [next.strict || fact.strict, Boolean(next.loose || fact.loose)];
      const use = `${position} ${strict} ${loose}`;
      if (tried.includes(use)) continue;
      const mark = tried.push(use) - 1;
      if (!this.chain(facts, goal, { ...next, right: fact.right, strict, loose }, tried)) continue;
      // What failed only because this use was open may succeed for another bound.
      tried.length = mark;
      return true;
    }
    return known.strict && (subterms.bounds(known)?.every((bound) => this.chain(facts, goal, bound, tried)) ?? false);
  }

  /** Takes a step. Only those within a case count. */
  private isSpent(): boolean {
    return this.isSplitting && ++this.steps > MOST_STEPS;
  }
}
