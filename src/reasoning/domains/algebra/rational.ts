export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);
  static readonly MINUS_ONE = new Rational(-1n, 1n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint, denominator = 1n): Rational {
    if (denominator === 1n) return new Rational(numerator, 1n);
    if (denominator === 0n) throw new RangeError('division by zero');
    const divisor = denominator < 0n ? -gcd(numerator, denominator) : gcd(numerator, denominator);
    return new Rational(numerator / divisor, denominator / divisor);
  }

  /** Reads `135`, `5/13` or `~1/4`. */
  static parse(text: string): Rational | undefined {
    const match = /^(~?)(\d+)(?:\/(\d*[1-9]\d*))?$/.exec(text);
    if (!match) return undefined;
    const [, minus, numerator, denominator = '1'] = match;
    return Rational.of(minus ? -BigInt(numerator) : BigInt(numerator), BigInt(denominator));
  }

  get sign(): number {
    return this.numerator > 0n ? 1 : this.numerator < 0n ? -1 : 0;
  }

  get isInteger(): boolean {
    return this.denominator === 1n;
  }

  plus(other: Rational): Rational {
    if (this.denominator === other.denominator) return Rational.of(this.numerator + other.numerator, this.denominator);
    return Rational.of(
      this.numerator * other.denominator + other.numerator * this.denominator,
      this.denominator * other.denominator,
    );
  }

  minus(other: Rational): Rational {
    return this.plus(other.negated());
  }

  times(other: Rational): Rational {
    return Rational.of(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  over(other: Rational): Rational {
    return Rational.of(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  negated(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  magnitude(): Rational {
    return this.sign < 0 ? this.negated() : this;
  }

  floor(): Rational {
    const quotient = this.numerator / this.denominator;
    return Rational.of(this.sign < 0 && !this.isInteger ? quotient - 1n : quotient);
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  toString(): string {
    const whole = this.sign < 0 ? `~${-this.numerator}` : `${this.numerator}`;
    return this.isInteger ? whole : `${whole}/${this.denominator}`;
  }
}
