// Higher-order pattern unification. What soundness needs of it: every step keeps every solution.
import { step } from './failure.js';
import { coinductively, eitherIsRecursive, equal, pairwise, sameHead } from './equality.js';
import { binders, type BlockVariable, blockVariableOf, bodyOf, bound, forEachOccurrence } from './term.js';
import { freshVariable, lambdas, resolve, Tag, type Term, type Variable, variableOf, withArgs } from './term.js';

/** The variables that have a value, in the order that they got it. */
const trail: (Variable | BlockVariable)[] = [];

export function assign<Value>(variable: (Variable | BlockVariable) & { value?: Value }, value: Value): void {
  (variable as { value?: Value }).value = value;
  trail.push(variable);
}

/** Runs `work`, then takes back the values that it gave to variables. */
export function tentatively<Result>(work: () => Result): Result {
  const mark = trail.length;
  try {
    return work();
  } finally {
    while (trail.length > mark) (trail.pop() as Variable).value = undefined;
  }
}

/** The index of the bound variable that `term` is an eta-expansion of, or -1. */
export function asBoundVariable(term: Term): number {
  let count = 0;
  for (term = resolve(term); term.tag === Tag.Lambda; term = resolve(term.args[0])) count++;
  if (term.tag !== Tag.Bound || term.index < count || term.args.length !== count) return -1;
  return term.args.every((arg, position) => asBoundVariable(arg) === count - 1 - position) ? term.index - count : -1;
}

const NO_INDICES: readonly number[] = [];

/** The indices of `args`, if they are distinct bound variables. */
export function asPattern(args: readonly Term[]): readonly number[] | undefined {
  if (args.length === 0) return NO_INDICES;
  const indices = args.map(asBoundVariable);
  return indices.includes(-1) || (args.length > 1 && new Set(indices).size < args.length) ? undefined : indices;
}

/** Gives `occurrence`'s variable a value that ignores the arguments that are not `kept`. */
function prune(occurrence: Term, kept: readonly boolean[]): void {
  const args = kept.flatMap((keep, position) => (keep ? [bound(kept.length - 1 - position)] : []));
  const variable = variableOf(occurrence);
  assign(variable, lambdas(kept.length, freshVariable(args, variable.isWellFounded)));
}

/** What lies between the root of a term and a subterm. Substitution or unfolding can erase only a flexible position. */
enum Position {
  BelowConstants,
  BelowBoundVariable,
  Flexible,
}

/** Solves `variable pattern = term` by renaming the loose indices of the term.
 *  Without a variable it serves matching, and prunes nothing. */
export class Inversion {
  /** There is no solution. */
  clashed = false;
  /** There may be a solution, but the result is not one. */
  stuck = false;

  constructor(
    private readonly pattern: readonly number[],
    private readonly variable: Variable | undefined,
  ) {}

  solution(term: Term): Term | undefined {
    const body = this.rename(term, 0, this.variable ? Position.BelowConstants : Position.Flexible);
    return this.clashed || this.stuck ? undefined : lambdas(this.pattern.length, body);
  }

  private rename(term: Term, depth: number, position: Position): Term {
    if (term.loose <= depth && !(term.schematic && this.variable)) return term;
    term = resolve(term);
    if (term.tag === Tag.Variable) return this.flexible(term, depth, position);
    if (term.tag === Tag.Recursive) return this.renameArgs(term, depth, Position.Flexible);
    if (term.tag !== Tag.Bound) return this.renameArgs(term, depth, position);
    const renamed = this.renameArgs(term, depth, Math.max(position, Position.BelowBoundVariable));
    if (term.index < depth) return renamed;
    step(this.pattern.length);
    const found = this.pattern.indexOf(term.index - depth);
    if (found >= 0) return bound(depth + this.pattern.length - 1 - found, renamed.args);
    return this.fail(term, position !== Position.Flexible);
  }

  private flexible(term: Term, depth: number, position: Position): Term {
    if (term.owner === this.variable) return this.occursCheck(term, position);
    if (position !== Position.Flexible && term.loose > depth) {
      step(term.args.length * this.pattern.length);
      const indices = term.args.map(asBoundVariable);
      const kept = indices.map((index) => index < depth || this.pattern.includes(index - depth));
      if (!indices.includes(-1) && kept.includes(false)) {
        prune(term, kept);
        return this.rename(term, depth, position);
      }
    }
    return this.renameArgs(term, depth, Position.Flexible);
  }

  /** `X f = f (X [y] c)` has a solution, so below a bound variable only a pattern is a clash. */
  private occursCheck(term: Term, position: Position): Term {
    const isRenaming = position === Position.BelowBoundVariable && asPattern(term.args) !== undefined;
    return this.fail(term, variableOf(term).isWellFounded && (position === Position.BelowConstants || isRenaming));
  }

  private renameArgs(term: Term, depth: number, position: Position): Term {
    step(term.args.length);
    let args: Term[] | undefined;
    for (let at = 0; at < term.args.length; at++) {
      const renamed = this.rename(term.args[at], depth + binders(term.tag, at), position);
      if (renamed !== term.args[at]) (args ??= term.args.slice())[at] = renamed;
    }
    return args ? withArgs(term, args) : term;
  }

  private fail(term: Term, certainly: boolean): Term {
    if (certainly) this.clashed = true;
    else this.stuck = true;
    return term;
  }
}

export type Equation = readonly [Term, Term];
export type Outcome = 'solved' | 'clash' | 'unsolved';

let postponed: Equation[] = [];

/** Both sides of an equation have the same simple type. Their loose indices are universally bound. */
export function unifyAll(equations: readonly Equation[]): Outcome {
  for (;;) {
    const mark = trail.length;
    postponed = [];
    for (const equation of equations) if (!unify(equation[0], equation[1])) return 'clash';
    if (postponed.length === 0) return 'solved';
    if (trail.length === mark) return 'unsolved';
    equations = postponed;
  }
}

/** What the last `unifyAll` left unsolved, unless it clashed. */
export function leftUnsolved(): readonly Equation[] {
  return postponed;
}

/** False only when there is no solution. */
function unify(left: Term, right: Term): boolean {
  left = resolve(left);
  right = resolve(right);
  if (left === right) return true;
  if (left.tag === Tag.Lambda || right.tag === Tag.Lambda) return unify(bodyOf(left), bodyOf(right));
  if (left.tag === Tag.Variable && left.owner === right.owner) return intersect(left, right);
  if (left.tag === Tag.Variable || right.tag === Tag.Variable) {
    return solve(left, right) ?? solve(resolve(right), resolve(left)) ?? postpone(left, right);
  }
  if (eitherIsRecursive(left, right)) return coinductively(unify, left, right);
  if (left.tag === Tag.Parameter && right.tag === Tag.Parameter && left.index === right.index) {
    if (!identify(blockVariableOf(left), blockVariableOf(right))) return false;
  }
  return sameHead(left, right) && pairwise(left.args, right.args, unify);
}

function postpone(left: Term, right: Term): true {
  postponed.push([left, right]);
  return true;
}

/** Undefined when `flexible` is not a pattern, or its value cannot be found yet. */
function solve(flexible: Term, term: Term): boolean | undefined {
  const pattern = flexible.tag === Tag.Variable && flexible.owner !== term.owner && asPattern(flexible.args);
  if (!pattern) return undefined;
  const inversion = new Inversion(pattern, variableOf(flexible));
  const value = inversion.solution(term);
  if (value === undefined) return inversion.clashed ? false : undefined;
  assign(variableOf(flexible), value);
  return true;
}

/** X pattern = X pattern' */
function intersect(left: Term, right: Term): true {
  if (equal(left, right)) return true;
  const [first, second] = [asPattern(left.args), asPattern(right.args)];
  if (!first || !second) return postpone(left, right);
  const kept = first.map((index, position) => index === second[position]);
  prune(left, kept);
  return true;
}

function identify(left: BlockVariable, right: BlockVariable): boolean {
  if (left === right) return true;
  if (left.block !== right.block) return false;
  assign(left, right);
  return pairwise(left.someValues, right.someValues, unify);
}

/** Some-values exist before their block's entries, so they cannot lead back to those entries. */
export function precedesItself(start: BlockVariable): boolean {
  step();
  const earlier = new Set<BlockVariable>();
  const visit = (occurrence: Term): boolean => {
    if (occurrence.tag === Tag.Parameter) earlier.add(blockVariableOf(occurrence));
    return occurrence.tag === Tag.Parameter;
  };
  for (const value of start.someValues) forEachOccurrence(value, visit);
  for (const { someValues } of earlier) for (const value of someValues) forEachOccurrence(value, visit);
  return earlier.has(start);
}

/** A test that builds nothing: true only when the constants of `pattern` rule out unifying it with `term`. */
export function plainlyClashes(pattern: Term, term: Term): boolean {
  step();
  if (pattern.tag !== Tag.Constant) return false;
  term = resolve(term);
  if (term.tag === Tag.Variable || term.tag === Tag.Lambda || term.tag === Tag.Recursive) return false;
  if (!sameHead(pattern, term)) return true;
  for (let position = 0; position < term.args.length; position++) {
    if (plainlyClashes(pattern.args[position], term.args[position])) return true;
  }
  return false;
}
