/**
 * Higher-order pattern unification (the paper's section 5), with pruning. An equation outside the pattern fragment
 * waits, and `settle` at last guesses a solution. Nothing here is trusted: the checker sees every solution again.
 */
import { isConvertible } from './conversion.js';
import { isElimination, type Machine } from './machine.js';
import {
  apply,
  bind,
  BROKEN,
  compound,
  type Exposed,
  freshFor,
  type Hole,
  type HoleUse,
  instantiate,
  isBinder,
  isCompound,
  type Term,
  type Variable,
  variable,
} from './term.js';

interface Equation {
  readonly left: Term;
  readonly right: Term;
  readonly onClash: () => void;
}

/** The hole being solved, and how the variables around its use read in its scope. */
interface Inversion {
  readonly hole: Hole;
  readonly renaming: Map<Variable, Variable>;
}

export function useOf(hole: Hole): HoleUse {
  return { kind: 'hole', hole, parts: hole.scope };
}

export class Unifier {
  /** Set once an equation has been passed over because of an earlier error. */
  isBlocked = false;
  private waiting: Equation[] = [];
  private hasProgressed = false;
  private isGuessing = false;

  constructor(private readonly machine: Machine) {}

  /** Calls `onClash`, now or later, if the terms cannot be made equal. */
  unify(left: Term, right: Term, onClash: () => void): void {
    if (!this.equate(left, right, onClash)) onClash();
    while (this.hasProgressed) {
      this.hasProgressed = false;
      for (const equation of this.waiting.splice(0)) this.retry(equation);
    }
  }

  /** Leaves no equation waiting. */
  settle(): void {
    for (let equation = this.waiting.shift(); equation; equation = this.waiting.shift()) {
      this.isGuessing = true;
      this.retry(equation);
      this.isGuessing = false;
      for (const other of this.waiting.splice(0)) this.retry(other);
    }
  }

  private retry({ left, right, onClash }: Equation): void {
    if (!this.equate(left, right, onClash)) onClash();
  }

  /** Figure 1. False on a clash. */
  private equate(first: Term, second: Term, onClash: () => void): boolean {
    const { machine } = this;
    const same = (one: Term, other: Term): boolean => this.equate(one, other, onClash);
    const wait = (): boolean => !this.isGuessing && this.waiting.push({ left: first, right: second, onClash }) > 0;
    if (machine.expose(first) === machine.expose(second) && first !== BROKEN) return true;
    const [left, right] = [this.formOf(first), this.formOf(second)];
    if (left === BROKEN || right === BROKEN) {
      for (const side of [left, right]) if (side.kind === 'hole') this.assign(side.hole, BROKEN);
      return (this.isBlocked = true);
    }
    if (left === right) return true;
    if (left.kind === 'hole' && right.kind === 'hole' && left.hole === right.hole)
      return this.equateUses(left, right) || wait();
    if (left.kind === 'hole' && this.solve(left, second)) return true;
    if (right.kind === 'hole' && this.solve(right, first)) return true;

    if (isBinder(left) && isBinder(right) && left.kind === right.kind) {
      const bound = freshFor(left);
      if (left.isRelevant !== right.isRelevant || !same(left.domain, right.domain)) return false;
      return same(instantiate(left, bound), instantiate(right, bound));
    }
    const [lambda, other] = left.kind === 'lambda' ? [left, right] : [right, left];
    if (lambda.kind === 'lambda' && !lambda.isRelevant) {
      const bound = freshFor(lambda);
      return same(instantiate(lambda, bound), apply(other, bound));
    }
    if (!this.isGuessing && (isFlexible(left) || isFlexible(right))) return wait();
    const isAlike = isCompound(left) && isCompound(right) && left.kind === right.kind;
    if (isAlike && left.parts.every((part, index) => same(part, right.parts[index]))) return true;
    return this.isGuessing && (this.lower(left, true) || this.lower(right, true)) && same(left, right);
  }

  /** The weak head normal form, in which a hole that is applied to variables has taken them into its scope. */
  private formOf(term: Term): Exposed {
    let form = this.machine.whnf(term);
    while (this.lower(form, false)) form = this.machine.whnf(form);
    return form;
  }

  /** If `form` applies a hole `?f`, solves it with `fun x => ?g[x]`. */
  private lower(form: Exposed, withAnyArguments: boolean): boolean {
    const { machine } = this;
    const spine: Term[] = [];
    let head: Term = form;
    for (; head.kind === 'apply'; head = head.parts[0]) spine.push(head.parts[1]);
    if (head.kind !== 'hole' || head.hole.solution || spine.length === 0) return false;
    if (!withAnyArguments && !spine.every((argument) => machine.whnf(argument).kind === 'variable')) return false;
    const { hole } = head;
    const type = machine.whnf(hole.type);
    if (type.kind !== 'product') return false;
    const bound = freshFor(type);
    const body = {
      ...hole,
      scope: [...hole.scope, bound],
      pruned: new Set(hole.pruned),
      type: instantiate(type, bound),
    };
    return this.assign(hole, bind('lambda', bound, useOf(body)));
  }

  private assign(hole: Hole, solution: Term): true {
    hole.solution = solution;
    return (this.hasProgressed = true);
  }

  /** Two uses of one hole are equal if it ignores the positions at which they differ. */
  private equateUses({ hole, parts }: HoleUse, other: HoleUse): boolean {
    const { machine } = this;
    const differing = [...parts.keys()].filter(
      (index) => !hole.pruned.has(index) && !isConvertible(machine, parts[index], other.parts[index]),
    );
    const isPattern = (index: number): boolean =>
      [parts, other.parts].every((side) => machine.whnf(side[index]).kind === 'variable');
    if (!this.isGuessing && !differing.every(isPattern)) return false;
    for (const index of differing) hole.pruned.add(index);
    return true;
  }

  /** A guess ignores the arguments that are not variables, and takes the last of those that are repeated. */
  private solve({ hole, parts }: HoleUse, value: Term): boolean {
    const renaming = new Map<Variable, Variable>();
    for (const [index, part] of parts.entries()) {
      if (hole.pruned.has(index)) continue;
      const argument = this.machine.whnf(part);
      if (!this.isGuessing && (argument.kind !== 'variable' || renaming.has(argument))) return false;
      if (argument.kind === 'variable') renaming.set(argument, hole.scope[index]);
    }
    const solution = this.invert(value, { hole, renaming }, true);
    return solution !== undefined && !hole.solution && this.assign(hole, solution);
  }

  /** `term` in the scope of the hole. Undefined if it has that hole, or a variable that is out of reach. */
  private invert(term: Term, inversion: Inversion, isRigid: boolean): Term | undefined {
    const folded = this.machine.expose(term);
    if (folded.kind === 'constant') return folded;
    const form = this.formOf(folded);
    if (form.kind === 'variable') return inversion.renaming.get(form);
    if (form.kind === 'hole') return this.invertUse(form, inversion, isRigid);
    if (isBinder(form)) {
      const domain = this.invert(form.domain, inversion, isRigid);
      if (!domain) return undefined;
      const bound = variable(form.variable.name, domain);
      inversion.renaming.set(bound, bound);
      const body = this.invert(instantiate(form, bound), inversion, isRigid);
      return body && bind(form.kind, bound, body, form.isRelevant);
    }
    if (!isCompound(form)) return form;
    const parts: Term[] = [];
    for (const part of form.parts) {
      const inverted = this.invert(part, inversion, isRigid && (parts.length === 0 || !isFlexible(form)));
      if (!inverted) return undefined;
      parts.push(inverted);
    }
    return compound(form.kind, parts);
  }

  /** Prunes the arguments that are out of reach, where no solution can use them. */
  private invertUse({ hole, parts }: HoleUse, inversion: Inversion, isRigid: boolean): Term | undefined {
    if (hole === inversion.hole) return undefined;
    const inverted = [...parts];
    for (const [index, part] of parts.entries()) {
      if (hole.pruned.has(index)) continue;
      const argument = this.invert(part, inversion, false);
      if (argument) inverted[index] = argument;
      else if (this.isGuessing || (isRigid && this.machine.whnf(part).kind === 'variable')) hole.pruned.add(index);
      else return undefined;
    }
    return { kind: 'hole', hole, parts: inverted };
  }
}

/** Whether a weak head normal form is stuck on a hole. */
function isFlexible(form: Term): boolean {
  while (isCompound(form) && isElimination(form)) form = form.parts[0];
  return form.kind === 'hole';
}
