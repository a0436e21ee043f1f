import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { PLUS, startEditor } from '../support/editor.js';
import { folderWith } from '../support/folder.js';

const read = (path) => JSON.parse(readFileSync(path, 'utf8'));

test('the packed extension is whole, and its server works far from any node_modules', async () => {
  const vsix = join(folderWith(), 'totalf.vsix');
  execFileSync(process.execPath, ['editors/vscode/pack.js', vsix], { stdio: 'pipe' });
  const extension = join(folderWith(unzipSync(readFileSync(vsix))), 'extension');

  const { version, main, contributes } = read(join(extension, 'package.json'));
  expect(version).toBe(read('package.json').version);
  const named = [main, contributes.grammars[0].path, contributes.languages[0].configuration];
  expect(named.filter((path) => !existsSync(join(extension, path)))).toEqual([]);
  expect(readFileSync(join(extension, 'ThirdPartyNotices.txt'), 'utf8')).toContain('== vscode-languageclient');

  const files = {
    'totalf.json': '{ "version": 1, "developments": [{ "name": "all", "paths": ["plus.elf", "main.elf"] }] }',
    'plus.elf': PLUS,
    'main.elf': `%read "totalf/void.elf".
%struct none : VOID.
zero : {N} plus N z N -> type. %mode zero +N -D.
%worlds () (zero _ _).
%total N (zero N _).
`,
  };
  const flags = ['--timeout=60', '--unsafe', `--clientProcessId=${process.pid}`];
  const editor = await startEditor(files, { server: [join(extension, 'dist/server.cjs')], flags });
  const file = editor.open('main.elf');
  expect(await file.problems()).toEqual(['coverage/missing-case: %total N (zero N _).']);
  expect(await file.hover('‸plus N')).toContain('Theorem: total');
  expect(await file.statuses(5)).toEqual(['5:21 ✗ failed']);

  await editor.execute((await file.actions('‸%total')).find(({ title }) => title.startsWith('Prove')));
  await editor.until(() => editor.requestedEdits.length > 0);
  expect(await file.problems()).toEqual([]);
  expect((await file.statuses()).at(-1)).toContain('✓ certified');

  const alone = editor.open('alone.elf', 'p : type. %mode p. %worlds () (p). %trustme %total {} (p).');
  expect((await alone.statuses()).at(-1)).toContain('assumed');
});
