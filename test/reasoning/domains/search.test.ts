import { describe, expect, test } from 'vitest';
import { answers, load } from '../search/support.js';
import { using } from './support.js';

const AND = 'and : rational -> rational -> rational -> rational -> type. - : and A B C D <- A >= B <- C >= D.';

const DOMAINS = {
  rationals: `${using('inequality/rationals', 'rational')} ${AND}`,
  integers: `${using('inequality/integers', 'integer')} ${AND.replaceAll('rational', 'integer')}`,
  strings: using('equality/strings', 'string'),
  word32: '%use word32.',
};

describe.each([
  ['rationals', '3 * X + 1 == 2', ['X = 1/3']],
  ['rationals', 'X + 1 == X', []],
  ['rationals', 'X * X == 2', [expect.stringMatching(/^provided .*X \* X/)]],
  ['rationals', 'X > 1', [expect.stringMatching(/^provided .*X > 0$/)]],
  ['rationals', 'and X 2 1 X', []],
  ['rationals', 'and (2 * X) 1 1 (2 * X)', ['X = 1/2']],
  ['integers', '2 * X == 7', []],
  ['integers', 'and (2 * X) 1 1 (2 * X)', []],
  ['integers', 'and (2 * X) 1 3 (2 * X)', ['X = 1']],
  ['strings', 'K ++ "=" ++ V == "a=bc"', ['K = "a", V = "bc"']],
  ['strings', '"a" ++ X == "b" ++ Y', []],
  ['word32', '+ 3 X 10', ['X = 7']],
  ['word32', '+ 4294967295 1 X', []],
])('over the %s', (domain, goal, expected) => {
  test(goal, () => expect(answers(DOMAINS[domain], goal)).toEqual(expected));
});

test("a domain's type has endless solutions", () => {
  expect(answers(DOMAINS.integers, 'N : integer', { limit: 3 })).toEqual(['N = 0', 'N = 1', 'N = 2']);
});

test('backtracking takes an inequality out again', () => {
  const program = `${DOMAINS.rationals} side : rational -> type. - : side X <- X > 0. - : side X <- 0 > X.
    p : rational -> type. - : p X <- side X <- X == ~2.`;
  expect(answers(program, 'p X')).toEqual(['X = ~2']);
});

test('the proof of an inequality is completed once its unknowns are solved, and type-checks', () => {
  const program = `${DOMAINS.rationals} p : type. i : p <- X > 1 <- X == 3.`;
  const { codes, output } = load(`${program} %solve d : p.`);
  expect(codes).toEqual([]);
  expect(output).toContain('d : p = i refl (+> 1 2>0).');
});
