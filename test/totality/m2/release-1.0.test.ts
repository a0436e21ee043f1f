import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { reportOf } from '../../support/totalf.js';
import { inProject } from './certified.js';

const stored = (name) => readFileSync(inProject(`test/fixtures/release-1.0/${name}`), 'utf8');

it('takes the older of two theorems without the reduction that came later, but not both', async () => {
  const weakened = JSON.parse(stored('twice.m2'));
  for (const [theorem] of weakened.groups) theorem.reductions = [];
  const folder = folderWith({
    'twice.elf': stored('twice.elf'),
    'twice.m2': stored('twice.m2'),
    'weakened.m2': JSON.stringify(weakened),
  });
  const against = (name) => reportOf(folder, 'check', name, '--against', 'twice.elf');
  expect((await against('twice.m2')).diagnostics).toEqual([]);
  expect((await against('weakened.m2')).diagnostics[0].message).toContain('its reductions are different');
});
