import { expect, test } from 'vitest';
import { load, NAT } from '../support/errors.js';

/** A lemma, a theorem that uses it, and a theorem that does not. */
const PROGRAM = `${NAT}
  pred : nat -> nat -> type.
  %mode pred +N -P.
  pred/z : pred z z.
  pred/s : pred (s N) N.
  %worlds () (pred _ _).
  %total {} (pred _ _).
  %reduces P <= N (pred N P).
  half : nat -> nat -> type. %mode half +N -H.
  half/z : half z z.
  half/s : half (s N) (s H) <- pred N P <- half P H.
  %worlds () (half _ _).
  %total N (half N _).
  same : nat -> nat -> type. %mode same +N -M. same/n : same N N. %worlds () (same _ _). %total {} (same _ _).`;

function edited(...edits) {
  return load(edits.reduce((text, [before, after]) => text.replace(before, after), PROGRAM));
}

test('the program is right', () => {
  expect(edited().statuses).toEqual({ pred: 'total', half: 'total', same: 'total' });
});

test.each([
  ['a missing clause', 'pred/z : pred z z.', '', 'coverage/missing-case', 'failed'],
  ['an ill-typed clause', 'pred z z.', 'pred z s.', 'type/mismatch', 'blocked'],
  ['an ill-moded clause', 'pred z z.', 'pred z P.', 'mode/output-not-ground', 'blocked'],
  ['a clause that does not parse', 'pred z z.', 'pred (z z.', 'syntax/unexpected-token', 'blocked'],
  ['a misspelt family in a clause', 'pred z z.', 'perd z z.', 'name/undeclared', 'blocked'],
  ['a misspelt family in %worlds', '() (pred _ _)', '() (perd _ _)', 'name/undeclared', 'blocked'],
  ['a family that is ill-formed', 'pred : nat -> nat', 'pred : nat -> z', 'type/wrong-level', 'blocked'],
  ['a wrong %mode', 'pred +N -P', 'pred +N', 'name/bad-call-pattern', 'blocked'],
  ['no %worlds', '%worlds () (pred _ _).', '', 'world/undeclared', 'failed'],
  ['a wrong %reduces', 'P <= N', 'N <= P', 'termination/reduction', 'total'],
])('%s gives one error, and blocks only what needs it', (_, before, after, code, status) => {
  const { codes, statuses } = edited([before, after]);
  expect(codes).toEqual([code]);
  expect(statuses).toEqual({ pred: status, half: 'blocked', same: 'total' });
});

test('independent errors are all reported, also within one theorem', () => {
  const { codes } = edited(['half/z : half z z.', ''], ['half P H', 'half (s N) H'], ['same N N', 'same N M']);
  expect(codes).toEqual(['termination/not-smaller', 'coverage/missing-case', 'mode/output-not-ground']);
});

test('a lemma that was never checked is reported once', () => {
  const again = 'both : nat -> type. %mode both +N. - : both N <- pred N _. %worlds () (both _). %total {} (both _).';
  const { codes, statuses } = edited(['%total {} (pred _ _).', ''], ['same :', `${again} same :`]);
  expect(codes).toEqual(['totality/premise-not-total']);
  expect(statuses).toEqual({ half: 'failed', both: 'blocked', same: 'total' });
});

test('%covers and %total do not report the same cases twice', () => {
  const { codes } = edited(['pred/z : pred z z.', ''], ['%total {} (pred', '%covers pred +N -P. %total {} (pred']);
  expect(codes).toEqual(['coverage/missing-case']);
});

test('a case that needs a failed %unique is blocked', () => {
  const { codes, statuses } = load(`${NAT} eq : nat -> nat -> type. refl : eq N N.
    next : nat -> nat -> type. %mode next +N -M. one : next N (s N). other : next N N. %worlds () (next _ _).
    %unique next +N -1M.
    agree : next N A -> next N B -> eq A B -> type. %mode agree +D +E -Eq. - : agree _ _ refl.
    %worlds () (agree _ _ _). %total {} (agree _ _ _).`);
  expect(codes).toEqual(['unique/overlap']);
  expect(statuses).toEqual({ agree: 'blocked' });
});
