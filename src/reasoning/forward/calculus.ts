/** The inferences between shapes. */
import { Context } from '../../language/lf/context.js';
import { Instance } from '../../language/lf/instance.js';
import { constantRoot, type ConstantRoot, lambda, type Term } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';
import type { Constraint } from '../../language/lf/meta.js';
import type { Clause, Premise } from './clause.js';
import type { Meter } from './label-sets.js';
import { ProofBuilder } from './proof.js';
import { patternOf } from './relevance.js';
import { type Form, Kind, type Outcome, type Route, type Sequent, type Shape } from './sequent.js';
import { type Draft, Shapes } from './shapes.js';
import { marker, type TermBank } from './term-bank.js';

/** Each hypothesis of a fact may be discharged or kept. */
const MOST_DISCHARGES = 4096;
const WORK_PER_UNIFICATION = 150;
const WORK_PER_PROOF_NODE = 100;

const EQUATION = marker('=');

/** Why a search that has run out of inferences may yet have missed a proof. */
export type Gap = 'equation' | 'domain' | 'size' | 'dependency';

/** A constraint may lie under binders, which λs stand in for. */
function equationOf({ left, right }: Constraint): Term {
  let sides = [left, right].map(normalise);
  while (sides.some((side) => side.loose > 0)) sides = sides.map((side) => lambda(undefined, side));
  return constantRoot(EQUATION, sides);
}

/** The state of one inference: a clause with values for its variables, and what they rest on. */
class Attempt {
  readonly unifier = new Unifier();
  readonly instance: Instance;
  readonly hypotheses: Term[] = [];
  readonly parameters: Term[] = [];

  constructor(readonly clause: Clause) {
    this.instance = new Instance(clause.erased, Context.EMPTY);
  }

  /** Unifies `atom` with the head of a new copy of `form`, and returns the hypotheses of that copy. */
  meet(form: Form, atom: Term, context = Context.EMPTY): Term[] | undefined {
    const copy = new Instance(form.binders, context);
    return copy.equate(form.head, atom, this.unifier) && this.unifier.wake() ? this.adopt(form, copy) : undefined;
  }

  /** Goes on from a step of this clause. */
  resume({ form, premise }: Shape): boolean {
    const copy = new Instance(form.binders, Context.EMPTY);
    premise!.live.forEach((slot, i) => (this.instance.values[slot] = copy.apply(form.head.args[i])));
    const hypotheses = this.adopt(form, copy);
    this.hypotheses.push(...(hypotheses ?? []));
    return hypotheses !== undefined;
  }

  private adopt(form: Form, copy: Instance): Term[] | undefined {
    for (const { args } of form.equations)
      if (!this.unifier.unify(copy.apply(args[0]), copy.apply(args[1]))) return undefined;
    for (const slot of form.parameters) this.parameters.push(copy.at(slot));
    return form.hypotheses.map((hypothesis) => copy.apply(hypothesis));
  }
}

export class Calculus {
  private readonly shapes: Shapes;
  private firstGap: Gap | undefined = undefined;

  constructor(
    bank: TermBank,
    private readonly meter: Meter,
  ) {
    this.shapes = new Shapes(bank, meter);
  }

  get gap(): Gap | undefined {
    return this.firstGap ?? (this.shapes.hasRefused ? 'size' : undefined);
  }

  /** `clause` before its first premise: an instance of `offer` if it is a hypothesis, and one that meets `demand`. */
  start(clause: Clause, offer: Shape | undefined, demand: Shape | undefined): Shape | undefined {
    const attempt = this.attempt(clause);
    const { instance } = attempt;
    if (offer) {
      const atom = instance.apply(clause.label!.atom);
      if (!attempt.meet(offer.form, atom)) return undefined;
      if (atom.args.length > 0) attempt.hypotheses.push(atom);
    }
    if (demand && !attempt.meet(demand.form, instance.apply(clause.rule.target))) return undefined;
    return this.close(attempt, 0)?.shape;
  }

  /** The atom that `step` waits for, with the demand and the offers that it makes if `isDirected`, or else its clause does. */
  needs(step: Shape, isDirected: boolean): { awaited: Term; demand?: Shape; offers: (Shape | undefined)[] } {
    const { clause, target, context, assumptions } = step.premise!;
    const [own, general] = [this.attempt(clause), this.attempt(clause)];
    own.resume(step);
    const awaited = patternOf(own.instance.apply(target), context, own.parameters);
    const { instance, parameters } = isDirected ? own : general;
    const demand = isDirected ? awaited : patternOf(instance.apply(target), context, parameters);
    const offers = assumptions.map(({ atom }) => {
      const offer = patternOf(instance.apply(atom), context, parameters);
      return this.shapes.of(Kind.Offer, offer)?.shape;
    });
    return { awaited: this.shapes.close(awaited.head), demand: this.shapes.of(Kind.Demand, demand)?.shape, offers };
  }

  /** The ways in which `fact` proves the premise of `step`. If the proof matters, it is that of `witness`. */
  match(step: Shape, fact: Shape, witness?: Sequent): Outcome[] {
    const premise = step.premise!;
    const attempt = this.attempt(premise.clause);
    if (!attempt.resume(step)) return [];
    const needed = attempt.meet(fact.form, attempt.instance.apply(premise.target), premise.context);
    if (!needed) return [];
    const outcomes: Outcome[] = [];
    this.discharge(attempt, premise, needed, (routes) => {
      if (witness && !this.supply(attempt, premise, witness, routes)) return;
      const outcome = this.advance(attempt, step, routes);
      if (outcome) outcomes.push(outcome);
    });
    return outcomes;
  }

  /** What follows from the first proof that a constraint domain gives for the premise of `step`. */
  solve(step: Shape): Outcome | undefined {
    const { clause, family, target, context, isMentioned } = step.premise!;
    this.firstGap ??= 'domain';
    const attempt = this.attempt(clause);
    if (isMentioned || !attempt.resume(step)) return undefined;
    const proof = family.solver!.solve(attempt.instance.apply(target) as ConstantRoot, context, attempt.unifier, 0);
    return proof && this.advance(attempt, step, []);
  }

  private attempt(clause: Clause): Attempt {
    this.meter.work += WORK_PER_UNIFICATION;
    if (clause.isInterpreted) this.firstGap ??= 'domain';
    return new Attempt(clause);
  }

  /**
   * Calls `found` for each way to deal with the hypotheses that a fact has `needed`. One is discharged if it unifies with
   * an assumption; several may, which is contraction. Or it is kept, and then cannot mention what the premise binds.
   */
  private discharge(attempt: Attempt, premise: Premise, needed: Term[], found: (routes: Route[]) => void): void {
    const { unifier, instance, hypotheses } = attempt;
    const assumed = needed.length === 0 ? [] : premise.assumptions.map(({ atom }) => instance.apply(atom));
    let tries = 0;
    const proceed = (routes: Route[]): void => {
      if (routes.length === needed.length) return found(routes);
      if (++tries > MOST_DISCHARGES) return void (this.firstGap ??= 'size');
      this.meter.work += WORK_PER_UNIFICATION;
      const hypothesis = needed[routes.length];
      const mark = unifier.mark();
      for (const [position, atom] of assumed.entries()) {
        if (atom.head !== hypothesis.head) continue;
        const isEqual = unifier.unify(atom, hypothesis);
        const isFree = isEqual && unifier.mark() === mark;
        if (isEqual) proceed([...routes, ~position]);
        unifier.undo(mark);
        if (isFree) return;
      }
      const outside = premise.context.length === 0 ? hypothesis : genericCopy(hypothesis as ConstantRoot);
      if (unifier.unify(hypothesis, outside)) {
        proceed([...routes, hypotheses.push(outside) - 1]);
        hypotheses.pop();
      }
      unifier.undo(mark);
    };
    proceed([]);
  }

  /** Makes the proof of `witness` the value of the premise. That needs all its hypotheses to be discharged here. */
  private supply({ unifier, instance }: Attempt, premise: Premise, witness: Sequent, routes: Route[]): boolean {
    this.firstGap ??= 'dependency';
    if (routes.some((route) => route >= 0) || witness.labels.some((label) => !premise.closed.includes(label)))
      return false;
    const builder = new ProofBuilder(unifier);
    const proof = builder.ofPremise(premise, instance, witness, routes);
    this.meter.work += WORK_PER_PROOF_NODE * builder.nodes;
    return proof !== undefined && unifier.unify(instance.at(premise.slot), proof);
  }

  private advance(attempt: Attempt, step: Shape, routes: readonly Route[]): Outcome | undefined {
    const closed = this.close(attempt, step.premise!.stage + 1);
    if (!closed) return undefined;
    const { shape, positions } = closed;
    return {
      result: shape,
      stepRoutes: positions.slice(0, step.form.hypotheses.length),
      factRoutes: routes.map((route) => (route < 0 ? route : positions[route])),
    };
  }

  private close(attempt: Attempt, stage: number): ReturnType<Shapes['of']> {
    const { clause, unifier, instance, hypotheses, parameters } = attempt;
    const constraints = unifier.unsolved();
    if (constraints.some(({ resume }) => resume)) {
      this.firstGap ??= 'domain';
      return undefined;
    }
    const equations = constraints.map(equationOf);
    const draft: Draft = { head: instance.apply(clause.rule.target), hypotheses, equations, parameters };
    const conclusion = this.shapes.of(Kind.Fact, draft);
    if (conclusion && equations.length > 0) this.firstGap ??= 'equation';
    const premise = clause.premise(stage);
    if (!conclusion || !premise) return conclusion;
    const values = premise.live.map((slot) => instance.at(slot));
    const step = this.shapes.of(Kind.Step, { ...draft, head: constantRoot(premise.head, values) }, premise);
    if (step) step.shape.conclusion = conclusion.shape;
    return step;
  }
}

/** The label of `hypothesis`, with new unknowns that can mention no bound variable. */
function genericCopy({ head }: ConstantRoot): Term {
  return constantRoot(head, new Instance(head.binders, Context.EMPTY).all());
}
