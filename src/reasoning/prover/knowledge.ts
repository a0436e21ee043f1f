/**
 * What has been derived from a goal's hypotheses, and by which steps. An equation is used by solving it and rewriting
 * all the rest, so equal terms are the same term and congruence needs no rule. A variable whose type is rewritten gets
 * a successor, which rests on that step. So a term tells by its variables which steps it needs.
 */
import type { Constant } from '../../language/lf/constant.js';
import { equal } from '../../language/lf/equality.js';
import { familyOf, type Term } from '../../language/lf/term.js';
import { type Call, type Goal, statedVariables } from './goal.js';
import { makesProgress } from './inversion.js';
import { isJudgement } from './lemmas.js';
import { splitDerivations } from './rules.js';
import type { Setting } from './setting.js';
import { type Case, OpenedGoal } from './splitting.js';
import { headVariable, substitution, termsOf, Variable, variablesIn } from './variable.js';
import { usableVariables } from './vetting.js';

/** A closed term and its type. */
export interface Fact {
  readonly term: Term;
  readonly type: Term;
  /** How far it is from the hypotheses, by unlikely lemmas and large terms. */
  readonly cost: number;
  /** When lemmas began to use it. For a hypothesis that is 0. */
  turn: number;
  isRetired: boolean;
}

export interface CallStep {
  readonly kind: 'call';
  readonly needs: readonly Step[];
  readonly call: Call;
  readonly results: readonly Variable[];
}

export interface InversionStep {
  readonly kind: 'inversion';
  readonly needs: readonly Step[];
  readonly variable: Variable;
  /** The variables that the only case gives a value. */
  readonly solved: ReadonlyMap<Variable, Term>;
  /** The new variables in those values. */
  readonly parts: readonly Variable[];
  /** For each successor, the variable that it stands for. */
  readonly predecessors: ReadonlyMap<Variable, Variable>;
}

export type Step = CallStep | InversionStep;

export class Knowledge {
  /** As the equations have left it. It has no blocks, and only the calls that promise an order. */
  goal: Goal;
  /** In the order they were made. */
  readonly steps: Step[] = [];
  /** The steps that changed what is to be proved. */
  readonly restatements: Step[] = [];
  private readonly byFamily = new Map<Constant, Fact[]>();
  private readonly origins = new Map<Variable, readonly Step[]>();
  private readonly retired = new Set<Variable>();
  private fresh: Fact[] = [];

  constructor(
    start: Goal,
    private readonly setting: Setting,
  ) {
    const variables = usableVariables(start, setting.ownsDeclarations);
    const calls = start.calls.filter((call) => this.promisesOrder(call));
    this.goal = { ...start, variables, blocks: [], calls, earlierCalls: [] };
    for (const { term, type } of [...variables, ...splitDerivations(start, setting.facts)]) this.add(term, type, 0, 0);
  }

  of(family: Constant): readonly Fact[] {
    return this.byFamily.get(family) ?? [];
  }

  get all(): Fact[] {
    return [...this.byFamily.values()].flat();
  }

  /** The facts that have come since this was last asked. */
  takeFresh(): Fact[] {
    return this.fresh.splice(0).filter(({ isRetired }) => !isRetired);
  }

  /** Whether no rewriting has replaced a variable of `terms`. */
  isCurrent(terms: readonly Term[]): boolean {
    return this.retired.size === 0 || !variablesIn(terms).some((variable) => this.retired.has(variable));
  }

  /** The steps that `terms` rest on directly. */
  stepsBehind(terms: readonly Term[]): Step[] {
    return variablesIn(terms).flatMap((variable) => this.origins.get(variable) ?? []);
  }

  addCall(call: Call, results: readonly Variable[], costOf: (type: Term) => number): void {
    const step: Step = { kind: 'call', needs: this.stepsBehind([call.type]), call, results };
    this.steps.push(step);
    const { variables, calls } = this.goal;
    this.goal = {
      ...this.goal,
      variables: [...variables, ...results],
      calls: this.promisesOrder(call) ? [...calls, call] : calls,
    };
    for (const result of results) {
      this.origins.set(result, [step]);
      this.add(result.term, result.type, costOf(result.type));
    }
  }

  /**
   * Inverts `variable` if it has one case, and that gives values only to variables that `mayChange`. Returns the number
   * of its cases, if that is at most one.
   */
  invert(variable: Variable, cost: number, mayChange: (variable: Variable) => boolean): number | undefined {
    const { facts, budget } = this.setting;
    const variables = variablesIn([variable.term]);
    const opened = new OpenedGoal({ ...this.goal, args: [], variables, calls: [], given: undefined }, facts, budget);
    const cases = opened.countCases(variable, 1);
    const only = cases === 1 ? opened.split(variable)![0] : undefined;
    if (only && makesProgress(variable, only)) this.rewrite(variable, only, cost, mayChange);
    return cases;
  }

  private rewrite(variable: Variable, only: Case, cost: number, mayChange: (variable: Variable) => boolean): void {
    const { solved, predecessors, parts } = solutionOf(only, variable);
    const isKnown = ({ family, type }: Variable): boolean => this.of(family).some((fact) => equal(fact.type, type));
    if (![...solved.keys()].every(mayChange) || (solved.size === 1 && parts.every(isKnown))) return;
    const step: Step = {
      kind: 'inversion',
      needs: this.stepsBehind([variable.term]),
      variable,
      solved,
      parts,
      predecessors,
    };
    this.steps.push(step);
    const values = new Map<Constant, Term>(solved);
    for (const [successor, predecessor] of predecessors) values.set(predecessor, successor.term);
    const replace = substitution(values);
    const { variables, args, calls, given } = this.goal;
    this.setting.budget.spend(variables.length >> 2);
    for (const other of variables) {
      const type = values.has(other) ? other.type : replace(other.type);
      if (type === other.type) continue;
      const successor = new Variable(other.hint, type, other.generation);
      predecessors.set(successor, other);
      values.set(other, successor.term);
    }
    for (const [successor, predecessor] of predecessors)
      this.origins.set(successor, [step, ...(this.origins.get(predecessor) ?? [])]);
    for (const part of parts) this.origins.set(part, [step]);
    for (const other of variables) if (values.has(other)) this.retired.add(other);
    if (statedVariables(this.goal).some((stated) => values.has(stated))) this.restatements.push(step);
    this.goal = {
      ...this.goal,
      variables: variablesIn(
        termsOf([...variables.filter((other) => !values.has(other)), ...predecessors.keys(), ...parts]),
      ),
      args: args.map(replace),
      calls: calls.map(({ theorem, type }) => ({ theorem, type: replace(type) })),
      given: given?.map(replace),
    };
    const changed = this.all.filter(({ term }) => replace(term) !== term);
    for (const fact of changed) fact.isRetired = true;
    for (const family of new Set(changed.map(({ type }) => familyOf(type))))
      this.byFamily.set(
        family,
        this.of(family).filter(({ isRetired }) => !isRetired),
      );
    for (const fact of changed) {
      const [term, type] = [replace(fact.term), replace(fact.type)];
      // What is left of an equation or of a piece of data is found again at no cost.
      if (
        headVariable(term)
          ? isJudgement(familyOf(type)) || !solved.has(headVariable(fact.term)!)
          : hasPremises(term, type)
      )
        this.add(term, type, fact.cost);
    }
    for (const { term, type } of parts) this.add(term, type, cost);
  }

  private promisesOrder({ theorem }: Call): boolean {
    return this.setting.facts.reductions.has(theorem.family);
  }

  private add(term: Term, type: Term, cost: number, turn = Infinity): void {
    const family = familyOf(type);
    const others = this.of(family);
    this.setting.budget.spend(1 + (others.length >> 5));
    if (isJudgement(family) && others.some((other) => other.cost <= cost && turn > 0 && equal(other.type, type)))
      return;
    const fact = { term, type, cost, turn, isRetired: false };
    if (others.length === 0) this.byFamily.set(family, [fact]);
    else this.byFamily.get(family)!.push(fact);
    this.fresh.push(fact);
  }
}

function hasPremises(term: Term, type: Term): boolean {
  return isJudgement(familyOf(type)) && variablesIn([term]).length > variablesIn([type]).length;
}

/** A case as a change to the variables that were split. Of those that it makes equal, the oldest stays. */
function solutionOf(
  { goal, images }: Case,
  split: Variable,
): { solved: Map<Variable, Term>; predecessors: Map<Variable, Variable>; parts: Variable[] } {
  const heirs = new Map<Variable, Variable>();
  for (const [old, image] of images) {
    const head = headVariable(image);
    if (head && old !== split && !heirs.has(head) && equal(head.term, image)) heirs.set(head, old);
  }
  const renaming = new Map<Constant, Term>();
  const rename = substitution(renaming);
  const predecessors = new Map<Variable, Variable>();
  const parts: Variable[] = [];
  for (const variable of goal.variables) {
    const [old, type] = [heirs.get(variable), rename(variable.type)];
    const own = old && equal(old.type, type) ? old : new Variable(variable.hint, type, variable.generation);
    if (!old) parts.push(own);
    else if (own !== old) predecessors.set(own, old);
    renaming.set(variable, own.term);
  }
  const kept = new Set(heirs.values());
  const solved = new Map([...images].flatMap(([old, image]) => (kept.has(old) ? [] : [[old, rename(image)] as const])));
  return { solved, predecessors, parts };
}
