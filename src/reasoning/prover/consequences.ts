/**
 * Filling from both ends. The hypotheses of a goal are saturated under the lemmas, the likeliest calls first, and at
 * growing intervals the backward search looks for the outputs among all that is known by then.
 */
import type { TotalityTheorem } from '../../totality/evidence.js';
import { equal } from '../../language/lf/equality.js';
import { clashes } from '../../language/lf/instance.js';
import { bodyOf, constantRoot, familyOf, pisOf, slotOf, targetOf, type Term } from '../../language/lf/term.js';
import { Agenda, type Waiting } from '../forward/agenda.js';
import { Keys } from '../search/keys.js';
import { CallBuilder } from './calls.js';
import { factoredLeaf } from './factoring.js';
import { filledLeaf, Filling, mayRecurse } from './filling.js';
import { atomOf, type Goal, type Leaf, outputsOf, producers, withOpenOutputs } from './goal.js';
import { descentsTo, type Subterm } from './induction.js';
import { type Fact, Knowledge } from './knowledge.js';
import { isJudgement, type Lemma } from './lemmas.js';
import { isEquation, type Match, Matching } from './matching.js';
import { type Ending, replay } from './replay.js';
import { Rules } from './rules.js';
import type { Setting } from './setting.js';
import { headVariable, openPis, quantify, termsOf, type Variable, variablesIn } from './variable.js';

/** The steps before the first backward search, and how much longer each interval is than the last. */
const FIRST_INTERVAL = 200;
const GROWTH = 1.6;
/** The steps of a backward search, for each step of the interval before it. */
const BACKWARD_SHARE = 0.5;
const STEPS_PER_PREMISE = 150;
const MOST_MATCHES = 12;
const MOST_INVERSIONS = 12;
const MOST_VARIABLES = 1500;

/** Costs are in bits, as a lemma's surprise is. The agenda tells them apart down to this. */
const LEAST_COST = 0.5;
/** A call costs as much as its dearest input, and this share of the others. */
const OTHER_INPUTS_SHARE = 0.25;
/** A lemma's surprise is divided by this power of its number of premises, since many seldom fit by chance. */
const PREMISES_POWER = 0.7;
/** What a result costs more: for each doubling of the lemma's calls, and of its excess size, and for each new datum. */
const REPETITION_COST = 0.25;
const SIZE_COST = 0.7;
const DATUM_COST = 0.5;

/** To let lemmas use a fact. */
interface Arrival extends Waiting {
  readonly fact: Fact;
}

/** To try a lemma with a fact as one of its inputs, or with none. */
interface Trial extends Waiting {
  readonly lemma: Lemma;
  readonly given: { readonly slot: number; readonly fact: Fact } | undefined;
}

/** To make a call. */
interface Candidate extends Waiting {
  readonly lemma: Lemma;
  readonly match: Match;
}

function sizeOf(type: Term): number {
  const shown = (term: Term): number =>
    term.args.length === 0 || headVariable(term) ? 1 : term.args.reduce((size, arg) => size + shown(arg), 1);
  const { args } = targetOf(type);
  return args.reduce((size, arg) => size + shown(bodyOf(arg)) - 1, pisOf(type).length);
}

/** An equation or an absurdity leaves less to search, so it comes at once. */
function costOf({ inputs, outputs, surprise, premises }: Lemma): number {
  const simplifies = outputs.every(({ family }) => isEquation(family) || family.constructors.length === 0);
  const isCongruence = premises.every((slot) => isEquation(familyOf(inputs[slot].type)));
  return simplifies && !isCongruence
    ? LEAST_COST
    : Math.max(LEAST_COST, surprise / Math.max(1, premises.length) ** PREMISES_POWER);
}

/** A call goes under the binders of a fact that its input does not have: the first ones, or else the last. */
function spareBinders(fact: Term, input: Term): Variable[][] {
  const count = pisOf(fact).length - pisOf(input).length;
  if (count <= 0) return [[]];
  const { locals } = openPis(fact);
  const [first, last] = [locals.slice(0, count), locals.slice(-count)];
  const isClosed = variablesIn(termsOf(last)).every(
    (variable) => last.includes(variable) || !locals.includes(variable),
  );
  return count < locals.length && isClosed ? [first, last] : [first];
}

/** A quick test. Termination checking has the last word. */
function isInstanceOf(input: Term, { term, context }: Subterm): boolean {
  if (context.length === 0) return equal(input, term);
  return bodyOf(input).head === term.head;
}

/** It can be given more steps later. */
export class Consequences {
  /** Whether an equation has changed what was known before its call, which takes an auxiliary lemma. */
  hasRewritten = false;
  private readonly knowledge: Knowledge;
  private readonly builder: CallBuilder;
  private readonly agenda = new Agenda<Arrival | Trial | Candidate>(Infinity);
  private readonly keys = new Keys();
  private readonly callCounts = new Map<TotalityTheorem, number>();
  private readonly seen = new Set<string>();
  /** A fact that is larger than any in the goal costs more. */
  private readonly usualSize: number;
  private filling: Filling | undefined = undefined;
  private filled = 0;
  private interval = FIRST_INTERVAL;
  private spent = 0;
  private turns = 0;

  /** Unless it `mayRewrite`, an equation is a fact like any other. */
  constructor(
    private readonly start: Goal,
    private readonly setting: Setting,
    private readonly mayRewrite: boolean,
  ) {
    this.knowledge = new Knowledge(start, setting);
    this.builder = new CallBuilder({ ...this.knowledge.goal, calls: [] }, setting.facts);
    const types = [...start.variables, ...withOpenOutputs(start).outputs].map(({ type }) => type);
    this.usualSize = Math.max(0, ...types.map(sizeOf));
    for (const lemma of setting.library.withoutPremises) this.wait({ lemma, given: undefined }, costOf(lemma));
    this.computeOutputs();
  }

  /** Where a total function gives an output from what is known, that call comes first. */
  private computeOutputs(): void {
    const { outputs } = withOpenOutputs(this.start);
    for (const { type, family } of outputs.filter((output) => output.binders.length === 0)) {
      for (const { lemma, target } of this.setting.library.functionsInto(family)) {
        const inputs = lemma.inputs.flatMap(
          (_, slot) => type.args[target.args.findIndex((arg) => slotOf(arg) === slot)] ?? [],
        );
        if (
          inputs.length === lemma.inputs.length &&
          !variablesIn(inputs).some((variable) => outputs.includes(variable))
        )
          this.wait({ lemma, match: { inputs, locals: [], facts: [], cost: 0 } }, LEAST_COST);
      }
    }
  }

  /** Searches until it has had about `steps` in all, but for little more than `most` now. */
  run(steps: number, most: number): Leaf | undefined {
    const { budget } = this.setting;
    const last = Math.min(steps, this.spent + most);
    while (last - this.spent >= this.interval / 2) {
      const interval = Math.min(this.interval, last - this.spent);
      const [before, known] = [budget.spent, this.knowledge.steps.length];
      const refuted = this.saturate(before + interval);
      if (refuted) return refuted;
      if (this.knowledge.steps.length > known) [this.filling, this.filled] = [this.newFilling(), 0];
      const leaf = this.filling?.run((this.filled += BACKWARD_SHARE * interval));
      if (leaf) return leaf;
      this.spent += Math.max(interval, budget.spent - before);
      this.interval = GROWTH * interval;
    }
    return undefined;
  }

  private get mayRecurse(): boolean {
    return mayRecurse(this.start, this.setting) && (this.setting.ownsDeclarations || !this.hasRewritten);
  }

  private wait(
    task: Omit<Arrival, keyof Waiting> | Omit<Trial, keyof Waiting> | Omit<Candidate, keyof Waiting>,
    cost: number,
  ): void {
    this.agenda.add({ ...task, weight: Math.round(cost / LEAST_COST), isTaken: false });
  }

  /** Returns a proof if the hypotheses turn out to be absurd. */
  private saturate(lastStep: number): Leaf | undefined {
    const { knowledge, agenda } = this;
    while (this.setting.budget.spent < lastStep && knowledge.goal.variables.length < MOST_VARIABLES) {
      for (const fact of knowledge.takeFresh()) this.wait({ fact }, fact.cost);
      const task = agenda.take();
      if (!task) break;
      const refuted = 'fact' in task ? this.announce(task) : 'match' in task ? this.call(task) : this.match(task);
      if (refuted) return refuted;
    }
    return undefined;
  }

  private announce({ fact }: Arrival): undefined {
    if (fact.isRetired) return;
    if (fact.turn > 0) fact.turn = ++this.turns;
    const { library, budget } = this.setting;
    const target = targetOf(fact.type);
    const uses = library.usesOf(familyOf(target));
    budget.spend(uses.length >> 4);
    for (const { lemma, slot } of uses)
      if (!clashes(targetOf(lemma.inputs[slot].type), target))
        this.wait({ lemma, given: { slot, fact } }, fact.cost + costOf(lemma));
  }

  private match({ lemma, given }: Trial): undefined {
    const { knowledge, setting } = this;
    const isRecursive = setting.library.hypotheses.includes(lemma);
    if (given?.fact.isRetired || (isRecursive && !this.mayRecurse)) return;
    const descents = isRecursive ? descentsTo(lemma.theorem, knowledge.goal, setting.facts) : undefined;
    if (descents?.length === 0) return;
    const isSmaller = (inputs: readonly Term[]): boolean =>
      descents?.some((descent) =>
        [...descent].every(([position, terms]) =>
          terms.some((term) => isInstanceOf(inputs[lemma.positions.indexOf(position)], term)),
        ),
      ) ?? true;
    let count = 0;
    const keep = (match: Match): boolean => {
      const key = this.keys.of(quantify(match.locals, constantRoot(lemma.theorem.family, match.inputs)));
      setting.budget.spend(2);
      if (this.seen.has(key) || !isSmaller(match.inputs)) return false;
      this.seen.add(key);
      const costs = match.facts.map(({ cost }) => cost);
      const [most, sum] = [Math.max(0, ...costs), costs.reduce((total, cost) => total + cost, 0)];
      this.wait({ lemma, match }, most + OTHER_INPUTS_SHARE * (sum - most) + match.cost + costOf(lemma));
      return ++count >= MOST_MATCHES;
    };
    for (const locals of given ? spareBinders(given.fact.type, lemma.inputs[given.slot].type) : [[]]) {
      const matching = new Matching(knowledge, setting, locals, given?.fact.turn);
      setting.budget.within(STEPS_PER_PREMISE * (1 + lemma.premises.length), () =>
        matching.forEach(lemma, given, keep),
      );
    }
  }

  private call({ lemma, match, weight }: Candidate): Leaf | undefined {
    const { locals } = match;
    const { knowledge, setting, builder } = this;
    if (!knowledge.isCurrent([quantify(locals, constantRoot(lemma.theorem.family, match.inputs))])) return undefined;
    if (setting.library.hypotheses.includes(lemma) && !this.mayRecurse) return undefined;
    const cost = weight * LEAST_COST;
    builder.goal = { ...builder.goal, calls: [] };
    const inputs = builder.liftInputs(lemma, match.inputs, locals);
    this.record(Math.max(match.cost, cost - 1));
    if (!inputs || !knowledge.isCurrent(inputs)) return undefined;
    const isKnown = (): boolean => new Matching(knowledge, setting, locals).hasOutputs(lemma, inputs);
    if (setting.budget.within(STEPS_PER_PREMISE * lemma.outputs.length, isKnown)) return undefined;
    builder.call(lemma, inputs, locals);
    return this.invertAll(this.record(cost), cost);
  }

  /** Moves the calls that the builder has made into the knowledge, and returns their results. */
  private record(cost: number): Variable[] {
    const { builder, knowledge } = this;
    const results = builder.goal.calls.flatMap((call) => {
      this.setting.budget.spend(8);
      const own = outputsOf(atomOf(call).args, call.theorem.mode).map((output) => headVariable(output)!);
      const earlier = this.callCounts.get(call.theorem) ?? 0;
      this.callCounts.set(call.theorem, earlier + 1);
      const novelty =
        REPETITION_COST * Math.log2(1 + earlier) + DATUM_COST * own.filter(({ family }) => !isJudgement(family)).length;
      knowledge.addCall(
        call,
        own,
        (type) => cost + novelty + SIZE_COST * Math.log2(Math.max(1, 1 + sizeOf(type) - this.usualSize)),
      );
      return own;
    });
    builder.goal = { ...builder.goal, calls: [] };
    return results;
  }

  /** Inverts the `results` of a call as far as they have one case. Returns a proof if one has none. */
  private invertAll(results: readonly Variable[], cost: number): Leaf | undefined {
    const { knowledge } = this;
    const own = new Set(results);
    let turns = MOST_INVERSIONS;
    for (const variable of own) {
      if (!isJudgement(variable.family) || !knowledge.isCurrent([variable.term]) || turns-- <= 0) continue;
      const before = knowledge.steps.length;
      const cases = knowledge.invert(variable, cost, (other) => this.mayRewrite || own.has(other));
      if (cases === 0) return this.refute(variable);
      const step = knowledge.steps.at(before);
      if (step?.kind !== 'inversion') continue;
      this.hasRewritten ||= [...step.solved.keys()].some((other) => !own.has(other));
      for (const [successor, predecessor] of step.predecessors) if (own.has(predecessor)) own.add(successor);
      for (const part of step.parts) own.add(part);
    }
    return undefined;
  }

  private refute(absurd: Variable): Leaf | undefined {
    const { knowledge, setting } = this;
    const ending: Ending = (goal, translate, unhurried) => {
      const variable = headVariable(translate(absurd.term));
      if (!variable) return undefined;
      if (!producers(goal).has(variable)) return { kind: 'impossible', goal, variable };
      return new Filling(goal, unhurried).run(FIRST_INTERVAL) ?? factoredLeaf(goal, variable, [], unhurried);
    };
    return replay(this.start, knowledge, knowledge.stepsBehind([absurd.term]), ending, setting);
  }

  private newFilling(): Filling {
    const { knowledge, setting } = this;
    const { family, mode } = this.start.theorem;
    const rules = new Rules(knowledge.goal, setting, { lemmas: 'all', induction: this.mayRecurse }, knowledge.all);
    return new Filling(knowledge.goal, setting, rules, ({ args }) => {
      const needed = [...knowledge.restatements, ...knowledge.stepsBehind(outputsOf(args, mode))];
      const ending: Ending = (goal, translate, unhurried) => {
        const filled = goal.args.map((arg, position) => (mode[position] === '+' ? arg : translate(args[position])));
        return filledLeaf(goal, constantRoot(family, filled), unhurried);
      };
      return replay(this.start, knowledge, needed, ending, setting);
    });
  }
}
