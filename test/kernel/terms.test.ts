/** Substitution, equality, unification and matching, on which every rule rests. */
import { describe, expect, it } from 'vitest';
import { match } from '../../src/kernel/match.js';
import { equal, pairwise } from '../../src/kernel/equality.js';
import {
  apply,
  BlockVariable,
  bound,
  constant,
  entry,
  everyLoose,
  instantiate,
  lambdas,
} from '../../src/kernel/term.js';
import { sameHead, sameSimpleType } from '../../src/kernel/equality.js';
import { pi, shift, variablesIn } from '../../src/kernel/term.js';
import { asPattern, plainlyClashes, precedesItself, tentatively, unifyAll } from '../../src/kernel/unify.js';
import { reader } from './notation.js';

describe('substitution', () => {
  const read = reader();

  it('shifts only loose indices', () => expect(shift(read('[u] u x'), 1)).toEqual(read('[u] u y')));
  it('lowers the indices beyond it', () => expect(instantiate(read('y x'), [read('z')])).toEqual(read('x z')));
  it('has indices of any size', () => expect([255, 256, 257].map((at) => bound(at).index)).toEqual([255, 256, 257]));

  it.each([
    ['[u] pair u y', ['x'], 'pair x y'],
    ['[u] [v] pair u v', ['x', 'y'], 'pair x y'],
    ['[u] [v] pair u v', ['y', 'w'], 'pair y w'],
    ['[u] [v] pair u v', ['y'], '[v] pair y v'],
    ['[u] pair u', ['y', 'x'], 'pair y x'],
    ['[u] u', ['s', 'z'], 's z'],
  ])('applies %s', (term, args, result) => expect(apply(read(term), args.map(read))).toEqual(read(result)));
});

describe('equality', () => {
  const read = reader();

  it('tells a constant from the bound variable with its number', () => expect(equal(read('z'), read('x'))).toBe(false));
  it('counts arguments', () => {
    expect(sameHead(read('pair z'), read('pair z z'))).toBe(false);
    expect(pairwise([read('z')], [read('z'), read('z')], equal)).toBe(false);
  });

  it('of simple types ignores indices, and nothing else', () => {
    const [a, b, indexed] = [constant(0, []), constant(1, []), constant(0, [read('z')])];
    const types = [a, b, pi(a, a), pi(b, a), pi(a, b), pi(a, pi(a, a))];
    for (const left of types) for (const right of types) expect(sameSimpleType(left, right)).toBe(left === right);
    expect(sameSimpleType(pi(a, indexed), pi(indexed, a))).toBe(true);
  });
});

describe('a pattern', () => {
  it.each([
    ['F y x', [1, 0]],
    ['F ([u] [v] f u v) x', [3, 0]],
    ['F ([u] f ([v] u v))', [3]],
    ['F x x', undefined],
    ['F x z', undefined],
    ['F (f x)', undefined],
    ['F ([u] f)', undefined],
    ['F ([u] f z)', undefined],
    ['F ([u] [v] f v u)', undefined],
    ['F ([u] [v] f u u)', undefined],
    ['F ([u] [v] v u v)', undefined],
  ])('is or is not %s', (text, indices) => expect(asPattern(reader()(text).args)).toEqual(indices));
});

describe('unification', () => {
  const equationsIn = (read, text) => text.split(', ').map((equation) => equation.split(' = ').map(read));

  it.each([
    ['F x y = F x w', 'F x y = F x z', 'F x y = F w y'],
    ['F x y w = F x f w', 'F x y w = F x z w', 'F x y w = F w y x'],
    ['F x w = s (G x y w)', 'F x w = s (G x z w)', 'G x y w = G w y x'],
    ['F x = lam ([u] G u x y)', 'G w x y = G w x z', 'G w x y = G z x y'],
    ['F x = lam ([u] G u x y)', 'F x = lam ([u] G u x z)', 'G w x y = G w z y'],
    ['F y = lam ([u] pair u y)', 'F z = lam ([u] pair u z)', 'F z = lam ([u] pair z z)'],
    ['F y = lam ([u] u y)', 'F z = lam ([u] u z)', 'F z = F x'],
    ['F z = F z', 'F z = F z', 'F z = F x'],
    ['lam ([u] s (F u)) = lam s', 'F z = z', 'F z = s z'],
    ['lam s = lam ([u] s (F u))', 'F z = z', 'F z = s z'],
    ['F x = F z, F x = s M', 'F x = s M', 'M = z'],
    ['F z = F x, F x = s M', 'F x = s M', 'M = z'],
  ])('solves %s, and loses no solution', (problem, holds, stillOpen) => {
    const read = reader();
    const isEqual = (text) => equal(...equationsIn(read, text)[0]);
    const outcome = tentatively(() => [unifyAll(equationsIn(read, problem)), isEqual(holds), isEqual(stillOpen)]);
    expect(outcome).toEqual(['solved', true, false]);
  });

  it.each(['F x = F z', 'F z = F x', 'M = s (G x z)', 'M = s (G (H x))', 'M = s (G z x y)'])('leaves %s', (problem) => {
    expect(tentatively(() => unifyAll(equationsIn(reader(), problem)))).toBe('unsolved');
  });

  it('has a quick test that sees only clashes between constants', () => {
    const clashes = (text) => plainlyClashes(...equationsIn(reader(), text)[0]);
    expect(['z = s M', 'pair x z = pair z (s M)'].map(clashes)).toEqual([true, true]);
    expect(['s z = s M', 'x = z', 'lam s = lam ([u] s u)'].map(clashes)).toEqual([false, false, false]);
  });

  /** `a`, `b` and `c` are instances of one block, with the some-values `A`, `B` and `C`. `d` is of another block. */
  function withBlocks(problem, then) {
    const [heads, block] = [{}, {}];
    const read = reader(heads);
    const owners = [...'abcd'].map((name) => {
      const owner = new BlockVariable(name === 'd' ? {} : block, [read(name.toUpperCase())]);
      for (const at of [1, 2]) heads[`${name}.${at}`] = entry(owner, at);
      return owner;
    });
    return tentatively(() => then(unifyAll(equationsIn(read, problem)), read, owners[0]));
  }

  it.each([
    ['a.1 = b.1', 'solved'],
    ['a.1 z = a.1 M', 'solved'],
    ['a.1 = b.2', 'clash'],
    ['a.1 = d.1', 'clash'],
    ['a.1 = y', 'clash'],
    ['y = a.1', 'clash'],
    ['A = z, B = s z, a.1 = b.1', 'clash'],
  ])('of entries decides %s', (problem, expected) => expect(withBlocks(problem, (outcome) => outcome)).toBe(expected));

  it.each([
    ['A = s a.1', true],
    ['A = b.1 a.1', true],
    ['A = b.1, B = c.1, C = a.1', true],
    ['A = b.1, B = c.1', false],
    ['A = F a.1', false],
  ])('knows whether a block precedes itself after %s', (problem, expected) => {
    expect(withBlocks(problem, (_, __, owner) => precedesItself(owner))).toBe(expected);
  });
});

describe('matching', () => {
  it.each([
    ['pair M M', 'pair z z', true],
    ['pair M M', 'pair x z', false],
    ['pair (F x) (F z)', 'pair z z', true],
    ['pair (F x) (F M)', 'pair z z', false],
    ['lam (pair M)', 'lam ([u] pair z u)', true],
  ])('decides %s', (patternText, termText, expected) => {
    const [pattern, term] = [patternText, termText].map(reader());
    expect(tentatively(() => match([pattern], [term], variablesIn([pattern])))).toBe(expected);
  });
});

it('everyLoose asks about the loose indices, and no others', () => {
  const asked = [];
  const term = lambdas(1, bound(0, [bound(1), lambdas(1, bound(4))]));
  expect([everyLoose(term, (index) => asked.push(index) > 0), asked]).toEqual([true, [0, 2]]);
  expect(everyLoose(term, (index) => index === 0)).toBe(false);
});
