// Bundles src/ into dist/.
import { readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { common, commonJs, root } from './bundling.js';

rmSync(`${root}dist`, { recursive: true, force: true });
try {
  await Promise.all([
    build({ ...commonJs, entryPoints: { cli: 'src/apps/cli/main.ts', worker: 'src/apps/worker.ts' }, outdir: 'dist' }),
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
