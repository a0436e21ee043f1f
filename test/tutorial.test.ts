import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from './support/folder.js';
import { blocksOf, replayed } from './support/session.js';
import { totalf } from './support/totalf.js';

const read = (path) => readFileSync(path, 'utf8');
const steps = read('docs/tutorial.md')
  .split(/^## /m)
  .slice(1)
  .map((section) => [/\(tutorial\/(.*?)\)/.exec(section)[1], section]);

test('the steps of the tutorial are its files, in order', () => {
  expect(steps.map(([file]) => file)).toEqual(readdirSync('docs/tutorial').sort());
});

test.each(steps)('the step of %s shows its own text and real sessions', { timeout: 60_000 }, async (file, section) => {
  const source = read(`docs/tutorial/${file}`);
  for (const excerpt of blocksOf(section, 'twelf')) expect(source).toContain(excerpt);

  const [project] = blocksOf(section, 'json');
  const folder = folderWith({ [file]: source, ...(project && { 'totalf.json': project }) });
  const sessions = blocksOf(section, 'console');
  expect(sessions).not.toEqual([]);
  for (const session of sessions) expect(await replayed(folder, session)).toBe(session);
});

test("the examples of the prover's grammar are theorems about the tutorial's language", async () => {
  const [examples] = blocksOf(read('docs/prover.md').split('### Grammar')[1], 'twelf');
  const [rules] = read('docs/tutorial/05-proof.elf').split('%theorem');
  const { stdout } = await totalf(folderWith({ 'all.elf': rules + examples }), 'verify', '--total', 'all.elf');
  expect(stdout).toBe('Verified: 2 theorems certified\n');
});
