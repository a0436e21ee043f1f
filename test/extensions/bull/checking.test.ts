import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { blocksOf } from '../../support/session.js';
import { run } from './run.js';

const PRELUDE = `Axiom (void s t word : Type) (one : s) (two : t) (both : s & t) (either : s | t) (lift : s >> t).
Axiom (hi lo : word) (cat : word -> word -> word) (is : word -> word -> Type) (itself : forall w, is w w).
Axiom (apart : is hi lo -> void) (ok : s | t -> Type) (left : forall x, ok (inj_l t x)).
`;
const errorsOf = (text) => run(PRELUDE + text).errors;
const table = (rows) => test.each(rows)('%s', (text, ...errors) => expect(errorsOf(text)).toEqual(errors));

describe('where Bull departs from its paper', () => {
  const partial = 'Definition greet := cat hi.';
  table([
    [`${partial} Definition d : is (greet lo) (cat hi lo) := itself _.`],
    [`${partial} Definition d : is (greet lo) (cat lo hi) := itself _.`, 'type/mismatch itself _'],
    ['Definition d : t | s := smatch either with p => inj_r t p, q => inj_l s q end.'],
    ['Definition d : t | s := smatch either with p => inj_r t p, q => inj_l s p end.', 'name/undeclared p'],
    [
      `Axiom each : (forall x, ok (inj_l t x)) & (forall y, ok (inj_r s y)).
       Definition d (e : s | t) : ok e := smatch e as v return ok v with x => proj_l each x, y => proj_r each y end.`,
    ],
    ['Definition d : word & word := let w := cat hi lo in <cat hi lo, w>.'],
    ['Definition d : (s -> s) & (t -> t) := <fun p => p, fun q => _>.'],
    ['Definition d : t | s := smatch either with p => coe (t | s) p, p => coe (t | s) p end.'],
    ['Axiom (new : s) (other : missing). Axiom new : t. Definition d : t := new.', 'name/undeclared missing'],
  ]);
});

describe('no way to an empty type', () => {
  table([
    ['Definition d : void := proj_r <one, _>.', 'type/ambiguous _'],
    ['Definition d : void := _. Definition e : void := d.', 'type/ambiguous _'],
    ['Definition d : void := let v : void := _ in v.', 'type/ambiguous _'],
    ['Definition d : void := d.', 'name/undeclared d'],
    ['Definition d : void := coe void (inj_l void one).', 'bull/subtype inj_l void one'],
    ['Definition d : void := coe _ one.', 'bull/subtype one'],
    ['Definition d := apart (coe (is hi lo) (itself hi)).', 'bull/subtype itself hi'],
    ['Definition d := apart (itself _).', 'type/mismatch itself _'],
    ['Definition d : is hi (proj_r <hi, lo>) -> void := apart.', 'bull/essence lo'],
    ['Definition d : void := smatch inj_l void one with x => x, x => x end.', 'type/mismatch x'],
    ['Definition d : void := smatch inj_l void one with x : void => x, x => x end.', 'type/mismatch void'],
    [
      'Definition d : void := smatch inj_r s one as v return void with x => _, x => _ end.',
      'type/ambiguous _',
      'type/ambiguous _',
    ],
    ['Definition d := smatch either with x => s, x => void end.', 'bull/essence void'],
    [
      'Definition d (e : s | s) := smatch e with x => left x, x => left x end.',
      'type/mismatch left x',
      'type/mismatch left x',
    ],
    ['Definition swap : word >> word := sfun w => lo. Definition d := <hi, swap hi>.', 'bull/essence lo'],
    ['Definition d := coe (s >> s) (fun x : s => one).', 'bull/subtype fun x : s => one'],
    ['Definition d := fun a (x : a) => x.', 'type/wrong-level a'],
    ['Definition d := <s, s>.', 'type/wrong-level s'],
    ['Definition d := fun x => x x.', 'type/mismatch x'],
    ['Definition d := inj_l (ok (proj_l <either, inj_l t one>)) one.', 'bull/essence inj_l t one'],
  ]);
});

describe('refinement', () => {
  table([
    ['Axiom d : forall f w, is (f w) (f (f w)).'],
    ['Definition d f : word := f hi.'],
    [
      'Axiom all : forall f : word -> word, (forall w, is (f w) (f w)) -> s. Definition d := all _ (fun w => itself (cat w hi)).',
    ],
    ['Definition d := let id x := x in id one.'],
    ['Definition d : s & t := <one, lift one>.'],
    ['Definition K := word -> Type. Axiom p : K. Axiom q : p hi.'],
    ['Unify cat _ lo with cat hi _. Unify hi with lo.', 'type/mismatch lo'],
  ]);
});

describe('each independent error, once', () => {
  table([
    ['Definition d := cat one two.', 'type/mismatch one', 'type/mismatch two'],
    ['Definition d := nope nada nope.', 'name/undeclared nope', 'name/undeclared nada'],
    [
      'Definition d : word := one. Definition e : is d hi := itself _. Compute lift d.',
      'type/mismatch one',
      'type/mismatch d',
    ],
    ['Axiom a : Type Axiom b : a. Compute b b. Compute lift hi.', 'syntax/unexpected-token Axiom', 'type/mismatch hi'],
    ['Axiom a : s → t. Print a one. Axiom one : s.', 'syntax/illegal-character →', 'bull/duplicate one'],
    ['Compute <one, <one, one>>.', 'syntax/unexpected-token >>'],
    ['Axiom a : Type. (* (* *)', 'syntax/unclosed-comment (*'],
    ['Axiom a : Type', 'syntax/unexpected-token e'],
    ['Definition d x := (x. Compute d. Compute x.', 'syntax/unexpected-token .', 'name/undeclared x'],
    ['Lemma l : s. Compute l.', 'bull/lemma Lemma l : s.'],
    ['Quit. Axiom', 'bull/quit Axiom'],
  ]);
});

test.each([
  ['Compute (fun w hi : word => cat w hi) lo.', 'cat lo : word -> word\n\tessence = cat lo : word -> word\n'],
  [
    'Compute (fun w hi : word => cat hi w) hi.',
    'fun hi0 : word => cat hi0 hi : word -> word\n\tessence = fun hi0 => cat hi0 hi : word -> word\n',
  ],
  [
    'Definition d := proj_l both. Print d one.',
    'Definition d = proj_l both : s\n\tessence = both : s\nAxiom one : s\n\tessence = s\n',
  ],
  ['Compute lift _.', 'lift _ : t\n\tessence = _ : t\n'],
  ['Meta. Add (w : word) |- is w w. Show. End_meta. Show.', '?0 : forall w : word, is w w\n'],
])('%s prints its result', (text, output) => expect(run(PRELUDE + text)).toEqual({ errors: [], output }));

test("the manual's example prints what it shows", () => {
  const page = readFileSync('docs/bull.md', 'utf8');
  expect(run(blocksOf(page, 'bull')[0])).toEqual({ errors: [], output: blocksOf(page, 'text')[0] });
});
