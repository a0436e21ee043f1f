import type { Constant } from '../../language/lf/constant.js';
import type { Context } from '../../language/lf/context.js';
import type { Term } from '../../language/lf/term.js';

/** An atomic goal. Its unknowns show their present values whenever it is printed. */
export interface TracedGoal {
  /** Counts from 1 in each query. */
  readonly number: number;
  readonly family: Constant;
  readonly type: Term;
  /** Its parameters and hypotheses. */
  readonly context: Context;
}

/** A constant, or the de Bruijn index of a hypothesis in the goal's context. */
export type TracedClause = Constant | number;

/** Watches depth-first search. A method may block, as at a breakpoint, or throw to end the query. */
export interface Tracer {
  /** The last `assumed` entries of the context are new with this goal. */
  goal(goal: TracedGoal, assumed: number): void;
  /** The clause's `target` is about to be unified with the goal. */
  trying(goal: TracedGoal, clause: TracedClause, target: () => Term): void;
  /** That unification succeeded, and the premises come next. */
  resolved(goal: TracedGoal, clause: TracedClause): void;
  /** There is no `clause` if a constraint domain solved the goal. */
  succeeded(goal: TracedGoal, clause: TracedClause | undefined): void;
  /** Search has backtracked over the use of `clause`, and looks for another. */
  retrying(goal: TracedGoal, clause: TracedClause): void;
  /** The goal has no further solution. */
  failed(goal: TracedGoal): void;
}
