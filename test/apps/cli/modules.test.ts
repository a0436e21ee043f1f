import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { editFile, replaced, verdict } from '../../services/gate/support.js';
import { NAT } from '../../support/editor.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { FILES, LIST, MAIN, STEP } from '../../support/modules.js';
import { totalf } from '../../support/totalf.js';

const project = (...require) =>
  JSON.stringify({ version: 1, developments: [{ name: 'a', paths: ['main.elf'], require }] });
const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

describe('the gate', () => {
  test('a pin notices a change in a functor, in a file that is read, and in an assignment', async () => {
    const folder = folderWith({ ...FILES, 'totalf.json': project('nats.has-length') });
    expect(await totalf(folder, 'pin')).toMatchObject({ status: 0 });
    expect(await verdict(folder)).toEqual([0]);
    for (const [changed, cause] of [
      [{ 'lib/list.elf': replaced(LIST, ['length nil z.', 'length nil (s z).']) }, 'nats.length/nil'],
      [{ 'lib/nat.elf': `${NAT}omega : nat.\n` }, 'omega of nat is new'],
      [{ 'main.elf': '%read "lib/list.elf".\n%struct nats : LIST.\n' }, 'nats.elt'],
    ]) {
      writeFiles(folder, { ...FILES, ...changed });
      const [status, ...errors] = await verdict(folder);
      expect([status, errors.length]).toEqual([1, 1]);
      expect(errors[0]).toMatch(new RegExp(`^gate/pin-changed: nats.has-length .*${cause}`));
    }
  });

  test('a requirement is not met by an opened name, nor by a theorem whose name is opened over', async () => {
    const main = `%read "lib/list.elf".
claim : type. - : claim. %mode claim. %worlds () (claim). %total {} (claim).
%struct nats : LIST = { elt := nat. } %open has-length length %as claim.`;
    const folder = folderWith({ ...FILES, 'main.elf': main });
    expect(await verdict(folder, 'main.elf', '--require', 'has-length', '--require', 'claim')).toEqual([
      1,
      'gate/required: the required theorem has-length is missing',
      expect.stringContaining('claim is shadowed'),
    ]);
  });

  test('a certificate is shown, run and compared by qualified names', async () => {
    const folder = folderWith(FILES);
    const args = ['main.elf', '--certificate', 'c.json', '--theorem', 'nats.length', '--html', 'r.html'];
    expect(await totalf(folder, 'verify', ...args)).toMatchObject({ status: 0 });
    expect((await totalf(folder, 'show', 'c.json', 'nats.length')).stdout).toContain('nats.length/cons');
    expect((await totalf(folder, 'run', 'nats.length', 'z nats., nats.nil', '--from', 'c.json')).stdout).toBe(
      's z : nat\n',
    );
    expect(await totalf(folder, 'check', 'c.json', '--against', 'main.elf')).toMatchObject({ status: 0 });
    editFile(folder, 'lib/list.elf', ['length nil z.', 'length nil (s z).']);
    expect(await totalf(folder, 'check', 'c.json', '--against', 'main.elf')).toMatchObject({ status: 1 });
  });

  test('no output destroys a file that is read', async () => {
    const folder = folderWith({ 'main.elf': '%read "a.elf".', 'a.elf': '%read "notes".', notes: NAT });
    const { stdout, stderr } = await totalf(folder, 'verify', 'main.elf', '--html', 'notes');
    expect(stdout + stderr).toContain('would destroy the input notes');
    expect(read(folder, 'notes')).toBe(NAT);
  });
});

describe('prove', () => {
  const PROOF = LIST.slice(LIST.indexOf('  - : has-length nil'), LIST.indexOf('}.'));
  test.each([
    ['a missing case', replaced(LIST, [STEP, ''])],
    ['a theorem that is only stated', replaced(LIST, [PROOF, ''])],
  ])('writes %s into a functor in a file that is read', async (_, list) => {
    const folder = folderWith({ ...FILES, 'lib/list.elf': list });
    const { status, stdout, stderr } = await totalf(folder, 'prove', 'LIST..has-length', 'main.elf', '--write');
    expect(status, stdout + stderr).toBe(0);
    expect(read(folder, 'lib/list.elf')).not.toContain('LIST..');
    expect(read(folder, 'main.elf')).toBe(MAIN);
    expect(await verdict(folder, 'main.elf', '--require', 'nats.has-length')).toEqual([0]);
  });
});

describe('refute', () => {
  const FALSE = `${MAIN}%sig ALL = {
  %struct l : LIST = { elt := nat. }.
  %theorem empty : forall {L:l.list} exists {D:l.length L z} true.
}.
%struct all : ALL.
`;

  test.each(['all.empty', 'ALL..empty'])('disproves %s', async (name) => {
    const folder = folderWith({ ...FILES, 'main.elf': FALSE });
    const { stdout } = await totalf(folder, 'refute', name, 'main.elf', '--certificate', 'c.json');
    expect(stdout).toContain(`${name} is false`);
    expect((await totalf(folder, 'check', 'c.json', '--against', 'main.elf')).stdout).toContain('those of the sources');
  });

  test('claims nothing while a file with rules may be missing', async () => {
    const main = `${NAT}p : nat -> type.\n%read "rules.elf".\n%theorem all : forall {N:nat} exists {D:p N} true.`;
    const { stdout } = await totalf(folderWith({ 'main.elf': main }), 'refute', 'all', 'main.elf');
    expect(stdout).toContain('input/unreadable');
    expect(stdout).not.toContain('is false');
  });
});

test('query reads and prints qualified names', async () => {
  const { stdout } = await totalf(folderWith(FILES), 'query', 'nats.length one N', 'main.elf');
  expect(stdout).toContain('N = s z');
});

test.each([[[]], [['--implicit']]])('print %j gives one signature that reads back', async (flags) => {
  const main = `${MAIN}%sig B = { %block b : block {n:nat}. %block u = (b). c : nat -> type. c : c z. }.\n%struct b : B.\n%name nats.list L.`;
  const folder = folderWith({ ...FILES, 'main.elf': main });
  const { stdout } = await totalf(folder, 'print', 'main.elf', ...flags);
  expect(stdout).toContain('%infix right 5 nats^,.');
  writeFiles(folder, { 'flat.elf': stdout });
  expect(await totalf(folder, 'print', 'flat.elf')).toMatchObject({ status: 0, stderr: '' });
});
