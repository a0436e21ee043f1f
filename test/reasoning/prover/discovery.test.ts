import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { certified, inProject } from '../../totality/m2/certified.js';
import { FEW_STEPS, LAMBDA, loaded, NUMBERS, proved } from './programs.js';

const LISTS = `${NUMBERS} list : type. nil : list. cons : nat -> list -> list.`;
const ONTO = `${LISTS} onto : list -> list -> list -> type.
  onto/nil : onto nil L L. onto/cons : onto L (cons X A) R -> onto (cons X L) A R.`;
const SNOC = `${LISTS} snoc : list -> nat -> list -> type.
  snoc/nil : snoc nil X (cons X nil). snoc/cons : snoc L X R -> snoc (cons Y L) X (cons Y R).
  rev : list -> list -> type. rev/nil : rev nil nil. rev/cons : rev L R -> snoc R X S -> rev (cons X L) S.
  len : list -> nat -> type. len/nil : len nil z. len/cons : len L N -> len (cons X L) (s N).`;
const TIMES = `${NUMBERS} mul : nat -> nat -> nat -> type.
  mul/z : mul z N z. mul/s : mul M N P -> add N P Q -> mul (s M) N Q.`;
const SUMS = `${NUMBERS} exp : type. lit : nat -> exp. sum : exp -> exp -> exp. ev : exp -> nat -> type.
  ev/lit : ev (lit N) N. ev/sum : ev A M -> ev B N -> add M N P -> ev (sum A B) P.`;
const STEPS = `tm : type. o : tm. up : tm -> tm. down : tm -> tm. eq : tm -> tm -> type. refl : eq M M.
  num : tm -> type. num/o : num o. num/up : num M -> num (up M). step : tm -> tm -> type.
  step/up : step M N -> step (up M) (up N). step/down : step M N -> step (down M) (down N).
  step/cancel : num M -> step (down (up M)) M.`;
const PARITY = `${NUMBERS} even : nat -> type. odd : nat -> type.
  even/z : even z. even/s : odd N -> even (s N). odd/s : even N -> odd (s N).`;
const COMMUTES = `%theorem t : forall* {M} {N} {P} forall {D:add M N P} exists {E:add N M P} true.`;
const REFLEXIVE = `${NUMBERS} %theorem t : forall {N:nat} exists {D:le N N} true.`;

const few = { proverSteps: FEW_STEPS };
const codesOf = (text, options) => loaded(text, options).diagnostics.map(({ code }) => code);
const namesOf = (text) => loaded(text).theorems.map(({ name }) => name);

async function expectCertified(text) {
  const { analysisErrors, kernelErrors, statuses } = await certified(text);
  expect([...analysisErrors, ...kernelErrors]).toEqual([]);
  expect(new Set(Object.values(statuses))).toEqual(new Set(['certified']));
  expect(statuses.t).toBe('certified');
}

describe('without an order', () => {
  test.each([
    ['none', `${NUMBERS} %theorem t : forall {N:nat} exists {D:le z N} true. %prove t.`, '%total {} (t _ _).'],
    ['a number', `${REFLEXIVE} %prove 3 _ (t _ _).`, '%total N (t N _).'],
    [
      'the second derivation',
      `${LAMBDA} %theorem t : forall* {M} {N} {A} forall {D:of M A} {S:step M N} exists {E:of N A} true. %establish t.`,
      /%total (D \(t D _ _\)|S \(t _ S _\))/,
    ],
    [
      'a lexicographic one',
      `${NUMBERS} ack : nat -> nat -> nat -> type. ack/z : ack z N (s N). ack/sz : ack M (s z) R -> ack (s M) z R.
       ack/ss : ack (s M) N Q -> ack M Q R -> ack (s M) (s N) R.
       %theorem t : forall {N:nat} {M:nat} exists {R:nat} {D:ack M N R} true. %prove t.`,
      /%total \{\(?M.* \(?N.*\} /,
    ],
    [
      'a mutual one',
      `${PARITY} %theorem t : forall* {N} forall {D:even N} exists {E:odd (s N)} {F:le N N} true.
       %theorem u : forall* {N} forall {D:odd N} exists {F:le N N} true. %prove t u.`,
      /%total \(D D1\) \(t D _ _\) \(u D1 _\)/,
    ],
    [
      'that of a lemma, for an implicit argument',
      `${NUMBERS} %theorem t : forall* {N} exists {D:add N z N} true. %prove t.`,
      '%total N (t/general N _).',
    ],
    [
      'one that the clauses that are there fit',
      `${NUMBERS} t : {M:nat} {N:nat} le N N -> type. %mode t +M +N -D.
       - : t M z le/z. - : t M (s N) (le/s D) <- t (s M) N D. %prove t.`,
      '%total N (t _ N _).',
    ],
  ])('the order is %s', (_, program, total) => {
    const { text, codes } = proved(program, 't', few);
    expect(codes).toEqual([]);
    expect(text).toMatch(total);
  });

  test.each(['%prove N (t N _).', '%prove 3.', '%prove.', '%prove _ (t _ _).', '%prove 3 _ t.'])(
    '%s does not parse',
    (text) => expect(codesOf(`${REFLEXIVE} ${text}`)).toEqual(['syntax/unexpected-token']),
  );

  test('names are checked', () => {
    expect(codesOf(`${REFLEXIVE} %prove u.`)).toEqual(['name/undeclared']);
    expect(codesOf(`${REFLEXIVE} %prove le.`)).toEqual(['mode/undeclared']);
    expect(codesOf(`${REFLEXIVE} %prove 3 _ (t _).`)).toEqual(['name/bad-call-pattern']);
  });

  test('clauses that no order fits are blamed', () => {
    expect(codesOf(`${REFLEXIVE} - : t N D <- t N D. %prove t.`)).toEqual(['termination/not-smaller']);
  });
});

describe('totalf prove on a theorem that nothing claims', () => {
  test.each([
    ['a %theorem at the end of the file', REFLEXIVE],
    [
      'a %theorem before a comment and its user',
      `${REFLEXIVE} % reflexive\nu : {N} le N N -> type. %mode u +N -D. - : u N D <- t N D.
      %worlds () (u _ _). %total {} (u _ _).`,
    ],
    ['a family with some clauses', `${NUMBERS} t : {N} le N N -> type. %mode t +N -D.\n- : t z le/z.\n`],
    ['a family with a %worlds', `${NUMBERS} t : {N} le N N -> type. %mode t +N -D.\n%worlds () (t _ _). % closed\n`],
  ])('writes the whole proof of %s', async (_, program) => {
    const { written, codes } = proved(program, 't', few);
    expect(codes).toEqual([]);
    expect(written).not.toContain('%prove');
    await expectCertified(written);
  });

  test('blames the statement if there is no proof', () => {
    const program = `${NUMBERS}\n%theorem t : forall {N:nat} exists {D:le N z} true.\nlater : type.`;
    const { diagnostics, proved: isProved } = proved(program, 't', few);
    expect(isProved).toBe(false);
    expect(diagnostics).toMatchObject([{ code: 'prover/no-proof', span: { start: program.indexOf('%theorem') } }]);
  });

  test('needs a mode', () => expect(proved(NUMBERS, 'le', few).codes).toEqual(['usage/invalid']));
});

describe.each([
  ['addition commutes', 't/lemma', `${NUMBERS} ${COMMUTES}`],
  [
    'reversal onto an accumulator is an involution',
    't/lemma',
    `${ONTO} %theorem t : forall* {L} {R} forall {D:onto L nil R} exists {E:onto R nil L} true.`,
  ],
  [
    'naive reversal is an involution',
    't/lemma',
    `${SNOC} %theorem t : forall* {L} {R} forall {D:rev L R} exists {E:rev R L} true.`,
  ],
  [
    'reversal keeps the length',
    't/lemma',
    `${SNOC} %theorem t : forall* {L} {R} {N} forall {D:rev L R} {F:len L N} exists {E:len R N} true.`,
  ],
  [
    'evaluation is deterministic',
    't/unique',
    `${SUMS} %theorem t : forall* {A} {M} {N} forall {D:ev A M} {F:ev A N} exists {E:eq M N} true.`,
  ],
  [
    'steps are deterministic',
    't/impossible',
    `${STEPS} %theorem t : forall* {A} {M} {N} forall {D:step A M} {F:step A N} exists {E:eq M N} true.`,
  ],
  [
    'a double is even',
    't/inversion',
    `${PARITY} %theorem t : forall* {P} forall {N:nat} {D:add N N P} exists {E:even P} true.`,
  ],
  [
    'typing is unique',
    't/general',
    `${LAMBDA} %theorem t : forall* {M} {A} {B} forall {D:of M A} {F:of M B} exists {E:same A B} true.`,
  ],
])('with no lemma given, %s', (name, lemma, stated) => {
  const request = name === 'addition commutes' ? '%prove 3 D (t D _).' : '%prove t.';

  test(`by ${lemma}, which is written out and certified`, async () => {
    const { written, text, codes } = proved(`${stated}\n${request}`, 't', { proverSteps: 100_000 });
    expect(codes).toEqual([]);
    expect(text).toContain(`%mode ${lemma}`);
    await expectCertified(written.replace(request, ''));
  });
});

test('a lemma has lemmas of its own, and the kernel certifies them all', async () => {
  await expectCertified(
    `${TIMES} %theorem t : forall* {M} {N} {P} forall {D:mul M N P} exists {E:mul N M P} true. %prove t.`,
  );
});

describe('a lemma that was found', () => {
  const FOUND = `${NUMBERS} %theorem t : forall* {N} exists {D:add N z N} true. %prove t.`;

  test('is sealed', () => {
    expect(namesOf(FOUND)).toEqual(['t', 't/general']);
    expect(codesOf(`${FOUND} about : t/general z D -> type.`)).toEqual(['prover/hidden-clauses']);
    expect(codesOf(`${FOUND} step = t/general/z.`)).toEqual(['prover/hidden-clauses']);
    expect(codesOf(`${FOUND} %query 1 * t/general z D.`)).toEqual(['prover/hidden-clauses']);
  });

  test('takes no name of the source', () => {
    expect(namesOf(`t/general : type. ${FOUND}`)).toEqual(['t', 't/general1']);
  });

  test('is not called by later proofs', () => {
    const { text, codes } = proved(
      `${FOUND.replace('%prove', '%establish')} %theorem u : forall {N:nat} exists {D:add N z N} true.`,
      'u',
      few,
    );
    expect(codes).toEqual([]);
    expect(text).not.toContain('t/general');
  });

  test('has an equality that can be neither extended nor spoken of', () => {
    const program = `${SUMS.replace(/eq : .*N N\./, '')} twin : nat -> nat -> type. twin/i : le N N -> twin N N.
      %theorem t : forall* {A} {M} {N} forall {D:ev A M} {F:ev A N} exists {E:twin M N} true. %prove 3 D (t D _ _).`;
    const more = 'bad : t/same-nat z (s z). about : t/same-nat z z -> type.';
    expect(codesOf(`${program} ${more}`, { proverSteps: 100_000 })).toEqual([
      'freeze/extended',
      'prover/hidden-clauses',
    ]);
  });

  test('must stay true', () => {
    expect(codesOf(`${FOUND} omega : nat.`)).toEqual(['freeze/extended']);
  });
});

describe('nothing false is proved', () => {
  const FAR = `${NUMBERS} big : nat -> type. big/i : big ${'(s '.repeat(60)}N${')'.repeat(60)}.`;
  test.each([
    ['an empty type', `${NUMBERS} %theorem t : forall {N:nat} exists {F:void} true. %prove t.`],
    [
      'two claims that rest on each other',
      `${NUMBERS} %theorem t : exists {F:void} true. %theorem u : exists {F:void} true. %prove t u.`,
    ],
    [
      'what the refuter cannot break',
      `${FAR} %theorem t : forall* {M} {N} forall {D:add M M N} {E:big N} exists {F:void} true. %prove t.`,
    ],
    [
      'what holds only in a narrower world',
      `${LAMBDA} %theorem t : forallG (pi {x:tm}) forall {M:tm} exists {A:tp} {D:of M A} true. %prove t.`,
    ],
    [
      'what holds only in a wider one',
      `${LAMBDA} var : tm -> type. %theorem t : forall {M:tm} exists {X:tm} {D:var X} true. %prove t.`,
    ],
  ])('%s', (_, program) => expect(codesOf(program, { proverSteps: 60_000 })).toEqual(['prover/no-proof']));

  test('a definition is not filled in', () => {
    const program = `${NUMBERS} half : nat -> nat -> type. %mode half +N -M. half/z : half z z. %prove half.`;
    expect(codesOf(program)).toEqual(['prover/hidden-clauses']);
  });

  test('a lemma that rests on an assumption makes the theorem assumed', () => {
    const program = `${NUMBERS} p : nat -> type. p/again : p N -> p N.
      q : nat -> type. q/z : q z. q/s : p N -> q N -> q (s N).
      %theorem a : forall {N:nat} exists {D:p N} true. %assert (a _ _).
      %theorem t : forall* {N} exists {D:q N} true. %prove t.`;
    const statuses = loaded(program, { unsafe: true }).theorems.map(({ name, status }) => `${name} ${status}`);
    expect(statuses).toEqual(['a assumed', 't assumed', 't/general assumed']);
  });
});

test("Kolmogorov's translation is proved from its statements", () => {
  const files = ['logic', 'translation', 'lemmas', 'embedding'];
  const text = files.map((name) => readFileSync(inProject(`case-studies/double-negation/${name}.elf`), 'utf8'));
  const { diagnostics, theorems } = loaded(text.join('\n'), { proverSteps: undefined });
  expect(diagnostics).toEqual([]);
  expect(theorems.find(({ name }) => name === 'embedding').status).toBe('total');
});
