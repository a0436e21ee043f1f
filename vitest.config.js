import { configDefaults, defineConfig } from 'vitest/config';

// These need Chromium or pdflatex, so they run only when asked for: `npm run test:browser`, `npm run test:latex`.
const APART = { browser: 'test/**/*.browser.test.{js,ts}', latex: 'test/**/*.latex.test.{js,ts}' };

export default defineConfig(({ mode }) => ({
  test: {
    include: [APART[mode] ?? 'test/**/*.test.{js,ts}'],
    exclude: [...configDefaults.exclude, ...(mode in APART ? [] : Object.values(APART))],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
