import { describe, expect, test } from 'vitest';
import { Source } from '../../src/language/diagnostics/source.js';
import { edited } from '../../src/pipeline/edit.js';
import { proveTheorem } from '../../src/pipeline/proving.js';
import { ENDS, EXPANSION } from '../reasoning/prover/programs.js';
import { BASICS, total } from '../support/verdicts.js';
import { certified } from './m2/certified.js';

const DEEPER = 'coverage/deeper-search';
const MISSING = 'coverage/missing-case';
const OUTPUT = 'coverage/output-not-covered';

const PRELUDE = `${BASICS}
  even : nat -> type. even/z : even z. even/s : even N -> even (s (s N)).
  odd : nat -> type. odd/1 : odd (s z). odd/s : odd N -> odd (s (s N)).
  le : nat -> nat -> type. le/z : le z N. le/s : le M N -> le (s M) (s N).
  half : nat -> nat -> type. %mode half +N -H. half/z : half z z. half/s : half (s (s N)) (s H) <- half N H.
  %worlds () (half _ _).
  red : tm -> tm -> type. red/beta : red (app (lam F) T) (F T). red/eta : red (lam [x] app T x) T.
  shape : tm -> type. shape/lam : shape (lam F). shape/app : shape (app T U).
`;
const UNIQUE = '%unique half +N -1H. ';
const number = (count, base = 'z') => '(s '.repeat(count) + base + ')'.repeat(count);

async function outcome(program, options) {
  const { analysisErrors, kernelErrors, notes } = await certified(`${PRELUDE}\n${program}`, options);
  expect(kernelErrors.filter(({ code }) => code !== 'certificate/no-theorem')).toEqual([]);
  return [...analysisErrors, ...notes].map(({ code }) => code);
}

/** That there are no such inputs, or that `clauses` have all their cases. */
function absurd(inputs, clauses = '', blocks = '') {
  const mode = inputs.map((_, i) => `+D${i}`).join(' ');
  return `a : ${inputs.join(' -> ')} -> false -> type. %mode a ${mode} -F. ${clauses}
    ${total('{}', `a ${'_ '.repeat(inputs.length + 1)}`, blocks)}`;
}

const FOR_RED = (...clauses) =>
  `a : red T U -> shape U -> type. %mode a +R +S. ${clauses.join(' ')} %worlds () (a _ _).`;
const [BETA, ETA_LAM, ETA_APP] = ['- : a red/beta S.', '- : a red/eta shape/lam.', '- : a red/eta shape/app.'];

const calling = (result, pattern) => `
  r : type. r/ok : r. r/odd : ${result} -> r.
  make : r -> type. %mode make -R. - : make r/ok. ${total('{}', 'make _')}
  a : type. %mode a. - : a <- make ${pattern}. ${total('{}', 'a')}`;

describe('a true claim gets the note and a certificate, and its false twin is rejected', () => {
  test.each([
    ['a recursive variable', absurd([`even ${number(7)}`]), absurd([`even ${number(8)}`])],
    [
      'two that constrain each other',
      ...[`odd N`, `even N`].map((last) => absurd([`le N ${number(3)}`, 'even N', last])),
    ],
    [
      'the one that matters, among many',
      ...[5, 6].map((count) => absurd(['even A', 'le B C', 'le C D', 'odd E', 'le A E', `even ${number(count)}`])),
    ],
    ['under a binder', absurd([`(odd z -> even ${number(3)})`]), absurd([`(even (s z) -> even ${number(3)})`])],
    [
      'in a world',
      ...['odd z', 'even (s z)'].map((entry) => absurd([`even ${number(3)}`], `%block b : block {d:${entry}}.`, 'b')),
    ],
    [
      'with %unique after a split',
      ...['H', '(s H)'].map((half) => UNIQUE + absurd([`half ${number(2, 'N')} ${half}`, 'half N H'])),
    ],
    [
      'another order',
      `${FOR_RED(BETA, ETA_LAM, ETA_APP)} %total {} (a _ _).`,
      `${FOR_RED(BETA, ETA_LAM)} %total {} (a _ _).`,
    ],
    ['%covers', `${FOR_RED(BETA, ETA_LAM, ETA_APP)} %covers a +R +S.`, `${FOR_RED(ETA_LAM, ETA_APP)} %covers a +R +S.`],
    [
      'a repeated variable',
      ...['N', '(s N)'].map(
        (pattern) => `same : nat -> nat -> type. same/z : same z z. same/s : same M N -> same (s M) (s N).
          a : {M} {N} same M N -> le M ${number(2)} -> type. %mode a +M +N +D +E.
          - : a ${pattern} ${pattern} D E. ${total('{}', 'a _ _ _ _')}`,
      ),
    ],
  ])('%s', async (_, right, wrong) => {
    expect(await outcome(right)).toEqual([DEEPER]);
    expect(await outcome(wrong)).toEqual([MISSING]);
  });

  test('the outputs of a premise', async () => {
    const { notes } = await certified(PRELUDE + calling(`even ${number(5)}`, 'r/ok'));
    expect(notes).toMatchObject([{ code: DEEPER, related: [{ message: 'for the outputs of this premise' }] }]);
    expect(await outcome(calling(`even ${number(5)}`, 'r/ok'))).toEqual([DEEPER]);
    expect(await outcome(calling(`even ${number(4)}`, 'r/ok'))).toEqual([OUTPUT]);
  });

  test('outputs that the inputs of the premise rule out', async () => {
    const program = (bound) => `
      r : nat -> type. r/ok : r N. r/big : le (s z) N -> r N.
      make : le N ${bound} -> even N -> r N -> type. %mode make +L +E -R. - : make _ _ r/ok. ${total('{}', 'make _ _ _')}
      a : le N ${bound} -> even N -> type. %mode a +L +E. - : a L E <- make L E r/ok. ${total('{}', 'a _ _')}`;
    expect(await outcome(program(number(1)))).toEqual([DEEPER]);
    expect(await outcome(program(number(2)))).toEqual([OUTPUT]);
  });
});

test('what the usual strategy covers gets no note', async () => {
  expect(await outcome(absurd(['even (s z)']))).toEqual([]);
});

test('emptiness that needs induction is still reported, after a bounded search', async () => {
  expect(await outcome(absurd(['even N', 'odd N', 'le N M', 'le M K']))).toEqual([MISSING]);
});

test('%unique is not applied to a derivation that is still to be produced', async () => {
  const program = `${UNIQUE} a : half N H -> half ${number(2, 'N')} H -> type. %mode a +D -E. ${total('{}', 'a _ _')}`;
  expect(await outcome(program)).toEqual([MISSING]);
});

test('a case that rests on a trusted %unique is assumed', async () => {
  const { statuses } = await certified(
    `${PRELUDE} pred : nat -> nat -> type. %mode pred +N -P.
     pred/z : pred z z. pred/again : pred z z. pred/s : pred (s N) (s P) <- pred N P. %worlds () (pred _ _).
     %trustme %unique pred +N -1P. ${absurd(['pred (s N) P', 'pred N P'])}`,
    { unsafe: true },
  );
  expect(statuses).toEqual({ a: 'assumed' });
});

test('an error lists the real cases, and not the empty ones', async () => {
  const { analysisErrors } = await certified(`${PRELUDE}
    c : type. c/empty : even ${number(3)} -> c. c/real : c. c/done : c.
    a : c -> type. %mode a +C. - : a c/done. ${total('{}', 'a _')}`);
  expect(analysisErrors[0].details.cases.map(({ goal }) => goal)).toEqual(['a c/real']);
});

test('a real case is reported, although more empty ones come before it than the usual strategy lists', async () => {
  const empty = Array.from({ length: 520 }, (_, i) => `c${i} : even ${number(3)} -> c.`).join(' ');
  const program = (last) =>
    `c : type. done : c. ${empty} ${last} a : c -> type. %mode a +C. - : a done. ${total('{}', 'a _')}`;
  expect(await outcome(program(''))).toEqual([DEEPER]);
  expect(await outcome(program('real : c.'))).toEqual([MISSING]);
});

test("the prover's order of splits is found again in the proof that it writes out", async () => {
  const { proved, edits } = proveTheorem([new Source('test.elf', `${BASICS} ${ENDS} ${EXPANSION}`)], { name: 't' });
  expect(proved).toBe(true);
  const { notes, statuses } = await certified(edited(edits[0].source, edits).text);
  expect([notes.map(({ code }) => code), statuses]).toEqual([[DEEPER], { t: 'certified' }]);
});
