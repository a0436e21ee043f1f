/** The library as a user meets it: from a folder of their own, through the built program. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeFile, generatePage, libraryFiles, PAGE } from '../scripts/library-reference.js';
import { folderWith } from './support/folder.js';
import { reportOf, totalf } from './support/totalf.js';

const page = readFileSync(PAGE, 'utf8');

/** The names of the theorems of `text`, which must all be certified. */
async function certified(text) {
  const report = await reportOf(folderWith({ 'user.elf': text }), 'verify', '--total', 'user.elf');
  expect(report.diagnostics).toEqual([]);
  expect(report.status).toBe(0);
  expect(report.theorems.filter(({ status }) => status !== 'certified')).toEqual([]);
  return report.theorems.map(({ name }) => name);
}

const READ_ALL = libraryFiles()
  .map((name) => `%read "totalf/${name}".\n`)
  .join('');

// A functor's own theorems may be vacuous, since its parameters have no constructors. These have.
const INSTANCES = `${READ_ALL}
  tm : type.  app : tm -> tm -> tm.  lam : (tm -> tm) -> tm.
  %struct terms : LIST = { elt := tm. }.
  %struct numbers : LIST = { elt := nat. }.
  %struct heap : MAP = { elt := terms.list. }.
  %struct sizes : MAP = { elt := nat. }.
  short : nat -> terms.list -> nat -> type.
  short/ : terms.length L N -> le N Most -> short Most L N.
  %struct sized : POINTWISE = { %struct left := heap. %struct right := sizes. index := nat. related := short. }.
  relax : le I J -> short I L N -> short J L N -> type.
  %mode relax +G +R -S.
  - : relax G (short/ D L) (short/ D L') <- le-trans L G L'.
  %worlds () (relax _ _ _).
  %total {} (relax _ _ _).
  %struct relaxed : POINTWISE = {
    %struct left := heap.  %struct right := sizes.  index := nat.  related := short.
    grows := le.
    related-mono := [i] [j] [l] [n] [g:le i j] [r:short i l n] [r'] relax g r r'.
  }.
`;

test('an instance of each functor has each of its theorems certified', async () => {
  const names = await certified(INSTANCES);
  const within = (prefix) => names.filter((name) => name.startsWith(prefix)).map((name) => name.slice(prefix.length));
  for (const [functor, instance] of [
    ['LIST..', 'terms.'],
    ['LIST..', 'numbers.'],
    ['MAP..', 'heap.'],
    ['MAP..', 'sizes.'],
  ]) {
    expect(within(functor)).toContain('update-other');
    expect(within(instance)).toEqual(within(functor));
  }
  expect(within('nat-set.')).toEqual(within('SET..').filter((name) => !['ne-irrefl', 'eq-decide'].includes(name)));
  expect(within('sized.')).toEqual(within('POINTWISE..').filter((name) => !name.includes('.')));
  expect(names).toEqual(expect.arrayContaining(['relaxed.all-mono', 'BOOL..not-and', 'ARITHMETIC..times-assoc']));
});

test.each(libraryFiles())('%s can be read alone', async (name) => {
  const folder = folderWith({ 'user.elf': `%read "totalf/${name}".` });
  expect(await reportOf(folder, 'verify', 'user.elf')).toMatchObject({ status: 0, diagnostics: [] });
});

test("the library and a user's names leave each other alone", async () => {
  const own = 'nat : type. z : nat. s : nat. void : type. eq : type. ne : type. le : type. plus : type.\n';
  const use = 'mine : nat = s. theirs : NAT..nat = NAT..s NAT..z. %struct m : MAP = { elt := nat. }.';
  expect(await certified(own + READ_ALL + use)).toContain('m.update-same');
});

test('lt-reduces allows strong induction', async () => {
  const names = await certified(`%read "totalf/arithmetic.elf".
    down : {N} le-or-gt N (s z) -> type.
    %mode down +N +C.
    - : down _ (le-or-gt/le _).
    - : down (s N) (le-or-gt/gt _)
        <- minus-total N (s z) D <- minus-le D L <- le-lt-succ L R
        <- lt-reduces M (s N) R <- le-decide M (s z) C <- down M C.
    %worlds () (down _ _).
    %total N (down N _).`);
  expect(names).toContain('down');
});

test('the relations compute what their names say', async () => {
  const number = (n) => (n === 0 ? 'z' : `(s ${number(n - 1)})`);
  const operations = {
    plus: (m, n) => m + n,
    times: (m, n) => m * n,
    minus: (m, n) => Math.max(0, m - n),
    max: Math.max,
  };
  const tests = { ne: (m, n) => m !== n, lt: (m, n) => m < n, le: (m, n) => m <= n };
  const queries = [];
  for (const m of [0, 1, 2, 3]) {
    for (const n of [0, 1, 2, 3]) {
      const both = `${number(m)} ${number(n)}`;
      for (const [name, run] of Object.entries(operations))
        queries.push(`%query 1 * ${name} ${both} ${number(run(m, n))}.`);
      for (const [name, holds] of Object.entries(tests)) queries.push(`%query ${+holds(m, n)} * ${name} ${both}.`);
    }
  }
  const folder = folderWith({ 'user.elf': `%read "totalf/arithmetic.elf".\n${queries.join('\n')}` });
  expect((await totalf(folder, 'verify', 'user.elf')).status).toBe(0);
});

describe('docs/standard-library.md', () => {
  test('is current; if not, run `npm run library-reference`', async () => {
    expect(page).toBe(await generatePage());
  });

  test.each(Array.from(page.matchAll(/```twelf\n(.*?)```/gs), ([, text], i) => [i + 1, text]))(
    'has its example %i certified',
    async (_, text) => expect(await certified(text)).toContain(`${/%struct (\S+)/.exec(text)[1]}.update-same`),
  );

  test('cannot be generated if a public declaration has no comment', () => {
    expect(() => describeFile('a.elf', '% A file.\n\n% A type.\nt : type.\nt/one : t.\n')).toThrow('"t/one : t" needs');
  });
});
