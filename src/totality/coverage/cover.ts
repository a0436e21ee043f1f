/** The coverage algorithm of Schürmann and Pfenning: split a goal until a pattern matches each case. */
import { Problem } from '../../language/diagnostics/problem.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import type { GoalVariable, Meta } from '../../language/lf/meta.js';
import { familyOf } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import { type CaseTree, forEachNode } from '../evidence.js';
import type { Facts } from '../facts.js';
import { advance, type Candidate } from './candidates.js';
import { plannedSplits, type SplitPlan } from './plan.js';
import { type CoverageGoal, CoverageRules, variablesOf } from './rules.js';

/** Once this many cases are missing, the rest of the goal is not explored. */
export const MOST_MISSING_CASES = 500;
/** The most splits in a row that no clause asks for. */
const FINITARY_DEPTH_LIMIT = 1000;

/** The usual strategy, which never takes back a split. It follows `plan` wherever that applies. */
export function cover(goal: CoverageGoal, candidates: readonly Candidate[], facts: Facts, plan?: SplitPlan): CaseTree {
  return new Coverage(new CoverageRules(goal, facts), plan).cover(candidates, 0);
}

function coversSomething(tree: CaseTree): boolean {
  let covers = false;
  forEachNode(tree, ({ kind }) => (covers ||= kind === 'jump' || kind === 'continue'));
  return covers;
}

class Coverage {
  private missing = 0;

  constructor(
    private readonly rules: CoverageRules,
    private readonly plan: SplitPlan | undefined,
  ) {}

  cover(earlier: readonly Candidate[], finitaryDepth: number): CaseTree {
    if (this.missing >= MOST_MISSING_CASES) return { kind: 'missing', case: undefined };
    const { rules, plan } = this;
    const { facts, goal } = rules;
    facts.checkpoint?.();
    const candidates = advance(earlier);
    const leaf = rules.match(candidates);
    if (leaf) return leaf;
    const planned = plan && this.splitFirst(plannedSplits(plan, goal), candidates);
    if (planned) return planned;
    const contracted =
      facts.uniqueness.size > 0 && rules.contract(variablesOf(goal.given), () => this.cover(candidates, finitaryDepth));
    if (contracted) return contracted;
    // The plan starts from the cases that the other clauses leave.
    const guiding = plan ? candidates.filter(({ clause }) => !plan.isFor(clause)) : candidates;
    const tree = this.splitFirst(rules.awaited(guiding), candidates);
    if (tree) return tree;
    if (finitaryDepth > FINITARY_DEPTH_LIMIT) {
      throw new Problem(
        'limit/splits',
        `coverage checking reached its limit of ${FINITARY_DEPTH_LIMIT} nested splits that no clause asks for`,
      );
    }
    return this.splitFinitary(candidates, finitaryDepth + 1) ?? this.missingCase();
  }

  /** Splits the first of `variables` whose cases can be told. */
  private splitFirst(variables: Iterable<GoalVariable>, candidates: readonly Candidate[]): CaseTree | undefined {
    for (const variable of variables) {
      const tree = this.split(variable, candidates, 0);
      if (tree) return tree;
    }
    return undefined;
  }

  /** Undefined if no variable is finitary, or if splitting it covers nothing and only multiplies the missing cases. */
  private splitFinitary(candidates: readonly Candidate[], finitaryDepth: number): CaseTree | undefined {
    const finitary = this.bestFinitary();
    if (!finitary) return undefined;
    const { missing } = this;
    const allOrNothing = candidates.length === 0 && finitary.cases > 1;
    const tree = this.split(finitary.variable, candidates, finitaryDepth, allOrNothing);
    if (!tree || this.missing <= missing + 1 || coversSomething(tree)) return tree;
    this.missing = missing;
    return undefined;
  }

  /** With `allOrNothing`, it is undefined as soon as a case is missing. */
  private split(
    variable: GoalVariable,
    candidates: readonly Candidate[],
    finitaryDepth: number,
    allOrNothing = false,
  ): CaseTree | undefined {
    const { missing } = this;
    const tree = this.rules.split(variable, candidates, (remaining) => {
      const branch = this.cover(remaining, finitaryDepth);
      return allOrNothing && this.missing > missing ? undefined : branch;
    });
    if (!tree) this.missing = missing;
    return tree;
  }

  /** The variable with the fewest cases, of those whose cases bring in only variables of lower families. */
  private bestFinitary(): { variable: GoalVariable; cases: number } | undefined {
    const { facts, goal } = this.rules;
    let best: GoalVariable | undefined;
    let fewest = Infinity;
    for (const variable of variablesOf(goal.matched).reverse()) {
      const family = goal.familySplitBy?.(variable) ?? familyOf(variable.type);
      const isRecursive = (inner: Meta): boolean => facts.subordination.isSubordinate(family, familyOf(inner.type));
      let count = 0;
      if (!goal.splitter.forEachCase(variable, () => ++count < fewest && !metasOf([variable.term]).some(isRecursive)))
        continue;
      if (count === 0) return { variable, cases: 0 };
      [best, fewest] = [variable, count];
    }
    return best && { variable: best, cases: fewest };
  }

  private missingCase(): CaseTree {
    this.missing++;
    const generalisation = new Generalisation();
    const goal = generalisation.close(this.rules.goal.type);
    return { kind: 'missing', case: { binders: generalisation.binders, blocks: generalisation.blocks, goal } };
  }
}
