/** Depth-first search for proofs. What is left to do and what is left to try are lists on the heap. */
import { Blocked } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { clashes } from '../../language/lf/instance.js';
import { expandBound } from '../../language/lf/substitution.js';
import type { ConstantRoot, Term } from '../../language/lf/term.js';
import type { Solver } from '../../language/lf/theory.js';
import type { Unifier } from '../../language/lf/unifier.js';
import { type Derivation, discharge, proofsOf } from './derivation.js';
import { Frame, Hypothesis } from './frame.js';
import { Procedure } from './procedure.js';
import type { Program } from './program.js';
import type { Premise, Rule } from './rule.js';

const STEPS_BETWEEN_CHECKPOINTS = 2048;

/** The steps that a wary search may take; and may still take once it meets a family about which a claim failed. */
const WARY_STEPS = 1_000_000;
const SUSPECT_STEPS = 10_000;

/** A piece of search other than resolution. False makes the machine backtrack. */
export type Action = () => boolean;

/** What remains once the present goal is solved: a premise and those after it, or an action; and then `next`. */
export class Continuation {
  constructor(
    readonly action: Action | undefined,
    readonly premise: Premise | undefined,
    readonly frame: Frame | undefined,
    readonly hypotheses: Hypothesis | undefined,
    readonly next: Continuation | undefined,
  ) {}
}

/** An atomic goal. */
export interface Goal {
  readonly type: ConstantRoot;
  readonly context: Context;
  readonly hypotheses: Hypothesis | undefined;
}

/** A state to return to. There the machine runs `action`, or else tries `local` and then `rules` from `position` on. */
class Choice {
  action: Action | undefined = undefined;
  goal: Goal | undefined = undefined;
  local: Hypothesis | undefined = undefined;
  rules: readonly Rule[] | undefined = undefined;
  position = 0;

  constructor(
    readonly mark: number,
    readonly continuation: Continuation | undefined,
    readonly derivation: Derivation,
    readonly earlier: Choice | undefined,
  ) {}
}

export interface MachineOptions {
  /** Whether to record derivations. Without them, a deterministic search keeps nothing of its past. */
  readonly proofs: boolean;
  readonly indexing: boolean;
  /** Set after an error, which may be why search does not end. It then gives up in time, and is `Blocked`. */
  readonly wary?: boolean;
  /** Is asked before each goal and each cut while constraints wait. False makes the machine backtrack. */
  readonly isViable?: (unifier: Unifier) => boolean;
}

export class Machine {
  protected continuation: Continuation | undefined;
  protected derivation: Derivation = undefined;
  /** A hypothesis occurs only in proofs. Leaving it out of the context spares every unknown an argument. */
  protected bindsHypotheses: boolean;
  /** Whether the trail is needed even where nothing is left to backtrack to. */
  protected keepsTrail = false;
  private steps = 0;
  private stepsLeft: number;
  private choice: Choice | undefined = undefined;
  private started = false;
  private readonly procedures = new Map<Constant, Procedure>();

  constructor(
    protected readonly program: Program,
    private readonly query: Premise,
    protected readonly unifier: Unifier,
    protected readonly options: MachineOptions,
  ) {
    const frame = new Frame([], Context.EMPTY, undefined, 0);
    this.continuation = new Continuation(undefined, query, frame, undefined, undefined);
    this.bindsHypotheses = options.proofs;
    this.stepsLeft = options.wary ? WARY_STEPS : Infinity;
  }

  /** Finds the next solution, and leaves it in the unknowns. False when there is none. */
  next(): boolean {
    let advancing = !this.started;
    this.started = true;
    for (;;) {
      if (++this.steps === STEPS_BETWEEN_CHECKPOINTS) {
        this.steps = 0;
        if ((this.stepsLeft -= STEPS_BETWEEN_CHECKPOINTS) < 0) throw new Blocked();
        this.program.facts.checkpoint?.();
        if (!this.choice && !this.keepsTrail) this.unifier.commit();
      }
      if (advancing) {
        if (!this.continuation) return true;
        advancing = this.advance(this.continuation);
      } else if (this.choice) advancing = this.backtrack(this.choice);
      else if (!this.replenish()) return false;
    }
  }

  /** For each goal of the query, its proof in the solution just found. Assumes the option `proofs`. */
  proofs(): readonly Term[] {
    const [found, proofs] = [proofsOf(this.derivation), [] as Term[]];
    for (let goal: Premise | undefined = this.query; goal; goal = goal.next) proofs.push(discharge(goal, found.pop()!));
    return proofs;
  }

  /** Called when no choice is left. True if there is more to do, which it may have left as a new choice. */
  protected replenish(): boolean {
    return false;
  }

  /** Has `action` run once the present goal is solved. */
  protected afterwards(action: Action): void {
    this.continuation = new Continuation(action, undefined, undefined, undefined, this.continuation);
  }

  /** Has `action` run in the present state once all that follows has failed. */
  protected otherwise(action: Action): void {
    this.pushChoice(this.unifier.mark()).action = action;
  }

  /** Ends the present goal with a proof that does not come from a rule. */
  protected conclude(proof: Term): true {
    if (this.options.proofs) this.derivation = { proof, earlier: this.derivation };
    return true;
  }

  /** Takes up a goal. `_assumed` is the number of its new assumptions. */
  protected call(goal: Goal, _assumed: number): boolean {
    if (this.program.deterministic.size > 0 && this.program.deterministic.has(goal.type.head)) {
      const { choice } = this;
      this.afterwards(() => {
        this.choice = choice;
        return true;
      });
    }
    return this.reduce(goal);
  }

  /** Tries the hypotheses, latest first, and then the clauses in order. */
  protected reduce(goal: Goal): boolean {
    const family = goal.type.head;
    if (family.solver) return this.askSolver(family.solver, goal, 0);
    const procedure = this.procedures.get(family) ?? this.loadProcedure(family);
    const rules = this.options.indexing ? procedure.candidates(goal.type) : procedure.rules;
    return this.resolve(goal, Hypothesis.find(goal.hypotheses, family), rules, this.candidate(goal, rules, 0));
  }

  protected unifyTarget(goal: Goal, rule: Rule, frame: Frame, _local: Hypothesis | undefined): boolean {
    for (let i = 0; i < rule.inherited.length; i++) frame.at(rule.inherited[i]);
    return frame.equate(rule.target, goal.type, this.unifier) && this.unifier.wake();
  }

  /** Goes on to the premises of a rule whose target has been unified with the goal. */
  protected enter({ context, hypotheses }: Goal, rule: Rule, frame: Frame, local: Hypothesis | undefined): void {
    if (this.options.proofs) {
      this.derivation = { rule, frame, index: local ? local.indexIn(context) : -1, earlier: this.derivation };
    }
    if (rule.premise)
      this.continuation = new Continuation(undefined, rule.premise, frame, hypotheses, this.continuation);
  }

  private advance(continuation: Continuation): boolean {
    if (this.unifier.hasConstraints && this.options.isViable?.(this.unifier) === false) return false;
    const { premise, next } = continuation;
    if (!premise) {
      this.continuation = next;
      return continuation.action!();
    }
    let { hypotheses } = continuation;
    let frame = continuation.frame!;
    this.continuation = premise.next ? new Continuation(undefined, premise.next, frame, hypotheses, next) : next;
    const { assumptions, binders } = premise;
    for (let i = 0; i < assumptions.length; i++) {
      const { slot, rule } = assumptions[i];
      if (rule) hypotheses = new Hypothesis(rule, frame, hypotheses);
      if (rule && !this.bindsHypotheses) continue;
      const { name, type } = binders[slot];
      frame = new Frame(binders, frame.context.extend(name, frame.apply(type)), frame, slot);
      if (!rule) frame.values[slot] = expandBound(0, type);
    }
    const type = frame.apply(premise.target) as ConstantRoot;
    return this.call({ type, context: frame.context, hypotheses }, assumptions.length);
  }

  private backtrack(choice: Choice): boolean {
    this.choice = choice.earlier;
    this.unifier.undo(choice.mark);
    this.continuation = choice.continuation;
    this.derivation = choice.derivation;
    return choice.action ? choice.action() : this.resolve(choice.goal!, choice.local, choice.rules!, choice.position);
  }

  /** Looks ahead for a further candidate before each unification, so that the last one leaves no choice behind. */
  private resolve(goal: Goal, local: Hypothesis | undefined, rules: readonly Rule[], position: number): boolean {
    const mark = this.unifier.mark();
    while (local || position < rules.length) {
      const used = local;
      const rule = used ? used.rule : rules[position];
      if (used) local = Hypothesis.find(used.earlier, rule.family);
      else position = this.candidate(goal, rules, position + 1);
      const frame = new Frame(rule.binders, goal.context, used?.frame, rule.base);
      if (this.unifyTarget(goal, rule, frame, used)) {
        if (local || position < rules.length) {
          const choice = this.pushChoice(mark);
          choice.goal = goal;
          choice.local = local;
          choice.rules = rules;
          choice.position = position;
        }
        this.enter(goal, rule, frame, used);
        return true;
      }
      this.unifier.undo(mark);
    }
    return false;
  }

  private candidate({ type }: Goal, rules: readonly Rule[], position: number): number {
    if (this.options.indexing) while (position < rules.length && clashes(rules[position].target, type)) position++;
    return position;
  }

  private askSolver(solver: Solver, goal: Goal, attempt: number): boolean {
    const mark = this.unifier.mark();
    const proof = solver.solve(goal.type, goal.context, this.unifier, attempt);
    if (!proof) return false;
    if (solver.enumerates) this.pushChoice(mark).action = () => this.askSolver(solver, goal, attempt + 1);
    return this.conclude(proof);
  }

  private pushChoice(mark: number): Choice {
    return (this.choice = new Choice(mark, this.continuation, this.derivation, this.choice));
  }

  /** The answers would mean nothing, and might never come, if a clause of the family failed to load. */
  private loadProcedure(family: Constant): Procedure {
    const { incomplete, failed } = this.program.facts;
    if (incomplete.has(family.family)) throw new Blocked();
    if (this.options.wary && failed.has(family.family)) this.stepsLeft = Math.min(this.stepsLeft, SUSPECT_STEPS);
    const procedure = Procedure.of(family);
    this.procedures.set(family, procedure);
    return procedure;
  }
}
