import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { check, refute, reportSchema } from '../../../dist/index.js';
import { nodeFiles } from '../../../src/host/node/files.js';
import { Development } from '../../../src/pipeline/development.js';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { resolveSources, sourceReader } from '../../../src/pipeline/files.js';
import { claimOf } from '../../../src/pipeline/refuting.js';
import { refute as search } from '../../../src/reasoning/refuter/refute.js';
import { folderWith } from '../../support/folder.js';
import { reportOf, totalf } from '../../support/totalf.js';
import { NUMBERS } from './support.js';

const HALVES = `${NUMBERS}%theorem t : forall {N : nat} exists {M} {D : plus M M N} true.\n%prove 3 N (t N _ _).\n`;
const ZERO = `${NUMBERS}%theorem t : forall {N : nat} exists {D : plus N z N} true.\n`;
const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test('a false theorem gives status 1, and a disproof that says what it refutes', async () => {
  const folder = folderWith({ 'a.elf': HALVES });
  const { status, ...report } = await reportOf(folder, 'refute', 't', 'a.elf', '--certificate', 'no.m2');
  expect([status, codesOf(reportSchema.parse(report))]).toEqual([1, ['refute/counterexample']]);
  expect(report.diagnostics[0]).toMatchObject({ line: 4, details: { inputs: [{ name: 'N', value: 's z' }] } });
  expect(await reportOf(folder, 'check', 'no.m2')).toMatchObject({
    status: 0,
    theorems: [],
    refutation: { name: 't', inputs: ['N = s z'], lacks: 'outputs' },
  });
});

test('a true one gives status 0, and no file', async () => {
  const folder = folderWith({ 'a.elf': ZERO });
  const report = await reportOf(folder, 'refute', 't', 'a.elf', '--certificate', 'no.m2', '--steps', '2000');
  expect([report.status, codesOf(report)]).toEqual([0, ['refute/no-counterexample']]);
  expect(existsSync(join(folder, 'no.m2'))).toBe(false);
});

test("--as function asks for a derivation by the theorem's own clauses", async () => {
  const report = await reportOf(folderWith({ 'a.elf': ZERO }), 'refute', 't', 'a.elf', '--as', 'function');
  expect(report.diagnostics[0].message).toBe('t has no derivation for some inputs');
});

test.each([
  ['a name that is no theorem', HALVES, 'u', 2, 'usage/invalid'],
  ['a family without a mode', HALVES, 'plus', 1, 'mode/undeclared'],
  ['a rule that did not load', ZERO.replace('plus z N N', 'plus z N zero'), 't', 1, 'name/undeclared'],
])('%s is an error, not a counterexample', async (_, text, name, status, code) => {
  const report = await reportOf(folderWith({ 'a.elf': text }), 'refute', name, 'a.elf');
  expect([report.status, codesOf(report)]).toEqual([status, [code]]);
});

test('the disproof does not replace a source', async () => {
  const folder = folderWith({ 'a.elf': HALVES });
  expect((await totalf(folder, 'refute', 't', 'a.elf', '--certificate', 'a.elf')).status).toBe(2);
  expect(readFileSync(join(folder, 'a.elf'), 'utf8')).toBe(HALVES);
});

test('the library refutes, and checks the disproof', async () => {
  const report = await refute('t', { path: 'a.elf', text: HALVES });
  expect([report.ok, codesOf(report)]).toEqual([false, ['refute/counterexample']]);
  expect((await check({ text: report.certificate })).refutation.name).toBe('t');
  expect(await refute('t', { path: 'a.elf', text: ZERO }, { steps: 500 })).not.toHaveProperty('certificate');
  await expect(refute('t', 'a.elf', { steps: 0 })).rejects.toThrow(TypeError);
});

describe('the case studies', () => {
  beforeAll(() => loadExtensions());
  const { developments } = JSON.parse(readFileSync('totalf.json', 'utf8'));

  test.each(developments)('no theorem of $name is refuted', ({ paths }) => {
    const development = new Development({ reader: sourceReader(nodeFiles, resolve('library')) });
    for (const source of resolveSources(nodeFiles, paths).sources) expect(development.load(source)).toBe(true);
    const { facts, theorems } = development;
    const isRefuted = ({ family }) => search(claimOf(family, facts), facts, { steps: 10_000 }).counterexample;
    expect(theorems.length).toBeGreaterThan(0);
    expect(theorems.filter(isRefuted).map(({ name }) => name)).toEqual([]);
  });

  test('the draft with exceptions has progress, but not preservation', async () => {
    const draft = 'case-studies/exceptions/draft.cfg';
    const reports = await Promise.all(
      ['progress', 'preservation'].map((name) => refute(name, draft, { steps: 50_000 })),
    );
    expect(reports.map(({ ok }) => ok)).toEqual([true, false]);
  });
});
