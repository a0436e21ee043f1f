/** Coverage may drop a case only if its equations have no solution in the domain. */
import { describe, expect, test } from 'vitest';
import { certified } from './m2/certified.js';
import { total } from '../support/verdicts.js';

describe.each([
  ['equality/rationals', 'rational', '+', '1'],
  ['equality/integers', 'integer', '+', '1'],
  ['equality/booleans', 'bool', '||', 'true'],
])('%s', (domain, carrier, plus, one) => {
  const codes = async (program) => {
    const prelude = `%use ${domain}. tm : type. size : tm -> ${carrier}. cell : type. hold : ${carrier} -> cell.`;
    return (await certified(`${prelude} ${program}`)).analysisErrors.map(({ code }) => code);
  };
  const MISSING = ['coverage/missing-case'];

  test('one unknown at two variables may be constant', async () => {
    const claim = (right) => `two : (tm -> tm -> ${carrier}) -> (tm -> tm -> ${carrier}) -> type.
      two/i : {F:tm -> ${carrier}} two ([x] [y] F x ${plus} ${one}) ([x] [y] ${right}).
      a : two G G -> type. %mode a +D. ${total('{}', 'a _')}`;
    expect(await codes(claim('F x'))).toEqual([]);
    expect(await codes(claim(`F y ${plus} ${one}`))).toEqual(MISSING);
  });

  // `[x] [y] size x + size y` is symmetric.
  test.each([carrier, 'cell'])('a symmetric function to %s need not be constant', async (sort) => {
    const claim = (right) => `two : (tm -> tm -> tm -> ${sort}) -> (tm -> tm -> tm -> ${sort}) -> type.
      two/i : {F:tm -> tm -> ${sort}} two ([x] [y] [w] F x y) ([x] [y] [w] ${right}).
      a : {G} two G G -> type. %mode a +G +D. a/i : a ([x] [y] [w] C) _. ${total('{}', 'a _ _')}`;
    expect(await codes(claim('F y w'))).toEqual([]);
    expect(await codes(claim('F y x'))).toEqual(MISSING);
  });

  // `[x] [y] size x - size y` is zero on the diagonal.
  test('a function that is constant on the diagonal need not be constant', async () => {
    const claim = (args) => `at : (tm -> tm -> cell) -> (tm -> tm -> cell) -> type.
      at/i : {F:tm -> tm -> ${carrier}} at ([x] [y] hold (F x y)) ([x] [y] hold (F ${args})).
      a : {G} at G ([x] [y] C) -> type. %mode a +G +D. a/i : a ([x] [y] K) _. ${total('{}', 'a _ _')}`;
    expect(await codes(claim('y x'))).toEqual([]);
    expect(await codes(claim('x x'))).toEqual(MISSING);
  });

  test('a symmetric function whose arguments cannot occur in a number is constant', async () => {
    const claim = `name : type. tree : type. leaf : name -> ${carrier} -> tree.
      two : (name -> name -> tree) -> (name -> name -> tree) -> type.
      two/i : {F:name -> name -> tree} two ([x] [y] F x y) ([x] [y] F y x).
      a : {G} two G G -> type. %mode a +G +D. a/i : a ([x] [y] C) _. ${total('{}', 'a _ _')}`;
    expect(await codes(claim)).toEqual([]);
  });
});
