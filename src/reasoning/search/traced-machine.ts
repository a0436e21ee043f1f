import type { Unifier } from '../../language/lf/unifier.js';
import { Frame, type Hypothesis } from './frame.js';
import { type Goal, Machine, type MachineOptions } from './machine.js';
import type { Program } from './program.js';
import type { Premise, Rule } from './rule.js';
import type { TracedClause, TracedGoal, Tracer } from './tracer.js';

function clauseOf({ context }: Goal, rule: Rule, local: Hypothesis | undefined): TracedClause {
  return rule.constant ?? local!.indexIn(context);
}

/** The same search, with an action before and after each goal that tells a tracer. */
export class TracedMachine extends Machine {
  private readonly traced = new WeakMap<Goal, TracedGoal>();
  private goals = 0;
  /** The unifier's mark before the latest target was unified. */
  private beforeTarget = 0;

  constructor(
    program: Program,
    query: Premise,
    unifier: Unifier,
    options: MachineOptions,
    private readonly tracer: Tracer,
  ) {
    super(program, query, unifier, options);
    this.bindsHypotheses = true;
  }

  protected override call(goal: Goal, assumed: number): boolean {
    const { type, context } = goal;
    const traced: TracedGoal = { number: ++this.goals, family: type.head, type, context };
    this.traced.set(goal, traced);
    this.tracer.goal(traced, assumed);
    this.onBacktracking(() => this.tracer.failed(traced));
    if (type.head.solver) this.onSuccess(traced, undefined);
    return super.call(goal, assumed);
  }

  protected override unifyTarget(goal: Goal, rule: Rule, frame: Frame, local: Hypothesis | undefined): boolean {
    const copy = new Frame(rule.binders, goal.context, local?.frame, rule.base);
    this.tracer.trying(this.traced.get(goal)!, clauseOf(goal, rule, local), () => copy.apply(rule.target));
    this.beforeTarget = this.unifier.mark();
    return super.unifyTarget(goal, rule, frame, local);
  }

  protected override enter(goal: Goal, rule: Rule, frame: Frame, local: Hypothesis | undefined): void {
    const [traced, clause] = [this.traced.get(goal)!, clauseOf(goal, rule, local)];
    this.tracer.resolved(traced, clause);
    const { beforeTarget } = this;
    this.onBacktracking(() => {
      this.unifier.undo(beforeTarget);
      this.tracer.retrying(traced, clause);
    });
    this.onSuccess(traced, clause);
    super.enter(goal, rule, frame, local);
  }

  private onSuccess(goal: TracedGoal, clause: TracedClause | undefined): void {
    this.afterwards(() => {
      this.tracer.succeeded(goal, clause);
      return true;
    });
  }

  private onBacktracking(tell: () => void): void {
    this.otherwise(() => {
      tell();
      return false;
    });
  }
}
