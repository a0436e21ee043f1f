/** Splitting a proof goal, with the splitter of coverage checking, so that the two agree on the cases. */
import { cover } from '../../totality/coverage/cover.js';
import { missingCases } from '../../totality/coverage/report.js';
import { Splitter } from '../../totality/coverage/splitting.js';
import type { Facts } from '../../totality/facts.js';
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { BlockVariable, type GoalVariable } from '../../language/lf/meta.js';
import { instantiate } from '../../language/lf/substitution.js';
import { bodyOf, constantRoot, familyOf, type MetaRoot, Tag, type Term } from '../../language/lf/term.js';
import type { Budget } from '../search/budget.js';
import { type Call, type Goal, inputsOf, parametersAmong } from './goal.js';
import { substitution, termsOf, type Variable, variablesFor } from './variable.js';

export interface Case {
  readonly goal: Goal;
  /** What each variable of the split goal has become. */
  readonly images: ReadonlyMap<Variable, Term>;
}

/** A goal whose variables are unknowns again. */
export class OpenedGoal {
  private readonly splitter: Splitter;
  private readonly values = new Map<Constant, Term>();
  private readonly open = substitution(this.values);

  constructor(
    private readonly goal: Goal,
    private readonly facts: Facts,
    private readonly budget: Budget,
  ) {
    budget.spend(goal.variables.length);
    this.splitter = new Splitter(goal.theorem.world, facts.subordination, goal.variables.length);
    const { blockVariables } = this.splitter;
    for (const [number, variable] of goal.variables.entries()) {
      if (this.values.has(variable)) continue;
      const parameters = goal.blocks.find(({ entries }) => entries[0] === variable);
      if (!parameters) {
        this.values.set(
          variable,
          this.splitter.variable(number, Context.EMPTY, this.open(variable.type), variable.hint),
        );
        continue;
      }
      const { block, someValues, entries } = parameters;
      const blockVariable = new BlockVariable(block, blockVariables.length, someValues.map(this.open));
      blockVariables.push(blockVariable);
      entries.forEach((entry, i) => this.values.set(entry, blockVariable.values[block.some + i]));
    }
  }

  /** Undefined if there are more than `most` cases, or if they cannot be told. */
  countCases(variable: Variable, most: number): number | undefined {
    const origin = this.originOf(variable);
    let count = 0;
    this.budget.spend(1 + (variable.family.constructors.length >> 2));
    return origin && this.splitter.forEachCase(origin, () => ++count <= most) ? count : undefined;
  }

  /** Undefined when an equation is left unsolved, since the cases might then be incomplete. */
  split(variable: Variable): Case[] | undefined {
    const origin = this.originOf(variable);
    const cases: Case[] = [];
    const lastSplit = { goal: this.goal, variable };
    return origin && this.splitter.forEachCase(origin, () => cases.push(this.close(lastSplit)) > 0) ? cases : undefined;
  }

  /** Whether coverage checking finds, with no clause to guide it, that the goal has no instance. */
  isVacuous(): boolean {
    const inputs = inputsOf(this.goal).map(this.open);
    const type = constantRoot(this.goal.theorem.family, inputs);
    const goal = { splitter: this.splitter, type, matched: inputs, given: inputs, match: () => undefined };
    return missingCases(cover(goal, [], this.facts)).length === 0;
  }

  private originOf(variable: Variable): GoalVariable | undefined {
    const root = bodyOf(this.values.get(variable)!);
    return root.tag === Tag.Meta ? (root as MetaRoot).head.origin : undefined;
  }

  private close(lastSplit: NonNullable<Goal['lastSplit']>): Case {
    const { goal, variable: split } = lastSplit;
    this.budget.spend(2 * goal.variables.length);
    const generalisation = new Generalisation();
    const closed = goal.variables.map((variable) => generalisation.close(this.values.get(variable)!));
    const heirs = new Map<number, Variable>();
    for (const [i, value] of closed.entries()) {
      const { tag, index } = bodyOf(value);
      if (tag === Tag.Slot && !heirs.has(index) && goal.variables[i] !== split) heirs.set(index, goal.variables[i]);
    }
    const variables = variablesFor(
      generalisation.binders.map(({ name, ...binder }) => ({
        ...binder,
        name: name ?? (familyOf(binder.type) === split.family ? split.hint : undefined),
      })),
      (slot) => heirs.get(slot)?.generation ?? split.generation + 1,
    );
    const terms = termsOf(variables);
    const images = new Map(goal.variables.map((variable, i) => [variable, instantiate(closed[i], terms)]));
    const refine = substitution(images);
    const refineCall = ({ theorem, type }: Call): Call => ({ theorem, type: refine(type) });
    return {
      images,
      goal: {
        theorem: goal.theorem,
        args: goal.args.map(refine),
        variables,
        blocks: parametersAmong(variables, generalisation.blocks),
        calls: goal.calls.map(refineCall),
        given: goal.given?.map(refine),
        earlierCalls: goal.earlierCalls.map(refineCall),
        lastSplit,
      },
    };
  }
}
