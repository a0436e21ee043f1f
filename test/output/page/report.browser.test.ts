import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';

let browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
});
afterAll(() => browser?.close());

/** Opens the report of `files`. The test fails if the page logs an error or loads anything else. */
async function reportFor(files, ...flags) {
  const folder = folderWith(files);
  const paths = Object.keys(files).filter((name) => name !== 'totalf.json');
  await totalf(folder, 'verify', ...paths, '--html', 'report.html', ...flags);
  const url = pathToFileURL(join(folder, 'report.html')).href;
  const page = await browser.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => request.url() !== url && faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  await page.waitForSelector('main h2');
  const texts = (selector) => page.locator(`${selector} >> visible=true`).allTextContents();
  const open = async (where, name) => {
    await page.locator(where).getByText(name, { exact: true }).click();
    await page.locator('main h2').getByText(name, { exact: true }).waitFor();
  };
  return { page, texts, open };
}

const lemma = (name, used) => `${name} : nat -> nat -> type. %mode ${name} +N -P.
  - : ${name} N P <- ${used}. %worlds () (${name} _ _). %total {} (${name} _ _).\n`;

test('a certified theorem has its statement, lemmas, cases and proof term', async () => {
  const { page, texts, open } = await reportFor({ 'a.elf': TOTAL_PLUS + lemma('double', 'plus N N P') }, '--total');
  expect(await texts('header .badge')).toEqual(['Verified: 2 theorems certified']);
  expect(await texts('.graph text')).toEqual(['plus', 'double']);
  await open('.graph', 'plus');
  expect(await texts('h2 .badge')).toEqual(['certified']);
  expect(await texts('.statement')).toEqual([
    'For all M, N\u00a0: nat, there is P\u00a0: nat such that plus M N P. The context is empty.',
  ]);
  await page.getByText('In LF').click();
  expect(await page.textContent('pre.stated')).toMatch(/^forall .*\nexists .*\nwith +plus .*\nin the empty context$/);
  expect(await texts('.remark.covered')).toEqual(['covered by plus/z (line 7)', 'covered by plus/s (line 8)']);
  expect((await texts('pre.proof'))[0]).toContain('case');
});

test('a missing case is marked, and what needs it is blocked', async () => {
  const broken = TOTAL_PLUS.replace('plus/z : plus z N N.', '') + lemma('double', 'plus N N P');
  const { page, texts, open } = await reportFor({ 'a.elf': broken });
  expect(await texts('.graph .blocked text')).toEqual(['double']);
  await page.selectOption('select', 'failed');
  expect(await texts('nav .entry')).toEqual(['plus']);
  await open('nav', 'plus');
  expect(await texts('.case.missing .goal')).toEqual([expect.stringMatching(/^plus z \w+ \w+$/)]);
  expect(await texts('.diagnostic')).toEqual([expect.stringContaining('[coverage/missing-case]')]);
});

test('names and file names stay text', async () => {
  const name = "</script><img/src=x/onerror=alert`1`>&amp;<!--'";
  const file = `<b>"50%" & ::'.elf`;
  const { page, texts, open } = await reportFor({ [file]: TOTAL_PLUS.replaceAll('plus', name) }, '--total');
  await open('nav', name);
  expect(await page.title()).toBe(`${file} · totalf`);
  expect(await texts('nav .file')).toEqual(['Overview', 'Syntax and rules', file]);
  expect(await texts('.rule-name')).toEqual([`${name}/z`, `${name}/s`]);
  expect(await page.textContent('.excerpt')).toContain(`%mode ${name} +M`);
  expect(await page.locator('img, b').count()).toBe(0);
});

test('1,500 theorems are drawn by file, and can be searched', async () => {
  const files = { 'plus.elf': TOTAL_PLUS };
  for (let file = 0; file < 50; file++) {
    const lemmas = Array.from({ length: 30 }, (_, line) => 30 * file + line);
    files[`part${file}.elf`] = lemmas.map((n) => lemma(`t${n}`, n === 0 ? 'plus N N P' : `t${n >> 1} N P`)).join('');
  }
  const { page, texts, open } = await reportFor(files);
  expect(await page.locator('.graph .node').count()).toBe(51);
  await page.fill('input', 't700');
  expect(await texts('nav .entry')).toEqual(['t700']);
  await open('nav', 't700');
  expect(await texts('.graph text')).toEqual(['t700', 't350', 't1400', 't1401']);
});

test('a statement leads to its rules, and they to the source with its comments', async () => {
  const source = `% Terms.\r\ntm : type. %name tm M x. lam : (tm -> tm) -> tm. @ : tm -> tm -> tm. %infix left 5 @.
%{ Closed <b>terms</b>,
   and no others. }%
ok : tm -> type.
ok/lam : ok (lam M) <- {x} ok x -> ok (M x).  % Under a binder.
ok/app : ok (M1 @ M2') <- ok M1 <- ok M2'.
%block b : block {x:tm} {d:ok x}.

% The left part is closed too.
left : ok (M @ N) -> ok M -> type. %mode left +D -E.
- : left (ok/app _ D) D.
%worlds (b) (left _ _). %total {} (left _ _).
later : type.`;
  const { page, texts, open } = await reportFor({ 'a.elf': source });
  await open('nav', 'left');
  expect(await texts('.statement li')).toEqual(['(x\u00a0: tm, d\u00a0: ok x)']);
  expect(await texts('.grammar li')).toEqual(['x', 'lam (x. M)', 'M1 @ M2']);
  expect(await page.textContent('.excerpt')).toMatch(/^% The left part[^]*%total \{\} \(left _ _\)\.\n$/);

  await page.locator('.statement a', { hasText: 'ok' }).first().click();
  await page.locator('main h2').getByText('ok', { exact: true }).waitFor();
  expect(await texts('.premise')).toEqual(['x\u00a0: tm, ok x ⊢ ok M[x]', 'ok M1', 'ok M2′']);
  expect(await texts('.conclusion')).toEqual(['ok (lam (x. M[x]))', 'ok (M1 @ M2′)']);
  const [above, below] = await Promise.all(
    ['.premise', '.conclusion'].map((part) => page.locator(part).first().boundingBox()),
  );
  expect(above.y + above.height).toBeLessThanOrEqual(below.y);
  expect(await texts('.index a')).toEqual(['left']);

  await page.click('.judgment .to-source');
  expect(await page.textContent('.line.current')).toBe('ok : tm -> type.\n');
  expect(await page.textContent('.source')).toBe(`${source.replace('\r', '')}\n`);
  expect((await texts('.comment')).map((text) => text.trim()).filter(Boolean)).toEqual([
    '% Terms.',
    '%{ Closed <b>terms</b>,',
    'and no others. }%',
    '% Under a binder.',
    '% The left part is closed too.',
  ]);
});

test('only a theorem with a counterexample is marked as false', async () => {
  const source = `${TOTAL_PLUS} %theorem all : forall {N:nat} exists {D:plus N z z} true. %prove 2 N (all N _).
    gap : {N} plus z N N -> type. %mode gap +N -D. %worlds () (gap _ _). %total {} (gap _ _).`;
  const { page, texts, open } = await reportFor({ 'a.elf': source });
  expect(await texts('article .badge')).toEqual(['total', 'failed', 'false', 'failed']);
  await open('nav', 'all');
  expect(await texts('h2 .badge')).toEqual(['failed', 'false']);
  expect(await page.textContent('main .hint')).toContain('It is false');
  expect(await texts('.diagnostic')).toEqual([expect.stringContaining('N = s z')]);
});

test("the prover's lemmas are folded under their theorem, in each development of a project", async () => {
  const studies = ['euclid', 'references'].map((name) => ({ name, paths: [resolve('case-studies', name)] }));
  const { page, texts, open } = await reportFor({
    'totalf.json': JSON.stringify({ version: 1, developments: studies }),
  });
  const lemmas = await page.locator('nav a:text-is("progress") + details .entry').allTextContents();
  expect(lemmas.length).toBeGreaterThan(1);
  for (const where of ['nav .entry', '.graph text', 'article h4 a']) {
    expect(await texts(where)).toContain('progress');
    expect((await texts(where)).filter((name) => lemmas.includes(name))).toEqual([]);
  }
  await page.fill('input', lemmas[0]);
  await open('nav', lemmas[0]);
  expect(await texts('main .hint')).toContain('The prover generated it for progress.');
  await open('nav', 'progress');
  expect(await texts('.rule-name')).toContain('has-fun');
  await page.locator('main').getByText(`${lemmas.length} generated lemmas`).click();
  await page.waitForSelector('article');
  expect(await texts('article h4 a')).toEqual(lemmas);
});

test('a split with one case is not shown', async () => {
  const source = `${TOTAL_PLUS} box : type. put : nat -> box. peek : box -> type. %mode peek +B.
    empty : peek (put z). full : peek (put (s N)). %worlds () (peek _). %total {} (peek _).`;
  const { texts, open } = await reportFor({ 'a.elf': source });
  await open('nav', 'peek');
  expect(await texts('.remark.split')).toEqual([expect.stringMatching(/: nat into 2 cases$/)]);
  expect(await texts('.head')).toEqual(['z', 's']);
});

test('a narrow screen folds the list of theorems, and wraps long rules', async () => {
  const wide = `wide : nat -> type. ${'w'.repeat(90)} : wide (${'s ('.repeat(60)}N${')'.repeat(60)}) ${'<- plus N N N '.repeat(9)}.`;
  const { page, texts, open } = await reportFor({ 'a.elf': TOTAL_PLUS + wide });
  expect(await texts('nav button')).toEqual([]);
  await page.setViewportSize({ width: 360, height: 700 });
  expect(await texts('nav .entry')).toEqual([]);
  await page.press('nav button', 'Enter');
  await open('nav', 'Syntax and rules');
  expect(await texts('nav .entry')).toEqual([]);
  expect(await texts('.premise')).toHaveLength(10);
  expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);
});
