// Bundles src/ into dist/.
import { readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const { version } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20.19',
  packages: 'external',
  define: { TOTALF_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
};

rmSync(`${root}dist`, { recursive: true, force: true });
try {
  await Promise.all([
    // A thread starts soonest from one CommonJS file. What is behind a dynamic import, packages too, runs only on demand.
    build({
      ...common,
      entryPoints: { cli: 'src/apps/cli/main.ts', worker: 'src/apps/worker.ts' },
      format: 'cjs',
      outExtension: { '.js': '.cjs' },
      define: { ...common.define, 'import.meta.url': 'BUNDLE_URL' },
      banner: { js: "'use strict';\nconst BUNDLE_URL = require('node:url').pathToFileURL(__filename).href;" },
      supported: { 'dynamic-import': false },
      minifyWhitespace: true,
      lineLimit: 120,
      outdir: 'dist',
    }),
    build({ ...common, entryPoints: ['src/index.ts'], outdir: 'dist' }),
    build({
      ...common,
      entryPoints: { page: 'src/output/page/main.ts', style: 'src/output/page/style.css' },
      platform: 'browser',
      format: 'iife',
      target: 'es2022',
      packages: 'bundle',
      minify: true,
      banner: {
        js: `/*! Includes dagre and graphlib.\n${readFileSync(`${root}node_modules/@dagrejs/dagre/LICENSE`)}*/`,
      },
      outdir: 'dist/page',
    }),
    build({ ...common, entryPoints: ['src/kernel/main.ts'], charset: 'utf8', outfile: 'dist/totalf-kernel.mjs' }),
  ]);
} catch (error) {
  if (!('errors' in error)) throw error;
  process.exitCode = 1;
}
