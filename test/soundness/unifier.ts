/** Untyped pattern unification with pruning. Any other equation waits until its unknowns have values. */
import { Signature } from './signature.js';
import {
  apply,
  familyOf,
  type Head,
  isBinding,
  isGround,
  isUnknown,
  lambda,
  resolve,
  type Root,
  root,
  roots,
  someHead,
  substitute,
  type Term,
  unknown,
  Variable,
  variantKey,
} from './terms.js';

type Equation = readonly [Term, Term];
type Obstacle = 'clash' | 'wait';

const isLocal = (head: Head): head is Variable => typeof head !== 'string' && head.role === 'local';
const newLocal = (name: string): Variable => new Variable(name, undefined, 'local');

/** The local variable that `term` is, up to η. */
function asLocal(term: Term): Variable | undefined {
  if (!isBinding(term) && term.args.length === 0 && isLocal(term.head)) return term.head;
  const bound: Variable[] = [];
  for (term = resolve(term); isBinding(term); term = resolve(apply(term, [root(bound.at(-1))])))
    bound.push(newLocal('x'));
  const { head, args } = term;
  const isExpansion = args.length === bound.length && args.every((arg, i) => asLocal(arg) === bound[i]);
  return isExpansion && isLocal(head) && !bound.includes(head) ? head : undefined;
}

/** The arguments of an unknown, if they are distinct local variables. */
export function patternOf({ head, args }: Root): Variable[] | undefined {
  if (!isUnknown(head)) return undefined;
  if (args.length === 0) return [];
  const locals = args.map(asLocal);
  return locals.every((local, i) => local && locals.indexOf(local) === i) ? locals : undefined;
}

const NO_CONSTANTS = new Signature();

export class Unifier {
  waiting: readonly Equation[] = [];
  private readonly trail: Variable[] = [];
  /** The ground equations whose unfoldings are being compared. */
  private readonly assumed = new Set<string>();

  /** Without a `signature`, all terms are finite. */
  constructor(private readonly signature = NO_CONSTANTS) {}

  /** Runs `work`, and then takes back all that it has unified. */
  tentatively<Result>(work: () => Result): Result {
    const { waiting, trail } = this;
    const { length } = trail;
    const result = work();
    while (trail.length > length) trail.pop().value = undefined;
    this.waiting = waiting;
    return result;
  }

  /** False only if the equations so far have no solution. */
  unify(left: Term, right: Term): boolean {
    let assigned = this.trail.length;
    if (!this.equate(left, right)) return false;
    while (this.waiting.length > 0 && assigned < this.trail.length) {
      const { waiting } = this;
      [assigned, this.waiting] = [this.trail.length, []];
      if (!waiting.every(([first, second]) => this.equate(first, second))) return false;
    }
    return true;
  }

  assign(variable: Variable, value: Term): void {
    variable.value = value;
    this.trail.push(variable);
  }

  private equate(left: Term, right: Term): boolean {
    [left, right] = [resolve(left), resolve(right)];
    if (left === right) return true;
    if (isBinding(left) || isBinding(right)) {
      const [first, second] = [left, right].map((side) => (isBinding(side) ? side.variable.type : undefined));
      if ((first || second) && !(first && second && this.equate(first, second))) return false;
      const local = [root(newLocal('x'))];
      return this.equate(apply(left, local), apply(right, local));
    }
    if (!isUnknown(left.head) && !isUnknown(right.head)) {
      const [first, second] = [this.signature.bodyOf(left.head), this.signature.bodyOf(right.head)];
      if (first || second) return this.equateUnfoldings([left, right], first ?? left, second ?? right);
      const { args } = right;
      return (
        left.head === right.head &&
        left.args.length === args.length &&
        left.args.every((arg, i) => this.equate(arg, args[i]))
      );
    }
    const outcome = left.head === right.head ? this.intersect(left, right) : this.solveEither(left, right);
    if (outcome === 'wait') this.waiting = [...this.waiting, [left, right]];
    return outcome !== 'clash';
  }

  /** A recursion constant is closed, so an equation that differs only in the names of variables is the same. */
  private equateUnfoldings(equation: Equation, left: Term, right: Term): boolean {
    if (!equation.every(isGround)) return this.equate(left, right);
    const key = variantKey(equation, []);
    if (this.assumed.has(key)) return true;
    this.assumed.add(key);
    const holds = this.equate(left, right);
    this.assumed.delete(key);
    return holds;
  }

  private intersect(left: Root, right: Root): Obstacle | undefined {
    const [first, second] = [patternOf(left), patternOf(right)];
    if (!first || !second) return 'wait';
    this.prune(left.head as Variable, first, (local, i) => local === second[i]);
    return undefined;
  }

  private solveEither(left: Root, right: Root): Obstacle | undefined {
    const outcome = this.solve(left, right);
    return outcome === 'wait' ? this.solve(right, resolve(left)) : outcome;
  }

  private solve(flexible: Root, value: Term): Obstacle | undefined {
    const locals = patternOf(flexible);
    if (!locals || (flexible.head as Variable).value) return 'wait';
    const obstacle = this.confine(value, flexible.head as Variable, locals, true, []);
    if (!obstacle) this.assign(flexible.head as Variable, lambda(locals, substitute(value)));
    return obstacle;
  }

  /**
   * Makes `term` free of `solved` and of all locals but `allowed`. It is not rigid in an argument of an unknown.
   * `above` has the families of the constructors on the way to it. If they guard a cycle, the equation waits.
   */
  private confine(
    term: Term,
    solved: Variable,
    allowed: readonly Variable[],
    isRigid: boolean,
    above: readonly string[],
  ): Obstacle | undefined {
    term = resolve(term);
    if (isBinding(term)) {
      if (!someHead(term, (head) => isUnknown(head) || isLocal(head))) return undefined;
      const local = newLocal('x');
      return this.confine(apply(term, [root(local)]), solved, [...allowed, local], isRigid, above);
    }
    const { head, args } = term;
    const pattern = patternOf(term);
    if (head === solved) return isRigid && pattern && !this.signature.guards(above) ? 'clash' : 'wait';
    if (isLocal(head) && !allowed.includes(head)) return isRigid ? 'clash' : 'wait';
    if (pattern && isRigid) {
      this.prune(head as Variable, pattern, (local) => allowed.includes(local));
      return undefined;
    }
    if (this.signature.hasCotypes && typeof head === 'string')
      above = [...above, familyOf(this.signature.typeOf(head))];
    let found: Obstacle | undefined;
    for (const arg of args) {
      const obstacle = this.confine(arg, solved, allowed, isRigid && !isUnknown(head), above);
      if (obstacle === 'clash') return obstacle;
      found ??= obstacle;
    }
    return found;
  }

  private prune(variable: Variable, locals: Variable[], keep: (local: Variable, i: number) => boolean): void {
    const kept = locals.filter(keep);
    if (kept.length < locals.length) this.assign(variable, lambda(locals, root(unknown(variable.name), roots(kept))));
  }
}

/** Assumes that the terms have no unknown without a value. */
export function areEqual(left: Term, right: Term, signature?: Signature): boolean {
  return new Unifier(signature).unify(substitute(left), substitute(right));
}
