import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { buildSite, serveSite } from '../../../scripts/playground/site.js';
import { linkTo } from '../../../src/apps/playground/link.js';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));

export const NAT = 'nat : type. z : nat. s : nat -> nat.\n';

/** The address of a link to `files`, of which the first is open. */
export function linkWith(files) {
  const listed = Object.entries(files).map(([name, text]) => ({ name, text }));
  return linkTo({ files: listed, open: listed[0].name }).then((link) => `#${link}`);
}

function userOf(page) {
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const found = async () => {
    await page.locator('#found').getByText('Searching…').waitFor({ state: 'detached' });
    return page.innerText('#found');
  };
  return {
    page,
    press,
    found,
    verdict: () => page.textContent('#status[data-tone]:not([data-tone=busy])'),
    /** The lines that are in view. */
    text: async () => (await page.locator('.cm-line').allTextContents()).join('\n'),
    async write(text) {
      await page.focus('.cm-content');
      await page.keyboard.press('Control+a');
      await page.keyboard.insertText(text);
    },
    async replace(old, text) {
      await page.focus('.cm-content');
      await page.keyboard.press('Control+f');
      await page.keyboard.type(old);
      await page.keyboard.press('Enter');
      await page.keyboard.press('Escape');
      await page.keyboard.insertText(text);
    },
    /** `kind` is Query, Prove or Refute. */
    async start(kind, subject) {
      await page.getByRole('tab', { name: 'Search' }).click();
      await page.fill(kind === 'Query' ? '#goal' : '#theorem', subject);
      await press(kind);
    },
    async download(name) {
      const [download] = await Promise.all([page.waitForEvent('download'), press(name)]);
      return { name: download.suggestedFilename(), buffer: readFileSync(await download.path()) };
    },
  };
}

/** Builds and serves the site for the tests of one file. */
export function playground() {
  const site = { folder: mkdtempSync(join(tmpdir(), 'totalf-site-')), requested: [] };
  let browser, server;
  beforeAll(async () => {
    await buildSite(ROOT, site.folder);
    server = await serveSite(site.folder, { port: 0, onRequest: ({ path }) => site.requested.push(path) });
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(site.folder, { recursive: true });
  });

  /** A first visit. The test fails if a page logs an error, or asks another server for anything. */
  async function visit(address, options = {}) {
    const context = await browser.newContext({ baseURL: server.url, ...options });
    const faults = [];
    context.setDefaultTimeout(40_000);
    context.on('weberror', (error) => faults.push(error.error().message));
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('request', (request) => request.url().includes(server.url) || faults.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    page.on('dialog', (dialog) => dialog.accept(dialog.defaultValue()));
    await page.goto(address);
    return userOf(page);
  }
  return { site, visit };
}
