// The options of esbuild that the package and the editor extension share.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const { version } = JSON.parse(readFileSync(`${root}package.json`, 'utf8'));

export const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20.19',
  packages: 'external',
  define: { TOTALF_VERSION: JSON.stringify(version) },
  logLevel: 'warning',
};

/** A thread starts soonest from one CommonJS file. What is behind a dynamic import, packages too, runs only on demand. */
export const commonJs = {
  ...common,
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { ...common.define, 'import.meta.url': 'BUNDLE_URL' },
  banner: { js: "'use strict';\nconst BUNDLE_URL = require('node:url').pathToFileURL(__filename).href;" },
  supported: { 'dynamic-import': false },
  minifyWhitespace: true,
  lineLimit: 120,
};
