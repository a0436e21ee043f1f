/** Filling: the search for terms for all the outputs of a goal. */
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { instantiate } from '../../language/lf/substitution.js';
import { constantRoot, type Term, TYPE } from '../../language/lf/term.js';
import { forEachSlot, metasOf, normalise } from '../../language/lf/traversal.js';
import { CallBuilder } from './calls.js';
import { type Goal, type Leaf, outputsOf, withLiveCalls, withOpenOutputs } from './goal.js';
import { Resolution } from './resolution.js';
import { type Rule, Rules } from './rules.js';
import type { Setting } from './setting.js';
import { Table } from './table.js';
import { bind } from './variable.js';
import { placeClause } from './vetting.js';

/** What turning a solution into a clause and checking that costs, in steps. */
const VETTING_STEPS = 60;

export function mayRecurse(goal: Goal, { ownsDeclarations }: Setting): boolean {
  return ownsDeclarations || !goal.given;
}

/** A rule whose arguments are the outputs, and whose proof is the head of the goal's clause. */
function outputRule(goal: Goal): Rule {
  const { args, outputs } = withOpenOutputs(goal);
  const { binders, close } = bind(outputs);
  const head = close(constantRoot(goal.theorem.family, args));
  const mentioned = new Set<number>();
  for (const { type } of binders) forEachSlot(type, (slot) => mentioned.add(slot));
  const premises = [...binders.keys()].filter((slot) => !mentioned.has(slot));
  const build = (values: readonly Term[]): Term => instantiate(head, values);
  return { binders, target: TYPE, premises, size: 0, build, lemma: undefined, descent: undefined };
}

/** Ends `goal` with the clause that has this `head`, if that passes the analyses. */
export function filledLeaf(open: Goal, head: Term, setting: Setting): Leaf | undefined {
  const { facts, budget, ownsDeclarations } = setting;
  budget.spend(VETTING_STEPS);
  const { family, mode } = open.theorem;
  const builder = new CallBuilder(open, facts);
  const args: Term[] = [];
  for (const [position, { type }] of expandedType(family).binders.entries()) {
    const arg = builder.lift(head.args[position], instantiate(type, args));
    if (!arg) return undefined;
    args.push(arg);
  }
  const outputs = outputsOf(args, mode);
  const leafOf = (goal: Goal): Leaf | undefined => {
    const place = placeClause(goal, outputs, ownsDeclarations, facts, true);
    return place && { kind: 'filled', goal, ...place };
  };
  let goal = { ...builder.goal, args };
  const live = withLiveCalls(goal, outputs);
  const leaf = leafOf(live);
  if (leaf || !facts.reductions.has(family) || !leafOf(goal)) return leaf;
  // The `%reduces` needs the order that some call promises, though not its results.
  for (const call of goal.calls.toReversed()) {
    const shorter = { ...goal, calls: goal.calls.filter((other) => other !== call) };
    if (leafOf(shorter)) goal = shorter;
  }
  return leafOf(goal);
}

/** It can be given more steps later, and then goes on with all that its table holds. */
export class Filling {
  private readonly table: Table;
  private readonly rule: Rule;
  private size = 0;
  private spent = 0;

  constructor(
    goal: Goal,
    private readonly setting: Setting,
    rules = new Rules(goal, setting, { lemmas: 'all', induction: mayRecurse(goal, setting) }),
    private readonly leafFor = (head: Term): Leaf | undefined => filledLeaf(goal, head, setting),
  ) {
    const { facts, budget } = setting;
    this.table = new Table(rules, facts.subordination, budget);
    this.rule = outputRule(goal);
    budget.spend(Math.min(2 * goal.variables.length, 64 + (goal.variables.length >> 1)));
  }

  /** Searches until it has had `steps` in all. */
  run(steps: number): Leaf | undefined {
    const allowed = steps - this.spent;
    if (allowed <= 0) return undefined;
    this.spent = steps;
    return this.setting.budget.within(allowed, () => this.search());
  }

  private search(): Leaf | undefined {
    let leaf: Leaf | undefined;
    while (this.size <= this.setting.largestProof) {
      const resolution = new Resolution(this.table, Context.EMPTY);
      const finish = (head: Term): boolean => {
        const open = metasOf([head], true).at(-1);
        if (open) return resolution.inhabit(open, () => finish(head));
        return !resolution.unifier.hasConstraints && (leaf = this.leafFor(normalise(head))) !== undefined;
      };
      if (resolution.resolve(this.rule, undefined, this.size, finish) === 'stopped') break;
      this.size = resolution.isCutOff ? this.size + 1 : Infinity;
    }
    return leaf;
  }
}
