/** Makes again, on a goal itself, just those forward steps that a proof needs. */
import type { Constant } from '../../language/lf/constant.js';
import type { Term } from '../../language/lf/term.js';
import { Budget } from '../search/budget.js';
import { factoredLeaf } from './factoring.js';
import { factored, type Goal, type Leaf, producers } from './goal.js';
import { fitsInPremise } from './inversion.js';
import type { CallStep, InversionStep, Knowledge, Step } from './knowledge.js';
import type { Setting } from './setting.js';
import { OpenedGoal } from './splitting.js';
import { headVariable, substitution, Variable } from './variable.js';

/** `translate` turns a term over the variables of the knowledge into one over those of `goal`. */
export type Ending = (goal: Goal, translate: (term: Term) => Term, setting: Setting) => Leaf | undefined;

class Replay {
  /** What each variable of the knowledge is in the present goal. */
  private readonly images = new Map<Constant, Term>();

  constructor(
    start: Goal,
    private readonly pending: Set<Step>,
    private readonly ending: Ending,
    private readonly setting: Setting,
  ) {
    for (const variable of start.variables) this.images.set(variable, variable.term);
  }

  /** Calls go as early as they can, so that one auxiliary lemma takes as many equations as it can. */
  run(goal: Goal): Leaf | undefined {
    const { pending } = this;
    for (const step of pending) {
      if (step.kind !== 'call' || step.needs.some((need) => pending.has(need))) continue;
      pending.delete(step);
      goal = this.call(goal, step);
    }
    const [next] = pending;
    if (!next) return this.ending(goal, substitution(this.images), this.setting);
    pending.delete(next);
    return this.invert(goal, next as InversionStep);
  }

  private call(goal: Goal, { call, results }: CallStep): Goal {
    const translate = substitution(this.images);
    const variables = results.map((result) => {
      const variable = new Variable(result.hint, translate(result.type));
      this.images.set(result, variable.term);
      return variable;
    });
    const calls = [...goal.calls, { ...call, type: translate(call.type) }];
    return { ...goal, variables: [...goal.variables, ...variables], calls };
  }

  private invert(goal: Goal, step: InversionStep): Leaf | undefined {
    const { images, setting } = this;
    const image = images.get(step.variable);
    const variable = image && headVariable(image);
    const casesIn = (whole: Goal): ReturnType<OpenedGoal['split']> =>
      variable && new OpenedGoal(whole, setting.facts, setting.budget).split(variable);
    let cases = casesIn(goal);
    if (!variable || cases?.length !== 1) return undefined;
    const isFactored = producers(goal).has(variable) && !fitsInPremise(goal, variable, cases[0], setting);
    if (isFactored) cases = casesIn(factored(goal));
    if (cases?.length !== 1) return undefined;

    const refine = substitution(cases[0].images);
    for (const [own, term] of images) images.set(own, refine(term));
    for (const [successor, predecessor] of step.predecessors)
      if (images.has(predecessor)) images.set(successor, images.get(predecessor)!);
    for (const [own, value] of step.solved) if (images.has(own)) this.pair(value, images.get(own)!);
    const leaf = this.run(cases[0].goal);
    return leaf && isFactored ? factoredLeaf(goal, variable, [leaf], setting) : leaf;
  }

  /** Finds the variables that a case has brought, in two terms that differ only in their variables. */
  private pair(own: Term, actual: Term): void {
    if (own.head instanceof Variable && actual.head instanceof Variable && !this.images.has(own.head))
      this.images.set(own.head, actual.head.term);
    if (own.args.length === actual.args.length) own.args.forEach((arg, i) => this.pair(arg, actual.args[i]));
  }
}

/** Takes `start`, which `knowledge` began with, through `needed` and all that those steps need. */
export function replay(
  start: Goal,
  knowledge: Knowledge,
  needed: readonly Step[],
  ending: Ending,
  setting: Setting,
): Leaf | undefined {
  const steps = new Set(needed);
  for (const { needs } of steps) for (const need of needs) steps.add(need);
  // A proof that has been found is not given up for want of steps.
  const budget = new Budget(setting.facts.checkpoint);
  const pending = new Set(knowledge.steps.filter((step) => steps.has(step)));
  const leaf = new Replay(start, pending, ending, { ...setting, budget }).run(start);
  if (!leaf) setting.budget.spend(budget.spent);
  return leaf;
}
