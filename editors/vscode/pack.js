// Packs the extension, with the server and the standard library: `node pack.js [FILE]`.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { commonJs, root, version } from '../../scripts/bundling.js';
import { grammar } from './grammar.js';

const here = join(root, 'editors/vscode');

/** The licences of the packages that the bundles hold. */
function noticesFor({ inputs }) {
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const notices = [...new Set(folders)].sort().map((path) => {
    const folder = resolve(root, path);
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    return `== ${name}\n\n${file ? readFileSync(join(folder, file), 'utf8') : license}\n`;
  });
  return notices.join('\n');
}

/** The server finds its threads' bundle beside its own, and the library one folder up, as in the package. */
async function layOut(folder) {
  const { metafile } = await build({
    ...commonJs,
    entryPoints: {
      extension: join(here, 'src/extension.ts'),
      server: join(here, 'src/server.ts'),
      worker: 'src/apps/worker.ts',
    },
    packages: 'bundle',
    external: ['vscode'],
    // The main file of jsonc-parser hides its imports from a bundler.
    mainFields: ['module', 'main'],
    metafile: true,
    outdir: join(folder, 'dist'),
  });
  for (const name of ['library', 'LICENSE']) cpSync(join(root, name), join(folder, name), { recursive: true });
  for (const name of ['README.md', 'language-configuration.json']) cpSync(join(here, name), join(folder, name));
  writeFileSync(join(folder, 'twelf.tmLanguage.json'), JSON.stringify(grammar));
  writeFileSync(join(folder, 'ThirdPartyNotices.txt'), noticesFor(metafile));
  const manifest = JSON.parse(readFileSync(join(here, 'package.json'), 'utf8'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, version }, undefined, 2));
  writeFileSync(join(folder, '.vscodeignore'), '');
}

const folder = mkdtempSync(join(tmpdir(), 'totalf-vsix-'));
try {
  await layOut(folder);
  const packagePath = resolve(process.argv[2] ?? join(root, `totalf-${version}.vsix`));
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(folder, { recursive: true, force: true });
}
