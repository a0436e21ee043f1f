import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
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

describe('a certificate with the proofs that the prover of 1.0 found', () => {
  const [source, certificate] = [stored('found.elf'), stored('found.m2')];
  const errorsOf = async (files) => {
    const folder = folderWith({ 'a.elf': source, 'a.m2': certificate, ...files });
    const { diagnostics } = await reportOf(folder, 'check', 'a.m2', '--against', 'a.elf');
    return diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  };

  it('is that of its source, though the clauses are now others', async () => {
    expect(await errorsOf({})).toEqual([]);
  });

  it('is not that of a source with another rule', async () => {
    const errors = await errorsOf({ 'a.elf': source.replace(/^of\/false .*$/m, '') });
    expect(errors).toContainEqual(expect.stringMatching(/"progress" is not that of the sources: "of" has other/));
  });

  it('has no further theorem under a name of its own choice', async () => {
    const errors = await errorsOf({ 'a.m2': certificate.replace('"progress/cases"', '"soundness"') });
    expect(errors).toEqual([expect.stringContaining('the theorem "soundness" is not that of the sources')]);
  });

  it('has none under a name that the source gives to something else', async () => {
    const errors = await errorsOf({ 'a.elf': `${source}\nprogress/cases : exp -> type.` });
    expect(errors).toEqual([expect.stringContaining('the theorem "progress/cases" is not that of the sources')]);
  });
});
