/** A missing case as a coverage goal again, to be refined further or compared with clauses. */
import { Context } from '../../language/lf/context.js';
import { clashes, Instance } from '../../language/lf/instance.js';
import { BlockVariable } from '../../language/lf/meta.js';
import type { Term } from '../../language/lf/term.js';
import type { Clause } from '../clause.js';
import type { MissingCase, Mode, World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { NumberedInstance, Splitter } from './splitting.js';

/** The claim that was not covered. */
export interface CoverageClaim {
  readonly mode: Mode;
  readonly world: World;
  /** Those of the family and of the world. */
  readonly clauses: readonly Clause[];
  readonly facts: Facts;
}

export class ReopenedCase {
  readonly splitter: Splitter;
  readonly goal: Term;

  /** Splits may use the blocks of `world`. */
  constructor(
    { binders, blocks, goal }: MissingCase,
    private readonly claim: CoverageClaim,
    world: World = claim.world,
  ) {
    this.splitter = new Splitter(world, claim.facts.subordination, binders.length);
    const instance = new NumberedInstance(binders, Context.EMPTY, this.splitter, 0);
    for (const [number, { block, someValues, first }] of blocks.entries()) {
      const variable = new BlockVariable(
        block,
        number,
        someValues.map((value) => instance.apply(value)),
      );
      this.splitter.blockVariables.push(variable);
      variable.values.slice(block.some).forEach((entry, i) => (instance.values[first + i] = entry));
    }
    this.goal = instance.apply(goal);
  }

  /** Whether `clause` may apply to some instance of the goal. `anyBlock` lets it come from a block not yet in sight. */
  overlaps(clause: Clause, anyBlock: boolean): boolean {
    const { goal, splitter, claim } = this;
    const { origin, head, binders } = clause;
    const inputs = [...claim.mode.keys()].filter((position) => claim.mode[position] === '+');
    if (inputs.some((position) => clashes(head.args[position], goal.args[position]))) return false;
    const unifies = (variable: () => BlockVariable | undefined): boolean => {
      const { unifier } = splitter;
      const mark = unifier.mark();
      const instance = new Instance(binders, Context.EMPTY);
      variable()?.values.forEach((value, slot) => (instance.values[slot] = value));
      const result = inputs.every((at) => instance.equate(head.args[at], goal.args[at], unifier)) && unifier.wake();
      unifier.undo(mark);
      return result;
    };
    if (origin.kind !== 'block') return unifies(() => undefined);
    if (anyBlock) return unifies(() => splitter.addBlockVariable(origin.block, 0));
    return splitter.blockVariables.some((variable) => variable.block === origin.block && unifies(() => variable));
  }
}
