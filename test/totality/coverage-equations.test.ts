import { describe, expect, test } from 'vitest';
import { Random } from '../soundness/random.js';
import { folderWith } from '../support/folder.js';
import { totalf } from '../support/totalf.js';
import { ACCEPTED, BASICS, total, verdicts } from '../support/verdicts.js';
import { certified } from './m2/certified.js';

const MISSING = 'coverage/missing-case';

const SYSTEM_F = `${BASICS}
  tp : type. o : tp. arr : tp -> tp -> tp. all : (tp -> tp) -> tp.
  exp : type. c : exp. tlam : (tp -> exp) -> exp. tapp : exp -> tp -> exp.
  of : exp -> tp -> type.
  of/c : of c o.
  of/tlam : of (tlam E) (all T) <- ({a} of (E a) (T a)).
  of/tapp : of (tapp E S) (T S) <- of E (all T).`;

/** What is applied to a type and gives `o` is polymorphic. Its type is the identity or a constant. */
const [PROJECTION, IMITATION] = ['[a] a', '[a] o'].map((body) => `- : invert (of/tapp (D : of E (all ${body}))) D. `);
const inversion = (clauses, blocks = '') => `%block var : block {a:tp}.
  invert : of (tapp E S) o -> of E (all T) -> type. %mode invert +D -E. ${clauses} ${total('{}', 'invert _ _', blocks)}`;

describe('a split that leaves an equation outside the pattern fragment', () => {
  const arrow = (clauses) =>
    `invert : of (tapp E S) (arr A B) -> of E (all T) -> type. %mode invert +D -E.
     ${PROJECTION} ${clauses} ${total('{}', 'invert _ _')}`;
  const beta = (argument, result) => `step : tm -> tm -> type. beta : step (app (lam E) V) (E V).
    never : step (app M ${argument}) ${result} -> false -> type. %mode never +D -F.`;
  const absurd = (premises, blocks = '') => `%block number : block {n:nat}.
    absurd : {F:nat -> nat} ${premises} -> false -> type. %mode absurd +F +D +E -V. ${total('{}', 'absurd _ _ _ _', blocks)}`;

  verdicts(SYSTEM_F, [
    ['projection and imitation', ACCEPTED, inversion(PROJECTION + IMITATION)],
    ['both, among parameters', ACCEPTED, inversion(PROJECTION + IMITATION, 'var')],
    ['no imitation', MISSING, inversion(PROJECTION)],
    ['no projection', MISSING, `any : exp. of/any : of any (all [a] a). ${inversion(IMITATION)}`],
    ['an imitation with arguments', ACCEPTED, arrow('- : invert (of/tapp (D : of E (all [a] arr (A a) (B a)))) D.')],
    ['one that is too narrow', MISSING, arrow('- : invert (of/tapp (D : of E (all [a] arr (A a) B))) D.')],
    ['two equations with no solution', ACCEPTED, absurd('eq (F z) z -> eq (F (s z)) (s (s z))')],
    ['with a projection for a solution', MISSING, absurd('eq (F z) z -> eq (F (s z)) (s z)')],
    ['with a deep one', MISSING, absurd('eq (F z) (s (s z)) -> eq (F (s z)) (s (s (s z)))')],
    ['with one only among parameters', MISSING, absurd('eq (F z) N -> eq (F (s z)) N', 'number')],
    ['with endlessly many', MISSING, absurd('eq (F (s z)) (s (F z)) -> eq z z')],
    ['between two unknowns', MISSING, absurd('eq (F z) (F (s z)) -> eq z z')],
    ['a reduction that can happen', MISSING, `${beta('V', '(lam [x] x)')} ${total('{}', 'never _ _')}`],
    [
      'a derivation that is empty whatever the equation says',
      ACCEPTED,
      `never : of (tapp c S) o -> false -> type. %mode never +D -F. ${total('{}', 'never _ _')}`,
    ],
    [
      'a clause that does not need the equation',
      ACCEPTED,
      `is : exp -> type. is/tapp : is (tapp E S). is/c : is c.
       shape : of E o -> is E -> type. %mode shape +D -I. - : shape _ is/tapp. - : shape _ is/c. ${total('{}', 'shape _ _')}`,
    ],
    ...[
      ['an output that the equation determines', ACCEPTED, '(s z)'],
      ['one that it does not', 'coverage/output-not-covered', 'z'],
    ].map(([description, verdict, value]) => [
      description,
      verdict,
      `fixes : nat -> type. fixes/i : {F:nat -> nat} eq (F z) z -> eq (F (s z)) ${value} -> fixes (F (s (s z))).
       get : fixes N -> type. %mode get -D. - : get (fixes/i ${value === 'z' ? '([x] z)' : '([x] x)'} refl refl).
       ${total('{}', 'get _')}
       use : type. %mode use. - : use <- get (D : fixes (s (s z))). ${total('{}', 'use')}`,
    ]),
  ]);

  test('leaves the note of the deeper search', async () => {
    const { notes } = await certified(SYSTEM_F + inversion(PROJECTION + IMITATION));
    expect(notes.map(({ code }) => code)).toEqual(['coverage/deeper-search']);
  });

  test('gives a proof that can be shown and run', async () => {
    const folder = folderWith({ 'a.elf': SYSTEM_F + inversion(PROJECTION + IMITATION) });
    const verified = await totalf(folder, 'verify', 'a.elf', '--certificate', 'a.m2', '--html', 'a.html');
    expect(verified).toMatchObject({ status: 0, stdout: expect.stringContaining('certified') });
    expect((await totalf(folder, 'show', 'a.m2')).stdout).toContain('case T of');
    const input = '(of/tapp ((of/tlam [a] of/c) : of (tlam [a] c) (all [a] o)) : of (tapp _ o) o)';
    expect((await totalf(folder, 'run', 'invert', input, '--from', 'a.m2')).stdout).toContain('of/tlam');
  });
});

test('random equations are called unsolvable only if small terms do not solve them, and the kernel agrees', async () => {
  // A term is its text, and its value for given F, G and N.
  const FUNCTIONS = [0, 1, 2, 3, 4].flatMap((k) => [() => k, (x) => x + k]);
  const VALUES = FUNCTIONS.flatMap((F) => FUNCTIONS.flatMap((G) => [0, 1, 2, 3].map((N) => ({ F, G, N }))));
  const draw = (random, depth, heads = depth > 0 ? ['z', 'N', 's', 's', 'F', 'G'] : ['z', 'z', 'N']) => {
    const head = random.pick(heads);
    if (head === 'z' || head === 'N') return [head, (values) => values[head] ?? 0];
    const [text, value] = draw(random, depth - 1);
    return [`(${head} ${text})`, (values) => (head === 's' ? value(values) + 1 : values[head](value(values)))];
  };
  let accepted = 0;
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const equations = [0, 1, 2].map(() => [draw(random, 2, ['F', 'F', 'G']), draw(random, 2, ['z', 's', 's'])]);
    const premises = equations.map(([[left], [right]]) => `eq ${left} ${right} -> `).join('');
    const { analysisErrors, kernelErrors } = await certified(`${BASICS} %block number : block {n:nat}.
      absurd : {F:nat -> nat} {G:nat -> nat} {N:nat} ${premises} type. %mode absurd +F +G +N +A +B +C.
      ${total('{}', 'absurd _ _ _ _ _ _', random.pick(['', 'number']))}`);
    if (analysisErrors.length > 0) {
      expect(analysisErrors.map(({ code }) => code)).toEqual([MISSING]);
      continue;
    }
    accepted++;
    const solves = (values) => equations.every(([[, left], [, right]]) => left(values) === right(values));
    expect({ premises, kernelErrors, isSolvable: VALUES.some(solves) }).toEqual({
      premises,
      kernelErrors: [],
      isSolvable: false,
    });
  }
  expect(accepted).toBeGreaterThan(10);
});
