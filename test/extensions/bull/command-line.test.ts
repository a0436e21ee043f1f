import { expect, test } from 'vitest';
import { folderWith } from '../../support/folder.js';
import { reportOf, totalf } from '../../support/totalf.js';

const BASE = 'Axiom (n : Type) (z : n) (s : n -> n).\n';

async function outcomeOf(files, ...args) {
  const { status, diagnostics } = await reportOf(folderWith(files), 'verify', ...args);
  return [status, ...diagnostics.map(({ code, file, line }) => (file ? `${code} ${file}:${line}` : code))];
}

test('Load looks beside the file, and then in the working directory', async () => {
  const files = {
    'lib/a.bull': 'Load "b.bull". Load "c.bull". Print one.',
    'lib/b.bull': BASE,
    'b.bull': '?',
    'c.bull': 'Axiom one : n.',
  };
  expect(await reportOf(folderWith(files), 'verify', 'lib/a.bull')).toMatchObject({
    status: 0,
    output: 'Axiom one : n\n\tessence = n\n',
  });
});

test.each([
  ['a missing file', { 'a.bull': 'Load "b.bull".\nCompute z.' }, [], [2, 'input/unreadable a.bull:1']],
  ['a cycle', { 'a.bull': 'Load "b.bull".', 'b.bull': '\nLoad "./a.bull".' }, [], [1, 'bull/load-cycle b.bull:2']],
  ['a second Load', { 'a.bull': 'Load "b.bull".\nLoad "b.bull".', 'b.bull': BASE }, [], [1, 'bull/duplicate a.bull:2']],
  ['a Twelf file', { 'a.bull': BASE, 'b.elf': '' }, ['b.elf'], [2, 'usage/invalid']],
  ['--total', { 'a.bull': BASE }, ['--total'], [1, 'certificate/no-theorem']],
  ['an output over a loaded file', { 'a.bull': 'Load "b".', b: BASE }, ['--html', 'b'], [2, 'output/unwritable']],
  ['deep nesting', { 'a.bull': `${BASE}Definition d := ${'s ('.repeat(30_000)}z${')'.repeat(30_000)}.` }, [], [0]],
  [
    'an exploding subtyping problem',
    { 'a.bull': `${BASE}Definition d (x : ${'(n | n) & '.repeat(40)}n) := coe n x.\nCompute z z.` },
    [],
    [3, 'limit/bull a.bull:2', 'type/mismatch a.bull:3'],
  ],
])('%s', async (_, files, args, expected) => expect(await outcomeOf(files, 'a.bull', ...args)).toEqual(expected));

test('another command refuses the file', async () => {
  const result = await totalf(folderWith({ 'a.bull': BASE }), 'print', 'a.bull');
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("a.bull is in Bull's language") });
});
