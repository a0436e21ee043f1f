import { describe, expect, test } from 'vitest';
import { loadExtensions, verdictsOn } from '../../soundness/product.js';

await loadExtensions();

const NUMBERS = `nat : type. z : nat. s : nat -> nat. even << nat. odd << nat.
  z :: even. s :: even -> odd ^ odd -> even.`;

function errorsOf(text) {
  const { errors, disagreements } = verdictsOn(`${NUMBERS}\n${text}`, false);
  return [...errors.map(({ code }) => code), ...disagreements];
}

describe('a conjunct of a class is a claim, even if another accepts more', () => {
  const identity = (sortClass) => `same : nat -> nat -> type. same/ : same N N.
    same* << same :: ${sortClass}. %refine same*.
    %mode same* +N -M. %worlds () (same* _ _). %total {} (same* _ _).`;

  test.each([
    'even -> OUT -> sort ^ even -> # -> sort',
    'even -> (OUT -> sort ^ # -> sort)',
    '{n::even} # -> sort ^ OUT -> sort',
  ])('%s', (sortClass) => {
    expect(errorsOf(identity(sortClass.replace('OUT', 'even')))).toEqual([]);
    expect(errorsOf(identity(sortClass.replace('OUT', 'odd')))).toEqual(['coverage/missing-case']);
  });
});

describe('an entry that is a clause only in the world of the caller', () => {
  const caller = (entry, sort, claim) => `step : nat -> nat -> type. step* << step.
    via : nat -> nat -> type. via* << via.
    %block data : block {x:nat} {u:${entry}}.
    %block rule : block {x:nat} {u::${sort}}.
    %mode step* +N -M. %worlds (data) (step* _ _). %reduces M <= N (step* N M). %terminates N (step* N _).
    via/ : via N M <- step N M. via/ :: via* N M <- step* N M.
    %mode via* +N -M. %worlds (rule) (via* _ _). ${claim}`;
  const [reduces, terminates] = ['%reduces M <= N (via* N M).', '%terminates {} (via* _ _).'];

  test('must have the reductions of its sort', () => {
    expect(errorsOf(caller('step x x', 'step* x x', reduces))).toEqual([]);
    expect(errorsOf(caller('step x (s x)', 'step* x (s x)', reduces))).toEqual(['termination/reduction']);
  });

  test('must terminate', () => {
    const looping = (sort) => `loop : nat -> type. loop* << loop. go : nat -> type. go* << go.
      %block data : block {x:nat} {u:loop x -> loop x}.
      %block rule : block {x:nat} {u::${sort}}.
      %mode loop* +N. %worlds (data) (loop* _). %terminates N (loop* N).
      go/ : go N <- loop N. go/ :: go* N <- loop* N.
      %mode go* +N. %worlds (rule) (go* _). %terminates {} (go* _).`;
    expect(errorsOf(caller('step x x', 'step* x x', terminates))).toEqual([]);
    expect(errorsOf(looping('loop* x -> loop* x'))).toEqual(['termination/not-smaller']);
  });
});

describe('a sorted proof that calls a theorem of %prove', () => {
  const PROVED = `le : nat -> nat -> type. le/z : le z N. le/s : le (s M) (s N) <- le M N.
    %theorem refl : forall {N:nat} exists {D:le N N} true. %prove 3 N (refl N _).`;

  test('is certified', () => {
    const text = `${PROVED} up : {N:nat} le (s N) (s N) -> type. up/ : up N (le/s D) <- refl N D.
      up* << up :: {N::even} # -> sort. %refine up*. %mode up* +N -D. %worlds () (up* _ _). %total {} (up* _ _).`;
    expect(errorsOf(text)).toEqual([]);
    expect(verdictsOn(`${NUMBERS}\n${text}`, false).theorems.map(({ status }) => status)).toEqual(['total', 'total']);
  });

  test.each([
    ['a sort of that theorem', 'refl* << refl.'],
    [
      'a definition',
      `holds : nat -> type. holds/ : holds N <- refl N _. holds* << holds :: even -> sort. %refine holds*.
       %mode holds* +N. %worlds () (holds* _). %total {} (holds* _).`,
    ],
    [
      'a family over its derivations',
      `up : {N:nat} le N N -> type. up/ : up N D <- refl N D. up* << up. about : up N D -> type.`,
    ],
  ])('cannot be %s, whose meaning would depend on hidden clauses', (_, text) => {
    expect(errorsOf(`${PROVED} ${text}`)).toEqual(['prover/hidden-clauses']);
  });
});

test('a sort that is not recursive is not split without end beside one that is', () => {
  const text = `pos << nat. s :: # -> pos. deep << nat. s :: (deep ^ pos) -> deep ^ pos -> deep.
    void : type. none : nat -> void -> type. none* << none :: deep -> # -> sort ^ (deep ^ pos) -> # -> sort.
    %mode none* +N -V. %worlds () (none* _ _). %total {} (none* _ _).`;
  expect(errorsOf(text)).toEqual(['coverage/missing-case']);
});
