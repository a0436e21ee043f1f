// The subterm order, and what follows from the reductions of earlier calls.
// Every answer `true` holds for all values of the variables.
import { step } from './failure.js';
import type { Order, Reduction } from './format.js';
import type { Signature } from './signature.js';
import { coinductively, eitherIsRecursive, equal, pairwise, sameHead, sameSimpleType } from './equality.js';
import { apply, type BlockVariable, blockVariableOf, bodyOf, familyOf, forEachOccurrence } from './term.js';
import { freshParameter, instantiate, resolve, Tag, telescope, type Term, variableOf } from './term.js';
import { assign, type Equation, tentatively, unifyAll } from './unify.js';

/** An object with its type, of which only the simple type is read. */
type Typed = Readonly<{ kind: 'object'; term: Term; type: Term }>;
type Tuple = Readonly<{ kind: 'lexicographic' | 'simultaneous'; parts: readonly Measure[] }>;
export type Measure = Typed | Tuple;

interface Comparison<Side = Measure> {
  readonly left: Side;
  readonly right: Side;
  readonly strict: boolean;
  /** Whether it is meant up to instances. */
  readonly loose?: boolean;
  /** Of a fact. `alike`: no step to an argument leads from its right side to its left. `split`: its cases are known. */
  readonly state?: 'alike' | 'split';
}

type Atomic = Comparison<Typed>;

export function positionsOf(order: Order): number[] {
  const positions = typeof order === 'number' ? [order] : order.parts.flatMap(positionsOf);
  step(positions.length);
  return positions;
}

function isAtomic(comparison: Comparison): comparison is Atomic {
  return comparison.left.kind === 'object' && comparison.right.kind === 'object';
}

/** The pairs of parts of two tuples of one shape. */
function zip(left: Measure, right: Measure): [Measure, Measure][] | undefined {
  if (left.kind === 'object' || right.kind !== left.kind) return undefined;
  step(1 + left.parts.length);
  return left.parts.length === right.parts.length ? left.parts.map((part, at) => [part, right.parts[at]]) : undefined;
}

/** The meaning of a comparison of tuples: all comparisons in one of the lists hold. */
function alternatives({ left, right, strict, loose }: Comparison): Comparison[][] {
  const weak = zip(left, right)?.map(([lower, upper]) => ({ left: lower, right: upper, strict: false, loose }));
  if (!weak) return [];
  step(weak.length * weak.length);
  const isLexicographic = left.kind === 'lexicographic';
  if (!strict && !isLexicographic) return [weak];
  const decreasing = weak.map((part, at) => [
    ...weak.slice(0, at),
    { ...part, strict: true },
    ...(isLexicographic ? [] : weak.slice(at + 1)),
  ]);
  return strict ? decreasing : [weak, ...decreasing];
}

/** What `left = right` says, or undefined if the two sides differ in shape or in simple type. */
function equations(left: Measure, right: Measure): Equation[] | undefined {
  if (left.kind === 'object' && right.kind === 'object') {
    return sameSimpleType(left.type, right.type) ? [[left.term, right.term]] : undefined;
  }
  const parts = zip(left, right)?.map(([first, second]) => equations(first, second));
  const all = parts?.every((part) => part !== undefined) ? parts.flat() : undefined;
  step(all?.length);
  return all;
}

function typeOfParameter(parameter: Term): Term {
  return blockVariableOf(parameter).block.types[parameter.index];
}

function similarHeads(left: Term, right: Term): boolean {
  const areParameters = left.tag === Tag.Parameter && right.tag === Tag.Parameter;
  return areParameters ? sameSimpleType(typeOfParameter(left), typeOfParameter(right)) : sameHead(left, right);
}

/** Makes `term` the value of a variable that is the same as it. Without variables and parameters, they are equal. */
function identifies(variable: Term, term: Term, exact: boolean): boolean {
  let fits = variable.tag === Tag.Variable && variable.args.length === 0;
  forEachOccurrence(term, ({ owner }) => (fits &&= !exact && owner !== variable.owner));
  if (fits) assign(variableOf(variable), term);
  return fits;
}

/** The order facts that hold at one point of a sub-proof. */
export class Facts {
  private readonly comparisons: Comparison[] = [];
  private readonly equalities: Equation[] = [];
  private contradictory = false;
  /** Parameters for the variables that an argument binds, and whether what each heads may be any term. */
  private readonly wildcards = new Map<BlockVariable, boolean>();

  constructor(private readonly signature: Signature) {}

  /** The arguments of the atomic `type` that `order` selects. */
  measure(order: Order, type: Term): Measure {
    step();
    if (typeof order !== 'number')
      return { kind: order.tuple, parts: order.parts.map((part) => this.measure(part, type)) };
    const { domains } = telescope(this.signature.types[familyOf(type)]);
    return { kind: 'object', term: type.args[order], type: domains[order] };
  }

  /** The target of `{locals} family arguments`, with parameters for the locals. */
  underLocals(type: Term): Term {
    const { domains, target } = telescope(type);
    return instantiate(target, domains.map(freshParameter));
  }

  /** Adds a reduction of a call that returned a derivation of `{locals} family arguments`. */
  assume({ left, relation, right, upToInstances }: Reduction, callType: Term): void {
    if (relation === '=' && this.solves(left, right, telescope(callType).target)) return;
    const opened = this.underLocals(callType);
    const [lower, upper] = [this.measure(left, opened), this.measure(right, opened)];
    this.comparisons.push({ left: lower, right: upper, strict: relation === '<', loose: upToInstances });
    if (relation === '=') this.comparisons.push({ left: upper, right: lower, strict: false });
  }

  entail(left: Measure, relation: Reduction['relation'], right: Measure, loose = false): boolean {
    const goal = { left, right, strict: relation === '<', loose };
    return this.contradictory || this.inEveryCase(this.comparisons, goal, relation === '=');
  }

  /** Whether unification leaves nothing of the equation, so that it need not be kept as two comparisons. */
  private solves(left: Order, right: Order, type: Term): boolean {
    const equalities = equations(this.measure(left, type), this.measure(right, type));
    for (const equality of equalities ?? []) this.equalities.push(equality);
    const outcome = equalities ? unifyAll(this.equalities) : 'clash';
    this.contradictory ||= outcome === 'clash';
    return outcome !== 'unsolved';
  }

  /** Takes facts apart, as far as the goal needs it. An `exact` goal is an equation, and tells parameters apart. */
  private inEveryCase(facts: readonly Comparison[], goal: Comparison, exact: boolean): boolean {
    step(facts.length);
    const atomic = facts.filter(isAtomic);
    const areEqual = ([first, second]: Equation): boolean => equal(first, second);
    if (exact ? equations(goal.left, goal.right)?.every(areEqual) : this.holds(atomic, goal)) return true;
    return tentatively(() => {
      for (const fact of [...facts.filter((fact) => !isAtomic(fact)), ...atomic]) {
        const cases = isAtomic(fact) ? this.cases(this.opened(fact), exact) : alternatives(fact);
        if (!cases) continue;
        const others = facts.filter((other) => other !== fact);
        if (isAtomic(fact) && (fact.strict || fact.state)) others.push({ ...fact, state: 'split' });
        return cases.every((parts) => this.inEveryCase([...others, ...parts], goal, exact));
      }
      // Nothing is smaller than itself.
      return atomic.some(({ left }) => this.holds(atomic, { left, right: left, strict: true, loose: true }));
    });
  }

  /** The ways in which `fact` can hold, if they are known. May give a variable the term that it is the same as. */
  private cases(fact: Atomic, exact: boolean): Comparison[][] | undefined {
    const { left, right, strict, loose, state } = fact;
    if (state === 'split') return undefined;
    if (state ? familyOf(left.type) !== familyOf(right.type) : !this.isBelow(left, right)) return [];
    if (strict) return this.bounds(fact)?.map((bound) => [bound]);
    const [lowers, uppers] = [this.parts(left), this.parts(right)];
    if (!state) return uppers && [[{ ...fact, state: 'alike' }], [{ ...fact, strict: true }]];
    if (lowers && uppers && !similarHeads(left.term, right.term)) return [];
    const pairs = lowers && uppers?.map((upper, at) => ({ ...fact, left: lowers[at], right: upper }));
    if (pairs) return [pairs.filter((pair) => !loose || this.isBelow(right, pair.right))];
    if (loose || identifies(left.term, right.term, exact) || identifies(right.term, left.term, exact)) return [[]];
    return [[{ left: right, right: left, strict: false, state: 'split' }]];
  }

  private holds(facts: readonly Atomic[], goal: Comparison): boolean {
    if (!isAtomic(goal)) return alternatives(goal).some((parts) => parts.every((part) => this.holds(facts, part)));
    const [opened, target] = [facts.map((fact) => this.opened(fact)), this.opened(goal)];
    return this.chain(opened, target, { left: target.left, right: target.left, strict: false }, []);
  }

  /** Derives `goal` from `known`, which has the same left side. `tried` has the uses of facts that are open or failed. */
  private chain(facts: readonly Atomic[], goal: Atomic, known: Atomic, tried: number[]): boolean {
    const last = this.extend(known, goal.right, goal.loose);
    if (last && (last.strict || !goal.strict) && (goal.loose || !last.loose)) return true;
    for (const [at, fact] of facts.entries()) {
      const next = this.extend(known, fact.left, goal.loose);
      const [strict, loose] = [!!next?.strict || fact.strict, next?.loose || fact.loose];
      const [use, mark] = [4 * at + (strict ? 2 : 0) + (loose ? 1 : 0), tried.length];
      step(mark);
      if (!next || tried.includes(use)) continue;
      tried.push(use);
      if (!this.chain(facts, goal, { ...next, right: fact.right, strict, loose }, tried)) continue;
      tried.length = mark;
      return true;
    }
    return known.strict && (this.bounds(known)?.every((bound) => this.chain(facts, goal, bound, tried)) ?? false);
  }

  /** `known` with `right` as its right side, if that is plainly no smaller. */
  private extend(known: Atomic, right: Typed, loosely?: boolean): Atomic | undefined {
    for (const whole of loosely ? [undefined, right] : [undefined]) {
      const gap = this.smaller(known.right, right, whole);
      if (gap || this.same(known.right, right, whole))
        return { left: known.left, right, strict: known.strict || gap, loose: known.loose || whole !== undefined };
    }
    return undefined;
  }

  /** What is smaller than `h N1 … Nk` is at most some `Ni`: up to instances, if that binds a wildcard. */
  private bounds({ left, right, loose }: Atomic): Atomic[] | undefined {
    if (!this.hasSmallerTerms(right)) return [];
    const isWildcard = (type: Term): boolean => right.term.tag === Tag.Constant && !this.isBelow(right, { type });
    const isLoose = ({ type }: Typed): boolean => loose || telescope(type).domains.some(isWildcard);
    const parts = this.parts(right)?.filter((part) => this.isBelow(left, part));
    // In an argument of a lower family, an instance of the whole may have replaced anything.
    if (parts?.some((part) => isLoose(part) && !this.isBelow(right, part))) return undefined;
    return parts?.map((part) => ({ left, right: this.open(part), strict: false, loose: isLoose(part) }));
  }

  /** With the `whole` term that `right` lies in, the comparison is up to instances. */
  private smaller(left: Typed, right: Typed, whole: Typed | undefined): boolean {
    if (!this.hasSmallerTerms(right)) return false;
    const parent = whole || right.term.tag === Tag.Constant ? right : undefined;
    const parts = this.parts(right)?.map((part) => this.open(part, parent));
    return parts?.some((part) => this.same(left, part, whole) || this.smaller(left, part, whole)) ?? false;
  }

  /** The arguments of an opened object. Undefined when a variable or a recursion constant heads it. */
  private parts({ term }: Typed): Typed[] | undefined {
    if (term.tag === Tag.Variable || term.tag === Tag.Recursive) return undefined;
    const { domains } = telescope(term.tag === Tag.Constant ? this.signature.types[term.index] : typeOfParameter(term));
    return term.args.map((arg, at) => ({ kind: 'object', term: arg, type: domains[at] }));
  }

  /** Applies a function to new parameters, which may be wildcards if it is an argument of `parent`. */
  private open({ term, type }: Typed, parent?: Typed): Typed {
    step();
    const { domains, target } = telescope(type);
    const parameters = domains.map((domain) => {
      const parameter = freshParameter(domain);
      if (parent) this.wildcards.set(blockVariableOf(parameter), !this.isBelow(parent, { type: domain }));
      return parameter;
    });
    return { kind: 'object', term: resolve(apply(term, parameters)), type: target };
  }

  private opened(comparison: Atomic): Atomic {
    return { ...comparison, left: this.open(comparison.left), right: this.open(comparison.right) };
  }

  /** A circular term is its own argument, so nothing is smaller than a term that might be one. */
  private hasSmallerTerms({ type }: Typed): boolean {
    return this.signature.isWellFounded(familyOf(type));
  }

  private isBelow(lower: Pick<Typed, 'type'>, upper: Pick<Typed, 'type'>): boolean {
    return this.signature.subordinate(familyOf(lower.type), familyOf(upper.type));
  }

  /** Equality up to the names of parameters, and up to the wildcards on the right. */
  private same(lower: Typed, upper: Typed, whole: Typed | undefined): boolean {
    const isLower = (parameter: Term): boolean => !!whole && !this.isBelow(whole, { type: typeOfParameter(parameter) });
    const similar = (left: Term, right: Term): boolean => {
      [left, right] = [resolve(left), resolve(right)];
      if (right.tag === Tag.Parameter && (this.wildcards.get(blockVariableOf(right)) ?? isLower(right))) return true;
      if (left.tag === Tag.Lambda || right.tag === Tag.Lambda) return similar(bodyOf(left), bodyOf(right));
      if (eitherIsRecursive(left, right)) return coinductively(similar, left, right);
      return left === right || (similarHeads(left, right) && pairwise(left.args, right.args, similar));
    };
    return familyOf(lower.type) === familyOf(upper.type) && similar(lower.term, upper.term);
  }
}
