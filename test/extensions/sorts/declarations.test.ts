import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SortChecker } from '../../../src/extensions/sorts/checker.js';
import { declaredText } from '../../../src/extensions/sorts/printer.js';
import { SortStore } from '../../../src/extensions/sorts/store.js';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { errorsOf, load } from '../../support/errors.js';
import { blocksOf } from '../../support/session.js';

await loadExtensions();

const BITS = `bits : type. e : bits. b0 : bits -> bits. b1 : bits -> bits.
  std << bits. pos << bits. nil << bits. pos <: std. nil <: std.
  e :: nil. b0 :: pos -> pos. b1 :: std -> pos.
  inc : bits -> bits -> type. inc* << inc :: std -> pos -> sort.
  vec : bits -> type. full << vec :: pos -> sort.
`;

function developed(text) {
  const development = new Development();
  development.load(new Source('test.elf', BITS + text));
  expect(development.diagnostics.map(({ message }) => message)).toEqual([]);
  return { development, signature: development.signature, store: SortStore.of(development.signature) };
}

function sortOfC(text) {
  const { signature, store } = developed(text);
  return declaredText(store.sortOf(signature.lookUp('c')), signature.lookUp('c'), store);
}

describe('reconstruction', () => {
  test.each([
    ['c : inc (b0 X) (b1 X). c :: inc* (b0 Y) (b1 Y).', 'inc* (b0 X) (b1 X) where X :: pos'],
    ['c : inc (b0 X) (b1 X). %refine inc*.', 'inc* (b0 X) (b1 X) where X :: pos'],
    ['c : inc X (b1 e). c :: inc* (X :: nil) _.', 'inc* X (b1 e) where X :: nil'],
    ['c : inc (F e) (b1 e). c :: inc* (G e) _.', 'inc* (F e) (b1 e) where F :: nil -> std'],
    ['c : {n} vec n -> bits. c :: {n} full n -> pos.', '{n::pos} full n -> pos'],
    ['c : bits -> bits. c :: _ -> pos.', '# -> pos'],
    ['c : bits -> bits. c :: bits -> pos.', '# -> pos'],
    ['c : (bits -> bits) -> bits. c :: ({x} std) -> pos.', '((pos ^ nil) -> std) -> pos'],
    ['c : {f:bits -> bits} vec (f e). c :: {f::_ -> pos} full (f e).', '{f::nil -> pos} full (f e)'],
    ['c : bits -> bits -> bits. c :: pos <- nil <- std.', 'std -> nil -> pos'],
    ['c : bits -> bits. c :: {x::nil} std ^ pos.', 'nil -> pos'],
    ['c : vec X -> vec (b1 X). c :: # -> full (b1 X).', '# -> full (b1 X) where X :: std'],
    ['c : {n} vec n -> bits. c :: {n} full n -> #.', '#'],
    [
      'same : vec N -> type. s* << same :: full N -> sort. c : same (V : vec N). c :: s* V.',
      's* V where N :: pos, V :: full N',
    ],
    [
      'same : vec N -> type. s* << same :: full N -> sort. c : same (V : vec N). c :: s* (V :: full (N :: nil ^ pos)).',
      's* V where N :: nil ^ pos, V :: full N',
    ],
  ])('%s', (text, sort) => expect(sortOfC(text)).toBe(sort));

  test('a variable applied to a variable gets each way to share the burden', () => {
    expect(sortOfC('c : vec (F (X : bits)). c :: full (F X).').match(/ where /g)).toHaveLength(5);
  });
});

describe('errors', () => {
  test.each([
    ['d = b0 e. d :: std.', 'sort/mismatch'],
    ['d = b1 e. d :: pos ^ nil.', 'sort/mismatch'],
    ['%abbrev d = [x] b0 x. d :: std -> pos.', 'sort/mismatch'],
    ['%abbrev d = [x:bits] x. d :: _ -> pos.', 'sort/mismatch'],
    ['%abbrev d : bits = X. d :: std.', 'sort/mismatch'],
    ['d = e. d :: nil. x : bits. k = b1 x. k :: pos.', 'sort/mismatch'],
    ['c : vec e. c :: full e.', 'sort/mismatch'],
    ['c : vec e. %refine full.', 'sort/mismatch'],
    ['c : vec e -> bits. c :: full e -> #.', 'sort/mismatch'],
    ['c : vec X. c :: full (X :: std).', 'sort/mismatch'],
    ['%block b : some {n::std} block {v::full n}.', 'sort/mismatch'],
    ['b0 :: pos.', 'sort/not-a-refinement'],
    ['e :: pos -> pos.', 'sort/not-a-refinement'],
    ['e :: sort.', 'sort/not-a-refinement'],
    ['b0 :: {x:vec e} pos.', 'sort/not-a-refinement'],
    ['c : inc X Y. c :: inc* X X.', 'sort/not-a-refinement'],
    ['c : inc X X. c :: inc* X Y.', 'sort/not-a-refinement'],
    ['c : vec (b1 X). c :: full Y.', 'sort/not-a-refinement'],
    ['c : vec (F e). c :: full (F (b1 e)).', 'sort/not-a-refinement'],
    ['v << vec :: sort.', 'sort/not-a-refinement'],
    ['v << vec :: pos -> #.', 'sort/not-a-refinement'],
    ['v << vec. v <: full.', 'sort/invalid'],
    ['pos <: full.', 'sort/invalid'],
    ['v << vec. x : bits. v :: pos -> sort.', 'sort/invalid'],
    ['full :: std -> sort.', 'sort/invalid'],
    ['bits :: sort.', 'sort/invalid'],
    ['%refine pos std.', 'sort/invalid'],
    ['%use equality/integers. small << integer.', 'sort/invalid'],
    ['word : type = bits. w << word.', 'name/wrong-sort'],
    ['w << pos.', 'name/wrong-sort'],
    ['bits <: pos.', 'name/wrong-sort'],
    ['x : pos.', 'name/wrong-sort'],
    ['%infix left 5 pos.', 'name/wrong-sort'],
    ['e :: nill.', 'name/undeclared'],
    ['x : {n::pos} vec n.', 'sort/misplaced'],
    ['x : vec (N :: pos).', 'sort/misplaced'],
    ['c : {N} vec N. c :: {N} full (N :: pos).', 'sort/misplaced'],
    ['%sig S = { w << bits. }.', 'sort/misplaced'],
    ['%sig S = { %block b : block {x::pos}. }.', 'sort/misplaced'],
    ['b0 :: pos -> pos <- pos.', 'syntax/ambiguous-operators'],
    ['e :: nil ^ .', 'syntax/unexpected-token'],
  ])('%s', (text, code) => expect(load(BITS + text).codes).toEqual([code]));

  test('a sort error names the term, its sorts and the one that it needs', () => {
    expect(errorsOf(`${BITS}d = b1 (b0 e). d :: pos.\nc : inc e e.\nc :: inc* e e.`)).toMatchInlineSnapshot(`
      "test.elf:6:16: error: b1 (b0 e) has only the sort #, but it needs pos [sort/mismatch]
         6 | d = b1 (b0 e). d :: pos.
           |                ^^^^^^^^^
        Within it, e has the sort nil, but it needs pos.
        e :: nil
      test.elf:8:13: error: e has the sort nil, but it needs pos [sort/mismatch]
         8 | c :: inc* e e.
           |             ^
        e :: nil
        The class of inc* is std -> pos -> sort."
    `);
  });

  test.each([
    'w << bit. e :: w. w <: std. %refine w. d = e. d :: w.',
    'x : bits. x :: pos -> pos. d = b0 x. d :: pos. c : vec x. c :: full x.',
    'x : bits. x :: (pos. d = b0 x. d :: pos. y = x.',
    'w << bits. x : bits. x :: w. w <: poss. d = b0 x. d :: pos.',
    'v << vec. v :: sort. c : vec e. c :: v e.',
    'x : bitz. x :: pos.',
    'x : bits. x :: pos\ny : bits. y :: pos. d = b0 x. d :: pos.',
    '%block b : block {x::poss}. p : type. %worlds (b) (p).',
  ])('one fault gives one error: %s', (text) => expect(load(BITS + text).codes).toHaveLength(1));

  test('a failed declaration does not hide an unrelated error', () => {
    expect(load(`${BITS}x : bits. x :: poss. d = b0 e. d :: pos.`).codes).toEqual(['name/undeclared', 'sort/mismatch']);
  });
});

test.each([
  'v << vec. v :: pos -> sort. v <: full.',
  'v << vec :: (pos ^ std) -> sort. full <: v.',
  '# : bits. # :: pos. c : vec #. c :: full #.',
  '-- : bits. -- :: pos.',
  'bits : type. %block b : some {n} block {v::full n}.',
  'word : type = bits. w : word. w :: pos.',
  'one = b1 e. c : vec one. c :: full (b1 e). k : vec (b1 e). k :: full one.',
  'all : (bits -> bits) -> type. a* << all :: (pos -> pos) -> sort. c : all b0. c :: a* b0 ^ a* ([y] b0 y).',
  '%sig S = { t : type. k : t. }. %struct m : S = {}. some << m.t. m.k :: some. d = m.k. d :: some.',
  '%sig S = { t : type. k : t. }. %struct m : S = { t := bits. k := b1 e. }. m.k :: pos.',
  '<< : bits -> bits -> type. %infix none 5 <<. <: bits. c : < << e. less << <<. c :: less < e.',
])('accepted: %s', (text) => expect(load(BITS + text).codes).toEqual([]));

test('a derivation has the conjunct, the chain of subsortings and the arguments', () => {
  const { signature, store } = developed('any << bits. std <: any. d = b1 e.');
  const { position, chain, args } = new SortChecker(store).checkAtomic(signature.lookUp('d').value, store.named('any'));
  const names = (steps) => steps.map(({ below, above }) => `${below.name} ${above.name}`);
  expect([position, names(chain), names(args[0][0].chain)]).toEqual([0, ['pos std', 'std any'], ['nil std']]);
});

test('cutting back forgets sorts, conjuncts and subsortings', () => {
  const { development, store } = developed('d = b0 e.');
  const mark = development.mark();
  for (const text of ['nil <: pos.', 'e :: pos.', 'w << bits. w <: pos. %refine w.']) {
    expect(development.load(new Source('more.elf', `${text} d :: pos.`))).toBe(true);
    development.cutBack(mark);
    expect(development.load(new Source('more.elf', 'd :: pos.'))).toBe(false);
    development.cutBack(mark);
  }
  expect(store.named('w')).toBeUndefined();
});

test('a term that shares its parts is checked once for each', () => {
  const levels = Array.from({ length: 60 }, (_, i) => `t${i + 1} = two t${i} t${i}.`).join(' ');
  const text = `two : bits -> bits -> bits. two :: std -> nil -> std ^ std -> std -> std. t0 = b1 e. ${levels}`;
  expect(load(`${BITS}${text} t60 :: std.`).codes).toEqual([]);
});

test('a body is not checked again for each sort of a variable that it does not mention', () => {
  const text = `fn : (bits -> bits) -> bits. fn :: (pos -> std) -> std ^ (nil -> std) -> std.
    d = fn [y] ${'fn [x] '.repeat(60)} b0 (b0 y). d :: std. k = fn [y] ${'fn [x] '.repeat(60)} b0 (fn [z] y). k :: std.`;
  expect(load(BITS + text).codes).toEqual(['sort/mismatch']);
});

test('the examples of the manual give the errors beside them, and no other', () => {
  const text = blocksOf(readFileSync('docs/sorts.md', 'utf8'), 'twelf').join('\n');
  expect(load(text).codes).toEqual(Array.from(text.matchAll(/% (\w+\/[\w-]+)$/gm), ([, code]) => code));
});
