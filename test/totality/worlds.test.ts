import { describe } from 'vitest';
import { ACCEPTED, BASICS, verdicts } from '../support/verdicts.js';

describe('worlds', () => {
  const PRELUDE = `${BASICS}
    size : tm -> nat -> type.
    %block sized : some {N:nat} block {x:tm} {u:size x N}.
    %block unit : block {x:tm} {u:size x (s z)}.
    %block bare : block {x:tm}.
    a : tm -> type.`;
  const underBinder = (hypotheses) => `- : size (lam F) (s N) <- (${hypotheses} size (F x) N).`;

  verdicts(PRELUDE, [
    ['an instance of a block', ACCEPTED, `${underBinder('{x} size x z ->')} %worlds (sized) (size _ _).`],
    ['another index', 'world/violation', `${underBinder('{x} size x z ->')} %worlds (unit) (size _ _).`],
    ['half of a block', 'world/violation', `${underBinder('{x}')} %worlds (sized) (size _ _).`],
    ['a hypothesis in the closed world', 'world/violation', `${underBinder('{x}')} %worlds () (size _ _).`],
    ['two blocks in a row', ACCEPTED, `${underBinder('{y:tm} {x} size x z ->')} %worlds (sized | bare) (size _ _).`],
    ['a union of blocks', ACCEPTED, `%block both = (sized | bare). ${underBinder('{x}')} %worlds (both) (size _ _).`],
    [
      'a callee with a more general block',
      ACCEPTED,
      '%worlds (sized) (size _ _). - : a T <- size T _. %worlds (unit) (a _).',
    ],
    [
      'a callee with a narrower block',
      'world/not-subsumed',
      '%worlds (unit) (size _ _). - : a T <- size T _. %worlds (sized) (a _).',
    ],
    [
      'a block that cannot matter to the callee',
      ACCEPTED,
      '%worlds () (eq _ _). - : a T <- eq z z. %worlds (sized) (a _).',
    ],
    ['a callee with no worlds', 'world/undeclared', '- : a T <- eq z z. %worlds () (a _).'],
    ['a name that is no block', 'name/wrong-sort', '%worlds (nat) (a _).'],
  ]);
});

describe('freezing', () => {
  verdicts(`${BASICS} a : nat -> type. %mode a +N.`, [
    ['a clause after %worlds', 'freeze/extended', '%worlds () (a _). - : a z.'],
    ['a constructor of a subordinate family', 'freeze/extended', '%worlds () (a _). omega : nat.'],
    ['a constructor after %terminates', 'freeze/extended', '%terminates {} (a _). omega : nat.'],
    ['a constructor after %freeze', 'freeze/extended', '%freeze a. omega : nat.'],
    ['a constructor through a definition', 'freeze/extended', '%freeze nat. n : type = nat. omega : n.'],
    ['a constructor of an unrelated family', ACCEPTED, '%worlds () (a _). num : nat -> tm.'],
    ['a definition', ACCEPTED, '%worlds () (a _). one : nat = s z.'],
    ['a new dependency', 'freeze/new-dependency', '%worlds () (a _). b : (tm -> nat) -> type.'],
    ['a new dependency in a block', 'freeze/new-dependency', '%freeze nat. %block b : block {f:tm -> nat}.'],
    ['a dependency that %subord announced', ACCEPTED, '%subord (tm nat). %freeze nat. b : (tm -> nat) -> type.'],
    ['a second %worlds', 'freeze/redeclared', '%worlds () (a _). %worlds () (a _).'],
    ['a second %mode', 'freeze/redeclared', '%worlds () (a _). %mode a -N.'],
    ['a %clause after the analyses', 'freeze/extended', 'k : a N. %worlds () (a _). %clause again : a z = k.'],
    ['%thaw', 'unsafe/not-allowed', '%freeze a. %thaw a.'],
  ]);
});
