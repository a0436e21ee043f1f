import { ACCEPTED, BASICS, total, verdicts } from '../support/verdicts.js';

const PRELUDE = `${BASICS}
  double : nat -> nat -> type. %mode double +N -D.
  - : double z z. - : double (s N) (s (s D)) <- double N D.
  %block known : block {n:nat} {d:double n z}.
  %block any : some {N:nat} {D:nat} block {d:double N D}.`;

const UNIQUE = '%worlds () (double _ _). %unique double +N -1D.';

const agree = (blocks) => `
  agree : double N D -> double N E -> eq D E -> type. %mode agree +A +B -C.
  - : agree A B refl. ${total('{}', 'agree _ _ _', blocks)}`;

verdicts(PRELUDE, [
  ['two results are one', ACCEPTED, UNIQUE + agree('')],
  ['without %unique they are not', 'coverage/missing-case', `%worlds () (double _ _). ${agree('')}`],
  [
    'results that clash make a case impossible',
    ACCEPTED,
    `${UNIQUE} a : double N D -> double N (s D) -> type. %mode a +A +B. ${total('{}', 'a _ _')}`,
  ],
  ['clauses that overlap', 'unique/overlap', `- : double (s z) z. ${UNIQUE}`],
  ['a block with a new input', ACCEPTED, `%worlds (known) (double _ _). %unique double +N -1D. ${agree('known')}`],
  ['a block that repeats inputs', 'unique/overlap', '%worlds (any) (double _ _). %unique double +N -1D.'],
  ['a wider world in which it still holds', ACCEPTED, UNIQUE + agree('known')],
  ['a wider world in which it fails', 'coverage/missing-case', UNIQUE + agree('any')],
  [
    'an output from a premise that is not unique',
    'unique/output',
    `%worlds () (double _ _). %unique double +N -D.
    a : nat -> nat -> type. - : a N D <- double N D. %worlds () (a _ _). %unique a +N -1D.`,
  ],
  [
    'a mutual pair that is restated singly, in a wider world',
    ACCEPTED,
    `odd : nat -> nat -> type. even : nat -> nat -> type. %mode odd +N -H. %mode even +N -H.
    - : even z z. - : even (s N) H <- odd N H. - : odd (s N) (s H) <- even N H. %worlds () (even _ _) (odd _ _).
    %unique (even +N -1H) (odd +N -1H). %unique odd +N -1H. %unique even +N -1H. %block fresh : block {n:nat}.
    a : even N H -> even N K -> eq H K -> type. %mode a +A +B -C. - : a _ _ refl. ${total('{}', 'a _ _ _', 'fresh')}`,
  ],
  [
    'a second mode leaves the first in force',
    ACCEPTED,
    `${UNIQUE} %unique double -1N +D. %block fresh : block {n:nat}. ${agree('fresh')}
    a : double M D -> double N D -> eq M N -> type. %mode a +A +B -C. - : a _ _ refl. ${total('{}', 'a _ _ _', 'fresh')}`,
  ],
  [
    "a theorem's own output is not in hand",
    'coverage/missing-case',
    `${UNIQUE} a : {E} double N D -> double N E -> type. %mode a +E +A -B.
    - : a D (A : double N D) A. ${total('{}', 'a _ _ _')}`,
  ],
]);
