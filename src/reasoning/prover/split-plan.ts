/** The splits that led to the cases of a proof, for coverage checking to make again. */
import type { PlannedSplit } from '../../totality/coverage/plan.js';
import type { Mode } from '../../totality/evidence.js';
import { argumentsIn } from '../../totality/modes/specification.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import type { Term } from '../../language/lf/term.js';
import type { Goal, Leaf, Parameters } from './goal.js';
import { bind, termsOf, type Variable, variablesFor, variablesIn } from './variable.js';

/** The splits of one family's inputs, each before those of its cases. */
export class SplitRecord {
  private readonly splits: PlannedSplit[] = [];
  private readonly seen = new Set<Goal['lastSplit']>();

  constructor(readonly mode: Mode) {}

  /** `headOf` gives the head that a clause for the goal would have. */
  addLeaf(leaf: Leaf, headOf: (goal: Goal) => Term): void {
    const add = (split: Goal['lastSplit']): void => {
      if (!split || this.seen.has(split)) return;
      this.seen.add(split);
      const { goal, variable } = split;
      add(goal.lastSplit);
      this.add(argumentsIn(headOf(goal), this.mode, '+'), variable, goal.blocks);
    };
    add(leaf.kind === 'impossible' ? leaf : leaf.goal.lastSplit);
  }

  /** The split of the last argument of `family`, whatever the others are. */
  addLastArgument(family: Constant): void {
    const variables = variablesFor(expandedType(family).binders);
    const inputs = variables.filter((_, position) => this.mode[position] === '+');
    this.add(termsOf(inputs), variables.at(-1)!, []);
  }

  /** With each block in the form that the proof's world has it in. */
  finish(extended: ReadonlyMap<Block, Block>): PlannedSplit[] {
    return this.splits.map((split) => ({
      ...split,
      parameters: split.parameters.map(({ block, slots }) => ({ block: extended.get(block) ?? block, slots })),
    }));
  }

  private add(inputs: readonly Term[], variable: Variable, blocks: readonly Parameters[]): void {
    // The cases of a call's result are for output coverage.
    if (!variablesIn(inputs).includes(variable)) return;
    const variables = variablesIn([...inputs, ...blocks.flatMap(({ entries }) => termsOf(entries))]);
    this.splits.push({
      inputs: inputs.map(bind(variables).close),
      slot: variables.indexOf(variable),
      parameters: blocks.map(({ block, entries }) => ({
        block,
        slots: entries.map((entry) => variables.indexOf(entry)),
      })),
    });
  }
}
