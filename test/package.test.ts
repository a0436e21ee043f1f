import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { folderWith } from './support/folder.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** A folder of a program that has totalf installed. */
function userFolder(files) {
  const folder = folderWith(files);
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/totalf'), 'junction');
  return folder;
}

test('package.json and the schema can be imported, and the inner files cannot', () => {
  const require = createRequire(join(userFolder(), 'main.js'));
  expect(require('totalf/package.json').name).toBe('totalf');
  expect(require('totalf/totalf.schema.json').properties).toHaveProperty('developments');
  expect(() => require.resolve('totalf/dist/worker.cjs')).toThrow(/not defined by "exports"/);
});

test.each([
  ['esm', 'mjs'],
  ['cjs', 'cjs'],
])('a program that is bundled as %s with totalf left external runs', async (format, extension) => {
  const folder = userFolder({
    'main.js': `import { verify } from 'totalf';
      verify({ path: 'a.elf', text: 'z : nat.' }).then(({ diagnostics }) => console.log(diagnostics[0].code));`,
  });
  const outfile = join(folder, `out/main.${extension}`);
  const entryPoints = [join(folder, 'main.js')];
  await build({ entryPoints, bundle: true, platform: 'node', external: ['totalf'], format, outfile });
  expect(execFileSync(process.execPath, [outfile], { encoding: 'utf8' })).toBe('name/undeclared\n');
});

test('a checkout under core.autocrlf keeps LF in scripts, and fixtures as they are', () => {
  const files = { 'bin/a.js': '#!/usr/bin/env node\n', 'test/fixtures/a.elf': 'a : type.\r\nb : type.\n' };
  const cwd = folderWith({ ...files, '.gitattributes': readFileSync(join(ROOT, '.gitattributes')) });
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
  for (const command of ['init', 'add .', 'checkout-index --all --prefix=copy/'])
    execFileSync('git', ['-c', 'core.autocrlf=true', ...command.split(' ')], { cwd, env, stdio: 'pipe' });
  for (const [path, text] of Object.entries(files)) expect(readFileSync(join(cwd, 'copy', path), 'utf8')).toBe(text);
});
