import { Rational } from './rational.js';

/** `constant + Σ coefficient · unknown`. No coefficient is zero. */
export class Linear<Unknown> {
  constructor(
    public constant: Rational = Rational.ZERO,
    readonly coefficients = new Map<Unknown, Rational>(),
  ) {}

  addUnknown(unknown: Unknown, coefficient: Rational): this {
    const sum = this.coefficients.get(unknown)?.plus(coefficient) ?? coefficient;
    if (sum.sign === 0) this.coefficients.delete(unknown);
    else this.coefficients.set(unknown, sum);
    return this;
  }

  addMultiple(other: Linear<Unknown>, factor: Rational): this {
    this.constant = this.constant.plus(other.constant.times(factor));
    for (const [unknown, coefficient] of other.coefficients) this.addUnknown(unknown, coefficient.times(factor));
    return this;
  }

  substitute(unknown: Unknown, value: Linear<Unknown>): void {
    const coefficient = this.coefficients.get(unknown);
    if (!coefficient) return;
    this.coefficients.delete(unknown);
    this.addMultiple(value, coefficient);
  }
}
