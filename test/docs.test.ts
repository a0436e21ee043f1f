import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../src/apps/cli/commands.js';
import { CODES } from '../src/language/diagnostics/codes.js';
import { developed } from './language/properties/generate.js';
import { folderWith } from './support/folder.js';
import { blocksOf, replayed } from './support/session.js';
import { totalf } from './support/totalf.js';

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

test.each([
  ['README.md', () => folderWith({ 'zero.elf': read('docs/zero.elf') })],
  ['docs/refuter.md', () => '.'],
])('%s shows a real session', async (page, folder) => {
  const [session] = blocksOf(read(page), 'console');
  expect(await replayed(folder(), session)).toBe(session);
});

test('each page and each case study is listed', () => {
  const listed = (page) => Array.from(read(page).matchAll(/^\| \[.*?\]\((.*?)\)/gm), ([, path]) => path).sort();
  expect(listed('README.md')).toEqual(PAGES.slice(1).sort());
  expect(listed('docs/case-studies.md')).toEqual(
    readdirSync('case-studies')
      .map((name) => `../case-studies/${name}`)
      .sort(),
  );
});

test('--help groups the commands as the README and the page on the command line do', async () => {
  const { stdout } = await totalf('.', '--help');
  const groups = Array.from(stdout.matchAll(/^(.+):\n((?: {2}.*\n)+)/gm), ([, heading, lines]) => [
    heading,
    lines.match(/(?<=^ {2})\w+/gm),
  ]);
  expect(groups.flatMap(([, names]) => names)).toEqual(COMMANDS.map(({ name }) => name));
  expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);

  const groupsIn = (page, command) =>
    Array.from(read(page).matchAll(/^\| \*\*(.+)\*\*.*\n((?:\| [^*].*\n)+)/gm), ([, heading, rows]) => [
      heading,
      rows.match(command),
    ]).filter(([, names]) => names);
  expect(groupsIn('README.md', /(?<=`)\w+(?=`)/g)).toEqual(groups);
  expect(groupsIn('docs/cli.md', /(?<=^\| `)\w+/gm)).toEqual(groups);
});

test('the page on errors places each kind of code', () => {
  const kinds = new Set(CODES.map((code) => code.split('/')[0]));
  expect([...kinds].filter((kind) => !read('docs/errors.md').includes(`\`${kind}/\``))).toEqual([]);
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
