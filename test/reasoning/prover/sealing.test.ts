import { describe, expect, test } from 'vitest';
import { certified } from '../../totality/m2/certified.js';
import { LAMBDA, loaded, NUMBERS, proved } from './programs.js';

const HIDDEN = 'prover/hidden-clauses';
const errorsOf = (text, options) => loaded(text, options).diagnostics.filter(({ severity }) => severity === 'error');
const codesOf = (text, options) => errorsOf(text, options).map(({ code }) => code);

async function expectCertified(text) {
  const { analysisErrors, kernelErrors, statuses } = await certified(text);
  expect([...analysisErrors, ...kernelErrors]).toEqual([]);
  expect(new Set(Object.values(statuses))).toEqual(new Set(['certified']));
}

describe('%prove does not complete a definition', () => {
  const EVEN = `even : nat -> type. %mode even +N. even/z : even z. even/ss : even (s (s N)) <- even N.`;
  const HALF = `half : nat -> nat -> type. %mode half +N -M. - : half z z. - : half (s (s N)) (s M) <- half N M.`;
  const SMALL = `ok : type. yes : ok. small : nat -> ok -> type. %mode small +N -Y. - : small z yes.`;

  // The last column makes it total in the source.
  describe.each([
    ['a relation', EVEN, '%worlds () (even _). %prove 2 N (even N).', 'even/1 : even (s z).'],
    ['with %establish', EVEN, '%worlds () (even _). %establish 2 N (even N).', 'even/1 : even (s z).'],
    ['a function', HALF, '%worlds () (half _ _). %prove 2 N (half N _).', '- : half (s z) z.'],
    ['one with a constant output', SMALL, '%worlds () (small _ _). %prove 2 {} (small _ _).', '- : small (s N) yes.'],
    ['an empty type', 'no : type. %mode no.', '%worlds () (no). %prove 1 {} (no).', 'no/i : no.'],
    [
      'a relation that lacks only the case of a parameter',
      `${EVEN} even/1 : even (s z). %block b : block {n:nat}. %block c : block {n:nat} {_:even n} {_:even (s n)}.`,
      '%worlds (w) (even _). %prove 2 N (even N).',
      '%block w = (c).',
      '%block w = (b).',
    ],
    [
      'beside a theorem',
      `${EVEN} %theorem t : forall {N:nat} exists {D:le N N} true.`,
      '%worlds () (even _). %prove 2 (M N) (t M _) (even N).',
      'even/1 : even (s z).',
    ],
  ])('%s', (_, definition, prove, completion, gap = '') => {
    test('is refused, and keeps its clauses', () => {
      const before = loaded(NUMBERS + definition).signature.constants.length;
      const { diagnostics, theorems, signature } = loaded(`${NUMBERS} ${definition} ${gap} ${prove}`);
      expect(diagnostics.map(({ code }) => code)).toEqual([HIDDEN]);
      expect(theorems.every(({ status }) => status === 'failed')).toBe(true);
      expect(signature.constants).toHaveLength(before);
    });

    test('is accepted if it is total already', () =>
      expectCertified(`${NUMBERS} ${definition} ${completion} ${prove}`));
  });

  test('a lemma whose only claim is its %reduces is no definition', () =>
    expectCertified(`${NUMBERS} t : {M} {N} {P} add (s M) N P -> type. %mode t +M +N +P +D. - : t _ _ _ (add/s add/z).
      %worlds () (t _ _ _ _). %reduces N < P (t _ N P _). %prove 3 D (t _ _ _ D).`));

  test('a %reduces does not make a relation a theorem', () =>
    expect(codesOf(`${NUMBERS} ${EVEN} %worlds () (even _). %reduces N <= N (even N). %prove 2 N (even N).`)).toEqual([
      HIDDEN,
    ]));

  test('not under %trustme either', () => {
    const program = `${NUMBERS} ${EVEN} %worlds () (even _). %trustme %prove 2 N (even N).
      %theorem odd-is-even : exists {D:even (s z)} true. %prove 2 {} (odd-is-even _).`;
    expect(codesOf(program, { unsafe: true })).toEqual([HIDDEN, 'prover/no-proof']);
  });

  test('%assert adds no derivation', () => {
    const program = `${NUMBERS} ${EVEN} %worlds () (even _). %assert (even _).
      %theorem odd-is-even : exists {D:even (s z)} true. %prove 2 {} (odd-is-even _).`;
    expect(codesOf(program, { unsafe: true })).toEqual(['prover/no-proof']);
  });

  test.each([
    ['%prove', 'even', `${EVEN} %worlds () (even _). %prove 2 N (even N).`],
    ['%total', 'even', `${EVEN} %worlds () (even _). %total N (even N).`],
    ['%prove', 'half', `${HALF} %worlds () (half _ _). %prove 2 N (half N _).`],
  ])('totalf prove shows the clauses for the %s of %s, with a warning', async (_, name, program) => {
    const { written, codes } = proved(NUMBERS + program, name);
    expect(codes).toEqual(['prover/arbitrary-output']);
    await expectCertified(written);
  });
});

const STATEMENTS = {
  '%theorem': '%theorem t : forall {N:nat} exists {D:le N N} true.',
  'a family': 't : {N} le N N -> type. %mode t +N -D.',
};
const PROOF = 'by-z : t z le/z. by-s : t (s N) (le/s D) <- t N D.';
const PROVE = '%worlds () (t _ _). %prove 3 N (t N _).';
const CALLER = 'holds : nat -> type. holds/i : holds N <- t N D.';

/** Each is about the derivations of `t`, and can stand before its proof or after it. */
const DECLARATIONS = [
  ['an output', '%theorem u : exists {P:t z le/z} true.'],
  ['an input', '%theorem u : forall* {N} {D} forall {P:t N D} exists {E:le z N} true.'],
  ['an implicit argument', '%theorem u : forall* {P:t z le/z} exists {E:le z z} true.'],
  ['a function into it', '%theorem u : exists {P:nat -> t z le/z} true.'],
  ['a function from it', 'token : type. %theorem u : forall {F:t z le/z -> token} exists {E:le z z} true.'],
  ['an index of a kind', 'about : t N D -> type.'],
  ['an abbreviation', '%abbrev base = t z le/z. about : base -> type.'],
  ['a premise of a relation in a statement', `${CALLER} %theorem u : exists {H:holds z} true.`],
  [
    'a premise of a premise, added after the statement',
    `outer : type. %theorem u : exists {H:outer} true. holds : nat -> type. outer/i : outer <- holds z.
     holds/i : holds N <- t N D.`,
  ],
  ['a hypothetical premise', 'odd : type. odd/i : (t z le/z -> odd) -> odd. about : odd -> type.'],
  [
    'a %clause',
    `box : nat -> type. box/i : t N D -> box N. %clause via : t z D -> box z = [p] box/i p. about : box z -> type.`,
  ],
  ['a %subord', 'box : type. %subord (t box). about : box -> type.'],
  ['a variable of a block', '%block b : some {P:t z le/z} block {n:nat}.'],
  ['a premise of an entry', 'token : type. %block b : block {f:t z le/z -> token}. about : token -> type.'],
  ['a variable of a forallG', '%theorem u : forallG (some {P:t z le/z} pi {n:nat}) exists {E:le z z} true.'],
];

/** These need the `%worlds` or the proof of `t`. */
const LATER = [
  ['the %total of a relation that calls it', `${CALLER} %mode holds +N. %worlds () (holds _). %total {} (holds _).`],
  [
    'the %total of a function that calls it',
    'f : nat -> nat -> type. %mode f +N -M. - : f N N <- t N D. %worlds () (f _ _). %total {} (f _ _).',
  ],
  ['%unique', '%unique t +N -1D.'],
  [
    'the %unique of a caller',
    '%unique t +N -1D. u : {N} le N N -> type. %mode u +N -D. - : u N D <- t N D. %worlds () (u _ _). %unique u +N -1D.',
  ],
  ['%covers', '%covers t +N -D.'],
  ['%query', '%query 1 * t (s z) D.'],
  ['%querytabled', '%querytabled 1 * t (s z) D.'],
  ['a %query of a caller', `${CALLER} %query 1 * holds z.`],
  ['a %query with it in a hypothesis', 'goal : type. %query 1 * (t z le/z -> goal) -> goal.'],
  ['%define', '%define witness = D %solve _ : t (s z) D.'],
  [
    'a premise of an entry of a forallG',
    `token : type. %theorem u : forallG (pi {f:t z le/z -> token}) forall {K:token} exists {E:le z z} true.
     %prove 1 {} (u _ _).`,
  ],
];

describe.each(Object.entries(STATEMENTS))('a theorem that %s states', (_, statement) => {
  const start = `${NUMBERS} ${statement}`;

  describe.each(DECLARATIONS)('%s', (_, use) => {
    test('is refused after the %prove', () => expect(codesOf(`${start} ${PROVE} ${use}`)).toEqual([HIDDEN]));
    test('makes a later %prove fail', () => expect(codesOf(`${start} ${use} ${PROVE}`)).toEqual([HIDDEN]));
    test('is accepted if the source has the proof', () =>
      expect(codesOf(`${start} ${PROOF} ${PROVE} ${use}`)).toEqual([]));
  });

  describe.each(LATER)('%s', (_, use) => {
    test('is refused', () => expect(new Set(codesOf(`${start} ${PROVE} ${use}`))).toEqual(new Set([HIDDEN])));
    test('is accepted if the source has the proof', () =>
      expect(codesOf(`${start} ${PROOF} ${PROVE} ${use}`)).toEqual([]));
  });

  const LEMMA = `u : {N} le (s N) (s N) -> type. %mode u +N -D. - : u N (le/s D) <- t N D.
    %worlds () (u _ _). %total {} (u _ _).`;

  test.each([
    ['a lemma that calls it', LEMMA],
    ['the %covers of such a lemma', `${LEMMA} %covers u +N -D.`],
    [
      'a %theorem without outputs that calls it',
      '%theorem u : forall {N:nat} true. - : u N <- t N D. %worlds () (u _). %total {} (u _).',
    ],
    ['a block with an entry for it', '%block b : block {n:nat} {d:le n n} {_:t n d}.'],
    ['its %reduces', '%reduces N <= N (t N _).'],
    ['a %query of what it is about', '%query 1 * le (s z) (s z).'],
  ])('allows %s', (_, use) => expectCertified(`${start} ${PROVE} ${use}`));

  test('seals a lemma that calls it', () =>
    expect(codesOf(`${start} ${PROVE} ${LEMMA} about : u N D -> type.`)).toEqual([HIDDEN]));

  test.each([
    ['before', `about : t N D -> type. ${PROVE}`],
    ['after', `${PROVE} about : t N D -> type.`],
  ])('totalf prove lifts the seal, with the use %s the %%prove', async (_, rest) => {
    const { written, codes } = proved(`${start} ${rest}`, 't');
    expect(codes).toEqual([]);
    await expectCertified(written);
  });
});

describe('with a proved theorem', () => {
  const PROVED = `${NUMBERS} ${STATEMENTS['%theorem']} %prove 3 N (t N _).`;

  test('the error is at the use, and points at the %prove', () => {
    const text = `${PROVED} about : t N D -> type.`;
    const [{ message, span, related }] = errorsOf(text);
    const textOf = ({ start, end }) => text.slice(start, end);
    expect(message).toMatch(/^about ranges over derivations of t,/);
    expect([span, ...related.map((place) => place.span)].map(textOf)).toEqual([
      'about : t N D -> type.',
      '%prove 3 N (t N _).',
    ]);
  });

  test.each(['d : t z le/z = t/z.', '_ : t z le/z = t/z.', '%abbrev d = t/z.'])('its clause has no name in %s', (use) =>
    expect(codesOf(`${PROVED} ${use}`)).toEqual([HIDDEN]),
  );

  test('the source may declare that name itself', () => expect(codesOf(`${PROVED} t/z : type. c : t/z.`)).toEqual([]));

  test('a %thaw does not lift the seal', () =>
    expect(codesOf(`${PROVED} %thaw t. about : t N D -> type.`, { unsafe: true })).toEqual([HIDDEN]));

  test('a total relation cannot get a clause that calls it after a %thaw', () => {
    const program = `${PROVED} all : nat -> type. %mode all +N. - : all N. %worlds () (all _). %total {} (all _).
      %thaw all.`;
    expect(codesOf(`${program} - : all z.`, { unsafe: true })).toEqual([]);
    expect(codesOf(`${program} - : all N <- t N D.`, { unsafe: true })).toEqual([HIDDEN]);
  });

  test('a relation that a theorem is about cannot get such a clause while it is provisionally frozen', () => {
    const program = `${PROVED} fine : nat -> type. fine/i : fine N.
      %theorem u : exists {D:fine z} true. %prove 1 {} (u _).`;
    expect(codesOf(`${program} fine/j : fine N <- le N N.`)).toEqual([]);
    expect(codesOf(`${program} fine/j : fine N <- t N D.`)).toEqual([HIDDEN]);
  });
});

test('a mutual proof cannot use the clauses of one theorem as outputs of another', () => {
  const program = `${NUMBERS} ${STATEMENTS['%theorem']} %theorem u : forall {N:nat} exists {P:t z le/z} true.
    by-z : t z le/z. %prove 3 (M N) (t M _) (u N _).`;
  expect(codesOf(program)).toEqual([HIDDEN]);
});

test('a clause does not take a name that the source uses', () =>
  expectCertified(`${NUMBERS} ${STATEMENTS['%theorem']} - : t z le/z. - : nat -> nat -> nat -> type.
    %prove 3 N (t N _). minus/z : - N z N.`));

test('a theorem whose cases are all impossible is not sealed', () =>
  expectCertified(`${NUMBERS} %theorem t : forall {D:le (s z) z} exists {F:void} true. %prove 1 {} (t _ _).
    about : t D F -> type.`));

test('the auxiliary lemmas are sealed', () => {
  const program = `${NUMBERS} order : nat -> nat -> type. below : le M N -> order M N. above : le N M -> order M N.
    %theorem t : forall {M:nat} {N:nat} exists {D:order M N} true. %prove 3 M (t M _ _).`;
  const auxiliary = loaded(program).signature.lookUp('t/cases');
  const holes = ' _'.repeat(auxiliary.binders.length - auxiliary.implicit);
  expect(codesOf(`${program} about : t/cases${holes} -> type.`)).toEqual([HIDDEN]);
});

describe('worlds', () => {
  const COPY = `${LAMBDA} copy : tm -> tm -> type.
    copy/lam : ({x} copy x x -> copy (M x) (N x)) -> copy (lam A M) (lam A N).
    copy/app : copy M M' -> copy N N' -> copy (app M N) (app M' N').
    %theorem t : forallG (pi {x:tm} {c:copy x x}) forall {M:tm} exists {D:copy M M} true. %prove 3 M (t M _).`;

  test('a block that the prover wrote has no name', () => {
    expect(loaded(COPY).signature.blocks.map(({ name }) => name)).toEqual(['t/block']);
    expect(codesOf(`${COPY} u : tm -> type. %worlds (t/block) (u _).`)).toEqual([HIDDEN]);
  });

  test('a hypothesis that the prover added stays out of the statement', async () => {
    // The proof of t calls the lemma, and so gets the lemma's hypothesis of key.
    const program = `${NUMBERS} item : type. key : item -> type.
      good : item -> nat -> type. good/z : good X z. good/s : good X (s N) <- good X N.
      %theorem lemma : forallG (pi {x:item} {k:key x}) forall {X:item} {N:nat} exists {G:good X N} true.
      %prove 3 N (lemma _ N _).
      pair : item -> nat -> type. pair/i : pair X N <- good X N.
      %theorem t : forallG (pi {x:item}) forall {X:item} {N:nat} exists {P:pair X N} true. %prove 3 {} (t _ _ _).`;
    await expectCertified(`${program} pair/j : pair X z.`);
    const [{ notes }] = errorsOf(`${program} pair/j : pair X z <- key X.`);
    expect(notes[0]).toMatch(/added a hypothesis of key to the world of t/);
  });

  test('%assert assumes each theorem in its own contexts', () => {
    const { theorems } = loaded(
      `${NUMBERS} ${STATEMENTS['%theorem']} %theorem u : forallG (pi {n:nat}) forall {N:nat} exists {D:le z N} true.
       %assert (t _ _) (u _ _).`,
      { unsafe: true },
    );
    expect(theorems.map(({ theorem }) => theorem.world.length)).toEqual([0, 1]);
  });
});
