/** Answers a query by saturation. The strategies take turns, and the first that saturates without a gap ends the search. */
import { Blocked } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandBinders, expandedType } from '../../language/lf/expansion.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { Instance } from '../../language/lf/instance.js';
import { closedTermOf } from '../../language/lf/meta.js';
import { expandSlot } from '../../language/lf/substitution.js';
import { constantRoot, slotOf, type Term } from '../../language/lf/term.js';
import type { Unifier } from '../../language/lf/unifier.js';
import type { Facts } from '../../totality/facts.js';
import { Budget } from '../search/budget.js';
import type { ElaboratedQuery } from '../search/query.js';
import type { Engine } from '../search/solutions.js';
import type { Gap } from './calculus.js';
import { type ForwardRule, premisesOf } from './clause.js';
import { ProofBuilder } from './proof.js';
import { Saturation } from './saturation.js';
import type { Form, Sequent } from './sequent.js';
import { subsumes } from './shapes.js';
import { STRATEGIES, type Strategy } from './strategies.js';
import { marker, TermBank } from './term-bank.js';
import { Relation, TermIndex } from './term-index.js';

const STEPS_PER_TURN = 2000;

const GAPS: Record<Gap, string> = {
  equation: 'forward search met an equation outside the pattern fragment',
  domain: 'forward search met a constraint domain',
  size: 'forward search left out a sequent that was too large',
  dependency: 'forward search met a premise whose proof matters',
};

interface Run {
  readonly strategy: Strategy;
  readonly saturation: Saturation;
  /** Set if one of its answers did not fit the goal. */
  gap?: Gap;
}

function ruleOf(constant: Constant): ForwardRule {
  const { binders, target } = expandedType(constant);
  return { binders, target, premises: premisesOf(binders), size: 0, build: (args) => constantRoot(constant, args) };
}

/** The goals as the premises of one rule. Its target holds their unknowns, as `goal` does, and its proof holds theirs. */
function queryRule({ goals }: ElaboratedQuery): { rule: ForwardRule; goal: Term } {
  const answer = marker('answer');
  const { binders: unknowns, metas, close } = new Generalisation();
  const premises = goals.map(({ goal }) => ({ name: undefined, type: close(goal), unused: true, range: undefined }));
  const rule: ForwardRule = {
    binders: expandBinders([...unknowns, ...premises]),
    target: constantRoot(
      answer,
      unknowns.map(({ type }, slot) => expandSlot(slot, type)),
    ),
    premises: premises.map((_, position) => unknowns.length + position),
    size: 0,
    build: (args) => constantRoot(answer, args.slice(unknowns.length)),
  };
  return { rule, goal: constantRoot(answer, metas.map(closedTermOf)) };
}

function isMostGeneral({ head, equations }: Form): boolean {
  return equations.length === 0 && head.args.every((arg, position) => slotOf(arg) === position);
}

export class ForwardMachine implements Engine {
  shortfall: string | undefined = undefined;
  private readonly budget: Budget;
  private readonly goal: Term;
  private readonly unifier: Unifier;
  private readonly mark: number;
  private readonly answers = new TermIndex<Form>(new TermBank());
  /** The first has its turn until the budget has spent `turnEnds`. */
  private runs: Run[];
  private turnEnds = STEPS_PER_TURN;
  private lastProofs: readonly Term[] = [];

  constructor(
    private readonly facts: Facts,
    query: ElaboratedQuery,
    private readonly wantsProofs: boolean,
    strategies = STRATEGIES,
  ) {
    const { rule, goal } = queryRule(query);
    this.goal = goal;
    this.unifier = query.reconstruction.unifier;
    this.mark = this.unifier.mark();
    this.budget = new Budget(() => facts.checkpoint?.());
    this.runs = strategies.map((strategy) => {
      const saturation = new Saturation({ ...strategy, rulesFor: (family) => this.rulesFor(family) }, this.budget);
      saturation.add(rule);
      return { strategy, saturation };
    });
  }

  next(): boolean {
    this.unifier.undo(this.mark);
    while (this.runs.length > 0) {
      const [run] = this.runs;
      const fact = run.saturation.next(this.turnEnds);
      if (!fact) this.endTurn(run);
      else if (this.isNewAnswer(fact.shape.form, run)) {
        if (this.adopt(fact)) return true;
        run.gap = 'equation';
      }
    }
    return false;
  }

  proofs(): readonly Term[] {
    return this.lastProofs;
  }

  /** Throws `Blocked` if a clause of the family failed to load. */
  private rulesFor(family: Constant): ForwardRule[] {
    if (this.facts.incomplete.has(family)) throw new Blocked();
    return family.visible([...new Set([...family.constructors, ...family.clauses])]).map(ruleOf);
  }

  private endTurn(run: Run): void {
    const { isOver, gap = run.gap } = run.saturation;
    this.runs.shift();
    if (!isOver) this.runs.push(run);
    else if (gap) this.shortfall = GAPS[gap];
    else this.finish();
    this.turnEnds = this.budget.spent + STEPS_PER_TURN;
  }

  private finish(): void {
    this.runs = [];
    this.shortfall = undefined;
  }

  /** Without direction, an equation is often one that the goal's own terms would have refuted. */
  private isNewAnswer(form: Form, { strategy }: Run): boolean {
    if (form.head.head !== this.goal.head || (form.equations.length > 0 && !strategy.isDirected)) return false;
    const earlier = this.answers.find(Relation.MoreGeneral, form.head);
    return !earlier.some((answer) => subsumes(answer, form, { work: 0 }));
  }

  /** Gives the query's unknowns their values. False if a constraint forbids them. */
  private adopt(fact: Sequent): boolean {
    const { unifier, goal } = this;
    const { form } = fact.shape;
    const proof = this.wantsProofs ? new ProofBuilder(unifier).of(fact, goal) : goal;
    const copy = new Instance(form.binders, Context.EMPTY);
    const holds =
      proof !== undefined &&
      copy.equate(form.head, goal, unifier) &&
      unifier.wake() &&
      form.equations.every(({ args }) => unifier.unify(copy.apply(args[0]), copy.apply(args[1])));
    if (!holds) {
      unifier.undo(this.mark);
      return false;
    }
    this.answers.add(form.head, { ...form, parameters: [] });
    if (isMostGeneral(form)) this.finish();
    this.lastProofs = this.wantsProofs ? proof.args : [];
    return true;
  }
}
