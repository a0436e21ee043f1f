/** Forward steps: applies the induction hypothesis, or lemmas, to what a goal has at hand, and keeps the results. */
import type { World } from '../../totality/evidence.js';
import type { Block } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { equal } from '../../language/lf/equality.js';
import { Instance } from '../../language/lf/instance.js';
import { expandBound, instantiate, resolve, shift } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, type MetaRoot, Tag, type Term } from '../../language/lf/term.js';
import { metasOf, normalise } from '../../language/lf/traversal.js';
import { CallBuilder } from './calls.js';
import { type Goal, withLiveCalls } from './goal.js';
import { type Descent, descentsTo, type Subterm } from './induction.js';
import type { Lemma } from './lemmas.js';
import { Resolution } from './resolution.js';
import { type Rule, Rules } from './rules.js';
import type { Setting } from './setting.js';
import { Table } from './table.js';
import { openPis, termsOf, type Variable, variablesIn } from './variable.js';
import { placeClause, usableVariables } from './vetting.js';

/** The largest size of all the other inputs of a call of the induction hypothesis. */
const LARGEST_INPUTS = 2;
/** The most blocks that a call is made under. */
const MOST_BLOCKS = 2;
const MOST_CALLS_PER_RULE = 3;
const MOST_CALLS = 24;
const STEPS_PER_RULE = 400;
const MOST_STEPS = 20_000;

/** A rule whose proof is the lemma's family applied to the inputs alone. */
function inputRule(lemma: Lemma, descent?: Descent): Rule {
  const { inputs: binders, theorem } = lemma;
  const premises = [...binders.keys()].filter((slot) => binders[slot].unused);
  const build = (args: readonly Term[]): Term => constantRoot(theorem.family, args);
  return { binders, target: theorem.family.target, premises, size: 0, build, lemma, descent };
}

/** `outer` with the entries of a block, whose some-variables are unknown. Those are added to `unknowns`. */
function underBlock(outer: Context, { binders, some }: Block, unknowns: Term[]): Context {
  const someValues = new Instance(binders.slice(0, some), outer).all();
  unknowns.push(...someValues);
  const entries = binders.slice(some);
  return entries.reduce((context, { name, type }, count) => {
    const earlier = entries.slice(0, count).map((entry, i) => expandBound(count - 1 - i, entry.type));
    return context.extend(name, instantiate(type, [...someValues.map((value) => shift(value, count)), ...earlier]));
  }, outer);
}

/** The sequences of blocks that could supply the parameters of `subterms`, shortest first. */
function blockSequences(world: World, subterms: readonly Subterm[]): Block[][] {
  const wanted = subterms.flatMap(({ context, binders }) =>
    context.entries().flatMap(({ type }, i) => (binders[i] === 'unused' ? [] : [familyOf(type)])),
  );
  const blocks = world.filter(({ binders, some }) =>
    binders.slice(some).some(({ type }) => wanted.includes(familyOf(type))),
  );
  const sequences: Block[][] = [[]];
  for (const sequence of sequences)
    if (sequence.length < Math.min(MOST_BLOCKS, wanted.length))
      sequences.push(...blocks.map((block) => [...sequence, block]));
  return sequences;
}

/** One descent for each choice of a term for the first constrained argument that has several. */
function byFirstChoice(descent: Descent): Descent[] {
  const [position, terms] = [...descent].find(([, choices]) => choices.length > 1) ?? [];
  return terms ? terms.map((term) => new Map(descent).set(position!, [term])) : [descent];
}

/** Comparing a derivation with itself, or with a part of it, seldom tells anything. Filling can still make such a call. */
function repeatsDerivation({ premises }: Rule, { args }: Term): boolean {
  const parts = premises.flatMap((slot) => {
    const variables = variablesIn([normalise(args[slot])]);
    const indices = variablesIn(variables.map(({ type }) => type));
    return variables.filter(
      (part) => part.target.args.length > 0 && part.family.constructors.length > 0 && !indices.includes(part),
    );
  });
  return new Set(parts).size < parts.length;
}

class Forward {
  readonly table: Table;
  private added = 0;
  private readonly lastStep: number;

  constructor(
    public goal: Goal,
    private readonly setting: Setting,
  ) {
    const { facts, budget } = setting;
    this.table = new Table(
      new Rules(goal, setting, { lemmas: 'functions', induction: false }),
      facts.subordination,
      budget,
    );
    this.lastStep = budget.spent + MOST_STEPS;
  }

  /** Makes the calls with the smallest inputs, under `blocks`. Returns whether there are any, new or not. */
  apply(rule: Rule, blocks: readonly Block[], largest: number): boolean {
    const { budget } = this.setting;
    if (this.added >= MOST_CALLS || budget.spent > this.lastStep) return false;
    const found: Term[] = [];
    budget.within(STEPS_PER_RULE, () => {
      const someValues: Term[] = [];
      const context = blocks.reduce((outer, block) => underBlock(outer, block, someValues), Context.EMPTY);
      const resolution = new Resolution(this.table, context);
      const keep = (call: Term): boolean => {
        if (metasOf([call]).length > 0)
          return rule.descent !== undefined && this.guess(call, resolution, () => keep(call));
        if (resolution.unifier.hasConstraints || repeatsDerivation(rule, call)) return false;
        const open = metasOf([context.quantify(call), ...someValues], true).at(-1);
        if (open) return resolution.inhabit(open, () => keep(call) || true) && found.length >= MOST_CALLS_PER_RULE;
        return found.push(normalise(context.quantify(call))) >= MOST_CALLS_PER_RULE;
      };
      for (let size = 0; size <= largest && found.length === 0; size++) resolution.resolve(rule, undefined, size, keep);
    });
    for (const call of found) this.add(rule, call);
    return found.length > 0;
  }

  /** Tries the goal's variables for an input that only the outputs mention, and so nothing has determined. */
  private guess({ args }: Term, { unifier }: Resolution, then: () => boolean): boolean {
    const unknown = args.map(resolve).find((arg): arg is MetaRoot => arg.tag === Tag.Meta);
    if (!unknown) return false;
    return this.goal.variables.some(({ term, type }) => {
      if (!equal(type, unknown.head.type) || args.some((arg) => equal(arg, term))) return false;
      const mark = unifier.mark();
      // Outside the pattern fragment the equation only waits, and the same guess would be made again.
      if (unifier.unify(unknown, term) && equal(unknown, term) && then()) return true;
      unifier.undo(mark);
      return false;
    });
  }

  /** Keeps the call if it tells something new, and its clause could pass. */
  private add({ lemma }: Rule, call: Term): void {
    const { facts, budget, ownsDeclarations } = this.setting;
    const { variables } = this.goal;
    budget.spend(variables.length);
    const { locals, target } = openPis(call);
    const builder = new CallBuilder(this.goal, facts);
    const inputs = builder.liftInputs(lemma!, target.args, locals);
    if (!inputs || !builder.call(lemma!, inputs, locals)) return;
    const results = builder.goal.variables.slice(variables.length);
    const usable = usableVariables(this.goal, ownsDeclarations);
    const isKnown = (result: Variable): boolean => usable.some(({ type }) => equal(type, result.type));
    const isOrdered = [lemma!.theorem, this.goal.theorem].every(({ family }) => facts.reductions.has(family));
    if (builder.goal === this.goal || (!isOrdered && results.every(isKnown))) return;
    const terms = termsOf(results);
    if (!placeClause(withLiveCalls(builder.goal, terms), terms, ownsDeclarations, facts)) return;
    this.goal = builder.goal;
    this.added++;
  }
}

/** Recursion. Returns `goal` itself if the induction hypothesis gives nothing new. */
export function recurse(goal: Goal, setting: Setting): Goal {
  let forward: Forward | undefined;
  for (const lemma of setting.library.hypotheses) {
    for (const descent of descentsTo(lemma.theorem, goal, setting.facts).flatMap(byFirstChoice)) {
      forward ??= new Forward(goal, setting);
      const rule = inputRule(lemma, descent);
      const subterms = [...descent.values()].flat();
      // A binder that may stand for any term needs no block, but a call with a new parameter for it says more.
      const spare = Number(subterms.some(({ binders }) => binders.includes('anything')));
      let most = Infinity;
      for (const blocks of blockSequences(lemma.theorem.world, subterms))
        if (blocks.length <= most && forward.apply(rule, blocks, LARGEST_INPUTS))
          most = Math.min(most, blocks.length + spare);
    }
  }
  return forward?.goal ?? goal;
}

/** Applies the lemmas whose inputs are all hypotheses. Returns `goal` itself if they give nothing new. */
export function applyLemmas(goal: Goal, setting: Setting): Goal {
  const forward = new Forward(goal, setting);
  const derivations = ({ inputs }: Lemma): number =>
    inputs.filter(({ type, unused }) => unused && familyOf(type).binders.length > 0).length;
  const lemmas = setting.library
    .taking(forward.table.rules.hypothesisFamilies)
    .filter(({ outputs }) => outputs.length > 0);
  const isAbsurd = ({ outputs }: Lemma): boolean => outputs.some(({ family }) => family.constructors.length === 0);
  // The more a lemma asks for, the less likely it is to apply by chance.
  const promise = (lemma: Lemma): number => derivations(lemma) + (isAbsurd(lemma) ? MOST_CALLS : 0);
  for (const lemma of lemmas.sort((left, right) => promise(right) - promise(left)))
    forward.apply(inputRule(lemma), [], 0);
  return forward.goal;
}
