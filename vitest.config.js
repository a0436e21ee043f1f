import { configDefaults, defineConfig } from 'vitest/config';

// The browser tests need Chromium, so they run only when asked for: `npm run test:browser`.
const inBrowser = 'test/**/*.browser.test.{js,ts}';

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'browser' ? inBrowser : 'test/**/*.test.{js,ts}'],
    exclude: [...configDefaults.exclude, ...(mode === 'browser' ? [] : [inBrowser])],
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
}));
