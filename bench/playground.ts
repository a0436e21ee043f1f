/** Measures the playground from outside, in Chromium. */
import { join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { buildSite, serveSite } from '../scripts/playground/site.js';
import { type Measurement, RunFailed } from './measure.js';

/** Runs in the page before its own scripts. The page's clock starts with the request for it. */
const PROBE = `window.verdict = new Promise((resolve) => new MutationObserver(() => {
  const status = document.querySelector('#status:not([data-tone=busy])');
  if (status) resolve([status.textContent, performance.now()]);
}).observe(document, { subtree: true, attributeFilter: ['data-tone'] }));`;

/** How long a new browser is left to finish its own start. */
const SETTLING_MS = 1500;

async function timeOfVerdict(page: Page, url: string): Promise<Measurement> {
  await page.addInitScript(PROBE);
  await page.waitForTimeout(SETTLING_MS);
  await page.goto(url, { waitUntil: 'commit' });
  const [verdict, milliseconds] = await page.evaluate<[string, number]>('window.verdict');
  if (!/^Verified: \d+ theorems certified$/.test(verdict)) throw new RunFailed(`the playground says: ${verdict}`);
  return { seconds: milliseconds / 1000, megabytes: 0 };
}

/** From the request for the page at `address` to the kernel's verdict, in a browser that has cached nothing. */
export function timeInPlayground(root: string, address: string, scratch: string): () => Promise<Measurement> {
  const site = join(scratch, 'playground');
  const built = buildSite(root, site);
  return async () => {
    await built;
    const browser = await chromium
      .launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' })
      .catch(() => Promise.reject(new RunFailed('needs Chromium; the variable CHROMIUM gives its path')));
    const server = await serveSite(site, { port: 0 });
    try {
      return await timeOfVerdict(await browser.newPage(), `${server.url}#${address}`);
    } finally {
      await Promise.all([browser.close(), server.close()]);
    }
  };
}
