import { describe, expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Printer } from '../../../src/language/lf/printer.js';
import { Development } from '../../../src/pipeline/development.js';
import { ACCEPTED, BASICS, verdicts } from '../../support/verdicts.js';

const PRELUDE = `${BASICS} vec : nat -> type. nil : vec z. cons : tm -> vec N -> vec (s N). at : tm -> type.`;

describe('what is left out is filled in', () => {
  test.each([
    ['c : eq N (s M).', 'c : {N:nat} {M:nat} eq N (s M).'],
    ['c : eq _ z.', 'c : {X:nat} eq X z.'],
    ['c = cons T nil.', 'c : {T:tm} vec (s z) = [T:tm] cons z T nil.'],
    ['c : at (lam F).', 'c : {F:tm -> tm} at (lam ([x] F x)).'],
    ['c : {x:nat} at (F x).', 'c : {F:nat -> tm} {x:nat} at (F x).'],
    ['c : at T <- eq z z <- false.', 'c : {T:tm} false -> eq z z -> at T.'],
    [
      'c : {x} at x -> ({y} at y -> at x) -> {w} at w -> at x.',
      'c : {x:tm} at x -> ({y:tm} at y -> at x) -> {w:tm} at w -> at x.',
    ],
    [
      'in : (tm -> vec N) -> vec (s N). c = in [x] in [y] (_ : vec _).',
      'c : {X:nat} {D:tm -> tm -> vec X} vec (s (s X)) = [X:nat] [D:tm -> tm -> vec X] in (s X) ([x] in X ([y] D x y)).',
    ],
    ['c = (refl : eq (s z) _).', 'c : eq (s z) (s z) = refl (s z).'],
    ['%abbrev first = [m:nat] [n:nat] m. c : vec (first z N).', 'c : vec z.'],
    ['+ : nat -> nat -> nat. %infix left 5 +. c : vec (z + z + s z).', 'c : vec (z + z + s z).'],
  ])('%s', (program, expected) => {
    const development = new Development();
    development.load(new Source('test.elf', `${PRELUDE} ${program}`));
    const { signature, diagnostics } = development;
    expect(diagnostics).toEqual([]);
    expect(Printer.declaration(signature, signature.constants.at(-1), true)).toBe(expected);
  });
});

describe('verdicts', () => {
  verdicts(PRELUDE, [
    ['a definition unfolds', ACCEPTED, 'two = s (s z). c : eq two (s (s z)) = refl.'],
    ['a function equals its expansion', ACCEPTED, 'is : (nat -> nat) -> type. i : is s. c : is ([x] s x) = i.'],
    ['an ascription can stand for a whole type', ACCEPTED, 'c : _ = (nil : vec _).'],
    ['a defined type is its value', ACCEPTED, 'one : type = vec (s z). c : tm -> one = [t] cons t nil.'],
    [
      'an equation waits until its function is known',
      ACCEPTED,
      'ap : vec (F z) -> ({x} eq (F x) (s x)) -> nat. c = [v:vec (s z)] ap v ([x] refl).',
    ],
    ['an equation that stays open', 'type/unresolved-constraints', 'ap : vec (F z) -> nat. c = ap nil.'],
    ['a free variable is never instantiated', 'type/mismatch', 'c : eq N z = refl.'],
    ['a free variable cannot capture a bound one', 'type/mismatch', 'c : {x} eq x N = [x] refl.'],
    [
      'an index from outside a binder cannot come to hold its variable',
      'type/mismatch',
      'in : (nat -> vec N) -> vec (s N). of : {n} vec n. c = in [x] in [y] of x.',
    ],
    ['an index cannot contain itself', 'type/mismatch', 'd : eq N (s N) -> nat. c = d refl.'],
    ['self-application has no type', 'type/mismatch', 'c : at (F F).'],
    ['a shadowed family is another family', 'type/mismatch', 'nat : type. c : nat = z.'],
    ['a type is no argument', 'type/wrong-level', 'c : vec nat.'],
    ['a kind has no quantifier over types', 'type/wrong-level', 'list : type -> type.'],
    ['a variable whose type nothing determines', 'type/ambiguous', 'c : {x} nat.'],
    ['a definition that drops an argument', 'type/not-strict', 'c = [m:nat] [n:nat] s m.'],
    ['a block has no free variable', 'name/undeclared', '%block b : block {v:vec N}.'],
    ['an operator needs enough arguments', 'name/bad-fixity', '%infix left 5 s.'],
  ]);
});
