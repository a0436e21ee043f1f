/** `equality/booleans`: the ring in which `||` is exclusive or, and `&` is and. */
import { constantRoot, type Term } from '../../language/lf/term.js';
import { constantPolynomial, type Polynomial, Ring } from './algebra/polynomial.js';
import { Rational } from './algebra/rational.js';
import { eliminateOverBooleans } from './equation.js';
import { RingTheory } from './ring-theory.js';
import { infix, type Vocabulary } from './vocabulary.js';

export function declareBooleans(vocabulary: Vocabulary): void {
  const ring = Ring.BOOLEANS;
  const theory = new RingTheory(ring, eliminateOverBooleans);
  const carrier: Term = vocabulary.carrier('bool', (index) => [yes, no].at(index));
  const [yes, no] = ['true', 'false'].map((name) =>
    constantRoot(vocabulary.constant({ name, implicit: 0, binders: [], target: carrier })),
  );
  const not = (a: Polynomial): Polynomial => ring.plus(constantPolynomial(Rational.ONE), a);
  const declare = theory.declarer(vocabulary, carrier);
  declare('!', { kind: 'prefix', precedence: 9999 }, not);
  const plus = declare('||', infix('left', 9998), (a, b) => ring.plus(a, b));
  const times = declare('&', infix('left', 9998), (a, b) => ring.times(a, b));
  declare('|', infix('left', 9998), (a, b) => not(ring.times(not(a), not(b))));
  declare('=>', infix('left', 9997), (a, b) => not(ring.times(a, not(b))));
  declare('<=>', infix('left', 9997), (a, b) => not(ring.plus(a, b)));
  theory.symbols = {
    plus,
    times,
    term: (value) => (value.sign === 0 ? no : yes),
    valueOf: ({ head }) => (head === yes.head ? Rational.ONE : head === no.head ? Rational.ZERO : undefined),
  };
}
