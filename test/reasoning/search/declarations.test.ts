import { describe, expect, test } from 'vitest';
import { isWellTyped } from '../../../src/language/lf/typing.js';
import { load, PLUS, TYPING } from './support.js';

const codesOf = (text) => load(PLUS + text).codes;

describe('%query', () => {
  test.each([
    ['2 *', []],
    ['1 1', []],
    ['* 2', []],
    ['7 0', []],
    ['1 *', ['search/wrong-count']],
    ['3 5', ['search/wrong-count']],
    ['* *', ['search/wrong-count']],
  ])('with the bounds %s, on a goal that has two solutions', (bounds, codes) => {
    expect(codesOf(`%query ${bounds} plus X Y (s z).`)).toEqual(codes);
  });

  test('prints its place, its goal and each solution', () => {
    expect(load(`${PLUS}%query 1 * D : plus (s z) z N.`).output).toBe(
      '% test.elf:5\n?- plus (s z) z N.\nSolution 1\n  N = s z\n  D = plus/s plus/z\n\n',
    );
  });

  test('does not loop because of an earlier error, and still runs after one', () => {
    const loop = 'p : nat -> type. %mode p +N. - : p N <- p (s N). %worlds () (p _).';
    expect(codesOf(`${loop} %total N (p N). %query 1 1 p X.`)).toEqual([expect.stringMatching(/^termination/)]);
    expect(codesOf(`${loop} %tabled missing. %solve d : p z.`)).toEqual(['name/undeclared']);
    expect(codesOf('%tabled missing. %query 2 * plus z z N.')).toEqual(['name/undeclared', 'search/wrong-count']);
  });

  test('is not run on a family that lost a clause', () => {
    expect(codesOf('lost : plus z z. %query 5 * plus z z N.')).toEqual(['type/mismatch']);
  });
});

describe('%solve and %define', () => {
  test('define the proof and the values, for later declarations', () => {
    const { codes, output } = load(`${PLUS}%define two = N %solve sum : plus (s z) (s z) N.
      again : plus (s (s z)) (s z) (s two) = plus/s sum.`);
    expect(codes).toEqual([]);
    expect(output).toContain('two : nat = s (s z).\nsum : plus (s z) (s z) (s (s z)) = plus/s plus/z.\n');
  });

  test('unknowns that are left become implicit arguments', () => {
    expect(codesOf('%solve one+ : plus (s z) N M. use : plus (s z) z (s z) = one+.')).toEqual([]);
    const program = `${TYPING}%solve id : of (lam [x] x) T.`;
    expect(load(`${program} a : of (lam [x] x) (arr o o) = id.`).codes).toEqual([]);
    expect(load(`${program} b : of (lam [x] x) o = id.`).codes).toEqual(['type/mismatch']);
  });

  test('a failure defines nothing, and is reported once', () => {
    expect(codesOf('%define n = N %solve d : plus (s z) N z. m : nat = s n.')).toEqual(['search/no-solution']);
  });

  test('nothing is defined from a solution with constraints', () => {
    const program = `void : type. same : nat -> nat -> type. refl : same N N.
      absurd : void <- same (F z) z <- same (F z) (s z).`;
    expect(codesOf(`${program} %solve bottom : void.`)).toEqual(['search/constraints']);
    expect(load('%use inequality/rationals. %solve d : X > 0.').codes).toEqual(['search/constraints']);
  });

  test('what is defined is no clause, so a frozen family stays as it was', () => {
    const total = '%mode plus +M +N -P. %worlds () (plus _ _ _). %total M (plus M _ _).';
    const { codes, development } = load(`${PLUS}${total} %define n = N %solve d : plus z z N. %query 1 * plus z z N.`);
    expect(codes).toEqual([]);
    expect(['nat', 'plus'].map((name) => development.signature.lookUp(name).constructors.length)).toEqual([2, 2]);
  });

  test('a frozen family gets no new dependency, just as from a written definition', () => {
    const frozen = 'other : type. %freeze plus.';
    const written = codesOf(`${frozen} %abbrev d : other -> plus z z z = [x] plus/z.`);
    expect(written).toHaveLength(1);
    expect(codesOf(`${frozen} %solve d : other -> plus z z z.`)).toEqual(written);
  });

  test('the check on what is defined finds a wrong index, even in a shared subterm', () => {
    const { signature } = load(`${PLUS}%solve one : plus (s z) z N. %solve two : plus (s (s z)) z N.`).development;
    const [one, two] = ['one', 'two'].map((name) => signature.lookUp(name));
    const outer = { ...two.value, args: [...two.value.args.slice(0, -1), two.value], stamp: 0 };
    expect([isWellTyped(one), isWellTyped(two)]).toEqual([true, true]);
    expect(isWellTyped({ ...two, value: one.value })).toBe(false);
    expect(isWellTyped({ ...two, value: outer })).toBe(false);
  });
});
