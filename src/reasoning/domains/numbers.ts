/** `equality/rationals` and `equality/integers`. */
import type { Term } from '../../language/lf/term.js';
import { Ring } from './algebra/polynomial.js';
import { Rational } from './algebra/rational.js';
import { eliminateOverIntegers, eliminateOverRationals } from './equation.js';
import { RingTheory } from './ring-theory.js';
import { infix, type Vocabulary } from './vocabulary.js';

export interface Numbers {
  readonly integral: boolean;
  readonly carrier: Term;
  readonly theory: RingTheory;
  parse(text: string): Rational | undefined;
}

export function declareNumbers(vocabulary: Vocabulary, integral: boolean): Numbers {
  const ring = Ring.NUMBERS;
  const theory = new RingTheory(ring, integral ? eliminateOverIntegers : eliminateOverRationals);
  const parse = (text: string): Rational | undefined =>
    integral && text.includes('/') ? undefined : Rational.parse(text);
  const literals = vocabulary.literals<Rational>({ parse, print: String, typeOf: () => carrier });
  const carrier: Term = vocabulary.carrier(integral ? 'integer' : 'rational', (index) =>
    literals.term(Rational.of(BigInt(index))),
  );
  const declare = theory.declarer(vocabulary, carrier);
  declare('~', { kind: 'prefix', precedence: 9999 }, (a) => ring.minus([], a));
  const plus = declare('+', infix('left', 9997), (a, b) => ring.plus(a, b));
  declare('-', infix('left', 9997), (a, b) => ring.minus(a, b));
  const times = declare('*', infix('left', 9998), (a, b) => ring.times(a, b));
  theory.symbols = { plus, times, term: (value) => literals.term(value), valueOf: (term) => literals.valueOf(term) };
  return { integral, carrier, theory, parse };
}
