import { expect, test } from 'vitest';
import { ForwardMachine } from '../../../src/reasoning/forward/forward-machine.js';
import { answers, load } from '../../reasoning/search/support.js';
import { PROOFS, TREES } from './examples.js';

const GROW = `${TREES}grow : tree -> type.  grow/leaf : grow leaf.  grow/node : grow (node L R) <- grow R <- grow L.
small : tree -> type.  small/1 : small leaf.  small/2 : small (node leaf leaf).  small/3 : small (node leaf (node leaf leaf)).
%tabled small.
`;
const forward = { engine: (query, proofs) => new ForwardMachine(load('').development.facts, query, proofs) };

test.each([
  ['same (X :: spine) (node leaf leaf)', ['X = node leaf leaf']],
  ['same (X :: spine) (node leaf (node leaf leaf))', []],
  ['same (X :: spine) (Y :: fork)', ['Y = X, provided X :: spine ^ fork']],
  ['same (X :: spine) (Y :: tip)', ['Y = X, provided X :: tip']],
  ['same (X :: tip ^ fork) X', ['provided X :: tip ^ fork']],
  ['same (X :: spine) (node L R)', ['X = node L R, provided L :: spine, provided R :: tip']],
  ['{x::tip} same ((F :: tip -> spine) x) (node x x)', ['F = [x] node x x']],
  ['{x} same ((F :: spine -> spine) x) (node x x)', []],
  [
    '{x} same ((F :: tip -> spine) x) (node (G x) x)',
    ['F = [x] node (G x) x, G = [x] G x, provided G :: tip -> spine'],
  ],
  ['same (X :: spine) ((G : tree -> tree) leaf)', ['X = G leaf, G = [x] G x, provided G leaf :: spine']],
])('%s', (goal, expected) => {
  expect(answers(TREES, goal)).toEqual(expected);
});

test('a choice between conjuncts waits, and gives one answer', () => {
  const program = `${TREES}edge << tree. node :: tip -> # -> edge ^ # -> tip -> edge.`;
  expect(answers(program, 'same (X :: edge) (node L R)')).toEqual(['X = node L R, provided (L :: tip or R :: tip)']);
  expect(answers(program, 'same (X :: edge) (node leaf leaf)')).toEqual(['X = node leaf leaf']);
  expect(answers(program, 'same (node (X :: edge) L) (node (node L R) (node _ _))')[0]).toMatch(/provided R :: tip$/);
});

test('a binding that breaks a sort fails at once, so an endless search ends', () => {
  expect(answers(GROW, 'grow (X :: tip)')).toEqual(['X = leaf']);
});

test('a clause without the sort of the goal is not tried', () => {
  expect(answers(PROOFS, 'D : normal (imp p (imp p p))')).toEqual([
    'D = intro ([x] intro ([x1] x1))',
    'D = intro ([x] intro ([x1] x))',
  ]);
  expect(answers(PROOFS, 'normal (imp p q)')).toEqual([]);
  expect(answers(PROOFS, 'assumed p -> normal p')).toEqual(['']);
  expect(answers(PROOFS, 'pf p -> normal p')).toEqual([]);
});

test.each([
  ['tabled', { staging: {} }],
  ['fair', { fair: true }],
])('%s search keeps to the sorts of variables', (_, options) => {
  expect(answers(GROW, 'small (X :: spine)', options).sort()).toEqual(['X = leaf', 'X = node leaf leaf']);
});

test('so does forward search', () => {
  expect(answers(GROW, 'small (X :: spine ^ fork)', forward)).toEqual(['X = node leaf leaf']);
});

test('fair search solves a goal that is a sort, and the others say that they cannot', () => {
  expect(answers(PROOFS, 'D : normal (imp p p)', { fair: true, limit: 1 })).toEqual(['D = intro ([x] x)']);
  expect(() => answers(PROOFS, 'normal p', { staging: {} })).toThrow(
    'tabled search cannot solve a goal that is a sort',
  );
  expect(() => answers(PROOFS, 'normal p', forward)).toThrow('forward search cannot');
});

test.each([
  ['%query 0 * flat (node leaf leaf).', 'sort/mismatch'],
  ['%query 0 * flat (X :: fork).', 'sort/mismatch'],
  ['%query 0 * same (X :: flat leaf) X.', 'type/mismatch'],
  ['%query 0 * {X} same (X :: tip) X.', 'sort/misplaced'],
  ['%solve d : flat X. d :: flat leaf.', undefined],
])('%s', (declaration, code) => {
  const flat =
    'ok : tree -> type. ok/node : ok (node L R). ok/leaf : ok leaf. flat << ok :: tip -> sort. ok/leaf :: flat leaf.';
  expect(load(`${TREES}${flat}\n${declaration}`).codes).toEqual(code ? [code] : []);
});
