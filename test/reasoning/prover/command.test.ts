import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FileError } from '../../../src/host/files.js';
import { Source } from '../../../src/language/diagnostics/source.js';
import { resolveSources } from '../../../src/pipeline/files.js';
import { proveTheorem } from '../../../src/pipeline/proving.js';
import { editFiles } from '../../../src/pipeline/writing.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { LAMBDA, NUMBERS, proved } from './programs.js';
import { nodeFiles } from '../../../src/host/node/files.js';

const BEFORE = `% déjà vu\n${NUMBERS}t : {N} le N N -> type.\n%mode t +N -D.\nt/z : t z le/z. % voilà`;
const CLAUSE = 't/s : t (s N) (le/s D)\n  <- t N D.';
const AFTER = '\n\n%worlds () (t _ _). % ¿\n%total N (t N _).';

test('prints the clauses, and leaves the file alone', async () => {
  const folder = folderWith({ 'a.elf': BEFORE + AFTER });
  expect(await totalf(folder, 'prove', 't', 'a.elf')).toEqual({ status: 0, stdout: `${CLAUSE}\n`, stderr: '' });
  expect(readFileSync(join(folder, 'a.elf'), 'utf8')).toBe(BEFORE + AFTER);
});

test('--write follows a link, keeps the permissions and leaves no other file', async () => {
  const folder = folderWith({ 'real.elf': BEFORE, 'end.elf': AFTER, 'sources.cfg': 'real.elf\nlink.elf\n' });
  chmodSync(join(folder, 'end.elf'), 0o640);
  symlinkSync('end.elf', join(folder, 'link.elf'));
  expect((await totalf(folder, 'prove', 't', '.', '--write')).status).toBe(0);
  expect(readFileSync(join(folder, 'end.elf'), 'utf8')).toBe(AFTER.replace('%worlds', `${CLAUSE}\n%worlds`));
  expect(lstatSync(join(folder, 'link.elf')).isSymbolicLink()).toBe(true);
  expect(statSync(join(folder, 'end.elf')).mode & 0o777).toBe(0o640);
  expect(readdirSync(folder).sort()).toEqual(['end.elf', 'link.elf', 'real.elf', 'sources.cfg']);
  expect((await totalf(folder, 'verify', '--total', '.')).status).toBe(0);
});

test('--write writes nothing while a case is open', async () => {
  const text = (BEFORE + AFTER).replace('le N N', 'le N (s z)');
  const folder = folderWith({ 'a.elf': text });
  const { status, stderr } = await totalf(folder, 'prove', 't', 'a.elf', '--write', '--steps', '5000');
  expect(status).toBe(1);
  expect(stderr).toContain('[prover/no-proof]');
  expect(readFileSync(join(folder, 'a.elf'), 'utf8')).toBe(text);
});

test.each([
  ['writes beside a gap in another theorem', 'u : nat -> type. %mode u +N. %worlds () (u _). %total {} (u _).', true],
  ['writes nothing beside any other error', 'u : nat z.', false],
])('--write %s', async (_, rest, isWritten) => {
  const folder = folderWith({ 'a.elf': `${BEFORE}${AFTER}\n${rest}` });
  expect((await totalf(folder, 'prove', 't', 'a.elf', '--write')).status).toBe(1);
  expect(readFileSync(join(folder, 'a.elf'), 'utf8').includes(CLAUSE)).toBe(isWritten);
});

test('a misspelt theorem is wrong usage', async () => {
  const folder = folderWith({ 'a.elf': `${NUMBERS}%mode add +M +N -P. %worlds () (add _ _ _). %total M (add M _ _).` });
  const { status, stderr } = await totalf(folder, 'prove', 'addd', 'a.elf');
  expect(status).toBe(2);
  expect(stderr).toContain('Did you mean add?');
});

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a byte order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['CR LF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
])('a file in %s keeps its form, and every byte that it had', (_, encode) => {
  const path = join(folderWith({ 'a.elf': encode(BEFORE + AFTER) }), 'a.elf');
  const { edits } = proveTheorem(resolveSources(nodeFiles, [path]).sources, { name: 't' });
  editFiles(nodeFiles, edits);
  expect(readFileSync(path)).toEqual(encode(`${BEFORE}\n${CLAUSE}${AFTER}`));
});

test('a Latin-1 file gets names that are not ASCII in Latin-1', () => {
  const encode = (text) => Buffer.from(text.replaceAll('le/s', 'lé/s'), 'latin1');
  const path = join(folderWith({ 'a.elf': encode(BEFORE + AFTER) }), 'a.elf');
  const { edits } = proveTheorem(resolveSources(nodeFiles, [path]).sources, { name: 't' });
  editFiles(nodeFiles, edits);
  expect(readFileSync(path)).toEqual(encode(`${BEFORE}\n${CLAUSE}${AFTER}`));
});

test('a file that has changed since it was read is not written', () => {
  const path = join(folderWith({ 'a.elf': 'b : type.' }), 'a.elf');
  const edit = { source: new Source(path, 'a : type.'), start: 0, end: 0, text: 'c : type.' };
  expect(() => editFiles(nodeFiles, [edit])).toThrow('has changed');
  expect(readFileSync(path, 'utf8')).toBe('b : type.');
});

const ENTRY = `% déjà\n${LAMBDA} uses : tm -> type.
uses/lam : ({x} uses x -> uses (M x)) -> uses (lam A M). uses/app : uses M -> uses N -> uses (app M N).
t : of M A -> uses M -> type. %mode t +D -U.
%block çà : some {A:tp} block {x:tm} {d:of x A} {u:uses x}.
`;

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16LE with CR LF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
])('in %s, only the name of a block that grows is replaced', (_, encode) => {
  const text = `${ENTRY}%worlds ( %{ é }% çà) (t _ _). % ¿\n%total D (t D _).`;
  const path = join(folderWith({ 'a.elf': encode(text) }), 'a.elf');
  editFiles(nodeFiles, proveTheorem(resolveSources(nodeFiles, [path]).sources, { name: 't' }).edits);
  const { written } = proved(text, 't');
  expect(written).toContain('%worlds ( %{ é }% t/block) (t _ _). % ¿');
  expect(readFileSync(path)).toEqual(encode(written));
});

test('if one of two files cannot be written, neither changes', () => {
  const folder = folderWith({ 'a.elf': 'a : type.', 'b.elf': 'b : type.' });
  const { sources } = resolveSources(nodeFiles, [join(folder, 'a.elf'), join(folder, 'b.elf')]);
  const write = (path, content) => {
    if (path.endsWith('b.elf')) throw new FileError('it is read-only');
    nodeFiles.write(path, content);
  };
  const edits = sources.map((source) => ({ source, start: 0, end: 1, text: 'c' }));
  expect(() => editFiles({ ...nodeFiles, write }, edits)).toThrow('read-only');
  expect(readFileSync(join(folder, 'a.elf'), 'utf8')).toBe('a : type.');
});
