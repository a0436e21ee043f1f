import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';

const SOURCE = `${TOTAL_PLUS} bit : type. on : bit.
zero : {N} plus N z N -> type. %mode zero +N -D.
zero/z : zero z plus/z. zero/s : zero (s N) (plus/s D) <- zero N D.
%worlds () (zero _ _). %total N (zero N _).`;

const exported = (folder, ...args) => totalf(folder, 'export', '--to', 'latex', ...args);
const keys = (text, kind) =>
  Array.from(text.matchAll(new RegExp(`^\\\\tf@define\\{${kind}\\}\\{(.*?)\\}`, 'gm')), ([, key]) => key);

test('it has a macro for each grammar, rule and theorem, on standard output or in a file', async () => {
  const folder = folderWith({
    'a.elf': SOURCE,
    'totalf.json': '{ "version": 1, "developments": [{ "name": "a", "paths": ["a.elf"] }] }',
  });
  const { status, stdout } = await exported(folder, 'a.elf');
  expect(status).toBe(0);
  expect(['grammar', 'rule', 'theorem'].map((kind) => keys(stdout, kind).join())).toEqual([
    'nat,bit',
    'plus/z,plus/s',
    'plus,zero',
  ]);
  expect(await exported(folder, '-o', 'a.tex')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(readFileSync(join(folder, 'a.tex'), 'utf8')).toBe(stdout);
});

test('--theorem keeps what the statement mentions, and --proofs adds the cases', async () => {
  const { stdout } = await exported(folderWith({ 'a.elf': SOURCE }), '--proofs', '--theorem', 'zero', 'a.elf');
  expect(['grammar', 'rule', 'theorem'].map((kind) => keys(stdout, kind).join())).toEqual([
    'nat',
    'plus/z,plus/s,zero/z,zero/s',
    'zero',
  ]);
});

test('of the standard library it has only what is mentioned', async () => {
  const { stdout } = await exported(folderWith({ 'a.elf': '%read "totalf/nat.elf". big : nat -> type.' }), 'a.elf');
  expect(['grammar', 'judgment', 'theorem'].map((kind) => keys(stdout, kind).join())).toEqual(['NAT..nat', 'big', '']);
});

test.each([
  ['--to latex bad.elf -o a.tex', 1, 'name/undeclared'],
  ['--to latex a.elf --theorem zer -o a.tex', 2, 'Did you mean zero?'],
  ['--to latex a.elf -o a.elf', 2, 'would destroy the input'],
  ['--to latex a.elf -o none/a.tex', 2, 'cannot write none/a.tex'],
  ['--to latex a.elf -o a.tex --output b.tex', 2, '--output is given more than once'],
  ['a.elf -o a.tex', 2, 'export needs --to latex'],
])('export %s writes nothing', async (line, status, message) => {
  const folder = folderWith({ 'a.elf': SOURCE, 'bad.elf': 'a : b.' });
  const run = await totalf(folder, 'export', ...line.split(' '));
  expect([run.status, run.stdout + run.stderr]).toEqual([status, expect.stringContaining(message)]);
  expect([existsSync(join(folder, 'a.tex')), readFileSync(join(folder, 'a.elf'), 'utf8')]).toEqual([false, SOURCE]);
});
