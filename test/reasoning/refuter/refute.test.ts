import { describe, expect, test } from 'vitest';
import { counterexampleTo, findingsOn, NUMBERS, TERMS } from './support.js';

const subtyping = (domains) => `tp : type. top : tp. int : tp. real : tp. arr : tp -> tp -> tp.
sub : tp -> tp -> type.
sub/refl : sub T T. sub/trans : sub S U <- sub S T <- sub T U. sub/top : sub T top. sub/int : sub int real.
sub/arr : sub (arr A B) (arr C D) <- ${domains} <- sub B D.
exp : type. one : exp. pi : exp. lam : tp -> (exp -> exp) -> exp. app : exp -> exp -> exp.
of : exp -> tp -> type.
of/sub : of E T <- of E S <- sub S T. of/one : of one int. of/pi : of pi real.
of/lam : of (lam T E) (arr T U) <- {x} of x T -> of (E x) U.
of/app : of (app F E) U <- of F (arr T U) <- of E T.
step : exp -> exp -> type. beta : step (app (lam T F) E) (F E).
%theorem t : forall* {E} {T} {E'} forall {D : of E T} {S : step E E'} exists {D' : of E' T} true.`;

const SEQUENTS = `o : type. p : o. q : o. imp : o -> o -> o. hyp : o -> type. conc : o -> type.
init : hyp A -> conc A. right : (hyp A -> conc B) -> conc (imp A B).
left : conc A -> (hyp B -> conc C) -> hyp (imp A B) -> conc C.
`;

const COPY = `${TERMS} copy : tm -> tm -> type.
copy/app : copy (app M N) (app M' N') <- copy M M' <- copy N N'.
copy/lam : copy (lam F) (lam G) <- {x} copy x x -> copy (F x) (G x).
`;

const INSTANCES = `tp : type. o : tp. arr : tp -> tp -> tp. all : (tp -> tp) -> tp.
tm : type. id : tm. at : tm -> tp -> tm. of : tm -> tp -> type.
of/id : of id (all [a] arr a a). of/at : of (at E S) (T S) <- of E (all T).
`;

describe('a false theorem is refuted, and its true twin is not', () => {
  test.each([
    [
      'by a number that is too small',
      (bound) => `${NUMBERS} %theorem t : forall* {M} {N} {P} forall {D : plus M N P} exists {E : le ${bound} P} true.`,
      ['(s M)', 'M'],
      'M = z, N = z, P = z',
    ],
    [
      'where an output has to be found',
      (sum) => `${NUMBERS} %theorem t : forall {N : nat} exists {M} {D : plus ${sum} N} true.`,
      ['M M', 'M z'],
      'N = s z',
    ],
    [
      'through a left-recursive relation with a cycle',
      (edge) => `n : type. a : n. b : n. c : n. edge : n -> n -> type. - : edge a b. - : edge b a. - : edge b c. ${edge}
        path : n -> n -> type. - : path X Z <- path X Y <- path Y Z. - : path X Y <- edge X Y.
        %theorem t : forall* {X} {Y} forall {P : path X Y} exists {Q : path Y X} true.`,
      ['', '- : edge c a.'],
      'X = b, Y = c',
    ],
    ['through subsumption and transitivity', subtyping, ['sub A C', 'sub C A'], /E = app \(lam int \(\[x\] x\)\) /],
    [
      'where a rule adds the same hypothesis for ever',
      (last) => `${SEQUENTS} %theorem t : exists {D : conc (imp (imp (imp p q) p) ${last})} true.`,
      ['p', '(imp (imp p q) q)'],
      '',
    ],
    [
      'at a parameter',
      (entry) => `${COPY} %theorem t : forallG (pi {x : tm} ${entry}) forall {M : tm} exists {N} {D : copy M N} true.`,
      ['', '{c : copy x x}'],
      'x : tm, M = x',
    ],
    [
      'in a context whose block mentions an earlier one',
      (
        value,
      ) => `${COPY} %block a : block {x : tm} {c : copy x x}. %block b : some {M : tm} block {y : tm} {d : copy y ${value}}.
        t : copy M N -> same M N -> type. %mode t +D -E. %worlds (a | b) (t _ _).`,
      ['M', 'y'],
      /^x : tm, c : copy x x, y : tm, d : copy y x, M = y, N = x$/,
    ],
    [
      'where inverting a rule would leave the pattern fragment',
      (type) => `${INSTANCES} %theorem t : forall {S : tp} exists {D : of (at id S) (arr S ${type})} true.`,
      ['o', 'S'],
      /^S = /,
    ],
    [
      'about an empty type',
      (index) =>
        `${NUMBERS} void : type. %theorem t : forall* {N} forall {D : le (s N) ${index}} exists {V : void} true.`,
      ['(s z)', 'z'],
      'N = z',
    ],
    [
      'with definitions',
      (sum) => `${NUMBERS} one = s z. two = s one. %theorem t : forall {N : nat} exists {D : plus two N ${sum}} true.`,
      ['two', '(s (s N))'],
      'N = s z',
    ],
    [
      'with literals of a constraint domain',
      (other) => `%use equality/strings. eq : string -> string -> type. eq/i : eq S S.
        %theorem t : forall {S : string} {T : string} exists {D : eq S ${other}} true.`,
      ['T', 'S'],
      /^S = ".*", T = ".*"$/,
    ],
    [
      'of a function that lacks a case',
      (clause) => `${NUMBERS} t : nat -> nat -> type. %mode t +N -H.
        - : t z z. ${clause} - : t (s (s N)) (s H) <- t N H. %worlds () (t _ _).`,
      ['', '- : t (s z) z.'],
      'N = s z',
    ],
  ])('%s', (_, program, [wrong, right], expected) => {
    const found = counterexampleTo(program(wrong), { steps: 300_000 });
    if (expected instanceof RegExp) expect(found).toMatch(expected);
    else expect(found).toBe(expected);
    expect(counterexampleTo(program(right))).toBeUndefined();
  });
});

test('evaluation that loops has no result', () => {
  const program = `${TERMS} eval : tm -> tm -> type. - : eval (lam F) (lam F).
    - : eval (app M N) V <- eval M (lam F) <- eval N W <- eval (F W) V.
    %theorem t : forall {M : tm} exists {V} {D : eval M V} true.`;
  expect(counterexampleTo(program)).toBe('M = app (lam ([x] app x x)) (lam ([x] app x x))');
});

test("a theorem's missing clauses do not make it false", () => {
  const program = `${NUMBERS} t : {N} plus N z N -> type. %mode t +N -D. - : t z plus/z. %worlds () (t _ _).`;
  expect(findingsOn(program).counterexample).toBeUndefined();
});

test('a block cannot give its own entry to a some-variable', () => {
  const program = `${TERMS} link : tm -> tm -> type. void : type. %block b : some {M : tm} block {x : tm} {l : link x M}.
    t : link M M -> void -> type. %mode t +D -V. %worlds (b) (t _ _).`;
  expect(findingsOn(program)).toMatchObject({ counterexample: undefined, tried: 0 });
});

test('a deep counterexample is found, and shrunk to the least', () => {
  const limit = `${'(s '.repeat(9)}z${')'.repeat(9)}`;
  const program = `${NUMBERS} tree : type. leaf : tree. node : tree -> tree -> tree.
    size : tree -> nat -> type. - : size leaf z. - : size (node L R) (s P) <- size L M <- size R N <- plus M N P.
    %theorem t : forall* {T} {N} forall {D : size T N} exists {E : le N ${limit}} true.`;
  expect(counterexampleTo(program, { steps: 300_000 }).match(/node/g)).toHaveLength(10);
});

describe('without a counterexample', () => {
  const COMMUTES = `${NUMBERS} %theorem t : forall* {M} {N} {P} forall {D : plus M N P} exists {E : plus N M P} true.`;

  test('the same steps and seed give the same findings, and more steps try more', () => {
    const [first, again, longer] = [5000, 5000, 20_000].map((steps) => findingsOn(COMMUTES, { steps }));
    expect(again).toEqual(first);
    expect(longer.tried).toBeGreaterThan(first.tried);
    expect(findingsOn(COMMUTES, { steps: 5000, seed: 7 })).not.toEqual(first);
  });

  test('a finite claim is tried to the end', () => {
    const program = `bit : type. o : bit. i : bit. not : bit -> bit -> type. - : not o i. - : not i o.
      %theorem t : forall* {A} {B} forall {D : not A B} exists {E : not B A} true.`;
    expect(findingsOn(program)).toMatchObject({ tried: 2, isExhaustive: true, suspect: undefined });
  });

  test('a conclusion that needs an invariant is only suspected', () => {
    const program = `${NUMBERS} even : nat -> type. - : even z. - : even (s (s N)) <- even N.
      %theorem t : exists {N} {D : even N} {E : even (s N)} true.`;
    expect(findingsOn(program)).toMatchObject({ counterexample: undefined, suspect: { inputs: [] } });
  });

  test('so is one that rests on arithmetic', () => {
    const program = `%use equality/integers. eq : integer -> integer -> type. eq/i : eq X X.
      %theorem t : forall {X : integer} exists {D : eq X (X + 1)} true.`;
    expect(findingsOn(program)).toMatchObject({ counterexample: undefined, suspect: expect.anything() });
  });

  test('terms that double at each step do not stop the search', () => {
    const program = `${NUMBERS} ${TERMS} big : nat -> tm -> tm -> type. - : big z M M. - : big (s N) M P <- big N (app M M) P.
      %theorem t : forall* {N} {M} {P} forall {D : big N M P} exists {Q} {E : big N P Q} true.`;
    expect(findingsOn(program, { steps: 100_000 }).counterexample).toBeUndefined();
  });
});

test('the explanation follows each rule to where it gets stuck', () => {
  const program = `${NUMBERS} %theorem t : exists {M} {D : plus M M (s (s (s z)))} true.`;
  expect(findingsOn(program).counterexample.obstacles).toMatchInlineSnapshot(`
    [
      "plus M M (s (s (s z))) has no derivation:",
      "  plus/s needs plus M (s M) (s (s z)), which has no derivation:",
      "    plus/s needs plus M (s (s M)) (s z), which has no derivation:",
      "      plus/s needs plus M (s (s (s M))) z, which is concluded by no rule",
    ]
  `);
});
