import { describe } from 'vitest';
import { ACCEPTED, BASICS, total, verdicts } from '../support/verdicts.js';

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
    [
      'a block whose variables only an entry that cannot matter determines',
      'world/not-subsumed',
      `seen : (nat -> nat) -> nat -> type. low : tm -> nat -> type. high : tm -> type.
       %block b1 : some {F:nat -> nat} {N:nat} block {x:tm} {g:seen F (F N)} {u:low x (F N)}.
       %block b2 : some {F:nat -> nat} {N:nat} block {x:tm} {g:seen F (F N)} {u:low x (F N)} {v:high x}.
       %worlds (b1) (low _ _). - : high (app M M) <- low M N. %worlds (b2) (high _).`,
    ],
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

describe('a some-variable below another', () => {
  const PRELUDE = `tp : type. o : tp. arr : tp -> tp -> tp. all : (tp -> tp) -> tp.
    void : type. tm : type. lam : (tm -> tm) -> tm. endless : type. more : endless -> endless.
    holds : tp -> type. holds/o : holds o.
    tag : (void -> tp) -> (tm -> tp) -> (endless -> tp) -> (holds (all [a] a) -> tp) -> type. %mode tag *A *B *C *D.
    of : tp -> type. %mode of *A.`;
  const INSTANCE = 'some {F:tp -> tp} {A:tp} block {d:of (all F)} {e:of (F A)}';
  const callee = (block) => `%block b : ${block}.
    id : of A -> type. %mode id +D. - : id D. %worlds (b) (id _). %total {} (id _).
    use : (tp -> tp) -> type. %mode use +F.`;
  const call = (hypotheses, block = INSTANCE) =>
    `${callee(block)} - : use F <- (${hypotheses} id d). ${total('{}', 'use _')}`;
  const inclusion = (entries) => `${callee(INSTANCE)} %block c : some {G:tp -> tp} block ${entries}.
    via : of A -> type. %mode via +D. - : via D <- id D. ${total('{}', 'via _', 'c')}`;
  const discarded = (type, functions) =>
    call(
      '{d:of o} {t:tag ([x] o) ([x] o) ([x] o) ([x] o)}',
      `some {F:${type} -> tp} {A:${type}} block {d:of (F A)} {t:tag ${functions}}`,
    ).replace('id : of', 'see : tag _ _ _ _ -> of o. id : of');
  const VIOLATION = 'world/violation';

  verdicts(PRELUDE, [
    ['under a variable of the caller', ACCEPTED, call('{d:of (all F)} {e:of (F o)}')],
    ['under another term', VIOLATION, call('{d:of (all F)} {e:of o}')],
    ['under a known function', ACCEPTED, call('{d:of (all [a] arr a a)} {e:of (arr o o)}')],
    ['with two values', VIOLATION, call('{d:of (all [a] arr a a)} {e:of (arr o (F o))}')],
    [
      'before the function',
      ACCEPTED,
      call('{d:of (F o)} {e:of (all F)}', INSTANCE.replace(/block.*/, 'block {d:of (F A)} {e:of (all F)}')),
    ],
    [
      'that would be an entry',
      VIOLATION,
      call('{a:tp} {d:of (all F)} {e:of (F a)}', INSTANCE.replace('block', 'block {a:tp}')),
    ],
    ['in a block of the caller', ACCEPTED, inclusion('{d:of (all G)} {e:of (G (G o))}')],
    ['in a block that differs', 'world/not-subsumed', inclusion('{d:of (all G)} {e:of (arr o (G o))}')],
    ['that is discarded', ACCEPTED, call('{d:of (all [a] o)} {e:of o}')],
    ['discarded, with only functions for values', ACCEPTED, discarded('tm', '([x] o) F ([x] o) ([x] o)')],
    ['discarded, with no constructor', VIOLATION, discarded('void', 'F ([x] o) ([x] o) ([x] o)')],
    ['discarded, with no finite value', VIOLATION, discarded('endless', '([x] o) ([x] o) F ([x] o)')],
    ['discarded, with no value at its index', VIOLATION, discarded('holds (all [a] a)', '([x] o) ([x] o) ([x] o) F')],
  ]);
});
