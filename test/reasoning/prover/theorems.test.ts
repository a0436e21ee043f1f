import { describe, expect, test } from 'vitest';
import { certified } from '../../totality/m2/certified.js';
import { FEW_STEPS, LAMBDA, loaded, LOGIC, NUMBERS, proved } from './programs.js';

const LE_REFL = `%theorem le-refl : forall {N:nat} exists {D:le N N} true.`;
const ADD_ZERO = `%theorem add-zero : forall {N:nat} exists {D:add N z N} true.`;

/** In each, the theorem `t` is the last that is proved. */
const THEOREMS = [
  ['by filling alone', `${NUMBERS} %theorem t : exists {N:nat} {D:add (s z) N (s (s z))} true. %prove 3 {} (t _ _).`],
  ['by induction on a number', `${NUMBERS} ${LE_REFL.replace('le-refl', 't')} %prove 3 N (t N _).`],
  [
    'by induction on a derivation, inverting another',
    `${NUMBERS} %theorem t : forall* {A} {B} {C} forall {D:le A B} {E:le B C} exists {F:le A C} true.
     %prove 3 D (t D _ _).`,
  ],
  [
    'a contradiction',
    `${NUMBERS} %theorem t : forall* {N} forall {D:le (s N) N} exists {F:void} true. %prove 3 D (t D _).`,
  ],
  [
    'with the lemmas before it',
    `${NUMBERS} ${ADD_ZERO} %prove 3 N (add-zero N _).
     %theorem add-succ : forall* {M} {N} {P} forall {D:add M N P} exists {E:add M (s N) (s P)} true.
     %prove 3 D (add-succ D _).
     %theorem t : forall* {M} {N} {P} forall {D:add M N P} exists {E:add N M P} true. %prove 3 D (t D _).`,
  ],
  [
    'by mutual induction',
    `${NUMBERS} even : nat -> type. odd : nat -> type.
     even/z : even z. even/s : odd N -> even (s N). odd/s : even N -> odd (s N).
     %theorem t : forall* {N} forall {D:even N} exists {E:even (s (s N))} true.
     %theorem u : forall* {N} forall {D:odd N} exists {E:even (s N)} true.
     %prove 3 (D E) (t D _) (u E _).`,
  ],
  [
    'by a lexicographic order',
    `${NUMBERS} ack : nat -> nat -> nat -> type. ack/z : ack z N (s N). ack/sz : ack M (s z) R -> ack (s M) z R.
     ack/ss : ack (s M) N Q -> ack M Q R -> ack (s M) (s N) R.
     %theorem t : forall {M:nat} {N:nat} exists {R:nat} {D:ack M N R} true. %prove 3 {M N} (t M N _ _).`,
  ],
  [
    'by cases on the result of the induction hypothesis',
    `${NUMBERS} order : nat -> nat -> type. below : le M N -> order M N. above : le N M -> order M N.
     %theorem t : forall {M:nat} {N:nat} exists {D:order M N} true. %prove 3 M (t M _ _).`,
  ],
  [
    'with substitution into a derivation',
    `${LAMBDA} %theorem t : forall* {M} {N} {A} forall {S:step M N} {D:of M A} exists {E:of N A} true.
     %prove 3 S (t S _ _).`,
  ],
  [
    'in a regular world',
    `${LAMBDA} %theorem t : forallG (some {A:tp} pi {x:tm} {d:of x A}) forall* {A} {B}
       forall {M:tm} {D:of M A} {E:of M B} exists {Q:same A B} true.
     %prove 3 M (t M _ _ _).`,
  ],
  [
    'with a parameter case that needs an entry in the block',
    `${LAMBDA} copy : tm -> tm -> type. copy/lam : ({x} copy x x -> copy (M x) (N x)) -> copy (lam A M) (lam A N).
     copy/app : copy M M' -> copy N N' -> copy (app M N) (app M' N').
     %theorem t : forallG (pi {x:tm} {c:copy x x}) forall {M:tm} exists {D:copy M M} true. %prove 3 M (t M _).`,
  ],
  [
    'with another parameter of the block that a premise is from',
    `${LOGIC} %theorem t : forallG (some {A:o} pi {h:left A} {u:nd A}) forall* {A} forall {D:right A} exists {E:nd A} true.
     %prove 4 D (t D _).`,
  ],
  [
    'with a variable of the block that no parameter mentions',
    `${LOGIC} %theorem t : forallG (some {A:o} {U:nd A} pi {h:left A}) forall* {A} forall {H:left A} exists {E:nd A} true.
     %prove 2 {} (t _ _).`,
  ],
  [
    "under blocks that hold another theorem's cases",
    `${LOGIC} embed : left A -> nd A -> type. %mode embed +H -U.
     %block hyp : some {A:o} block {h:left A} {u:nd A} {_:embed h u}. %worlds (hyp) (embed _ _). %total {} (embed _ _).
     t : right A -> nd A -> type. %mode t +D -E. %worlds (hyp) (t _ _). %prove 4 D (t D _).`,
  ],
  [
    'a contradiction that holds only of parameters',
    `${LAMBDA} void : type. variable : tm -> type.
     %theorem t : forallG (some {A:tp} pi {x:tm} {d:of x A} {v:variable x}) forall* {X} {A}
       forall {V:variable X} {D:of (app X X) A} exists {F:void} true.
     %prove 3 {} (t _ _ _).`,
  ],
  [
    'in a sequent calculus, whose left rules match every goal',
    `${LOGIC} %theorem t : exists {D:{A} {B} {C} right (imp (imp A (imp B C)) (imp (imp A B) (imp A C)))} true.
     %prove 10 {} (t _).`,
  ],
  [
    'from %mode and %worlds, with no %theorem',
    `${NUMBERS} t : {N} le N (s N) -> type. %mode t +N -D. %worlds () (t _ _). %prove 3 N (t N _).`,
  ],
  [
    'around the clauses that are there',
    `${NUMBERS} t : {N} le N (s N) -> type. %mode t +N -D. - : t z le/z. %worlds () (t _ _). %prove 3 N (t N _).`,
  ],
];

describe.each(THEOREMS)('%s', (_, program) => {
  test('is proved and certified', async () => {
    const { analysisErrors, kernelErrors, statuses } = await certified(program);
    expect([...analysisErrors, ...kernelErrors]).toEqual([]);
    expect(statuses.t).toBe('certified');
  });

  test('is written out as a proof that stands without the %prove', async () => {
    const { written, text, codes } = proved(program, 't');
    expect(codes).toEqual([]);
    const withoutProver = written.replace(/%prove \d+ ([^.]*\(t [^.]*\.)/, text.includes('%total') ? '' : '%total $1');
    expect(withoutProver).not.toMatch(/%prove[^.]*\(t /);
    const { analysisErrors, kernelErrors, statuses } = await certified(withoutProver);
    expect([...analysisErrors, ...kernelErrors]).toEqual([]);
    expect(statuses.t).toBe('certified');
  });
});

const codesOf = (text, options) => loaded(text, options).diagnostics.map(({ code }) => code);

describe('what is false is not proved', () => {
  test.each([
    ['a false statement', `%theorem t : forall {N:nat} exists {D:le (s N) N} true. %prove 3 N (t N _).`],
    ['an empty type', `%theorem t : forall {N:nat} exists {F:void} true. %prove 3 N (t N _).`],
    [
      'two claims that rest on each other',
      `%theorem t : forall {N:nat} exists {F:void} true. %theorem u : forall {N:nat} exists {F:void} true.
       %prove 3 (M N) (t M _) (u N _).`,
    ],
    [
      'what holds only in the empty context',
      `${LE_REFL} %prove 3 N (le-refl N _).
       %theorem t : forallG (pi {n:nat}) forall {N:nat} exists {D:le N N} true. %prove 3 N (t N _).`,
    ],
    [
      'what a function in the context makes false',
      `box : type. token : type. is : box -> box -> type. is/i : is B B. empty : box.
       %theorem t : forallG (pi {wrap:token -> box}) forall {F:token -> box} exists {B:box} {D:{x} is (F x) B} true.
       %prove 3 F (t F _ _).`,
    ],
  ])('%s', (_, program) => expect(codesOf(NUMBERS + program)).toEqual(['prover/no-proof']));
});

test('a failure shows only the open cases, with what the induction hypothesis gave', () => {
  const { diagnostics, theorems } = loaded(
    `${NUMBERS} ${ADD_ZERO} %prove 3 N (add-zero N _).
    %theorem t : forall* {M} {N} {P} forall {D:add M N P} exists {E:add N M P} true. %prove 3 D (t D _).`,
    { proverSteps: 2000 },
  );
  expect(theorems.find(({ name }) => name === 't').status).toBe('failed');
  expect(diagnostics.map(({ details }) => details.cases)).toMatchInlineSnapshot(`
    [
      [
        {
          "goal": "t (add/s D) E",
          "hypotheses": [
            "D : add M N P",
            "E1 : add N M P",
          ],
          "wanted": [
            "E : add N (s M) (s P)",
          ],
        },
      ],
    ]
  `);
});

test('a failure names the lemmas that failed before it', () => {
  const { diagnostics } = loaded(
    `${NUMBERS} ${LE_REFL} %prove 3 {} (le-refl _ _). ${ADD_ZERO} %prove 3 {} (add-zero _ _).`,
    { proverSteps: 1000 },
  );
  expect(diagnostics.map(({ notes }) => notes.at(-1))).toEqual([
    expect.stringMatching(/^Open: le-refl/),
    'After earlier errors, these were no lemmas: le-refl.',
  ]);
});

describe('lemmas', () => {
  const USE = `%theorem t : forall {N:nat} exists {D:le N (s z)} true.`;
  const TWICE = `%theorem t : forall {N:nat} exists {D:le (s N) (s N)} true. %prove 3 {} (t _ _).`;

  test('%prove gives one, and %establish does not', () => {
    const proofAfter = (keyword) =>
      proved(`${NUMBERS} ${LE_REFL} ${keyword} 3 N (le-refl N _). ${TWICE}`, 't', { proverSteps: FEW_STEPS });
    expect(proofAfter('%prove').text).toContain('<- le-refl');
    expect(proofAfter('%establish').text).not.toContain('le-refl');
  });

  test('%total and %prove use each other', async () => {
    const { statuses } = await certified(`${NUMBERS} ${LE_REFL} %establish 3 N (le-refl N _).
      by-hand : {N} le N N -> type. %mode by-hand +N -D. - : by-hand N D <- le-refl N D.
      %worlds () (by-hand _ _). %total {} (by-hand _ _). ${TWICE}`);
    expect(statuses).toEqual({ 'le-refl': 'certified', 'by-hand': 'certified', t: 'certified' });
  });

  test('%assert needs --unsafe, and all that rests on it is assumed', async () => {
    const program = `${NUMBERS} ${USE} %assert (t _ _).
      %theorem u : exists {D:le (s (s z)) (s z)} true. %prove 3 {} (u _).`;
    expect(codesOf(program)[0]).toBe('unsafe/not-allowed');
    const { statuses } = await certified(program, { unsafe: true });
    expect(statuses).toMatchObject({ t: 'assumed', u: 'assumed' });
  });
});

describe('declarations after a %prove', () => {
  const PROVED = `${NUMBERS} ${LE_REFL} %prove 3 N (le-refl N _).`;

  test.each([
    ['a rule that the proof does not depend on', 'le/up : le N (s N).'],
    ['a %worlds for a family in its statement', '%worlds () (le _ _).'],
    ['its own %worlds and %total', '%worlds () (le-refl _ _). %total N (le-refl N _).'],
    ['a wider world that it holds in', 'tag : type. %block b : block {t:tag}. %worlds (b) (le-refl _ _).'],
  ])('accepts %s', async (_, declarations) => {
    const { analysisErrors, kernelErrors, statuses } = await certified(`${PROVED} ${declarations}`);
    expect([...analysisErrors, ...kernelErrors]).toEqual([]);
    expect(statuses['le-refl']).toBe('certified');
  });

  test.each([
    ['a constructor that it has no case for', 'freeze/extended', 'infinity : nat.'],
    ['a clause that loops', 'freeze/extended', '- : le-refl N D <- le-refl N D.'],
    [
      'a clause that calls a later theorem',
      'freeze/extended',
      '%theorem t : forall {N:nat} exists {D:le N N} true. %prove 1 {} (t _ _). - : le-refl N D <- t N D.',
    ],
    ['a wider world that it is false in', 'freeze/redeclared', '%block b : block {n:nat}. %worlds (b) (le-refl _ _).'],
    ['another mode', 'freeze/redeclared', '%mode le-refl +N +D.'],
    ['a rule, once a %worlds has frozen the family', 'freeze/extended', '%worlds () (le _ _). le/up : le N (s N).'],
  ])('refuses %s', async (_, code, declarations) => {
    const { analysisErrors, kernelErrors, statuses } = await certified(`${PROVED} ${declarations}`);
    expect(analysisErrors.map((error) => error.code)).toEqual([code]);
    expect(kernelErrors).toEqual([]);
    expect(statuses['le-refl']).toBe('certified');
  });

  test('refuses a rule, once a %unique relies on it', () => {
    const program = `${NUMBERS} %theorem t : forall {N:nat} exists {D:le z N} true. - : t N le/z. %prove 1 {} (t _ _).`;
    expect(codesOf(`${program} le/up : le N (s N).`)).toEqual([]);
    expect(codesOf(`${program} %unique t +N -1D. le/up : le N (s N).`)).toEqual(['freeze/extended']);
  });
});

test('the search ends when an input of the induction hypothesis is an unknown outside the pattern fragment', () => {
  const program = `tm : type. unit : tm. wrap : tm -> tm. bind : ((tm -> tm) -> tm) -> tm.
    step : tm -> tm -> type. same : tm -> tm -> type.
    step/wrap : step A B -> step (wrap A) unit.
    step/bind : {F:(tm -> tm) -> tm} step (bind F) (F [x] unit).
    %theorem t : forall {A:tm} {B:tm} {D:step A B} {C:tm} {E:step A C} exists {S:same B C} true.
    %prove 2 C (t _ _ _ C _ _).`;
  expect(codesOf(program)).toEqual(['prover/no-proof']);
});
