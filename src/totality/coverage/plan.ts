/** The splits that the prover made, in a form that coverage checking can follow. They are advice, and not trusted. */
import type { Block } from '../../language/lf/constant.js';
import { inverseOf } from '../../language/lf/inversion.js';
import { Matcher } from '../../language/lf/matcher.js';
import type { BlockVariable, GoalVariable } from '../../language/lf/meta.js';
import { resolve } from '../../language/lf/substitution.js';
import { bodyOf, Tag, type Term } from '../../language/lf/term.js';
import type { Clause } from '../clause.js';
import type { Mode } from '../evidence.js';
import type { CoverageGoal } from './rules.js';

/** In a goal whose inputs are an instance of `inputs`, split what stands for `slot`. */
export interface PlannedSplit {
  readonly inputs: readonly Term[];
  readonly slot: number;
  /** The instances of blocks that the goal must have, each with the slots that stand for its entries. */
  readonly parameters: readonly { readonly block: Block; readonly slots: readonly number[] }[];
}

export interface SplitPlan {
  readonly mode: Mode;
  /** Each before those of its cases. */
  readonly splits: readonly PlannedSplit[];
  /** Whether the clause is one of those that the splits lead to. */
  isFor(clause: Clause): boolean;
}

/** The variables of the goal that the plan splits, and that are still unknown. */
export function* plannedSplits({ splits }: SplitPlan, { matched, splitter }: CoverageGoal): Generator<GoalVariable> {
  for (const { inputs, slot, parameters } of splits) {
    const isParameter = (index: number): boolean => parameters.some(({ slots }) => slots.includes(index));
    for (const values of parameterValues(parameters, splitter.blockVariables)) {
      const matcher = new Matcher(values, isParameter);
      if (!inputs.every((pattern, i) => matcher.match(pattern, matched[i])) || !matcher.finish()) continue;
      const value = values[slot];
      const root = value && resolve(bodyOf(value));
      // After the split of a pattern its root is rigid, so no split of the plan is made twice on a branch.
      if (root?.tag === Tag.Meta && root.head.origin && inverseOf(root.args)) yield root.head.origin;
    }
  }
}

/** Each way to take the `parameters` from `variables`, as values for their slots. */
function* parameterValues(
  parameters: PlannedSplit['parameters'],
  variables: readonly BlockVariable[],
): Generator<(Term | undefined)[]> {
  if (parameters.length === 0) return yield [];
  const [{ block, slots }, ...rest] = parameters;
  for (const variable of variables.filter((other) => other.block === block && !other.sameAs)) {
    for (const values of parameterValues(
      rest,
      variables.filter((other) => other !== variable),
    )) {
      slots.forEach((slot, entry) => (values[slot] = variable.values[block.some + entry]));
      yield values;
    }
  }
}
