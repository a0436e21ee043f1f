import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { nodeFiles } from '../../../src/host/node/files.js';
import { readSource, sourceReader } from '../../../src/pipeline/files.js';
import { Development } from '../../../src/pipeline/development.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { loaded, NAT, total } from './support.js';

function tree(files) {
  const folder = folderWith({});
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function run(folder, paths, override) {
  const development = new Development({ reader: sourceReader(nodeFiles, join(folder, 'shipped'), override) });
  for (const path of paths) development.load(readSource(nodeFiles, join(folder, path)));
  return {
    found: development.diagnostics.map(
      ({ severity, code, span }) => `${relative(folder, span.source.path)} ${severity} ${code}`,
    ),
    reads: development.reading.reads.map(({ path, source }) => relative(folder, path) + (source ? '' : '?')),
  };
}

const SET = '%sig SET = { el : type. }.';

test('a file is read once, under any spelling, whether it is listed before or after', () => {
  const folder = tree({ 'a.elf': '%read "d/set.elf". %read "link.elf". %read "./d/../d/set.elf".', 'd/set.elf': SET });
  symlinkSync('d/set.elf', join(folder, 'link.elf'));
  expect(run(folder, ['a.elf', 'd/set.elf'])).toEqual({ found: [], reads: ['d/set.elf'] });
  expect(run(folder, ['d/set.elf', 'a.elf'])).toEqual({ found: [], reads: [] });
});

test('a missing file is one error, and is recorded', () => {
  const folder = tree({ 'a.elf': '%read "set.elf". %struct a : SET. c : el.' });
  expect(run(folder, ['a.elf'])).toEqual({ found: ['a.elf error input/unreadable'], reads: ['set.elf?'] });
  const unsaved = (path) => (path === join(folder, 'set.elf') ? `${SET} el : type.` : undefined);
  expect(run(folder, ['a.elf'], unsaved)).toEqual({ found: [], reads: ['set.elf'] });
});

test('a cycle is skipped with a warning, and is an error once a name is missing', () => {
  const files = { 'a.elf': `%read "b.elf". ${SET}`, 'b.elf': '%read "a.elf".' };
  expect(run(tree(files), ['a.elf']).found).toEqual(['b.elf warning module/cycle']);
  files['b.elf'] += ' %include SET.';
  expect(run(tree(files), ['a.elf']).found).toEqual(['b.elf warning module/cycle', 'b.elf error module/cycle']);
});

test('a signature closes in its own file', () => {
  const folder = tree({ 'a.elf': '%read "b.elf". }.', 'b.elf': '%sig B = { t : type.' });
  expect(run(folder, ['a.elf']).found).toEqual(['b.elf error module/nesting', 'a.elf error module/nesting']);
});

test('totalf/ leads to the library, unless the file has its own', () => {
  const folder = tree({
    'a.elf': '%read "totalf/set.elf". %read "totalf/own.elf".',
    'shipped/set.elf': '%read "base.elf".',
    'shipped/base.elf': '',
    'shipped/own.elf': '',
    'totalf/own.elf': '',
  });
  expect(run(folder, ['a.elf'])).toEqual({
    found: [],
    reads: ['shipped/set.elf', 'shipped/base.elf', 'totalf/own.elf'],
  });
});

test('without a reader, %read is an error', () => {
  expect(loaded('%read "a.elf".').codes).toEqual(['input/unreadable']);
});

test('the command certifies an instance from another file, and --require refuses what is generic', async () => {
  const folder = tree({
    'choice.elf': `${NAT}%sig CHOICE = { t : type. pick : t -> type. %mode pick -X. ${total('{}', 'pick _')}
      again : t -> type. %mode again -X. - : again X <- pick X. ${total('{}', 'again _')} }.`,
    'main.elf': `%read "choice.elf". zero : nat -> type. %mode zero -N. - : zero z. ${total('{}', 'zero _')}
      %struct c : CHOICE = { t := nat. pick := zero. }.`,
  });
  const required = ['--require', 'c.again', '--require', 'CHOICE..again'];
  const { stdout, status } = await totalf(folder, 'verify', '--total', 'main.elf', '--format', 'json', ...required);
  const { diagnostics, theorems } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(diagnostics.map(({ code, message }) => `${code} ${message}`)).toEqual([
    'gate/required the required theorem CHOICE..again is generic: it rests on a requirement of its signature',
  ]);
  expect(theorems.map(({ name, status, file }) => `${name} ${status} ${file}`)).toEqual([
    'CHOICE..pick generic choice.elf',
    'CHOICE..again generic choice.elf',
    'zero certified main.elf',
    'c.again certified main.elf',
  ]);
});
