// Bundles src/ into dist/. Code is split at each dynamic import, so that a run loads only what it uses.
import { existsSync, readFileSync, rmSync } from 'node:fs';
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
    // Every chunk lies beside worker.js, which is found by that name.
    build({
      ...common,
      entryPoints: {
        cli: 'src/cli/main.ts',
        index: 'src/index.ts',
        worker: 'src/tasks/worker.ts',
        'live-worker': 'src/live/worker.ts',
        'server-worker': 'src/server/worker.ts',
      },
      splitting: true,
      outdir: 'dist',
    }),
    build({
      ...common,
      entryPoints: { page: 'src/page/main.ts', style: 'src/page/style.css' },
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
    existsSync(`${root}src/kernel/main.ts`) &&
      build({ ...common, entryPoints: ['src/kernel/main.ts'], charset: 'utf8', outfile: 'dist/totalf-kernel.mjs' }),
  ]);
} catch (error) {
  if (!('errors' in error)) throw error;
  process.exitCode = 1;
}
