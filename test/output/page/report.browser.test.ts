import { join } from 'node:path';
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
  await totalf(folder, 'verify', ...Object.keys(files), '--html', 'report.html', ...flags);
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
  const { texts, open } = await reportFor({ 'a.elf': TOTAL_PLUS + lemma('double', 'plus N N P') }, '--total');
  expect(await texts('header .badge')).toEqual(['Verified: 2 theorems certified']);
  expect(await texts('.graph text')).toEqual(['plus', 'double']);
  await open('.graph', 'plus');
  expect(await texts('h2 .badge')).toEqual(['certified']);
  expect((await texts('main pre'))[0]).toMatch(/^forall .*\nexists .*\nwith +plus .*\nin the empty context$/);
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
  expect(await texts('nav .file')).toEqual(['Overview', file]);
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
