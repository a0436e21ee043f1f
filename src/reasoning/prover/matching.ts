/** Finds the inputs of a lemma among the facts of a goal. */
import { sameSimpleType } from '../../totality/termination/subterm.js';
import type { Binder, Constant, Scheme } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { HeadIndex } from '../../language/lf/head-index.js';
import { clashes, Instance } from '../../language/lf/instance.js';
import { closedTermOf } from '../../language/lf/meta.js';
import { apply, substitute } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, Tag, targetOf, type Term } from '../../language/lf/term.js';
import { metasOf, normalise } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';
import { inhabitant } from '../../language/lf/inhabitation.js';
import type { Fact, Knowledge } from './knowledge.js';
import { isJudgement, type Lemma, type Skolem } from './lemmas.js';
import { isUnknown, vagueness } from './resolution.js';
import type { Setting } from './setting.js';
import { Variable } from './variable.js';

const CONSTRUCTOR_COST = 0.5;
/** Where a family has facts, a constructor in their place costs more. An axiom mostly gives a trivial instance. */
const RIVAL_COST = 4;
const RIVAL_AXIOM_COST = 12;
/** Of an input that a total function gives. */
const FUNCTION_COST = 2;
/** Of each further hypothesis that the call goes under. */
const ASSUMPTION_COST = 0.5;
/** For each bit of the first guess. Each further guess costs twice as much. */
const GUESS_COST = 3;
/** How deep constructors are nested in an input. */
const DEEPEST = 2;

/** Whether the only constructor of `family` says that its arguments are equal. */
export function isEquation({ constructors, binders }: Constant): boolean {
  return binders.length > 1 && constructors.length === 1 && !constructors[0].binders.some(({ unused }) => unused);
}

/** Returns true to stop the search. Until one does, all that was solved is undone on the way back. */
type Then = () => boolean;

export interface Match {
  /** They may hold the Skolem functions of total functions. */
  readonly inputs: readonly Term[];
  /** The hypotheses that the call is under. */
  readonly locals: readonly Variable[];
  readonly facts: readonly Fact[];
  /** Of what the facts did not supply. */
  readonly cost: number;
}

/** One attempt, under the hypotheses `locals`, with the facts that have had their turn by `turn`. */
export class Matching {
  private readonly unifier = new Unifier();
  private readonly used: Fact[] = [];
  private cost = 0;
  private mayCall = true;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly setting: Setting,
    private locals: readonly Variable[],
    private readonly turn = Infinity,
  ) {}

  /** Shows `visit` the inputs that `lemma` can have, with `given` as one of them. */
  forEach(lemma: Lemma, given: { slot: number; fact: Fact } | undefined, visit: (match: Match) => boolean): void {
    const instance = new Instance(lemma.inputs, Context.EMPTY);
    const values = instance.all();
    this.setting.budget.spend(1 + (values.length >> 2));
    const finish = (): boolean =>
      !this.unifier.hasConstraints &&
      visit({ inputs: values.map(normalise), locals: this.locals, facts: [...this.used], cost: this.cost });
    const rest = (): boolean => this.solveAll(instance, lemma.premises, DEEPEST, () => this.guess(values, finish));
    if (!given) return void rest();
    const type = instance.typeAt(given.slot);
    const context = Context.EMPTY.extendWithPis(type);
    this.use(given.fact, context, targetOf(type), (term) =>
      this.unify(values[given.slot], context.abstract(term), rest),
    );
  }

  /** Whether the facts have all that a call of `lemma` would give. */
  hasOutputs({ theorem, positions }: Lemma, inputs: readonly Term[]): boolean {
    const { binders } = expandedType(theorem.family);
    const instance = new Instance(binders, Context.EMPTY);
    positions.forEach((position, slot) => (instance.values[position] = inputs[slot]));
    const outputs = [...binders.keys()].filter(
      (position) => theorem.mode[position] !== '+' && isJudgement(familyOf(binders[position].type)),
    );
    instance.all();
    this.mayCall = false;
    return this.solveAll(instance, outputs, 1, () => !this.unifier.hasConstraints);
  }

  /** The most definite goes first. One that another's type mentions is mostly solved with that. */
  private solveAll(instance: Instance, slots: readonly number[], depth: number, then: Then): boolean {
    const open = slots.filter((slot) => isUnknown(instance.at(slot)));
    if (open.length === 0) return then();
    const types = open.map((slot) => instance.typeAt(slot));
    const scoreOf = (type: Term, i: number): number =>
      vagueness(type, this.setting.library.directions) +
      (instance.binders[open[i]].unused ? 0 : 1) +
      (this.functionsInto(familyOf(type)).length > 0 ? 0.5 : 0);
    const scores = open.length > 1 ? types.map(scoreOf) : [0];
    const first = scores.indexOf(Math.min(...scores));
    const context = instance.context.extendWithPis(types[first]);
    return this.solve(context, targetOf(types[first]), depth, (term) =>
      this.unify(instance.at(open[first]), context.abstract(term, instance.context.length), () =>
        this.solveAll(instance, open.toSpliced(first, 1), depth, then),
      ),
    );
  }

  /** Only where no fact fits is a term built. */
  private solve(context: Context, target: Term, depth: number, then: (term: Term) => boolean): boolean {
    const family = familyOf(target);
    const facts = this.knowledge.of(family);
    this.setting.budget.spend(1 + (facts.length >> 4));
    let isFound = false;
    const found = (term: Term): boolean => {
      isFound = true;
      return then(term);
    };
    for (const { term, type } of this.hypotheses(context, family))
      if (this.instantiate(term, type, [], context, target, found)) return true;
    for (const fact of facts)
      if (fact.turn <= this.turn && !clashes(targetOf(fact.type), target) && this.use(fact, context, target, found))
        return true;
    if (depth === 0 || (isFound && !isEquation(family))) return false;
    const costOf = (premises: number): number => {
      if (isEquation(family)) return 0;
      return facts.length === 0 ? CONSTRUCTOR_COST : premises > 0 ? RIVAL_COST : RIVAL_AXIOM_COST;
    };
    const constructors = HeadIndex.candidates(family.constructors, target);
    const build = (most: number): boolean =>
      constructors.some((constant) => {
        const scheme = expandedType(constant);
        if (unusedSlots(scheme.binders).length !== most) return false;
        return this.construct(constant, scheme, context, target, depth - 1, costOf(most), found);
      });
    if (build(0)) return true;
    const functions = this.mayCall && depth === DEEPEST ? this.functionsInto(family) : [];
    if (functions.some((skolem) => this.construct(skolem, skolem, context, target, 0, FUNCTION_COST, found)))
      return true;
    return !isFound && build(1);
  }

  private construct(
    head: Constant,
    scheme: Scheme,
    context: Context,
    target: Term,
    depth: number,
    cost: number,
    then: (term: Term) => boolean,
  ): boolean {
    if (clashes(scheme.target, target)) return false;
    const { unifier } = this;
    const mark = unifier.mark();
    const instance = new Instance(scheme.binders, context);
    this.setting.budget.spend();
    if (instance.equate(scheme.target, target, unifier) && unifier.wake()) {
      const term = constantRoot(head, instance.all());
      const premises = unusedSlots(scheme.binders).filter((slot) => isJudgement(familyOf(scheme.binders[slot].type)));
      if (this.paying(cost, () => this.solveAll(instance, premises, depth, () => then(term)))) return true;
    }
    unifier.undo(mark);
    return false;
  }

  private functionsInto(family: Constant): readonly Skolem[] {
    return this.setting.library.functionsInto(family);
  }

  private use(fact: Fact, context: Context, target: Term, then: (term: Term) => boolean): boolean {
    this.used.push(fact);
    const isStopped = this.instantiate(fact.term, fact.type, [], context, target, then);
    this.used.pop();
    return isStopped;
  }

  /** A function is applied to distinct hypotheses, and to nothing else. `type` is what is left of its type after `args`. */
  private instantiate(
    term: Term,
    type: Term,
    args: readonly Term[],
    context: Context,
    target: Term,
    then: (term: Term) => boolean,
  ): boolean {
    this.setting.budget.spend();
    if (type.tag !== Tag.Pi) return this.unify(substitute(type, args), target, () => then(apply(term, args)));
    const domain = substitute(type.args[0], args);
    const choices = this.hypotheses(context, familyOf(domain));
    // A fact that came earlier had no chance to bring the call under its own binders.
    if (choices.length === 0 && domain.loose === 0 && this.used.length > 1 && this.turn > 0 && this.mayCall) {
      const [{ locals }, local] = [this, new Variable(type.head, domain)];
      this.locals = [...locals, local];
      const isStopped = this.paying(ASSUMPTION_COST, () =>
        this.instantiate(term, type.args[1], [...args, local.term], context, target, then),
      );
      this.locals = locals;
      return isStopped;
    }
    return choices.some(
      (local) =>
        !args.includes(local.term) &&
        sameSimpleType(domain, local.type) &&
        this.unify(domain, local.type, () =>
          this.instantiate(term, type.args[1], [...args, local.term], context, target, then),
        ),
    );
  }

  private hypotheses(context: Context, family: Constant): { term: Term; type: Term }[] {
    if (context.length + this.locals.length === 0) return [];
    const bound = context
      .variables()
      .map((term, level) => ({ term, type: context.typeAt(context.length - 1 - level) }));
    return [...this.locals, ...bound].filter(({ type }) => familyOf(type) === family);
  }

  /** Tries the goal's own variables, or else any term, for what no derivation has determined. */
  private guess(values: readonly Term[], then: Then, rate = GUESS_COST): boolean {
    const [unknown] = metasOf(values, true);
    if (!unknown) return then();
    const type = unknown.context.quantify(unknown.type);
    const family = familyOf(type);
    const own = this.knowledge.of(family).filter((fact) => fact.cost === 0 && sameSimpleType(fact.type, type));
    const any = own.length === 0 && !isJudgement(family) ? inhabitant(normalise(type)) : undefined;
    const cost = any ? 0 : rate * Math.log2(1 + own.length);
    return (any ? [{ term: any, type }] : own).some((choice) => {
      this.setting.budget.spend();
      return this.unify(choice.type, type, () =>
        this.unify(closedTermOf(unknown), choice.term, () =>
          this.paying(cost, () => this.guess(values, then, 2 * rate)),
        ),
      );
    });
  }

  private paying(cost: number, then: Then): boolean {
    this.cost += cost;
    const isStopped = then();
    this.cost -= cost;
    return isStopped;
  }

  private unify(left: Term, right: Term, then: Then): boolean {
    const mark = this.unifier.mark();
    if (this.unifier.unify(left, right) && then()) return true;
    this.unifier.undo(mark);
    return false;
  }
}

function unusedSlots(binders: readonly Binder[]): number[] {
  return [...binders.keys()].filter((slot) => binders[slot].unused);
}
