/** Each way in loads the code of sorts when a text needs it, and not before. */
import { expect, test } from 'vitest';
import { loadedExtensions, loadExtensionsFor } from '../../../src/pipeline/extensions.js';
import { startEditor } from '../../support/editor.js';
import { folderWith } from '../../support/folder.js';
import { reportOf } from '../../support/totalf.js';

const PLAIN = 'bit : type. on : bit. off : bit. d = off.\n';
const SORTED = `${PLAIN}lit << bit. on :: lit. d :: lit.\n`;

test('signs in comments and strings load nothing', async () => {
  await loadExtensionsFor([{ text: `${PLAIN}% e ::= x, a <: b\n%{ %refine << }% s = "::".` }]);
  expect(loadedExtensions()).toHaveLength(0);
  await loadExtensionsFor([{ text: PLAIN }, { text: SORTED }]);
  expect(loadedExtensions()).toHaveLength(1);
});

test('sorts in a file that is only read are checked', async () => {
  const folder = folderWith({ 'main.elf': '%read "inner.elf".\n', 'inner.elf': SORTED });
  const { diagnostics } = await reportOf(folder, 'verify', 'main.elf');
  expect(diagnostics.map(({ code }) => code)).toEqual(['sort/mismatch']);
});

test('the language server follows an edit that adds the first sort, and one that mends it', async () => {
  const editor = await startEditor({ 'main.elf': PLAIN });
  const file = editor.open('main.elf');
  const codesAfter = async (text) => {
    file.replace(file.text(), text);
    await editor.settled();
    return (editor.latest('main.elf') ?? []).map(({ code }) => code);
  };
  expect(await codesAfter(`${PLAIN}\n`)).toEqual([]);
  expect(await codesAfter(SORTED)).toEqual(['sort/mismatch']);
  expect(await codesAfter(SORTED.replace('on ::', 'off ::'))).toEqual([]);
});
