import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { folderWith } from '../../support/folder.js';
import { reportOf } from '../../support/totalf.js';

const assuming = (name) => `${name} : type. %mode ${name}. %worlds () (${name}). %trustme %total {} (${name}).\n`;
const PROVED = 'fine : type. %mode fine. - : fine. %worlds () (fine). %total {} (fine).\n';

function project(unsafe, files, require = []) {
  const developments = [{ name: 'd', paths: ['main.elf'], unsafe, require }];
  return folderWith({ 'totalf.json': JSON.stringify({ version: 1, developments }), ...files });
}

async function errorsIn(folder) {
  const { diagnostics } = await reportOf(folder, 'verify', '--total');
  return diagnostics.filter(({ severity }) => severity === 'error').map(({ code, file }) => `${file} ${code}`);
}

describe('"unsafe" as a list of paths', () => {
  test('allows the declarations in those files and folders, and in no other', async () => {
    const files = {
      'main.elf': `%read "axioms/a.elf". %read "b.elf". %read "axioms-too/c.elf".\n${assuming('d')}`,
      'axioms/a.elf': assuming('a'),
      'b.elf': assuming('b'),
      'axioms-too/c.elf': assuming('c'),
    };
    expect(await errorsIn(project(['axioms', 'b.elf'], files))).toEqual([
      `${join('axioms-too', 'c.elf')} unsafe/not-allowed`,
      'main.elf unsafe/not-allowed',
    ]);
  });

  test('a link from a trusted folder does not make its target trusted', async () => {
    const files = { 'main.elf': `%read "axioms/link.elf".\n${PROVED}`, 'b.elf': assuming('b'), 'axioms/keep': '' };
    const folder = project(['axioms'], files);
    symlinkSync(join(folder, 'b.elf'), join(folder, 'axioms/link.elf'));
    expect(await errorsIn(folder)).toEqual([`${join('axioms', 'link.elf')} unsafe/not-allowed`]);
  });

  test('a trusted functor may be instantiated elsewhere, but its theorem cannot be required', async () => {
    const files = { 'main.elf': `%read "f.elf". %struct s : F.\n${PROVED}`, 'f.elf': `%sig F = { ${assuming('a')} }.` };
    expect(await errorsIn(project(['f.elf'], files, ['fine']))).toEqual([]);
    expect((await errorsIn(project(['f.elf'], files, ['s.a']))).join()).toContain('gate/required');
  });

  test('a path that leads nowhere is an error', async () => {
    expect(await errorsIn(project(['axiom'], { 'main.elf': PROVED }))).toEqual(['totalf.json input/bad-project']);
  });
});

describe('%reopen', () => {
  const COLOURS = `colour : type. red : colour. warm : colour -> type. %mode warm +C. - : warm red.
    %worlds () (warm _). %total {} (warm _). shade : type.\n`;

  function developed(text, unsafe = true) {
    const development = new Development({ unsafe });
    development.load(new Source('a.elf', COLOURS + text));
    const errors = development.diagnostics.filter(({ severity }) => severity === 'error');
    return [...errors.map(({ code }) => code), ...development.theorems.map(({ status }) => status)];
  }

  test.each([
    ['lets the family grow, and what was proved is assumed', '%reopen colour. pale : shade -> colour.', ['assumed']],
    [
      'keeps what depends on it closed',
      '%reopen colour. blue : colour. - : warm blue.',
      ['freeze/extended', 'assumed'],
    ],
    ['unless that is named too', '%reopen colour warm. blue : colour. - : warm blue.', ['assumed']],
    ['or thawed later', '%reopen colour. %thaw colour. blue : colour. - : warm blue.', ['assumed']],
    ['as it is by plain %thaw', '%thaw colour. blue : colour. - : warm blue.', ['assumed']],
    [
      'does not let a theorem be claimed again without its new case',
      '%reopen colour. blue : colour. %total {} (warm _).',
      ['coverage/missing-case', 'assumed', 'failed'],
    ],
  ])('%s', (_, text, expected) => expect(developed(text)).toEqual(expected));

  test('is unsafe', () => expect(developed('%reopen colour.', false)).toEqual(['unsafe/not-allowed', 'total']));
});
