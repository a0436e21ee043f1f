import { expect, test } from 'vitest';
import { errorsOf, NAT, TERMS } from '../../support/errors.js';

const LE = `${NAT} le : nat -> nat -> type. le/z : le z N. le/s : le M N -> le (s M) (s N). two : le M N -> le M N -> type.`;

test('a mismatch names the parts that differ', () => {
  expect(errorsOf(`${LE}\n- : two (D : le M N) (le/s D).`)).toMatchInlineSnapshot(`
    "test.elf:2:23: error: le/s D has the wrong type [type/mismatch]
       2 | - : two (D : le M N) (le/s D).
         |                       ^^^^^^
      Expected: le M N
      Found:    le (s M) (s N)
      s M is not M: a variable that you write stands for any term, so reconstruction never replaces it."
  `);
});

test('a mismatch says when a term would contain itself, and where a variable got its type', () => {
  expect(errorsOf(`${LE}\n- : two D (le/s D).`)).toMatchInlineSnapshot(`
    "test.elf:2:17: error: D has the wrong type [type/mismatch]
       2 | - : two D (le/s D).
         |                 ^
      Expected: le N N1
      Found:    le (s N) (s N1)
      N would have to be s N, which contains it.
      test.elf:2:9: D got its type here
       2 | - : two D (le/s D).
         |         -"
  `);
});

test('a mismatch says when a bound variable would escape', () => {
  expect(errorsOf(`${TERMS} ok : tm -> type. all : ({x} ok x) -> type.\n- : all ([x] D).`)).toMatchInlineSnapshot(`
    "test.elf:2:14: error: D has the wrong type [type/mismatch]
       2 | - : all ([x] D).
         |              ^
      Expected: ok x
      Found:    ok E
      E would have to be x, but lies outside the scope of x. A variable that depends on x must be applied to it."
  `);
});

test('an argument too many shows the declaration', () => {
  expect(errorsOf(`${LE}\n- : two (le/z z) le/z.`)).toMatchInlineSnapshot(`
    "test.elf:2:15: error: le/z takes no arguments, so this one is too many [type/mismatch]
       2 | - : two (le/z z) le/z.
         |               ^
      Its declaration is le/z : le z N."
  `);
});

test('a name that is declared later is found there', () => {
  expect(errorsOf(`${NAT}\n- : even+ z.\neven+ : nat -> type.`)).toMatchInlineSnapshot(`
    "test.elf:2:5: error: even+ is not declared [name/undeclared]
       2 | - : even+ z.
         |     ^^^^^
      test.elf:3:1: it is declared later, but must be declared before it is used
       3 | even+ : nat -> type.
         | -----"
  `);
});
