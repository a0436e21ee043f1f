/** Solving `polynomial = 0` by eliminating one unknown. Every step keeps exactly the solutions that there were. */
import { Meta } from '../../language/lf/meta.js';
import { resolve } from '../../language/lf/substitution.js';
import { type MetaRoot, metaRoot, type Term } from '../../language/lf/term.js';
import { mayChange } from '../../language/lf/traversal.js';
import { isFlexible, type Unifier } from '../../language/lf/unifier.js';
import { atomPolynomial, constantPolynomial, type Monomial, type Polynomial } from './algebra/polynomial.js';
import { gcd, Rational } from './algebra/rational.js';
import type { Atoms } from './atoms.js';
import type { RingTheory } from './ring-theory.js';

/** Solves an equation that has an unknown among its atoms. False: it has no solution. Undefined: it has to wait. */
export type Elimination = (equation: Equation) => boolean | undefined;

export class Equation {
  /** The atoms that are unknowns, in the order in which to try solving for them. */
  unknowns: number[] = [];

  constructor(
    readonly theory: RingTheory,
    readonly polynomial: Polynomial,
    readonly atoms: Atoms,
    private readonly unifier: Unifier,
  ) {}

  /** `left` and `right` are the sides as they were written. */
  solve(eliminate: Elimination, left: Term, right: Term): boolean {
    const { terms } = this.atoms;
    const present = new Set(this.polynomial.flatMap(({ factors }) => factors));
    // An unknown that is a whole side goes first, and one that the user named goes last.
    const rank = (atom: number): number =>
      terms[atom] === resolve(left) || terms[atom] === resolve(right) ? 0 : this.unknown(atom).head.name ? 2 : 1;
    this.unknowns = [...present].filter((atom) => isFlexible(terms[atom])).sort((a, b) => rank(a) - rank(b) || a - b);
    const outcome = this.unknowns.length > 0 ? eliminate(this) : this.solveRigid();
    return outcome ?? this.unifier.postpone(left, right);
  }

  mayChange({ factors }: Monomial): boolean {
    return factors.some((atom) => mayChange(this.atoms.terms[atom]));
  }

  /** The monomial `coefficient · atom`, if the atom is in no other. */
  soleOccurrence(atom: number): Monomial | undefined {
    const occurrences = this.polynomial.filter(({ factors }) => factors.includes(atom));
    return occurrences.length === 1 && occurrences[0].factors.length === 1 ? occurrences[0] : undefined;
  }

  assign(atom: number, value: Polynomial): boolean | undefined {
    const [unknown, term] = [this.unknown(atom), this.theory.write(value, this.atoms)];
    // `F x = F y` would fail the occurs check, but has solutions.
    return term.head === unknown.head ? this.unifier.equate(unknown, term) : this.unifier.assign(unknown, term);
  }

  /** A new unknown that may depend on what `atom` does. */
  fresh(atom: number): Polynomial {
    const { head, args } = this.unknown(atom);
    return atomPolynomial(this.atoms.numberOf(metaRoot(new Meta(head.context, head.type), args)));
  }

  requireZero(polynomial: Polynomial): boolean {
    return this.unifier.equate(this.theory.write(polynomial, this.atoms), this.theory.write([], this.atoms));
  }

  private unknown(atom: number): MetaRoot {
    return this.atoms.terms[atom] as MetaRoot;
  }

  /** With rigid atoms only, a monomial can vanish only against another. */
  private solveRigid(): boolean | undefined {
    const { polynomial, atoms } = this;
    const [first, second] = polynomial;
    if (polynomial.length === 1 || first.factors.length === 0) return false;
    if (!polynomial.some((monomial) => this.mayChange(monomial))) return false;
    if (polynomial.length > 2 || second.factors.length > 1) return undefined;
    if (!this.theory.ring.isBoolean && !first.coefficient.equals(second.coefficient.negated())) return false;
    return this.unifier.equate(atoms.terms[first.factors[0]], atoms.terms[second.factors[0]]);
  }
}

/** Solves for the first unknown that occurs just once, alone, and with a coefficient that `canDivideBy`. */
function isolate(equation: Equation, canDivideBy: (coefficient: Rational) => boolean): boolean | undefined {
  for (const atom of equation.unknowns) {
    const monomial = equation.soleOccurrence(atom);
    if (!monomial || !canDivideBy(monomial.coefficient)) continue;
    const rest = equation.polynomial.filter((other) => other !== monomial);
    const outcome = equation.assign(
      atom,
      equation.theory.ring.scaled(rest, Rational.MINUS_ONE.over(monomial.coefficient)),
    );
    if (outcome !== undefined) return outcome;
  }
  return undefined;
}

/** A step of Gaussian elimination. */
export const eliminateOverRationals: Elimination = (equation) => isolate(equation, () => true);

/**
 * Divides out the common factor. If no coefficient is then ±1, takes a step of Euclid's algorithm: for the smallest,
 * `a·X`, puts `X = T − Σ ⌊b/a⌋·m` over the other monomials `b·m`, which leaves them with the remainders.
 */
export const eliminateOverIntegers: Elimination = (equation) => {
  const { polynomial, theory } = equation;
  const changing = polynomial.filter((monomial) => equation.mayChange(monomial));
  const divisor = Rational.of(changing.reduce((common, { coefficient }) => gcd(common, coefficient.numerator), 0n));
  if (polynomial.some(({ coefficient }) => !coefficient.over(divisor).isInteger)) return false;
  const outcome = isolate(equation, (coefficient) => coefficient.magnitude().equals(divisor));
  if (outcome !== undefined) return outcome;

  const bySize = (a: Monomial, b: Monomial): number => a.coefficient.magnitude().minus(b.coefficient.magnitude()).sign;
  const smallest = equation.unknowns
    .flatMap((atom) => equation.soleOccurrence(atom) ?? [])
    .sort(bySize)
    .at(0);
  if (!smallest || !changing.some((other) => other !== smallest && bySize(other, smallest) >= 0)) return undefined;
  const quotients = polynomial
    .filter((other) => other !== smallest)
    .map(({ coefficient, factors }) => ({ coefficient: coefficient.over(smallest.coefficient).floor(), factors }))
    .filter(({ coefficient }) => coefficient.sign !== 0);
  const [atom] = smallest.factors;
  return equation.assign(atom, theory.ring.minus(equation.fresh(atom), quotients)) && equation.requireZero(polynomial);
};

/** Boole's method: `a·X + b = 0` holds just when `b·(1 + a) = 0` and `X = b + (1 + a)·T` for some `T`. */
export const eliminateOverBooleans: Elimination = (equation) => {
  const outcome = isolate(equation, () => true);
  if (outcome !== undefined) return outcome;
  const { polynomial, theory } = equation;
  const { ring } = theory;
  for (const atom of equation.unknowns) {
    const b = polynomial.filter(({ factors }) => !factors.includes(atom));
    const notA = polynomial
      .filter(({ factors }) => factors.includes(atom))
      .map(({ coefficient, factors }) => [{ coefficient, factors: factors.filter((factor) => factor !== atom) }])
      .reduce<Polynomial>((sum, monomial) => ring.plus(sum, monomial), constantPolynomial(Rational.ONE));
    // The equation may fail to be solved for this unknown and yet be solvable for the next.
    if (equation.assign(atom, ring.plus(b, ring.times(notA, equation.fresh(atom))))) {
      return equation.requireZero(ring.times(b, notA));
    }
  }
  return undefined;
};
