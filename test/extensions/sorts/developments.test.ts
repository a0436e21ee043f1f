/** Whole proofs with sorts. Each is certified, and each fails once the sort that it rests on is taken away. */
import { beforeAll, expect, test } from 'vitest';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { certified } from '../../totality/m2/certified.js';

beforeAll(() => loadExtensions());

const HEREDITARY_SUBSTITUTION = `
  tp : type. o : tp. arr : tp -> tp -> tp.
  tm : tp -> type.
  lam : (tm A -> tm B) -> tm (arr A B).
  app : tm (arr A B) -> tm A -> tm B.
  ne << tm. nf << tm. ne <: nf.
  lam :: (ne A -> nf B) -> nf (arr A B).
  app :: ne (arr A B) -> nf A -> ne B.

  part : tp -> tp -> type. part/all : part A A. part/cod : part (arr B C) A -> part C A.
  small : {B} {A} part B A -> type. %mode small +B +A +P.
  - : small A A part/all.
  - : small C A (part/cod P) <- small (arr B C) A P.
  %worlds () (small _ _ _). %total P (small _ _ P). %reduces B <= A (small B A _).

  result : tp -> tp -> type.
  stuck : tm B -> result A B.
  reduced : part B A -> tm B -> result A B.
  good << result.
  stuck :: ne B -> good A B.
  reduced :: # -> nf B -> good A B.

  term : result A B -> tm B -> type.
  term/stuck : term (stuck R) R.
  term/reduced : term (reduced P M) M.
  term* << term :: good A B -> nf B -> sort. %refine term*.
  %mode term* +Q -M.

  sub : {A} tm A -> (tm A -> tm B) -> tm B -> type.
  sub-ne : {A} tm A -> (tm A -> tm B) -> result A B -> type.
  reduce : {A} (tm A -> tm D) -> result A (arr B C) -> tm B -> result A C -> type.
  sub/lam : sub A N ([x] lam (M x)) (lam M')
    <- ({y} ({A'} {N'} sub-ne A' N' ([x] y) (stuck y)) -> sub A N ([x] M x y) (M' y)).
  sub/ne : sub A N R M <- sub-ne A N R Q <- term Q M.
  sub-ne/x : sub-ne A N ([x] x) (reduced part/all N).
  sub-ne/app : sub-ne A N ([x] app (R x) (M x)) Q' <- sub-ne A N R Q <- sub A N M M' <- reduce A R Q M' Q'.
  reduce/stuck : reduce A F (stuck R) M (stuck (app R M)).
  reduce/ne : reduce A F (reduced P R) M (stuck (app R M)).
  reduce/beta : reduce A F (reduced P (lam G)) M (reduced (part/cod P) M') <- small (arr B C) A P <- sub B M G M'.

  sub* << sub :: {A::#} nf A -> (ne A -> nf B) -> nf B -> sort.
  sub-ne* << sub-ne :: {A::#} nf A -> (ne A -> ne B) -> good A B -> sort.
  reduce* << reduce :: {A::#} # -> good A (arr B C) -> nf B -> good A C -> sort.
  sub/lam :: sub* A N ([x] lam (M x)) (lam M')
    <- ({y::ne _} ({A'::#} {N'::nf A'} sub-ne* A' N' ([x] y) (stuck y)) -> sub* A N ([x] M x y) (M' y)).
  sub/ne :: sub* A N R M <- sub-ne* A N R Q <- term* Q M.
  %refine sub-ne* sub* reduce*.
  %refine reduce* sub*.
  %block variable : some {B:tp} block {y::ne B} {u::{A::#} {N::nf A} sub-ne* A N ([x] y) (stuck y)}.
  %block neutral : some {B:tp} block {y::ne B}.
  %worlds (neutral) (term* _ _). %total {} (term* _ _).
  %mode (sub* +A +N +M -M') (sub-ne* +A +N +R -Q) (reduce* +A +F +Q +M -Q').
  %worlds (variable) (sub* _ _ _ _) (sub-ne* _ _ _ _) (reduce* _ _ _ _ _).
  %total {(A1 A2 A3) (R M F)} (sub-ne* A1 _ R _) (sub* A2 _ M _) (reduce* A3 F _ _ _).
`;

const PROGRESS = `
  tp : type. nat : tp. arr : tp -> tp -> tp.
  exp : type. zero : exp. succ : exp -> exp. pred : exp -> exp. lam : (exp -> exp) -> exp. app : exp -> exp -> exp.
  num << exp. val << exp. num <: val.
  zero :: num. succ :: num -> num. lam :: # -> val.

  of : exp -> tp -> type.
  of/zero : of zero nat.
  of/succ : of E nat -> of (succ E) nat.
  of/pred : of E nat -> of (pred E) nat.
  of/lam : ({x} of x A -> of (B x) C) -> of (lam B) (arr A C).
  of/app : of E1 (arr A B) -> of E2 A -> of (app E1 E2) B.

  step : exp -> exp -> type.
  step/succ : step E E' -> step (succ E) (succ E').
  step/pred : step E E' -> step (pred E) (pred E').
  step/zero : step (pred zero) zero.
  step/down : step (pred (succ N)) N.
  step/fun : step E E' -> step (app E F) (app E' F).
  step/arg : step E E' -> step (app V E) (app V E').
  step/beta : step (app (lam B) V) (B V).
  cbv << step.
  step/succ :: cbv E E' -> cbv (succ E) (succ E').
  step/pred :: cbv E E' -> cbv (pred E) (pred E').
  step/zero :: cbv (pred zero) zero.
  step/down :: cbv (pred (succ (N :: num))) N.
  step/fun :: cbv E E' -> cbv (app E F) (app E' F).
  step/arg :: cbv E E' -> cbv (app (V :: val) E) (app V E').
  step/beta :: cbv (app (lam B) (V :: val)) (B V).

  ok : exp -> type. done : ok V. steps : step E E' -> ok E.
  ok* << ok. done :: ok* (V :: val). steps :: cbv E E' -> ok* E.

  same : exp -> exp -> type. same/i : same E E.
  canonical : {V} of V nat -> {N} same V N -> type.
  canonical/i : canonical V D V same/i.
  canonical* << canonical :: {V::val} # -> {N::num} # -> sort. %refine canonical*.
  %mode canonical* +V +D -N -Q. %worlds () (canonical* _ _ _ _). %total {} (canonical* _ _ _ _).

  in-succ : of E nat -> ok E -> ok (succ E) -> type.
  - : in-succ D done done.
  - : in-succ D (steps S) (steps (step/succ S)).
  in-pred : of E nat -> ok E -> ok (pred E) -> type.
  - : in-pred D done (steps step/zero).
  - : in-pred D done (steps step/down).
  - : in-pred D (steps S) (steps (step/pred S)).
  in-app : of E1 (arr A B) -> ok E1 -> ok E2 -> ok (app E1 E2) -> type.
  - : in-app D (steps S) P (steps (step/fun S)).
  - : in-app D done (steps S) (steps (step/arg S)).
  - : in-app (of/lam D) done done (steps step/beta).
  progress : of E T -> ok E -> type.
  - : progress of/zero done.
  - : progress (of/lam D) done.
  - : progress (of/succ D) Q <- progress D P <- in-succ D P Q.
  - : progress (of/pred D) Q <- progress D P <- in-pred D P Q.
  - : progress (of/app D1 D2) Q <- progress D1 P1 <- progress D2 P2 <- in-app D1 P1 P2 Q.
  in-succ* << in-succ :: # -> ok* E -> ok* (succ E) -> sort. %refine in-succ*.
  in-pred* << in-pred :: # -> ok* E -> ok* (pred E) -> sort. %refine in-pred*.
  in-app* << in-app :: # -> ok* E1 -> ok* E2 -> ok* (app E1 E2) -> sort. %refine in-app*.
  progress* << progress :: # -> ok* E -> sort. %refine progress* in-succ* in-pred* in-app*.
  %mode (in-succ* +D +P -Q) (in-pred* +D +P -Q) (in-app* +D +P1 +P2 -Q) (progress* +D -P).
  %worlds () (in-succ* _ _ _) (in-pred* _ _ _) (in-app* _ _ _ _) (progress* _ _).
  %total {} (in-succ* _ _ _). %total {} (in-pred* _ _ _). %total {} (in-app* _ _ _ _).
  %total D (progress* D _).
`;

const NEGATION_NORMAL_FORM = `
  i : type. o : type.
  atom : i -> o. not : o -> o. and : o -> o -> o. or : o -> o -> o. all : (i -> o) -> o. ex : (i -> o) -> o.
  atomic << o. literal << o. nnf << o. atomic <: literal. literal <: nnf.
  atom :: # -> atomic. not :: atomic -> literal.
  and :: nnf -> nnf -> nnf. or :: nnf -> nnf -> nnf. all :: (# -> nnf) -> nnf. ex :: (# -> nnf) -> nnf.
  pos : o -> o -> type. neg : o -> o -> type.
  - : pos (atom T) (atom T).
  - : pos (not A) B <- neg A B.
  - : pos (and A B) (and C D) <- pos A C <- pos B D.
  - : pos (or A B) (or C D) <- pos A C <- pos B D.
  - : pos (all A) (all B) <- {x} pos (A x) (B x).
  - : pos (ex A) (ex B) <- {x} pos (A x) (B x).
  - : neg (atom T) (not (atom T)).
  - : neg (not A) B <- pos A B.
  - : neg (and A B) (or C D) <- neg A C <- neg B D.
  - : neg (or A B) (and C D) <- neg A C <- neg B D.
  - : neg (all A) (ex B) <- {x} neg (A x) (B x).
  - : neg (ex A) (all B) <- {x} neg (A x) (B x).
  pos* << pos :: # -> nnf -> sort. neg* << neg :: # -> nnf -> sort.
  %refine pos* neg*. %refine neg* pos*.
  %block individual : block {x:i}.
  %mode (pos* +A -B) (neg* +A -B). %worlds (individual) (pos* _ _) (neg* _ _).
  %total (A B) (pos* A _) (neg* B _).
`;

const ACKERMANN_AND_DIVISION = `
  nat : type. z : nat. s : nat -> nat. pos << nat. s :: # -> pos.
  ack : nat -> nat -> nat -> type.
  - : ack z N (s N).
  - : ack (s M) z R <- ack M (s z) R.
  - : ack (s M) (s N) R <- ack (s M) N (s Q) <- ack M (s Q) R.
  ack* << ack :: # -> # -> pos -> sort. %refine ack*.
  %mode ack* +M +N -R. %worlds () (ack* _ _ _). %total {M N} (ack* M N _).

  monus : nat -> nat -> nat -> type.
  - : monus M z M. - : monus z (s N) z. - : monus (s M) (s N) R <- monus M N R.
  %mode monus +M +N -R. %worlds () (monus _ _ _). %total M (monus M _ _). %reduces R <= M (monus M _ R).
  less : nat -> nat -> nat -> type.
  - : less (s M) (s N) R <- monus M N R.
  less* << less :: pos -> pos -> # -> sort. %refine less*.
  %mode less* +M +N -R. %worlds () (less* _ _ _). %total {} (less* _ _ _). %reduces R < M (less* M _ R).
  div : nat -> nat -> nat -> type.
  - : div z N z.
  - : div M N (s Q) <- less M N R <- div R N Q.
  div* << div :: # -> pos -> # -> sort. %refine div* less*.
  %mode div* +M +N -Q. %worlds () (div* _ _ _). %total M (div* M _ _).
`;

test.each([
  ['hereditary substitution', HEREDITARY_SUBSTITUTION, 5, 'ne <: nf.', ''],
  ['progress, and canonical forms', PROGRESS, 5, 'lam :: # -> val.', 'lam :: # -> val. pred :: val -> val.'],
  ['negation normal forms', NEGATION_NORMAL_FORM, 2, 'pos* << pos :: # -> nnf', 'pos* << pos :: nnf -> nnf'],
  ['lexicographic orders and reductions', ACKERMANN_AND_DIVISION, 4, 's :: # -> pos.', 's :: # -> pos. z :: pos.'],
])('%s', async (_, program, count, sound, faulty) => {
  const { analysisErrors, kernelErrors, statuses } = await certified(program);
  expect([...analysisErrors, ...kernelErrors].map(({ message, notes, span }) => [message, notes, span?.start])).toEqual(
    [],
  );
  expect(Object.values(statuses)).toEqual(Array(count).fill('certified'));
  const broken = await certified(program.replace(sound, faulty));
  expect(broken.analysisErrors).not.toEqual([]);
  expect(broken.kernelErrors).toEqual([]);
});
