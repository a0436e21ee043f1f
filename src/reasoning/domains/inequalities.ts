/** `inequality/rationals` and `inequality/integers`: the goals `X > Y` and `X >= Y`, and their proofs. */
import type { Constant } from '../../language/lf/constant.js';
import type { Context } from '../../language/lf/context.js';
import { inverseOf } from '../../language/lf/inversion.js';
import { freshMeta, type Meta } from '../../language/lf/meta.js';
import { type ConstantRoot, constantRoot, slotRoot, type Term } from '../../language/lf/term.js';
import type { Solver } from '../../language/lf/theory.js';
import { mayChange, metasOf } from '../../language/lf/traversal.js';
import { isFlexible, type Unifier } from '../../language/lf/unifier.js';
import { Linear } from './algebra/linear.js';
import { constantValue, type Polynomial, tighten } from './algebra/polynomial.js';
import { Rational } from './algebra/rational.js';
import { Atoms } from './atoms.js';
import { type Assumed, InequalityStore } from './inequality-store.js';
import type { Numbers } from './numbers.js';
import { infix, premise, variable, type Vocabulary } from './vocabulary.js';

/** One of the two relations. Every proof is `shift Z P`, where `P` compares a number with zero. */
class Comparison implements Solver {
  readonly enumerates = false;
  readonly family: Constant;
  /** These two are set once the constants that they need are declared. */
  shift!: Constant;
  aboveZero!: (value: Rational) => Term;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly numbers: Numbers,
    private readonly strict: boolean,
    private readonly stores: WeakMap<Unifier, InequalityStore>,
  ) {
    this.family = vocabulary.relation(strict ? '>' : '>=', numbers.carrier, [['*', '*']], this, infix('none', 0));
  }

  private get zero(): Term {
    return this.numbers.theory.symbols.term(Rational.ZERO);
  }

  between(left: Term, right: Term): Term {
    return constantRoot(this.family, [left, right]);
  }

  /** `+> : {Z} X > Y -> Z + X > Z + Y` */
  declareShift(): void {
    const [x, y, z] = [0, 1, 2].map((slot) => slotRoot(slot));
    const sum = (term: Term): Term => constantRoot(this.numbers.theory.symbols.plus, [z, term]);
    const variables = ['X', 'Y', 'Z'].map((name) => variable(name, this.numbers.carrier));
    const binders = [...variables, premise(this.between(x, y))];
    const target = this.between(sum(x), sum(y));
    this.shift = this.vocabulary.constant({ name: `+${this.family.name}`, implicit: 2, binders, target });
  }

  /** `45>0 : 45 > 0`, and the like. */
  declareLiterals(): void {
    const suffix = `${this.family.name}0`;
    const literals = this.vocabulary.literals<Rational>({
      parse: (text) => {
        const value = text.endsWith(suffix) ? this.numbers.parse(text.slice(0, -suffix.length)) : undefined;
        return value && this.holdsOf(value) ? value : undefined;
      },
      print: (value) => value.toString() + suffix,
      typeOf: (value) => this.between(this.numbers.theory.symbols.term(value), this.zero),
    });
    this.aboveZero = (value) => literals.term(value);
  }

  solve({ args: [left, right] }: ConstantRoot, context: Context, unifier: Unifier): Term | undefined {
    const { theory } = this.numbers;
    const atoms = new Atoms();
    const difference = theory.difference(left, right, atoms);
    const value = constantValue(difference);
    if (value && !this.holdsOf(value)) return undefined;
    const term = theory.write(difference, atoms);
    const proof = value ? this.aboveZero(value) : freshMeta(context, this.between(term, this.zero));
    if (!value && !(this.assume(term, proof, unifier) && unifier.wake())) return undefined;
    const { zero } = this;
    const offset = theory.simplify(right);
    return offset === zero ? proof : constantRoot(this.shift, [term, zero, offset, proof]);
  }

  private holdsOf(value: Rational): boolean {
    return this.strict ? value.sign > 0 : value.sign >= 0;
  }

  /** Keeps the comparison of `term` with zero until `term` is a number, and then completes `proof`. */
  private assume(term: Term, proof: Term, unifier: Unifier): boolean {
    const { theory } = this.numbers;
    const atoms = new Atoms();
    const polynomial = theory.difference(term, this.zero, atoms);
    const value = constantValue(polynomial);
    if (value) return this.holdsOf(value) && unifier.equate(proof, this.aboveZero(value));
    const simplified = theory.write(polynomial, atoms);
    if (!mayChange(simplified)) return false;
    const assumed = this.linearise(this.numbers.integral ? tighten(polynomial) : polynomial, atoms);
    let store = this.stores.get(unifier);
    if (!store) this.stores.set(unifier, (store = new InequalityStore(this.numbers, unifier)));
    if (assumed) store.add(assumed);
    return unifier.postpone(proof, this.between(simplified, this.zero), metasOf([simplified]), () => {
      if (assumed) store.remove(assumed);
      return this.assume(simplified, proof, unifier);
    });
  }

  /** Undefined unless it is linear in unknowns alone. A number depends on no parameter, so their patterns are ignored. */
  private linearise(polynomial: Polynomial, atoms: Atoms): Assumed | undefined {
    const form = new Linear<Meta>();
    const occurrences = new Map<Meta, Term>();
    for (const { coefficient, factors } of polynomial) {
      if (factors.length === 0) {
        form.constant = coefficient;
        continue;
      }
      const atom = atoms.terms[factors[0]];
      if (factors.length > 1 || !isFlexible(atom) || !inverseOf(atom.args)) return undefined;
      form.addUnknown(atom.head, coefficient);
      occurrences.set(atom.head, atom);
    }
    return { term: this.numbers.theory.write(polynomial, atoms), strict: this.strict, form, occurrences };
  }
}

export function declareInequalities(vocabulary: Vocabulary, numbers: Numbers): void {
  const stores = new WeakMap<Unifier, InequalityStore>();
  const greater = numbers.integral ? undefined : new Comparison(vocabulary, numbers, true, stores);
  const atLeast = new Comparison(vocabulary, numbers, false, stores);
  greater?.declareShift();
  atLeast.declareShift();
  (greater ?? atLeast).declareLiterals();
  if (!greater) return;

  const { symbols } = numbers.theory;
  const [x, y, zero] = [slotRoot(0), slotRoot(1), symbols.term(Rational.ZERO)];
  const binders = [variable('X', numbers.carrier), variable('Y', numbers.carrier), premise(greater.between(x, y))];
  const weaken = vocabulary.constant({ name: '>>=', implicit: 2, binders, target: atLeast.between(x, y) });
  const reflexive = vocabulary.constant({
    name: '0>=0',
    implicit: 0,
    binders: [],
    target: atLeast.between(zero, zero),
  });
  atLeast.aboveZero = (value) =>
    value.sign === 0
      ? constantRoot(reflexive)
      : constantRoot(weaken, [symbols.term(value), zero, greater.aboveZero(value)]);
}
