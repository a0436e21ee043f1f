/** A proof goal is a clause under construction: patterns for the inputs, the premises so far, and no outputs yet. */
import type { MissingCase, Mode, Reduction, TotalityTheorem } from '../../totality/evidence.js';
import type { Block } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import type { BlockInstance } from '../../language/lf/generalisation.js';
import { instantiate } from '../../language/lf/substitution.js';
import { type ConstantRoot, targetOf, type Term, TYPE } from '../../language/lf/term.js';
import { termsOf, Variable, variablesFor, variablesIn } from './variable.js';

/** Some instance of `block` in the ambient context. */
export interface Parameters {
  readonly block: Block;
  readonly someValues: readonly Term[];
  readonly entries: readonly Variable[];
}

/** An appeal to a lemma or to the induction hypothesis. */
export interface Call {
  readonly theorem: TotalityTheorem;
  /** The premise: `{locals} family inputs outputs`. */
  readonly type: Term;
}

export interface Goal {
  readonly theorem: TotalityTheorem;
  /** The family's arguments. Each output is `UNFILLED`. */
  readonly args: readonly Term[];
  /** Every hypothesis, oldest first. */
  readonly variables: readonly Variable[];
  readonly blocks: readonly Parameters[];
  /** In the order they run. */
  readonly calls: readonly Call[];
  /** In a case of an auxiliary lemma: what has become of each variable of the goal that calls it. */
  readonly given: readonly Term[] | undefined;
  /** The calls that were made before the auxiliary lemma. */
  readonly earlierCalls: readonly Call[];
  /** The split that this goal is a case of. In an auxiliary lemma, only its own splits count. */
  readonly lastSplit?: { readonly goal: Goal; readonly variable: Variable };
}

export const UNFILLED: Term = TYPE;

/** A closed term of atomic type. */
export interface StandIn {
  readonly term: Term;
  readonly type: Term;
}

/** How an auxiliary lemma is compared with its caller. Positions are those of the theorem's arguments. */
export interface Measuring {
  /** What it is measured by in place of an input. */
  readonly standIns: ReadonlyMap<number, StandIn>;
  readonly reductions: readonly Reduction[];
}

/** How one case ends. */
export type Leaf =
  /** `goal.args` has the outputs. `block` is set if the clause has to be an entry of that block. */
  | { readonly kind: 'filled'; readonly goal: Goal; readonly block: Parameters | undefined }
  /** An input has no cases, which coverage checking can see by itself. */
  | { readonly kind: 'impossible'; readonly goal: Goal; readonly variable: Variable }
  /** An auxiliary lemma takes the variables `passed`, and tells `cases` apart. */
  | {
      readonly kind: 'factored';
      readonly goal: Goal;
      readonly block: Parameters | undefined;
      readonly passed: readonly Variable[];
      readonly cases: readonly Leaf[];
      readonly measuring: Measuring;
    };

export type FactoredLeaf = Leaf & { readonly kind: 'factored' };

function goalOver(theorem: TotalityTheorem, args: readonly Term[], blocks: readonly Parameters[]): Goal {
  const inputs = args.map((arg, position) => (theorem.mode[position] === '+' ? arg : UNFILLED));
  const variables = variablesIn([...inputs, ...blocks.flatMap(valuesOf)]);
  return { theorem, args: inputs, variables, blocks, calls: [], given: undefined, earlierCalls: [] };
}

/** The whole theorem. `names` are hints for its arguments. */
export function initialGoal(theorem: TotalityTheorem, names: readonly (string | undefined)[] = []): Goal {
  const binders = expandedType(theorem.family).binders.map((binder, i) => ({
    ...binder,
    name: names[i] ?? binder.name,
  }));
  return goalOver(theorem, termsOf(variablesFor(binders)), []);
}

export function goalOfCase(theorem: TotalityTheorem, { binders, blocks, goal }: MissingCase): Goal {
  const variables = variablesFor(binders);
  return goalOver(theorem, instantiate(goal, termsOf(variables)).args, parametersAmong(variables, blocks));
}

/** `variables` stand for the binders that `blocks` were generalised with. */
export function parametersAmong(variables: readonly Variable[], blocks: readonly BlockInstance[]): Parameters[] {
  const terms = termsOf(variables);
  return blocks.map(({ block, someValues, first }) => ({
    block,
    someValues: someValues.map((value) => instantiate(value, terms)),
    entries: variables.slice(first, first + block.binders.length - block.some),
  }));
}

/** The same goal, as the auxiliary lemma that is to go on with it sees it: every variable is an input. */
export function factored(goal: Goal): Goal {
  const earlierCalls = [...goal.earlierCalls, ...goal.calls];
  return { ...goal, blocks: [], calls: [], given: termsOf(goal.variables), earlierCalls, lastSplit: undefined };
}

/** A value for each binder of the block. */
export function valuesOf({ someValues, entries }: Parameters): Term[] {
  return [...someValues, ...termsOf(entries)];
}

export function atomOf({ type }: Call): ConstantRoot {
  return targetOf(type) as ConstantRoot;
}

export function outputsOf(args: readonly Term[], mode: Mode): Term[] {
  return args.filter((_, position) => mode[position] !== '+');
}

/** What the head of the goal's clause is matched against. */
export function inputsOf({ theorem, args, given }: Goal): readonly Term[] {
  return given ?? args.filter((_, position) => theorem.mode[position] === '+');
}

/** For each variable that a call returns, the number of that call. */
export function producers(goal: Goal): Map<Variable, number> {
  const known = new Set(variablesIn([...inputsOf(goal), ...goal.blocks.flatMap(valuesOf)]));
  const produced = new Map<Variable, number>();
  for (const [number, { type }] of goal.calls.entries()) {
    for (const variable of variablesIn([type]))
      if (!known.has(variable) && !produced.has(variable)) produced.set(variable, number);
  }
  return produced;
}

/** The goal with only the calls that `needed` depends on. */
export function withLiveCalls(goal: Goal, needed: readonly Term[]): Goal {
  const produced = producers(goal);
  const live = new Set<number | undefined>();
  const use = (terms: readonly Term[]): void =>
    variablesIn(terms).forEach((variable) => live.add(produced.get(variable)));
  use(needed);
  for (let number = goal.calls.length - 1; number >= 0; number--) if (live.has(number)) use([goal.calls[number].type]);
  return { ...goal, calls: goal.calls.filter((_, number) => live.has(number)) };
}

/** The family's arguments, with a new variable for each output. */
export function withOpenOutputs({ theorem, args }: Goal): { args: Term[]; outputs: Variable[] } {
  const filled = [...args];
  const outputs: Variable[] = [];
  for (const [position, { name, type }] of expandedType(theorem.family).binders.entries()) {
    if (theorem.mode[position] === '+') continue;
    outputs.push(new Variable(name, instantiate(type, filled)));
    filled[position] = outputs.at(-1)!.term;
  }
  return { args: filled, outputs };
}

/** The variables that the types of the outputs mention. */
export function statedVariables(goal: Goal): Variable[] {
  const { outputs } = withOpenOutputs(goal);
  return variablesIn(termsOf(outputs)).filter((variable) => !outputs.includes(variable));
}

/** Whether the induction hypothesis is used in the auxiliary lemma that has these cases. */
export function isRecursive(cases: readonly Leaf[]): boolean {
  return cases.some(
    (leaf) =>
      leaf.kind !== 'impossible' &&
      (leaf.goal.calls.some(({ theorem }) => theorem.group === leaf.goal.theorem.group) ||
        (leaf.kind === 'factored' && isRecursive(leaf.cases))),
  );
}
