import { ACCEPTED, BASICS, verdicts } from '../support/verdicts.js';

const PRELUDE = `${BASICS}
  next : nat -> nat -> type. %mode next +N -M.
  copy : tm -> tm -> type. %mode copy +T -U.
  a : nat -> nat -> type.`;

verdicts(PRELUDE, [
  ['premises ground each other in order', ACCEPTED, '%mode a +N -P. - : a N P <- next N M <- next M P.'],
  ['with -> they run from the right', ACCEPTED, '%mode a +N -P. - : next M P -> next N M -> a N P.'],
  ['premises in the wrong order', 'mode/input-not-ground', '%mode a +N -P. - : a N P <- next M P <- next N M.'],
  ['an output from nowhere', 'mode/output-not-ground', '%mode a +N -P. - : a N (s P).'],
  ['a late %mode checks the earlier clauses', 'mode/output-not-ground', '- : a N P. %mode a +N -P.'],
  ['an argument of mode * is not ground', 'mode/output-not-ground', '%mode a *N -P. - : a N N.'],
  ['one name for two arguments', ACCEPTED, '%mode a +N -N. - : a N N.'],
  ['a premise with no mode', 'mode/undeclared', '%mode a +N -P. - : a N N <- eq N z.'],
  ['a second mode replaces the first', 'mode/output-not-ground', '%mode a +N -P. - : a N z. %mode a -N +P.'],
  [
    '%total checks a clause again if the mode of a premise was replaced',
    'mode/input-not-ground',
    `b : nat -> nat -> type. %mode b +N -M. - : b N N. %mode a +N -P. - : a N P <- b N P.
     %mode b -N +M. %worlds () (b _ _) (a _ _). %total {} (b _ _). %total {} (a _ _).`,
  ],
  ['parameters are ground', ACCEPTED, '- : copy (lam F) (lam G) <- ({x} copy x x -> copy (F x) (G x)).'],
  [
    'a hypothesis must ground its outputs',
    'mode/output-not-ground',
    '- : copy (lam F) (lam G) <- ({x} ({u} copy x u) -> copy (F x) (G x)).',
  ],
  [
    'an application to a constant determines nothing',
    'mode/output-not-ground',
    '%mode a +N -P. - : a (F z) (F (s z)).',
  ],
  [
    'the full form gives implicit arguments a mode',
    ACCEPTED,
    'b : eq M N -> type. %mode +{M} -{N} -{D:eq M N} b D. - : b refl.',
  ],
  ["an input's type cannot mention an output", 'mode/invalid', 'b : {N} eq N N -> type. %mode b -N +D.'],
  ['mutual modes', ACCEPTED, 'b : nat -> type. - : a N N <- b N. - : b (s N) <- a N _. %mode (a +N -P) (b +N).'],
  ['%theorem declares a mode', 'mode/output-not-ground', '%theorem t : forall {N:nat} exists {M:nat} true. - : t N M.'],
]);
