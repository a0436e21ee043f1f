import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { start } from '../../support/totalf.js';

const BROKEN = 'z : nat.\n';

async function printed(folder, args, format, workspace = '') {
  return (await start(folder, [...args, '--format', format], { GITHUB_WORKSPACE: workspace }).finished).stdout;
}

async function sarifPlaces(folder, args, workspace) {
  const { results } = JSON.parse(await printed(folder, args, 'sarif', workspace)).runs[0];
  return results.map(
    ({ locations: [{ physicalLocation: place }] }) => `${place.artifactLocation.uri}:${place.region.startLine}`,
  );
}

test.each([
  ['a folder of a checkout', ['.git/HEAD'], 'one/two', 'a.elf', undefined, 'one/two/a.elf'],
  ['a worktree', ['one/.git', '.git/HEAD'], 'one/two', 'a.elf', undefined, 'two/a.elf'],
  ['a submodule in the workspace', ['one/.git', '.git/HEAD'], 'one/two', 'a.elf', '.', 'one/two/a.elf'],
  ['a checkout below the workspace', ['one/.git/HEAD'], 'one/two', 'a.elf', '.', 'two/a.elf'],
  ['the workspace above a checkout', ['one/.git/HEAD'], '.', 'one/two/a.elf', '.', 'two/a.elf'],
  ['a workspace with no .git', [], 'one/two', 'a.elf', '.', 'one/two/a.elf'],
  ['a checkout, through a link', ['.git/HEAD'], 'one', 'link.elf', undefined, 'one/two/a.elf'],
])('run from %s, paths start at the root of the repository', async (_, marks, inside, path, workspace, expected) => {
  const folder = folderWith({ 'one/two/a.elf': BROKEN, ...Object.fromEntries(marks.map((mark) => [mark, ''])) });
  symlinkSync('two/a.elf', join(folder, 'one/link.elf'));
  const [from, args, variable] = [join(folder, inside), ['verify', path], workspace && join(folder, workspace)];
  expect(await sarifPlaces(from, args, variable)).toEqual([`${expected}:1`]);
  expect(await printed(from, args, 'github', variable)).toContain(`::error file=${expected},line=1,`);
});

test.each([
  [['verify', '--total', 'a.elf'], 'proofs/a.elf'],
  [['verify', '--total', '.'], 'proofs/sources.cfg'],
  [['verify', 'gone.elf'], 'proofs/gone.elf'],
  [['verify', '--total'], 'totalf.json'],
  [['verify', '--no-such-flag'], 'totalf.json'],
  [['check', 'gone.cert'], 'proofs/gone.cert'],
])('in SARIF, the error of %j, which has no place, is put on %s', async (args, file) => {
  const folder = folderWith({
    '.git/HEAD': '',
    'totalf.json': JSON.stringify({ version: 1, developments: [{ name: 'a', paths: ['proofs'] }] }),
    'proofs/sources.cfg': 'a.elf\n',
    'proofs/a.elf': 'nat : type.\n',
  });
  expect(await sarifPlaces(join(folder, 'proofs'), args)).toEqual([`${file}:1`]);
});
