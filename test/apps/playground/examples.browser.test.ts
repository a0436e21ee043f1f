import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { playground, ROOT } from './support.js';

const { site, visit } = playground();

test('the tutorial, from the first step to a checked certificate', async () => {
  const { page, press, verdict, replace, start, found, download } = await visit('');
  const next = async (step) => {
    await page.click('#guide [rel=next]');
    await page.getByRole('tab', { name: `0${step}-` }).waitFor();
    expect(await page.textContent('#guide h2')).toMatch(`${step}. `);
  };
  const search = (kind, subject) => start(kind, subject).then(found);
  expect(await verdict()).toBe('Verified: no theorems');
  await replace('if x false true', 'if x bool true');
  expect(await verdict()).toBe('Rejected: 1 error');
  expect(await page.textContent('.cm-lintRange-error')).toBe('bool');

  await next(2);
  expect(await search('Query', 'eval (app not true) R')).toContain('R = false');
  await next(3);
  expect(await search('Query', 'D : of not T')).toContain('T = arrow bool bool');
  expect(await search('Query', 'of (app true true) T')).toContain('this goal has no solution');

  await next(4);
  expect(await verdict()).toBe('Verified: 2 warnings; 2 theorems unproved');
  await press('Look for a counterexample to preservation');
  expect(await found()).toContain('The kernel has checked this counterexample.');
  expect(await search('Refute', 'preservation')).toContain('Refuted: preservation is false');
  const disproof = await download('Download the disproof');
  await replace("of E T'.", 'of E T.');
  expect(await search('Prove', 'preservation')).toContain('Proved: preservation');

  await next(5);
  for (const theorem of ['preservation', 'progress']) {
    expect(await search('Prove', theorem)).toContain(`Proved: ${theorem}`);
    await press('Insert into the source');
  }
  expect(await verdict()).toBe('Verified: 4 theorems certified');

  await next(6);
  expect(await page.locator('#guide [rel=next]').count()).toBe(0);
  expect(await verdict()).toBe('Verified: 4 theorems certified');
  const certificate = await download('Certificate');
  await page.getByRole('link', { name: 'Check a certificate' }).click();
  await page.waitForURL('check.html');
  await page.setInputFiles('#file', { ...certificate, mimeType: 'text/plain' });
  expect(await verdict()).toBe('Verified: 4 theorems certified');
  expect(await page.innerText('#results')).toMatch(/certified progress\n +in worlds \(\) forall/);
  await page.setInputFiles('#file', { ...disproof, mimeType: 'text/plain' });
  expect(await verdict()).toBe('Refuted: preservation is false');
});

test('all that the first load takes, up to a certified Church-Rosser, is at most 500 KB compressed', async () => {
  site.requested.length = 0;
  const { verdict } = await visit('index.html#case-studies/church-rosser');
  expect(await verdict()).toMatch(/^Verified: \d+ theorems certified$/);
  expect(site.requested).toEqual(expect.arrayContaining(['/main.js', '/worker.js']));
  const sizes = [...new Set(site.requested)].map((path) => gzipSync(readFileSync(join(site.folder, path))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(500_000);
});

test('every case study is certified, and the standard library is accepted', async () => {
  const { page, verdict } = await visit('#library');
  expect(await verdict()).toMatch(/^Verified: \d+ theorems certified$/);
  await page.getByRole('tab', { name: 'map.elf' }).click();
  expect(await verdict()).toMatch(/^Verified: /);
  for (const name of readdirSync(join(ROOT, 'case-studies'))) {
    await page.selectOption('#examples', `case-studies/${name}`);
    await page.waitForFunction((id) => localStorage.getItem('totalf/1/last') === id, `case-studies/${name}`);
    expect(await verdict(), name).toMatch(/^Verified: \d+ theorems certified$/);
  }
});

test('the certificate has the bytes that the command line writes', async () => {
  const folder = folderWith();
  await totalf(folder, 'verify', '--certificate', 'euclid.m2', join(ROOT, 'case-studies/euclid'));
  const { name, buffer } = await (await visit('#case-studies/euclid')).download('Certificate');
  expect(String(buffer)).toBe(readFileSync(join(folder, name), 'utf8'));
});

test('a file is checked with the .cfg file that lists it', async () => {
  const { page, verdict } = await visit('#case-studies/exceptions');
  expect(await verdict()).toMatch(/^Verified/);
  await page.getByRole('tab', { name: 'try-draft.elf' }).click();
  expect(await verdict()).toMatch(/^Rejected/);
  await page.locator('#results .problem').getByRole('button', { name: 'safety.elf' }).first().click();
  expect(await page.textContent('#files [aria-selected=true]')).toBe('safety.elf');
});
