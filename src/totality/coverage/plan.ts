/** The splits that the prover made, in a form that coverage checking can follow. They are advice, and not trusted. */
import type { Block } from '../../language/lf/constant.js';
import { inverseOf } from '../../language/lf/inversion.js';
import { Matcher } from '../../language/lf/matcher.js';
import type { GoalVariable } from '../../language/lf/meta.js';
import { resolve } from '../../language/lf/substitution.js';
import { bodyOf, Tag, type Term } from '../../language/lf/term.js';
import type { Clause } from '../clause.js';
import type { Mode } from '../evidence.js';

/** In a goal whose inputs are an instance of `inputs`, split what stands for `slot`. */
export interface PlannedSplit {
  readonly inputs: readonly Term[];
  readonly slot: number;
  /** The slots that stand only for an entry of a block. */
  readonly parameters: readonly { readonly slot: number; readonly block: Block; readonly entry: number }[];
}

export interface SplitPlan {
  readonly mode: Mode;
  /** Each before those of its cases. */
  readonly splits: readonly PlannedSplit[];
  /** Whether the clause is one of those that the splits lead to. */
  isFor(clause: Clause): boolean;
}

/** The variables of a goal with these `inputs` that the plan splits, and that are still unknown. */
export function* plannedSplits({ splits }: SplitPlan, inputs: readonly Term[]): Generator<GoalVariable> {
  for (const split of splits) {
    const matcher = new Matcher([]);
    if (!split.inputs.every((pattern, i) => matcher.match(pattern, inputs[i])) || !matcher.finish()) continue;
    const rootAt = (slot: number): Term | undefined => matcher.values[slot] && resolve(bodyOf(matcher.values[slot]));
    const hasParameters = split.parameters.every(({ slot, block, entry }) => {
      const root = rootAt(slot);
      return root?.tag === Tag.Entry && root.head.block === block && root.index === entry;
    });
    const root = rootAt(split.slot);
    // After the split of a pattern its root is rigid, so no split of the plan is made twice on a branch.
    if (hasParameters && root?.tag === Tag.Meta && root.head.origin && inverseOf(root.args)) yield root.head.origin;
  }
}
