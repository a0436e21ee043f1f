import { gcd, Rational } from './rational.js';

/** `coefficient · Π factors`. A factor is the number of an atom; they are in ascending order. */
export interface Monomial {
  readonly coefficient: Rational;
  readonly factors: readonly number[];
}

/** Monomials in ascending order of their factors, none with a zero coefficient. Equal polynomials look alike. */
export type Polynomial = readonly Monomial[];

function compareFactors(left: readonly number[], right: readonly number[]): number {
  if (left.length !== right.length) return left.length - right.length;
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return left[i] - right[i];
  return 0;
}

export function constantPolynomial(value: Rational): Polynomial {
  return value.sign === 0 ? [] : [{ coefficient: value, factors: [] }];
}

export function atomPolynomial(atom: number): Polynomial {
  return [{ coefficient: Rational.ONE, factors: [atom] }];
}

/** The value of a polynomial that has no atoms. */
export function constantValue(polynomial: Polynomial): Rational | undefined {
  if (polynomial.length === 0) return Rational.ZERO;
  return polynomial.length === 1 && polynomial[0].factors.length === 0 ? polynomial[0].coefficient : undefined;
}

/** The strongest `polynomial ≥ 0` with the same integer solutions. Assumes integer coefficients, and an atom. */
export function tighten(polynomial: Polynomial): Polynomial {
  let divisor = 0n;
  for (const { coefficient, factors } of polynomial)
    if (factors.length > 0) divisor = gcd(divisor, coefficient.numerator);
  return polynomial
    .map(({ coefficient, factors }) => ({ coefficient: Rational.of(coefficient.numerator, divisor).floor(), factors }))
    .filter(({ coefficient }) => coefficient.sign !== 0);
}

/** Polynomial arithmetic over the numbers, or over the Booleans, where `1 + 1 = 0` and `x · x = x`. */
export class Ring {
  static readonly NUMBERS = new Ring(false);
  static readonly BOOLEANS = new Ring(true);

  private constructor(readonly isBoolean: boolean) {}

  plus(left: Polynomial, right: Polynomial): Polynomial {
    if (left.length === 0) return right;
    if (right.length === 0) return left;
    if (this.areNumbers(left, right)) return constantPolynomial(left[0].coefficient.plus(right[0].coefficient));
    return this.collect([...left, ...right]);
  }

  minus(left: Polynomial, right: Polynomial): Polynomial {
    if (this.areNumbers(left, right)) return constantPolynomial(left[0].coefficient.minus(right[0].coefficient));
    return this.plus(left, this.scaled(right, Rational.MINUS_ONE));
  }

  /** `factor` is not zero, and in the Boolean ring it is ±1. */
  scaled(polynomial: Polynomial, factor: Rational): Polynomial {
    if (this.isBoolean) return polynomial;
    return polynomial.map(({ coefficient, factors }) => ({ coefficient: coefficient.times(factor), factors }));
  }

  times(left: Polynomial, right: Polynomial): Polynomial {
    if (this.areNumbers(left, right)) return constantPolynomial(left[0].coefficient.times(right[0].coefficient));
    const products: Monomial[] = [];
    for (const a of left) {
      for (const b of right) {
        const factors = [...a.factors, ...b.factors].sort((x, y) => x - y);
        products.push({
          coefficient: a.coefficient.times(b.coefficient),
          factors: this.isBoolean ? [...new Set(factors)] : factors,
        });
      }
    }
    return this.collect(products);
  }

  /** Two numbers other than zero, which is what most programs compute with. */
  private areNumbers(left: Polynomial, right: Polynomial): boolean {
    if (this.isBoolean || left.length !== 1 || right.length !== 1) return false;
    return left[0].factors.length === 0 && right[0].factors.length === 0;
  }

  private collect(monomials: Monomial[]): Polynomial {
    const collected: Monomial[] = [];
    for (const monomial of monomials.sort((a, b) => compareFactors(a.factors, b.factors))) {
      const last = collected.at(-1);
      if (!last || compareFactors(last.factors, monomial.factors) !== 0) {
        collected.push(monomial);
        continue;
      }
      collected.pop();
      const coefficient = last.coefficient.plus(monomial.coefficient);
      if (!this.isBoolean && coefficient.sign !== 0) collected.push({ coefficient, factors: last.factors });
    }
    return collected;
  }
}
