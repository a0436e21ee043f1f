/** Equality for numbers and Booleans: terms are equal when they denote the same polynomial. */
import type { Constant } from '../../language/lf/constant.js';
import { headNormal } from '../../language/lf/substitution.js';
import { constantRoot, Tag, type Term } from '../../language/lf/term.js';
import type { Theory } from '../../language/lf/theory.js';
import type { Unifier } from '../../language/lf/unifier.js';
import type { Fixity } from '../../language/syntax/surface.js';
import {
  atomPolynomial,
  constantPolynomial,
  constantValue,
  type Monomial,
  type Polynomial,
  type Ring,
} from './algebra/polynomial.js';
import { Rational } from './algebra/rational.js';
import { Atoms } from './atoms.js';
import { Equation, type Elimination } from './equation.js';
import type { Vocabulary } from './vocabulary.js';

/** What an operator does. A prefix operator has no second operand, and gets zero. */
type Operation = (left: Polynomial, right: Polynomial) => Polynomial;

/** The terms that normal forms are built from. */
export interface RingSymbols {
  readonly plus: Constant;
  readonly times: Constant;
  term(value: Rational): Term;
  valueOf(term: Term): Rational | undefined;
}

export class RingTheory implements Theory {
  private readonly operations = new Map<Constant, Operation>();
  /** Set once the operators, which refer to this theory, are declared. */
  symbols!: RingSymbols;

  constructor(
    readonly ring: Ring,
    private readonly eliminate: Elimination,
  ) {}

  /** A function that declares this theory's operators. */
  declarer(vocabulary: Vocabulary, carrier: Term): (name: string, fixity: Fixity, operation: Operation) => Constant {
    return (name, fixity, operation) => {
      const constant = vocabulary.operator(name, carrier, fixity, this);
      this.operations.set(constant, operation);
      return constant;
    };
  }

  simplify(term: Term): Term {
    const atoms = new Atoms();
    return this.write(this.read(term, atoms), atoms);
  }

  equal(left: Term, right: Term): boolean {
    return this.difference(left, right, new Atoms()).length === 0;
  }

  unify(left: Term, right: Term, unifier: Unifier): boolean {
    const atoms = new Atoms();
    const difference = this.difference(left, right, atoms);
    return difference.length === 0 || new Equation(this, difference, atoms, unifier).solve(this.eliminate, left, right);
  }

  difference(left: Term, right: Term, atoms: Atoms): Polynomial {
    return this.ring.minus(this.read(left, atoms), this.read(right, atoms));
  }

  write(polynomial: Polynomial, atoms: Atoms): Term {
    const value = constantValue(polynomial);
    if (value) return this.symbols.term(value);
    const { plus, times } = this.symbols;
    const product = ({ coefficient, factors }: Monomial): Term => {
      const terms = factors.map((atom) => atoms.terms[atom]);
      if (terms.length === 0 || !coefficient.equals(Rational.ONE)) terms.unshift(this.symbols.term(coefficient));
      return terms.reduce((left, right) => constantRoot(times, [left, right]));
    };
    return polynomial.map(product).reduce((left, right) => constantRoot(plus, [left, right]));
  }

  /** Reads a shared operand once, which `seen` remembers. */
  private read(term: Term, atoms: Atoms, seen?: Map<Term, Polynomial>): Polynomial {
    term = headNormal(term);
    const operation = term.tag === Tag.Constant && term.head.theory ? this.operations.get(term.head) : undefined;
    if (!operation) {
      const value = this.symbols.valueOf(term);
      return value ? constantPolynomial(value) : atomPolynomial(atoms.numberOf(term));
    }
    let polynomial = seen?.get(term);
    if (polynomial) return polynomial;
    const { args } = term;
    const isNested = args.some((arg) => arg.args.length > 0 || arg.flags !== 0);
    const shared = seen ?? (isNested ? new Map<Term, Polynomial>() : undefined);
    polynomial = operation(this.read(args[0], atoms, shared), args.length > 1 ? this.read(args[1], atoms, shared) : []);
    seen?.set(term, polynomial);
    return polynomial;
  }
}
