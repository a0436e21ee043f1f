import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { reportOf, totalf } from '../../support/totalf.js';

const UNIT =
  'unit : type. it : unit.\nsome : unit -> type. - : some it.\n%mode some -U. %worlds () (some _). %total {} (some _).';
const SUMS = { name: 'sums', paths: ['lib/plus.elf'], require: ['plus'] };
const UNITS = { name: 'units', paths: ['lib/unit.elf'] };

function project(...developments) {
  return folderWith({
    'totalf.json': JSON.stringify({ version: 1, developments }),
    'lib/plus.elf': TOTAL_PLUS,
    'lib/unit.elf': UNIT,
  });
}

const succeeds = (text) => ({ status: 0, stdout: expect.stringContaining(text) });

test('with one development, no command needs a path, even in a folder below', async () => {
  const folder = join(project(SUMS), 'lib');
  expect(await totalf(folder, 'print')).toMatchObject(succeeds('plus/z'));
  expect(await totalf(folder, 'query', 'plus z z N')).toMatchObject(succeeds('N = z'));
  expect(await totalf(folder, 'query')).toMatchObject({ status: 0, stderr: '' });
  expect(await totalf(folder, 'prove', 'plus')).toMatchObject({ status: 0, stderr: 'plus lacks no case\n' });
  expect(await totalf(folder, 'verify', '--certificate', 'c.m2')).toMatchObject(succeeds('1 theorem certified'));
  expect(await totalf(folder, 'check', 'c.m2')).toMatchObject(succeeds('plus'));
});

test('among several, the names in a theorem or a goal choose, or else --development', async () => {
  const folder = project(SUMS, UNITS);
  expect(await totalf(folder, 'prove', 'some')).toMatchObject({ status: 0, stderr: 'some lacks no case\n' });
  expect(await totalf(folder, 'query', 'D : some U')).toMatchObject(succeeds('U = it'));
  expect(await totalf(folder, 'print', '--development', 'units')).toMatchObject(succeeds('it : unit'));
  for (const args of [['print'], ['print', '--development', 'unit'], ['verify', '--certificate', 'c.m2']])
    expect(await totalf(folder, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('sums, units') });
  expect((await totalf(folder, 'print', 'lib/plus.elf', '--development', 'units')).status).toBe(2);
});

test('a certificate is of one development, and is written only if all that were checked pass', async () => {
  const folder = project(SUMS, UNITS);
  const certify = (...more) => totalf(folder, 'verify', '--certificate', 'c.m2', '--theorem', 'some', ...more);
  writeFiles(folder, { 'lib/plus.elf': 'nat : type.' });
  expect([(await certify()).status, existsSync(join(folder, 'c.m2'))]).toEqual([1, false]);
  expect((await certify('--development', 'units')).status).toBe(0);
  expect(readFileSync(join(folder, 'c.m2'), 'utf8')).toContain('"some"');
});

test("--require adds to the project's requirements, and pins still count", async () => {
  const folder = project(SUMS);
  const codes = async (...args) => (await reportOf(folder, 'verify', ...args)).diagnostics.map(({ code }) => code);
  expect(await codes('--require', 'times')).toEqual(['gate/required']);
  await totalf(folder, 'pin');
  writeFiles(folder, { 'lib/plus.elf': TOTAL_PLUS.replaceAll('nat', 'number') });
  expect(await codes('--certificate', 'c.m2', '--development', 'sums')).toContain('gate/pin-changed');
});

test('a development keeps its own "unsafe"', async () => {
  const folder = project({ ...UNITS, unsafe: true });
  writeFiles(folder, { 'lib/unit.elf': UNIT.replace('%total', '%trustme %total') });
  expect(await totalf(folder, 'print')).toMatchObject(succeeds('it : unit'));
});
