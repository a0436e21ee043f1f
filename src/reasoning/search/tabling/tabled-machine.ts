/**
 * Tabled search in stages, after Pientka. The first goal of its kind is solved by the rules, and stores its answers.
 * A repeated goal is suspended, and in each stage takes the answers that earlier stages found.
 */
import { Context } from '../../../language/lf/context.js';
import { Generalisation } from '../../../language/lf/generalisation.js';
import { Instance } from '../../../language/lf/instance.js';
import type { Constraint, Meta } from '../../../language/lf/meta.js';
import { apply, instantiate } from '../../../language/lf/substitution.js';
import { metaRoot, type Term } from '../../../language/lf/term.js';
import type { Unifier } from '../../../language/lf/unifier.js';
import { type Derivation, proofOf } from '../derivation.js';
import { type Continuation, type Goal, Machine, type MachineOptions } from '../machine.js';
import type { Program, SearchOptions } from '../program.js';
import type { Premise } from '../rule.js';
import { closeConstraint, constraintsOn, impose, sidesOf } from './conditions.js';
import { type Snapshot, Snapshots } from './snapshots.js';
import { type Scope, strengthenedScope, wholeScope } from './strengthening.js';
import { Table, type TabledAnswer, type Use } from './table.js';

export interface Staging {
  /** The most stages to run. */
  readonly stages?: number;
  /** Called as each stage ends, with its number. */
  readonly onStage?: (stage: number) => void;
}

export interface TableStatistics {
  /** How many stages have ended. */
  readonly stages: number;
  /** Whether a stage has changed nothing, so that there are no more answers. */
  readonly complete: boolean;
  /** Whether a further stage has begun. */
  readonly inStage: boolean;
  readonly entries: number;
  readonly suspended: number;
}

interface SuspendedGoal {
  readonly use: Use;
  readonly scope: Scope;
  readonly snapshot: Snapshot;
  readonly continuation: Continuation | undefined;
  readonly derivation: Derivation;
  /** How many of the entry's answers it has had. */
  consumed: number;
}

const NO_CONSTRAINTS: readonly Constraint[] = [];

/** The unknown as a closed term. */
function raised(meta: Meta): Term {
  return meta.context.abstract(metaRoot(meta, meta.context.variables()));
}

export class TabledMachine extends Machine {
  private readonly table: Table;
  private readonly snapshots: Snapshots;
  private readonly suspended: SuspendedGoal[] = [];
  /** The suspended goals that this stage has yet to resume, the next one last. */
  private agenda: SuspendedGoal[] = [];
  private stages = 0;
  private state: 'running' | 'complete' | 'stopped' = 'running';

  constructor(
    program: Program,
    query: Premise,
    unifier: Unifier,
    options: MachineOptions,
    private readonly tabling: SearchOptions & Staging,
  ) {
    super(program, query, unifier, options);
    this.bindsHypotheses = true;
    this.keepsTrail = true;
    this.table = new Table(tabling.strategy === 'subsumption');
    this.snapshots = new Snapshots(unifier);
  }

  get statistics(): TableStatistics {
    const { stages, state, table, suspended } = this;
    return {
      stages,
      complete: state === 'complete',
      inStage: state === 'running',
      entries: table.size,
      suspended: suspended.length,
    };
  }

  protected override replenish(): boolean {
    while (this.agenda.length === 0) if (this.state !== 'running' || !this.endStage()) return false;
    const goal = this.agenda.pop()!;
    const from = goal.consumed;
    goal.consumed = goal.use.entry.available;
    const isConsistent = this.snapshots.restore(goal.snapshot);
    this.continuation = goal.continuation;
    this.derivation = goal.derivation;
    if (isConsistent) this.otherwise(() => this.consume(goal, from));
    return true;
  }

  /** As in Twelf, `%deterministic` has no effect here: a cut could leave a table short of answers. */
  protected override call(goal: Goal): boolean {
    const { program, unifier } = this;
    if (!program.tabled.has(goal.type.head)) return this.reduce(goal);
    const scope =
      (this.tabling.strengthen && strengthenedScope(goal, program.facts.subordination, unifier)) || wholeScope(goal);
    if (!unifier.wake()) return false;
    const waiting = this.waiting();
    const use = this.lookUp(scope, waiting);
    const { continuation, derivation } = this;
    if (use.isNew) {
      this.afterwards(() => this.store(use, scope, waiting, derivation));
      return this.reduce(goal);
    }
    const snapshot = this.snapshots.take();
    const suspended: SuspendedGoal = { use, scope, snapshot, continuation, derivation, consumed: use.entry.available };
    this.suspended.push(suspended);
    return this.consume(suspended, 0);
  }

  private waiting(): readonly Constraint[] {
    return this.unifier.hasConstraints ? this.unifier.unsolved() : NO_CONSTRAINTS;
  }

  private lookUp(scope: Scope, waiting: readonly Constraint[]): Use {
    const constraints = waiting.length > 0 ? constraintsOn(scope.type, waiting) : waiting;
    const generalisation = new Generalisation();
    const type = generalisation.close(scope.type);
    const conditions = constraints.map((constraint) => closeConstraint(constraint, generalisation));
    return this.table.enter([type, ...scope.hypotheses, ...sidesOf(conditions)], generalisation.metas.map(raised));
  }

  /** Stores the solution of a new goal, and fails if the table has it. The other arguments are as at the goal's call. */
  private store({ entry, variables }: Use, scope: Scope, waited: readonly Constraint[], start: Derivation): boolean {
    const found = this.options.proofs ? scope.abstract(proofOf(this.derivation, start)) : undefined;
    if (!this.unifier.wake()) return false;
    const constraints = this.waiting().filter((constraint) => !waited.includes(constraint));
    const generalisation = new Generalisation();
    const { binders, close } = generalisation;
    const values = variables.map(close);
    const conditions = constraints.map((constraint) => closeConstraint(constraint, generalisation));
    const key = conditions.length > 0 ? [...values, ...sidesOf(conditions)] : values;
    if (this.table.hasAnswer(entry, key)) return false;
    const proof = found && close(found);
    this.table.addAnswer(entry, { binders, values, conditions, proof }, key);
    this.derivation = start;
    return !proof || this.conclude(apply(instantiate(proof, generalisation.metas.map(raised)), scope.variables()));
  }

  /** Tries the answers from `position` up to those that the goal has been promised. */
  private consume(goal: SuspendedGoal, position: number): boolean {
    if (position >= goal.consumed) return false;
    if (position + 1 < goal.consumed) this.otherwise(() => this.consume(goal, position + 1));
    return this.useAnswer(goal, goal.use.entry.answers[position]);
  }

  private useAnswer({ use, scope }: SuspendedGoal, { binders, values, conditions, proof }: TabledAnswer): boolean {
    const { unifier } = this;
    const instance = new Instance(binders, Context.EMPTY);
    for (let i = 0; i < values.length; i++) if (!instance.equate(values[i], use.variables[i], unifier)) return false;
    if (!unifier.wake() || !conditions.every((condition) => impose(condition, instance, unifier))) return false;
    return !proof || this.conclude(apply(instance.apply(proof), scope.variables()));
  }

  /** False if no stage follows. */
  private endStage(): boolean {
    this.stages++;
    this.tabling.onStage?.(this.stages);
    if (!this.table.endStage()) this.state = 'complete';
    else if (this.stages === this.tabling.stages) this.state = 'stopped';
    else this.agenda = this.suspended.filter(({ use, consumed }) => consumed < use.entry.available).reverse();
    return this.state === 'running';
  }
}
