import { expect, test } from 'vitest';
import { TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { scriptsOf } from '../../../src/output/rules/model.js';
import { linesOf } from './support.js';

const TYPED = `ty : type. %name ty T. o : ty. => : ty -> ty -> ty. %infix right 5 =>.
tm : type. %name tm M x. lam : ty -> (tm -> tm) -> tm. @ : tm -> tm -> tm. %infix left 9 @.
of : tm -> ty -> type. %name of D u.
of/lam : of (lam S M) (S => T) <- {x} of x S -> of (M x) T.
of/app : of (M @ N) T <- of M (S => T) <- of N S.
`;

test('syntax is a grammar, and a judgment has rules with their premises as written', () => {
  expect(linesOf(`${TYPED} flipped : of N S -> of M (S => T) -> of (M @ N) T.`)).toEqual([
    'ty ::= o | T1 => T2',
    'tm ::= x | lam T (x. M) | M1 @ M2',
    '[of M T] M : tm and T : ty',
    'of/lam: x : tm, of x S ⊢ of M[x] T / of (lam S (x. M[x])) (S => T)',
    'of/app: of M (S => T); of N S / of (M @ N) T',
    'flipped: of N S; of M (S => T) / of (M @ N) T',
  ]);
});

test.each([
  [
    'nested hypotheses',
    'r : of M o <- ({f:tm -> tm} ({y} of y o -> of (f y) o) -> of (f M) o).',
    'r: f : tm → tm, (y : tm, of y o ⊢ of f[y] o) ⊢ of f[M] o / of M o',
  ],
  ['a variable that is bound twice', 'r : {x} of x o -> of (lam o [x] x) o.', 'r: of x o / of (lam o (x1. x1)) o'],
  ['precedence', 'r : of (M @ N @ (M @ N)) ((o => o) => o => o).', 'r:  / of (M @ N @ (M @ N)) ((o => o) => o => o)'],
  [
    'prefix and postfix operators',
    '! : tm -> tm. %prefix 10 !. ? : tm -> tm. %postfix 3 ?. r : of (! ! M @ (N ?) ?) o.',
    'r:  / of (! ! M @ (N ?) ?) o',
  ],
  [
    'an operator with more arguments',
    '* : tm -> tm -> tm -> tm. %infix none 1 *. r : of ((M * M) M) o.',
    'r:  / of ((M * M) M) o',
  ],
  ['a premise that the conclusion names', 'ok : of M T -> type. r : {D:of M o} ok D.', 'r: D : of M o / ok D'],
  ['an ascription', 'ok : of M T -> type. r : ok (D : of M o).', 'r: D : of M o / ok D'],
  ['a premise that is syntax', 'r : ty -> of M o.', 'r: T : ty / of M o'],
  ['a family without indices that has a premise', 'absurd : type. r : of M o -> absurd.', 'r: of M o / absurd'],
  ['a shadowed constant', 'o : ty.', 'ty ::= o#1 | T1 => T2 | o'],
  ['a family without a name of its own', 'k : type. %name k T. c : k -> (k -> ty) -> k.', 'k ::= x | c k (x : k. T)'],
  ['a definition', 'twice = [f:tm] lam o [y] f @ (f @ y).', 'twice f : tm ≜ lam o (y. f @ (f @ y)), where f : tm'],
  ['a literal', '%use equality/integers. n : integer -> tm. r : of (n 42) o.', 'r:  / of (n 42) o'],
])('%s', (_, text, line) => {
  expect(linesOf(TYPED + text)).toContain(line);
});

test('a total function keeps its rules, and the cases of a proof are no rules', () => {
  const lines = linesOf(`${TOTAL_PLUS} %theorem zero : forall {N:nat} exists {D:plus N z N} true. %prove 3 N (zero N _).
    pred : plus (s M) N (s P) -> plus M N P -> type. %mode pred +D -E. - : pred (plus/s D) D.
    %worlds () (pred _ _). %reduces E < D (pred D E). %total {} (pred _ _).
    void : type. %theorem no : forall* {M} {N} forall {D:plus (s M) N z} exists {V:void} true.`);
  expect(lines.filter((line) => line.startsWith('['))).toEqual(['[plus M N P] M, N, P : nat']);
  expect(lines.slice(-4)).toEqual([
    'plus: For all M, N : nat, there is P : nat such that plus M N P. The context is empty.',
    'zero: For all N : nat, plus N z N. The context is empty.',
    'pred: For all M, N, P : nat, if D : plus (s M) N (s P), then E : plus M N P. Moreover, E < D in the subterm order. The context is empty.',
    'no (not proved): For all M, N : nat, if plus (s M) N z, then void. The context is empty.',
  ]);
});

test('a lemma has its clauses shown only if a claim is about them', () => {
  const text = `${TOTAL_PLUS} zero : {N} plus z N N -> type. %mode zero +N -D. - : zero N plus/z.
    %worlds () (zero _ _). %total {} (zero _ _). calls : nat -> type. - : calls N <- zero N D.`;
  const judgments = (lines) => lines.flatMap((line) => /^\[(\w+)/.exec(line)?.[1] ?? []);
  expect(judgments(linesOf(text))).toEqual(['plus', 'calls']);
  const claim = '%theorem about : forall {N:nat} exists {C:calls N} true.';
  expect(judgments(linesOf(`${text} ${claim}`))).toEqual(['plus', 'zero', 'calls']);
});

test('a theorem has its world, and says if it is assumed', () => {
  const text = `${TYPED} %theorem any : forallG (some {T} pi {x} {u:of x T}) forall {M} exists {T} {D:of M T} true.
    %assert (any _ _ _).`;
  expect(linesOf(text).at(-1)).toBe(
    'any (assumed): For all M : tm, there is T : ty such that of M T. ' +
      'The context is any sequence of blocks of this form: (x : tm, u : of x T), for some T : ty',
  );
});

test('a name keeps its signature only if it needs it', () => {
  const text = `%sig A = { t : type. a : t. }. %sig B = { t : type. b : t. }. %struct s : A.`;
  expect(linesOf(text)).toEqual(['A..t ::= a', 'B..t ::= b', 's.t ::= s.a']);
});

test('a term that is too large to show ends in dots', () => {
  const numeral = (size) => `${TOTAL_PLUS} n = ${'s ('.repeat(size)}z${')'.repeat(size)}.`;
  expect(linesOf(numeral(300)).join()).toContain('(s z)');
  expect(linesOf(numeral(400)).join()).toContain('(s ⋯)');
});

test('no two variables look the same', () => {
  const names = ['E1', "E1'", "E'1", 'E_1', 'E01', '1', "'", 'E12345', "E'''''", 'E'];
  const respelt = names.map(scriptsOf).map(({ stem, subscript, primes }) => stem + subscript + "'".repeat(primes));
  expect(respelt).toEqual(names);
  expect(scriptsOf("Ty12''")).toEqual({ stem: 'Ty', subscript: '12', primes: 2 });
});
