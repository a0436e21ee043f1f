/** The given-clause loop of the inverse method. It can be left and resumed, even when its budget throws. */
import type { Constant, Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { Instance } from '../../language/lf/instance.js';
import { constantRoot, familyOf, type Term } from '../../language/lf/term.js';
import { Unifier } from '../../language/lf/unifier.js';
import type { Budget } from '../search/budget.js';
import { Agenda } from './agenda.js';
import { Calculus, type Gap } from './calculus.js';
import { Clause, type ForwardRule, Labels, type PremiseOrder } from './clause.js';
import { difference, isWithin, type LabelSet, maskOf, NO_LABELS, SetTrie, union } from './label-sets.js';
import { ProofBuilder } from './proof.js';
import { type Inference, Kind, type Outcome, Sequent, type Shape, type Use } from './sequent.js';
import { TermBank } from './term-bank.js';
import { Relation, TermIndex } from './term-index.js';
import { Worlds } from './worlds.js';

/** So that a step of the budget takes about as long as a step of backward search. */
const WORK_PER_STEP = 200;
const WORK_PER_COMBINATION = 8;
const WORK_PER_SEQUENT = 100;
const WEIGHT_PER_LABEL = 4;
const HEAVIEST = 2000;

export interface SaturationOptions {
  /** The rules that conclude `family`. Each starts only once a premise may need it. */
  readonly rulesFor?: (family: Constant) => readonly ForwardRule[];
  /**
   * Whether those rules, and those of hypotheses, are instantiated by the premises that need them. Otherwise, and by
   * default, they derive the atoms of `family` forward from facts, whatever the premises' variables have become.
   */
  readonly isDirected?: (family: Constant) => boolean;
  readonly order?: PremiseOrder;
  /** Derives only what a search for a countermodel runs into. That is not fair if there are endlessly many shapes. */
  readonly buildsModel?: boolean;
}

/** `proof` has the type `target`. Both are over the slots of `binders`, which nothing has determined. */
export interface Derived extends Scheme {
  readonly proof: Term;
}

/** A rule that waits for a demand. That of a hypothesis comes with the instances that are assumed. */
interface Source {
  readonly clause: Clause;
  readonly offer: Shape | undefined;
  isStarted: boolean;
}

export class Saturation {
  /** The facts without hypotheses that have had their turn, in that order. A later one may subsume an earlier one. */
  readonly facts: Sequent[] = [];
  /** Whether no inference is left. Unless there is a `gap`, each atom that follows and is needed is then an instance of a fact. */
  isOver = false;
  private readonly meter = { work: 0 };
  private readonly bank = new TermBank();
  private readonly calculus = new Calculus(this.bank, this.meter);
  private readonly labels: Labels;
  private readonly agenda: Agenda<Sequent> | Worlds;
  private readonly activeFacts = new TermIndex<Shape>(this.bank);
  /** By the atom that each waits for. */
  private readonly activeSteps = new TermIndex<Shape>(this.bank);
  private readonly demands = new TermIndex<Shape>(this.bank);
  private readonly sources = new TermIndex<Source>(this.bank);
  private readonly demanded = new Set<Constant>();
  private readonly offered = new Map<Shape, Clause>();
  /** For the shape of a fact: the steps that mention the proof, and so must see each fact of that shape. */
  private readonly dependents = new Map<Shape, Shape[]>();

  constructor(
    private readonly options: SaturationOptions,
    private readonly budget: Budget,
  ) {
    this.labels = new Labels(this.bank, options.order ?? ((premises) => premises));
    const isRedundant = (sequent: Sequent): boolean => this.isRedundant(sequent.shape, sequent.labels, sequent);
    this.agenda = options.buildsModel ? new Worlds(isRedundant, this.meter) : new Agenda();
  }

  get gap(): Gap | undefined {
    return this.calculus.gap;
  }

  /** Derives what follows by `rule`, whether or not anything needs it. */
  add(rule: ForwardRule): void {
    this.isOver = false;
    this.start({ clause: new Clause(rule, this.labels), offer: undefined, isStarted: false });
  }

  /** The next of `facts`. Undefined if there is none, or once the budget has spent `until`. */
  next(until = Infinity): Sequent | undefined {
    const { meter, budget } = this;
    for (;;) {
      const steps = Math.floor(meter.work / WORK_PER_STEP);
      meter.work %= WORK_PER_STEP;
      budget.spend(steps);
      if (budget.spent >= until) return undefined;
      const given = this.agenda.take();
      if (!given) {
        this.isOver = true;
        return undefined;
      }
      if (given === 'busy' || this.isRedundant(given.shape, given.labels, given)) continue;
      this.activate(given);
      if (given.shape.kind === Kind.Fact && given.labels.length + given.shape.form.hypotheses.length === 0) {
        this.facts.push(given);
        return given;
      }
    }
  }

  /** One of `facts` with its proof, and with the full types of its variables. Undefined if it rests on an equation. */
  derive(fact: Sequent): Derived | undefined {
    const family = familyOf(fact.shape.form.head);
    const goal = constantRoot(family, new Instance(family.binders, Context.EMPTY).all());
    const unifier = new Unifier();
    const proof = new ProofBuilder(unifier).of(fact, goal);
    if (!proof || unifier.hasConstraints) return undefined;
    const { binders, close } = new Generalisation();
    return { binders, target: close(goal), proof: close(proof) };
  }

  /** Forward subsumption. A step is also redundant if all that it can give is subsumed. */
  private isRedundant(shape: Shape, labels: LabelSet, except?: Sequent): boolean {
    if (shape.conclusion !== shape && this.isRedundant(shape.conclusion, labels)) return true;
    const { generals } = shape;
    for (let i = 0; i < generals.length; i++) if (generals[i].kept?.hasSubset(labels, except, this.meter)) return true;
    return false;
  }

  /** Assumes that it is not redundant. */
  private keep(shape: Shape, labels: LabelSet, size: number, origin: Sequent['origin']): void {
    const weight = Math.min(HEAVIEST, shape.size + WEIGHT_PER_LABEL * labels.length + size);
    const sequent = new Sequent(shape, labels, size, weight, origin);
    (shape.kept ??= new SetTrie()).add(labels, sequent);
    this.agenda.add(sequent);
    this.meter.work += WORK_PER_SEQUENT;
  }

  /** Backward subsumption, among those that are active. The others are tested again when their turn comes. */
  private retire(shape: Shape, by: Sequent): void {
    const { active } = shape;
    if (!active) return;
    this.meter.work += 1 + (active.length >> 1);
    let left = 0;
    for (const sequent of active) {
      if (isWithin(by, sequent)) sequent.isSubsumed = true;
      else active[left++] = sequent;
    }
    if (left < active.length) active.length = left;
  }

  private activate(given: Sequent): void {
    const { shape } = given;
    for (const special of shape.specials) {
      this.retire(special, given);
      for (const step of special.concluding) this.retire(step, given);
    }
    if (!shape.active) {
      shape.active = [];
      this.introduce(shape);
    }
    shape.active.push(given);
    for (const inference of shape.inferences) {
      if (shape.kind === Kind.Fact) this.use(inference, given);
      else for (const use of inference.uses) if (!use.fact?.isSubsumed) this.combine(inference, given, use);
    }
    for (const step of this.dependents.get(shape) ?? []) this.matchProof(step, given);
  }

  /** Finds the partners of a shape, before its first sequent becomes active. */
  private introduce(shape: Shape): void {
    const { head } = shape.form;
    switch (shape.kind) {
      case Kind.Fact:
        this.activeFacts.add(head, shape);
        for (const step of this.activeSteps.find(Relation.Unifiable, head)) this.connect(step, shape);
        return;
      case Kind.Step:
        return this.introduceStep(shape);
      case Kind.Demand:
        this.load(familyOf(head));
        this.demands.add(head, shape);
        for (const source of this.sources.find(Relation.Unifiable, head)) this.start(source, shape);
        return;
      case Kind.Offer: {
        const source = { clause: this.offered.get(shape)!, offer: shape, isStarted: false };
        const { target } = source.clause.rule;
        this.sources.add(target, source);
        for (const demand of this.demands.find(Relation.Unifiable, target)) this.start(source, demand);
      }
    }
  }

  private introduceStep(step: Shape): void {
    const { family, assumptions } = step.premise!;
    step.conclusion.concluding.push(step);
    if (family.solver) {
      const outcome = this.calculus.solve(step);
      if (outcome) this.use(this.infer(step, undefined, outcome), undefined);
      return;
    }
    const { awaited, demand, offers } = this.calculus.needs(step, this.options.isDirected?.(family) ?? false);
    offers.forEach((offer, position) => offer && this.offered.set(offer, assumptions[position].label.clause));
    for (const need of [...offers, demand])
      if (need && !this.isRedundant(need, NO_LABELS)) this.keep(need, NO_LABELS, 0, undefined);
    this.activeSteps.add(awaited, step);
    for (const fact of this.activeFacts.find(Relation.Unifiable, awaited)) this.connect(step, fact);
  }

  private load(family: Constant): void {
    if (this.demanded.has(family)) return;
    this.demanded.add(family);
    for (const rule of this.options.rulesFor?.(family) ?? [])
      this.sources.add(rule.target, { clause: new Clause(rule, this.labels), offer: undefined, isStarted: false });
  }

  private start(source: Source, demand?: Shape): void {
    if (source.isStarted) return;
    const { clause, offer } = source;
    source.isStarted = !demand || !this.options.isDirected?.(familyOf(demand.form.head));
    const shape = this.calculus.start(clause, offer, source.isStarted ? undefined : demand);
    const labels = clause.label?.atom.args.length === 0 ? [clause.label.number] : NO_LABELS;
    if (shape && !this.isRedundant(shape, labels)) this.keep(shape, labels, clause.rule.size, clause);
  }

  private connect(step: Shape, fact: Shape): void {
    if (step.premise!.isMentioned) {
      this.dependents.set(fact, [...(this.dependents.get(fact) ?? []), step]);
      for (const witness of fact.active!) this.matchProof(step, witness);
      return;
    }
    for (const outcome of this.calculus.match(step, fact)) {
      const inference = this.infer(step, fact, outcome);
      fact.inferences.push(inference);
      for (const sequent of fact.active!) this.use(inference, sequent);
    }
  }

  private matchProof(step: Shape, witness: Sequent): void {
    for (const outcome of this.calculus.match(step, witness.shape, witness))
      this.use(this.infer(step, witness.shape, outcome), witness);
  }

  private infer(step: Shape, fact: Shape | undefined, outcome: Outcome): Inference {
    const inference = { ...outcome, step, fact, uses: [] };
    step.inferences.push(inference);
    return inference;
  }

  /** Subsumption is tried once more when the premise has discharged its labels, before any step is looked at. */
  private use(inference: Inference, fact: Sequent | undefined): void {
    const { step, result, uses } = inference;
    const labels = fact ? difference(fact.labels, step.premise!.closed) : NO_LABELS;
    this.meter.work += WORK_PER_COMBINATION;
    if (this.isRedundant(result, labels)) return;
    const use = { fact, labels, mask: maskOf(labels) };
    this.meter.work += uses.length;
    if (uses.some((other) => isWithin(other, use) && !other.fact?.isSubsumed)) return;
    inference.uses = uses.filter((other) => !isWithin(use, other) && !other.fact?.isSubsumed);
    inference.uses.push(use);
    for (const sequent of step.active!) this.combine(inference, sequent, use);
  }

  private combine(inference: Inference, step: Sequent, { fact, labels: rest }: Use): void {
    const labels = union(step.labels, rest);
    this.meter.work += WORK_PER_COMBINATION;
    if (this.isRedundant(inference.result, labels)) return;
    this.keep(inference.result, labels, step.size + (fact?.size ?? 0), { step, fact, outcome: inference });
  }
}
