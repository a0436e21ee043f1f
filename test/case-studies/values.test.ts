import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import '../extensions/sorts/examples.js';
import { caseStudy, certified, inProject } from '../totality/m2/certified.js';

const read = (name) => readFileSync(inProject(`case-studies/values/${name}`), 'utf8');

test('the figures in the README are those of the files', () => {
  const rows = [...read('README.md').matchAll(/`(\S+\.elf)` +\| +(\d+) \| +(\d+) \| +(\d+) \|/g)];
  expect(rows).toHaveLength(4);
  for (const [, file, ...figures] of rows) {
    const lines = read(file)
      .split(/\r?\n/)
      .filter((line) => line !== '' && !line.startsWith('% '));
    const cases = lines.filter((line) => /^\S+\/\S+ : /.test(line));
    expect(figures.map(Number)).toEqual([lines.length, lines.join(' ').match(/\S+/g).length, cases.length]);
  }
});

test.each([
  ['values', ['then*', 'reduces*', 'self*', 'expand*', 'evaluates*']],
  ['values/plain.cfg', ['result', 'then', 'reduces', 'self', 'expand', 'evaluates']],
])('%s is certified', async (study, names) => {
  const { statuses } = await certified(caseStudy(study));
  expect(statuses).toEqual(Object.fromEntries(names.map((name) => [name, 'certified'])));
});

test('the proof fails if β does not wait for a value', async () => {
  const { statuses } = await certified(caseStudy('values').replace('(app _ (V :: val)) _', '_ _'));
  expect(statuses).toMatchObject({ 'reduces*': 'certified', 'expand*': 'failed' });
});
