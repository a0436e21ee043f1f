// The subterm order, and what follows from the reductions of earlier calls.
// Every answer `true` holds for all values of the variables.
import { step } from './failure.js';
import type { Order, Reduction } from './format.js';
import type { Signature } from './signature.js';
import {
  apply,
  type BlockVariable,
  blockVariableOf,
  bodyOf,
  equal,
  familyOf,
  freshParameter,
  instantiate,
  pairwise,
  resolve,
  sameHead,
  sameSimpleType,
  Tag,
  telescope,
  type Term,
} from './term.js';
import { type Equation, unifyAll } from './unify.js';

/** An object with its type, of which only the simple type is read. */
interface Typed {
  readonly kind: 'object';
  readonly term: Term;
  readonly type: Term;
}

interface Tuple {
  readonly kind: 'lexicographic' | 'simultaneous';
  readonly parts: readonly Measure[];
}

export type Measure = Typed | Tuple;

interface Comparison<Side = Measure> {
  readonly left: Side;
  readonly right: Side;
  readonly strict: boolean;
}

export function positionsOf(order: Order): number[] {
  const positions = typeof order === 'number' ? [order] : order.parts.flatMap(positionsOf);
  step(positions.length);
  return positions;
}

function isAtomic(comparison: Comparison): comparison is Comparison<Typed> {
  return comparison.left.kind === 'object' && comparison.right.kind === 'object';
}

/** The pairs of parts of two tuples of one shape. */
function zip(left: Measure, right: Measure): [Measure, Measure][] | undefined {
  if (left.kind === 'object' || right.kind !== left.kind) return undefined;
  step(1 + left.parts.length);
  return left.parts.length === right.parts.length ? left.parts.map((part, at) => [part, right.parts[at]]) : undefined;
}

/** The meaning of a comparison of tuples: all comparisons in one of the lists hold. */
function alternatives({ left, right, strict }: Comparison): Comparison[][] {
  const weak = zip(left, right)?.map(([lower, upper]) => ({ left: lower, right: upper, strict: false }));
  if (!weak) return [];
  step(weak.length ** 2);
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

/** The order facts that hold at one point of a sub-proof. */
export class Facts {
  private readonly comparisons: Comparison[] = [];
  private readonly equalities: Equation[] = [];
  private contradictory = false;
  /** Parameters for bound variables of a strictly lower family. What one of them heads may be any term. */
  private readonly wildcards = new Set<BlockVariable>();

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
  assume({ left, relation, right }: Reduction, callType: Term): void {
    if (relation === '=' && this.solves(left, right, telescope(callType).target)) return;
    const opened = this.underLocals(callType);
    const [lower, upper] = [this.measure(left, opened), this.measure(right, opened)];
    this.comparisons.push({ left: lower, right: upper, strict: relation === '<' });
    if (relation === '=') this.comparisons.push({ left: upper, right: lower, strict: false });
  }

  entail(left: Measure, relation: Reduction['relation'], right: Measure): boolean {
    if (this.contradictory) return true;
    if (relation === '=') return equations(left, right)?.every(([first, second]) => equal(first, second)) ?? false;
    return this.inEveryCase(this.comparisons, { left, right, strict: relation === '<' });
  }

  /** Whether unification leaves nothing of the equation, so that it need not be kept as two comparisons. */
  private solves(left: Order, right: Order, type: Term): boolean {
    const equalities = equations(this.measure(left, type), this.measure(right, type));
    for (const equality of equalities ?? []) this.equalities.push(equality);
    const outcome = equalities ? unifyAll(this.equalities) : 'clash';
    this.contradictory ||= outcome === 'clash';
    return outcome !== 'unsolved';
  }

  /** Takes facts about tuples apart, as far as the goal needs it. */
  private inEveryCase(facts: readonly Comparison[], goal: Comparison): boolean {
    step(facts.length);
    if (this.holds(facts.filter(isAtomic), goal)) return true;
    const compound = facts.find((fact) => !isAtomic(fact));
    if (!compound) return false;
    const others = facts.filter((fact) => fact !== compound);
    return alternatives(compound).every((parts) => this.inEveryCase([...others, ...parts], goal));
  }

  private holds(facts: readonly Comparison<Typed>[], goal: Comparison): boolean {
    if (!isAtomic(goal)) return alternatives(goal).some((parts) => parts.every((part) => this.holds(facts, part)));
    const opened = facts.map((fact) => ({ ...fact, left: this.open(fact.left), right: this.open(fact.right) }));
    const left = this.open(goal.left);
    return this.chain(opened, { ...goal, left, right: this.open(goal.right) }, { left, right: left, strict: false });
  }

  /** Derives `goal` from `known`, which has the same left side, using each fact at most once. */
  private chain(facts: readonly Comparison<Typed>[], goal: Comparison<Typed>, known: Comparison<Typed>): boolean {
    const bound = known.right;
    if (this.smaller(bound, goal.right) || ((known.strict || !goal.strict) && this.same(bound, goal.right)))
      return true;
    for (const fact of facts) {
      const gap = this.smaller(bound, fact.left);
      if (!gap && !this.same(bound, fact.left)) continue;
      step(facts.length);
      const others = facts.filter((other) => other !== fact);
      const strict = known.strict || gap || fact.strict;
      if (this.chain(others, goal, { ...known, right: fact.right, strict })) return true;
    }
    return known.strict && this.leftRule(facts, goal, bound);
  }

  /** What is smaller than `h N1 … Nk` is at most some `Ni`. With a wildcard, `Ni` would stand for many terms. */
  private leftRule(facts: readonly Comparison<Typed>[], goal: Comparison<Typed>, bound: Typed): boolean {
    const wildcards = this.wildcards.size;
    const parts = this.parts(bound);
    if (!parts || this.wildcards.size > wildcards) return false;
    return parts
      .filter((part) => this.signature.subordinate(familyOf(goal.left.type), familyOf(part.type)))
      .every((part) => this.chain(facts, goal, { left: goal.left, right: part, strict: false }));
  }

  private smaller(left: Typed, right: Typed): boolean {
    return this.parts(right)?.some((part) => this.same(left, part) || this.smaller(left, part)) ?? false;
  }

  /** The opened arguments of an object of atomic type. Undefined when a variable heads it. */
  private parts({ term, type }: Typed): Typed[] | undefined {
    term = resolve(term);
    if (term.tag === Tag.Variable) return undefined;
    const isConstant = term.tag === Tag.Constant;
    const { domains } = telescope(isConstant ? this.signature.types[term.index] : typeOfParameter(term));
    return term.args.map((arg, at) => this.open({ term: arg, type: domains[at] }, isConstant ? type : undefined));
  }

  /** Applies a function to new parameters. `parent` is the type of the constant's application that it lies in. */
  private open({ term, type }: Omit<Typed, 'kind'>, parent?: Term): Typed {
    step();
    const { domains, target } = telescope(type);
    const parameters = domains.map((domain) => {
      const parameter = freshParameter(domain);
      const isWildcard = parent && !this.signature.subordinate(familyOf(parent), familyOf(domain));
      if (isWildcard) this.wildcards.add(blockVariableOf(parameter));
      return parameter;
    });
    return { kind: 'object', term: apply(term, parameters), type: target };
  }

  private same(left: Typed, right: Typed): boolean {
    return familyOf(left.type) === familyOf(right.type) && this.similar(left.term, right.term);
  }

  /** Equality up to the names of parameters, and up to the wildcards on the right. */
  private readonly similar = (left: Term, right: Term): boolean => {
    left = resolve(left);
    right = resolve(right);
    if (left === right || (right.tag === Tag.Parameter && this.wildcards.has(blockVariableOf(right)))) return true;
    if (left.tag === Tag.Lambda || right.tag === Tag.Lambda) return this.similar(bodyOf(left), bodyOf(right));
    const areParameters = left.tag === Tag.Parameter && right.tag === Tag.Parameter;
    const alike = areParameters ? sameSimpleType(typeOfParameter(left), typeOfParameter(right)) : sameHead(left, right);
    return alike && pairwise(left.args, right.args, this.similar);
  };
}
