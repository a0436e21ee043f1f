import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { editing, NAT, PLUS, startEditor } from '../../support/editor.js';
import { writeFiles } from '../../support/folder.js';

const CHAIN = {
  'sources.cfg': 'nat.elf\nproofs/one.elf\nproofs/two.elf\n',
  'nat.elf': NAT,
  'proofs/one.elf': 'one : nat = s z.\n',
  'proofs/two.elf': 'two : nat = s one.\n',
};

test('an error comes with the edit that makes it, and goes with the one that mends it', async () => {
  const { editor, file } = await editing(PLUS);
  expect(await file.problems()).toEqual([]);
  file.replace('plus z N N', 'plus zero N N');
  expect(await file.problems()).toEqual(['name/undeclared: zero']);
  expect(editor.published.at(-1)).toMatchObject({ version: 2, diagnostics: [{ severity: 1, source: 'totalf' }] });
  file.replace('zero', 'z');
  expect(await file.problems()).toEqual([]);
});

test('a document that is no file is checked by itself', async () => {
  const editor = await startEditor();
  const file = editor.open('untitled:Untitled-1', `${NAT}bad : s.`);
  expect(await file.problems()).toHaveLength(1);
  expect(editor.describe(await file.ask('definition', ': ‸s.'))).toBe('untitled:Untitled-1:3:1 s');
});

test('a file is checked in the .cfg file above it; later files follow the edited one', async () => {
  const editor = await startEditor(CHAIN);
  const file = editor.open('proofs/one.elf');
  expect(await file.problems()).toEqual([]);
  editor.published.length = 0;
  file.replace('one', 'uno');
  expect(await editor.problems('proofs/two.elf')).toEqual(['name/undeclared: one']);
  expect(editor.published.map(({ uri }) => editor.nameOf(uri))).toEqual(['proofs/one.elf', 'proofs/two.elf']);
  file.close();
  expect(await editor.problems('proofs/two.elf')).toEqual([]);
});

test('a file that the .cfg files do not list is checked by itself, until one does', async () => {
  const editor = await startEditor({ ...CHAIN, 'three.elf': 'three : nat = s two.\n' });
  expect(await editor.open('three.elf').problems()).toEqual(['name/undeclared: nat']);
  writeFiles(editor.folder, { 'all.cfg': 'sources.cfg\nthree.elf\n' });
  await editor.until(() => editor.latest('three.elf').length === 0);
});

test('a .cfg file that is a part of one above it is checked within that', async () => {
  const editor = await startEditor({
    ...CHAIN,
    'sources.cfg': 'nat.elf\nproofs/sources.cfg\n',
    'proofs/sources.cfg': 'one.elf\ntwo.elf\n',
  });
  expect(await editor.open('proofs/two.elf').problems()).toEqual([]);
});

test('totalf.json comes before a .cfg file, and brings its "unsafe"', async () => {
  const developments = [{ name: 'd', paths: ['nat.elf', 'claim.elf'], unsafe: true }];
  const editor = await startEditor({
    'totalf.json': JSON.stringify({ version: 1, developments }),
    'sources.cfg': 'claim.elf\n',
    'nat.elf': NAT,
    'claim.elf': 'p : nat -> type. %mode p +N. %worlds () (p _).\n%trustme %total N (p N).\n',
  });
  const file = editor.open('claim.elf');
  expect(await file.problems()).toEqual(['unsafe/assumed: %trustme %total N (p N).']);
  expect(editor.latest('claim.elf')[0].severity).toBe(2);
  expect(await file.hover('‸p :')).toContain('Theorem: assumed');
});

test('a broken totalf.json is reported in that file', async () => {
  const editor = await startEditor({ 'totalf.json': '{ "version": 1, "developments": 3 }', 'nat.elf': NAT });
  expect(await editor.open('nat.elf').problems()).toEqual([]);
  expect(await editor.problems('totalf.json')).toEqual(['input/bad-project: 3']);
});

test('changes on the disk count for closed files only', async () => {
  const editor = await startEditor(CHAIN);
  editor.open('proofs/one.elf');
  await editor.settled();
  writeFiles(editor.folder, { 'proofs/one.elf': 'nonsense', 'nat.elf': NAT.replace('z :', 'zero :') });
  await editor.until(() => editor.latest('proofs/one.elf').length > 0);
  expect(await editor.problems('proofs/one.elf')).toEqual(['name/undeclared: z']);
});

test('while a listed file is missing, the .cfg file and the open files say so', async () => {
  const editor = await startEditor(CHAIN);
  rmSync(join(editor.folder, 'nat.elf'));
  const file = editor.open('proofs/one.elf');
  expect(await editor.problems('sources.cfg')).toEqual(['input/unreadable: nat.elf']);
  expect(editor.latest('proofs/one.elf')[0].message).toMatch(/^this file is not checked: cannot read/);
  expect(await file.hover('one')).toBeUndefined();
  writeFiles(editor.folder, { 'nat.elf': NAT });
  await editor.until(() => editor.latest('proofs/one.elf').length === 0);
  expect(await editor.problems('sources.cfg')).toEqual([]);
});

test('a %total in a later file blames a clause of an earlier one', async () => {
  const editor = await startEditor({
    'sources.cfg': 'a.elf\nb.elf\n',
    'a.elf': `${NAT}p : nat -> type. %mode p +N.\n- : p N <- p (s N).\n`,
    'b.elf': '%worlds () (p _). %terminates N (p N).\n',
  });
  expect(await editor.open('a.elf').problems()).toEqual(['termination/not-smaller: p (s N)']);
});

test('a file that is opened through a link is the file that is listed', async () => {
  const editor = await startEditor(CHAIN);
  symlinkSync(join(editor.folder, 'proofs/one.elf'), join(editor.folder, 'link.elf'));
  const file = editor.open('link.elf');
  file.replace('s z', 's zz');
  expect(await file.problems()).toEqual(['name/undeclared: zz']);
});

test('positions are right with non-ASCII names and CRLF', async () => {
  const editor = await startEditor({ 'größen/sources.cfg': 'ℕ 𝔸.elf\r\n', 'größen/ℕ 𝔸.elf': '' });
  const file = editor.open('größen/ℕ 𝔸.elf', '𝔹 : type.\r\n% 😀\r\n⊤𝟙 : 𝔹.  é : 𝔹 -> 𝔹𝔹.\r\n');
  await editor.settled();
  expect(editor.latest('größen/ℕ 𝔸.elf')).toMatchObject([
    { range: { start: { line: 2, character: 21 }, end: { line: 2, character: 25 } } },
  ]);
  file.replace('𝔹𝔹', '𝔹');
  expect(await file.problems()).toEqual([]);
  expect(editor.describe(await file.ask('definition', '-> ‸𝔹'))).toBe('größen/ℕ 𝔸.elf:1:1 𝔹');
  expect(await file.hover('‸é')).toBe('é : 𝔹 -> 𝔹.');
});

test('the server ends with status 0 after shutdown and exit, and also ends when its input closes', async () => {
  const { editor } = await editing(PLUS);
  await editor.connection.sendRequest('shutdown');
  await editor.connection.sendNotification('exit');
  expect(await editor.exited).toBe(0);
  const other = await editing(PLUS);
  await other.editor.settled();
  other.editor.child.stdin.end();
  expect(await other.editor.exited).toBe(1);
});
