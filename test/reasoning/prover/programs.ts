/** Small signatures for the prover's tests. */
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { edited } from '../../../src/pipeline/edit.js';
import { proveTheorem } from '../../../src/pipeline/proving.js';

export const NUMBERS = `
nat : type. z : nat. s : nat -> nat.
void : type.
eq : nat -> nat -> type. refl : eq N N.
le : nat -> nat -> type. le/z : le z N. le/s : le N M -> le (s N) (s M).
add : nat -> nat -> nat -> type. add/z : add z N N. add/s : add M N P -> add (s M) N (s P).
`;

export const LAMBDA = `
tp : type. base : tp. arrow : tp -> tp -> tp.
tm : type. lam : tp -> (tm -> tm) -> tm. app : tm -> tm -> tm.
of : tm -> tp -> type.
of/lam : ({x} of x A -> of (M x) B) -> of (lam A M) (arrow A B).
of/app : of M (arrow A B) -> of N A -> of (app M N) B.
step : tm -> tm -> type.
step/beta : step (app (lam A M) N) (M N).
step/left : step M M' -> step (app M N) (app M' N).
same : tp -> tp -> type. same/i : same A A.
`;

export const LOGIC = `
o : type. imp : o -> o -> o.
nd : o -> type. intro : (nd A -> nd B) -> nd (imp A B). elim : nd (imp A B) -> nd A -> nd B.
left : o -> type. right : o -> type.
axiom : left A -> right A.
impR : (left A -> right B) -> right (imp A B).
impL : (left B -> right C) -> right A -> left (imp A B) -> right C.
`;

/** Few enough steps for a search that is meant to fail to end at once. */
export const FEW_STEPS = 20_000;

export function loaded(text, options = {}) {
  const development = new Development({ proverSteps: FEW_STEPS, ...options });
  development.load(new Source('test.elf', text));
  return development;
}

/** What `totalf prove` finds, and the source with it written in. */
export function proved(text, name, options = {}) {
  const source = new Source('test.elf', text);
  const proving = proveTheorem([source], { name }, options);
  const { edits, diagnostics } = proving;
  const written = edited(source, edits).text;
  return { ...proving, written, codes: diagnostics.map(({ code }) => code) };
}

/** Follows `lam` and `app`. After a split of `ends U`, one of `next T U` leaves the pattern fragment. */
export const ENDS = `
  next : tm -> tm -> type. next/beta : next (app (lam F) T) (F T). next/left : next T U -> next (app T V) (app U V).
  ends : tm -> type. ends/lam : ends (lam F). ends/app : ends T -> ends (app T U).
`;
export const EXPANSION = `%theorem t : forall* {T} {U} forall {N:next T U} {E:ends U} exists {F:ends T} true.
  %prove 4 N (t N _ _).`;
