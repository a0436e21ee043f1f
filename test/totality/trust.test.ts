/** What is declared of a family, in whatever order and however often, reaches the theorems that rely on it. */
import { describe, expect, test } from 'vitest';
import { Source } from '../../src/language/diagnostics/source.js';
import { Development } from '../../src/pipeline/development.js';
import { certified } from './m2/certified.js';
import { BASICS, total } from '../support/verdicts.js';

/** The status of the last theorem of each name, on which the analyses and the kernel must agree. */
async function statuses(program) {
  const text = `${BASICS} ${program}`;
  const { analysisErrors, kernelErrors, statuses } = await certified(text, { unsafe: true });
  expect([...analysisErrors, ...kernelErrors].map(({ message }) => message)).toEqual([]);
  const development = new Development({ unsafe: true });
  development.load(new Source('test.elf', text));
  const analysed = development.theorems.map(({ name, status }) => [name, status === 'total' ? 'certified' : status]);
  expect(Object.fromEntries(analysed)).toEqual(statuses);
  return statuses;
}

function* orderings(items) {
  if (items.length === 0) yield [];
  for (const [i, item] of items.entries()) for (const rest of orderings(items.toSpliced(i, 1))) yield [item, ...rest];
}

const halve = (clauses) => `
  inner : nat -> nat -> type. %mode inner +A -B. ${clauses} %worlds () (inner _ _).
  outer : nat -> nat -> type. %mode outer +A -B. - : outer A B <- inner A B. %worlds () (outer _ _).`;
const SHRINKS = halve('- : inner z z. - : inner (s N) N.');
const GROWS = halve('- : inner N (s N).');
const DESCENT = `down : nat -> type. %mode down +N. - : down z. - : down (s N) <- outer N M <- down M.
  ${total('N', 'down N')}`;

describe('a reduction, among repeated %total', () => {
  const [first, again, user] = ['%total {} (inner _ _).', '%total A (inner A _).', '%total {} (outer _ _).'];
  const [claim, consequence] = ['%trustme %reduces B <= A (inner A B).', '%reduces B <= A (outer A B).'];
  const valid = [...orderings([first, again, user, claim, consequence])].filter(
    (order) => order.indexOf(first) < order.indexOf(user) && order.indexOf(claim) < order.indexOf(consequence),
  );
  test.each(valid.map((order) => order.join(' ')))('%s', async (directives) => {
    expect(await statuses(SHRINKS + directives + DESCENT)).toMatchObject({ outer: 'certified', down: 'certified' });
    expect(await statuses(GROWS + directives + DESCENT)).toMatchObject({ outer: 'assumed', down: 'assumed' });
  });

  test('when the families are also proved as one group', async () => {
    const directives = `%total {} (inner _ _) (outer _ _). ${again} ${claim} ${consequence}`;
    expect((await statuses(SHRINKS + directives + DESCENT)).down).toBe('certified');
    expect((await statuses(GROWS + directives + DESCENT)).down).toBe('assumed');
  });
});

describe('trust in one theorem', () => {
  const COPY = `copy : nat -> nat -> type. %mode copy +A -B. - : copy z z. - : copy (s A) (s B) <- copy A B.
    - : copy (s A) z. %worlds () (copy _ _).`;
  const USER = `user : type. %mode user. - : user <- copy z _. ${total('{}', 'user')}`;

  test('reaches its callers', async () => {
    expect((await statuses(`${COPY} %trustme %total {} (copy _ _). ${USER}`)).user).toBe('assumed');
  });

  test('ends when the family is proved total', async () => {
    const program = `${COPY} %trustme %total {} (copy _ _). %total A (copy A _). ${USER}`;
    expect((await statuses(program)).user).toBe('certified');
  });

  test('in uniqueness reaches only those that use it', async () => {
    const program = `${COPY} %total A (copy A _). %trustme %unique copy +A -1B. ${USER}
      same : copy A B -> copy A C -> eq B C -> type. %mode same +D +E -F. - : same _ _ refl. ${total('{}', 'same _ _ _')}`;
    expect(await statuses(program)).toEqual({ copy: 'certified', user: 'certified', same: 'assumed' });
  });

  test('does not reach a theorem through a clause that no case needs', async () => {
    const program = `${COPY} %trustme %total {} (copy _ _).
      user : type. %mode user. - : user. - : user <- copy z _. ${total('{}', 'user')}`;
    expect((await statuses(program)).user).toBe('certified');
  });
});

test('a trusted %worlds reaches each later theorem', async () => {
  const program = (parameter, term) => `
    a : tm -> type. %mode a +T. - : a (app _ _). - : a (lam _). ${total('{}', 'a _')}
    b : type. %mode b. - : b <- ${parameter} a (${term}). %trustme %worlds () (b). %total {} (b). %total {} (b).`;
  expect((await statuses(program('', 'lam [x] x'))).b).toBe('certified');
  expect((await statuses(program('{x:tm}', 'x'))).b).toBe('assumed');
});

describe('several %unique', () => {
  const NEXT = `next : nat -> nat -> type. %mode next +A -B. - : next A (s A). %worlds () (next _ _).`;
  const agree = (name, left, right, blocks = '') => `
    ${name} : next ${left} -> next ${right} -> eq B C -> type. %mode ${name} +D +E -F. - : ${name} _ _ refl.
    ${total('{}', `${name} _ _ _`, blocks)}`;

  test('each mode serves', async () => {
    const program = `${NEXT} %unique next +A -1B. %unique next -1A +B.
      ${agree('forth', 'A B', 'A C')} ${agree('back', 'B A', 'C A')}`;
    expect(await statuses(program)).toEqual({ forth: 'certified', back: 'certified' });
  });

  test('families that are proved again one by one can still be widened', async () => {
    const program = `even : nat -> nat -> type. odd : nat -> nat -> type.
      - : even z z. - : even (s A) B <- odd A B. - : odd (s A) B <- even A B. %worlds () (even _ _) (odd _ _).
      %unique (even +A -1B) (odd +A -1B). %unique even +A -1B. %unique odd +A -1B. %block n : block {n:nat}.
      a : odd A B -> odd A C -> eq B C -> type. %mode a +D +E -F. - : a _ _ refl. ${total('{}', 'a _ _ _', 'n')}`;
    expect((await statuses(program)).a).toBe('certified');
  });

  test('a widened theorem does not outlive a %thaw', async () => {
    const text = (clause) => `${BASICS} ${NEXT} %unique next +A -1B. %block n : block {n:nat}.
      ${agree('before', 'A B', 'A C', 'n')} %thaw next. %covers before +D +E -F. ${clause}
      ${agree('after', 'A B', 'A C', 'n')}`;
    expect((await certified(text(''), { unsafe: true })).statuses.after).toBe('certified');
    expect((await certified(text('- : next A A.'), { unsafe: true })).statuses.after).toBe('failed');
  });
});

describe('%thaw', () => {
  const TWICE = `${SHRINKS} %total {} (inner _ _). %total A (inner A _).`;

  test('reaches every theorem about the family', () => {
    const development = new Development({ unsafe: true });
    development.load(new Source('test.elf', `${BASICS} ${TWICE} %thaw nat. omega : nat.`));
    expect(development.theorems.map(({ status }) => status)).toEqual(['assumed', 'assumed']);
  });

  test.each([
    ['another mode', '%mode inner -A +B.', '- : user <- inner _ z.'],
    ['other worlds', '%block n : block {n:nat}. %worlds (n) (inner _ _).', '- : user <- {n} inner n _.'],
  ])('leaves an assumption that can be called with %s', async (_, change, clause) => {
    const program = `${TWICE} %thaw inner. ${change} user : type. %mode user. ${clause} ${total('{}', 'user')}`;
    expect((await statuses(program)).user).toBe('assumed');
  });
});

test('an assumption that the kernel cannot use is not reported as a bug', async () => {
  const { analysisErrors, kernelErrors } = await certified(
    `empty : type. name : type. %block never : some {E:empty} block {x:name}.
    known : name -> type. %mode known +X. %worlds (never) (known _). %trustme %total {} (known _).
    user : name -> type. %mode user +X. - : user X <- known X. %worlds (never) (user _). %total {} (user _).`,
    { unsafe: true },
  );
  expect(analysisErrors).toEqual([]);
  expect(kernelErrors).toMatchObject([
    {
      code: 'certificate/rejected',
      message: expect.stringContaining('assumption 0 is unusable'),
      notes: [expect.stringContaining('Prove what is assumed')],
    },
  ]);
});
