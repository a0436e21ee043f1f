import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { developed } from './language/properties/generate.js';
import { folderWith } from './support/folder.js';
import { blocksOf, replayed } from './support/session.js';

const read = (path) => readFileSync(path, 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const [prelude, ...examples] = blocksOf(read('docs/compatibility.md'), 'twelf');

test.each(examples.map((text, i) => [i + 1, text]))('example %i gets the diagnostic beside it', (_, text) => {
  expect(developed(prelude + text).diagnostics.map(({ code }) => code)).toEqual([/% (\w+\/[\w-]+)$/m.exec(text)[1]]);
});

const sessions = blocksOf(read('README.md'), 'console');

test.each(sessions.map((text, i) => [i + 1, text]))("the README's session %i is a real one", async (_, session) => {
  const folder = session.includes('case-studies/') ? '.' : folderWith({ 'zero.elf': read('docs/zero.elf') });
  expect(await replayed(folder, session)).toBe(session);
});

test.each(PAGES)('each link in %s leads to a file and a heading', (page) => {
  const anchorsOf = (path) =>
    Array.from(read(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const isBroken = ([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  };
  const links = [...read(page).matchAll(/\[[^\]\n]+\]\(([\w./-]*)(?:#([\w-]+))?\)/g)];
  expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
});
