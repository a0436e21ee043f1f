/** How the values of a block's some-variables are found. */
import { describe, expect, it } from 'vitest';
import { matchInRounds } from '../../src/kernel/match.js';
import { Signature } from '../../src/kernel/signature.js';
import { equal } from '../../src/kernel/equality.js';
import { constant, lambdas, variablesIn } from '../../src/kernel/term.js';
import { tentatively } from '../../src/kernel/unify.js';
import { matchBlock, restrict } from '../../src/kernel/world.js';
import { handmade } from './handmade.js';
import { reader } from './notation.js';
import { NAT } from './twins.js';

describe('matching in rounds', () => {
  /** Each pair is a pattern and a term. The variables of the patterns are the unknowns. */
  function matches(...pairs) {
    const read = reader();
    const [patterns, terms] = [0, 1].map((side) => pairs.map((pair) => read(pair.split(' = ')[side])));
    return tentatively(() => matchInRounds(patterns, terms, variablesIn(patterns)));
  }

  it('compares the arguments of a unification variable', () => {
    expect(['z', '(s z)'].map((arg) => matches('[u] G u = [u] F u', `G z = F ${arg}`))).toEqual([true, false]);
  });

  it('goes on when a value makes another occurrence a pattern', () => {
    expect(['u', 'z'].map((body) => matches('[u] H (G u) = [u] s u', `[u] G u = [u] ${body}`))).toEqual([true, false]);
  });

  it('goes on while any one pattern unfolds', () => {
    const unfolding = (body) => `F (F (lam ([u] G u))) = s (s (lam ([u] ${body})))`;
    const outcomes = ['u', 'z'].map((body) => matches('[u] F u = [u] s u', unfolding(body), '[u] H (G u) = [u] s u'));
    expect(outcomes).toEqual([true, false]);
  });
});

it('an instance keeps the values that were found, and has a term for each that is erased', () => {
  const signature = new Signature(
    handmade(`${NAT} at : (nat -> nat) -> nat -> type. h : at ([x] s z) (s z).
      %block b : some {F:nat -> nat} {N:nat} block {d:at F (F N)}.`),
  );
  const z = constant(1, []);
  const values = [lambdas(1, constant(2, [z])), z];
  tentatively(() => {
    const { someValues } = matchBlock(signature, restrict(signature, 0, 4), [signature.types[5]]);
    expect(someValues.map((value, at) => equal(value, values[at]))).toEqual([true, true]);
  });
});
