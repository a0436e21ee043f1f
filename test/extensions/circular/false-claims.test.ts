/** Ways to a term of an empty type, or to a false claim, that circular terms would open. */
import { beforeAll, describe, expect, test } from 'vitest';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { ACCEPTED, total, verdicts } from '../../support/verdicts.js';
import { certified } from '../../totality/m2/certified.js';

beforeAll(() => loadExtensions());

const NUMBERS = 'nat : type. z : nat. s : nat -> nat. false : type.';
/** `shell` outranks `core`, so both are empty. With `seal` for its variable, `spin` would be a term of `core`. */
const EMPTY_PAIR = `
  core : cotype. shell : type. enter : shell -> core. seal : core -> shell.
  same : core -> core -> type. same/i : same C C.`;
const SPIN = 'spin : (core -> shell) -> core = [f] enter (f (spin f)).';
const UNGUARDED = 'circular/unguarded';

describe('a term for a variable on a cycle that unification made', () => {
  const KNOT = '{f} same (X f) (enter (f (X f)))';
  const SEALED = `sealed : core -> type. sealed/i : sealed (X seal) <- ${KNOT}.`;
  verdicts(`${NUMBERS} ${EMPTY_PAIR}`, [
    ['in a redex', UNGUARDED, `it : core = ([X] [e:${KNOT}] X seal) _ ([f] same/i).`],
    ['in a %solve', UNGUARDED, `${SEALED} %solve d : sealed C.`],
    ['in a query', UNGUARDED, `${SEALED} %query 1 * sealed C.`],
    [
      'in a proof that a query does not show',
      UNGUARDED,
      `hidden : type. hidden/i : hidden <- (${KNOT}) <- same (X seal) C. %query 1 * hidden.`,
    ],
  ]);
});

describe('a proof that substitutes for a variable on a cycle', () => {
  const PACK = 'box : type. pack : ((core -> shell) -> core) -> box.';
  verdicts(`${NUMBERS} ${EMPTY_PAIR}`, [
    [
      'in an input',
      UNGUARDED,
      `${PACK} t : box -> core -> type. %mode t +B -C. - : t (pack F) (F seal). ${total('{}', 't _ _')}`,
    ],
    ['by %prove', UNGUARDED, `${PACK} %theorem t : forall {B:box} exists {C:core} true. %prove 2 {} (t _ _).`],
    [
      'in a block, which a hypothesis can fill with a recursion constant',
      UNGUARDED,
      `${SPIN} t : (core -> shell) -> core -> type. %mode t +F -C.
      %block b : some {R:(core -> shell) -> core} block {u:{f} t f (R f)}. ${total('{}', 't _ _', 'b')}`,
    ],
    [
      'but not for a function that no term binds',
      ACCEPTED,
      `t : (core -> shell) -> core -> shell -> type. %mode t +F +C -S. - : t F C (F C). ${total('{}', 't _ _ _')}`,
    ],
  ]);
});

describe('%reduces of a family with circular derivations', () => {
  const REDUCTION = 'termination/reduction';
  const LOOP = 'r : nat -> nat -> cotype. %mode r +N -M. r/loop : r N M <- r N M.';
  verdicts(NUMBERS, [
    ['a strict one', REDUCTION, `${LOOP} %reduces M < N (r N M).`],
    ['an equation', REDUCTION, `${LOOP} %reduces M = N (r N M).`],
    [
      'by induction on its larger side',
      ACCEPTED,
      `r : nat -> nat -> cotype. %mode r +N -M. - : r (s N) N. - : r (s N) K <- r N M <- r M K.
      %reduces M < N (r N M).`,
    ],
    [
      'once it terminates',
      ACCEPTED,
      `r : nat -> nat -> nat -> cotype. %mode r +K +N -M. - : r z N N. - : r (s K) N M <- r K N M.
      ${total('K', 'r K _ _')} %reduces M <= N (r _ N M).`,
    ],
  ]);
});

test.each([
  [
    'an abbreviation',
    `v : false = w. %abbrev u = v. w : false = v. t : false -> type. %mode t -V. - : t u. ${total('{}', 't _')}`,
  ],
  ['a %clause', `t : type. %mode t. d : t = e. %abbrev u = d. e : t = d. %clause c : t = u. ${total('{}', 't')}`],
  [
    'the prover',
    `v : false = w. p : false -> type. p/i : p v. w : false = v.
    %theorem t : exists {V:false} {D:p V} true. %prove 2 {} (t _ _).`,
  ],
])('a theorem is blocked if %s leads it to a definition that has failed', async (_, program) => {
  const { analysisErrors, statuses } = await certified(`${NUMBERS} ${EMPTY_PAIR} ${program}`);
  expect(analysisErrors.map(({ code }) => code)).toEqual(['circular/not-contractive']);
  expect(statuses).toEqual({ t: 'blocked' });
});
