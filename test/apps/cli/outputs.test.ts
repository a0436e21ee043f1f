import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { folderWith } from '../../support/folder.js';
import { LAUNCHER, totalf } from '../../support/totalf.js';

const read = (folder, name) => fs.readFileSync(join(folder, name), 'utf8');
const contentsOf = (folder) => fs.readdirSync(folder).map((name) => [name, read(folder, name)]);
const projectWith = (pins) =>
  JSON.stringify({ version: 1, pins, developments: [{ name: 'all', paths: ['sources.cfg'], require: ['plus'] }] });

function shell(folder, script) {
  const args = ['-c', `totalf() { "$NODE" "$LAUNCHER" "$@"; }; ${script}`];
  return spawnSync('sh', args, {
    cwd: folder,
    env: { ...process.env, NODE: process.execPath, LAUNCHER },
    encoding: 'utf8',
  });
}

function development() {
  const folder = folderWith({
    'a.elf': TOTAL_PLUS,
    'b.elf': 'b : type.',
    'c.twelf': 'c : type.',
    'd.twelf': 'd : type.',
    listed: 'listed : type.',
    'inner.cfg': 'listed',
    'sources.cfg': 'a.elf\ninner.cfg',
    'totalf.json': projectWith('kept'),
    kept: '{"version": 2, "developments": []}',
    'onto-source.json': projectWith('listed'),
    'onto-itself.json': projectWith('onto-itself.json'),
  });
  fs.symlinkSync('listed', join(folder, 'symbolic'));
  fs.symlinkSync('b.elf', join(folder, 'to-unread'));
  fs.linkSync(join(folder, 'listed'), join(folder, 'hard'));
  return folder;
}

test.each([
  'verify --certificate a.elf a.elf',
  'verify --html a.elf b.elf',
  'verify --html c.twelf d.twelf',
  'verify a.elf --html to-unread',
  'verify . --html ./listed',
  'verify . --html inner.cfg',
  'verify . --certificate symbolic',
  'verify . --certificate hard',
  'verify none.elf . --html listed',
  'verify --html listed',
  'verify --html kept',
  'verify --config onto-source.json --html onto-source.json',
  'verify a.elf --certificate totalf.json',
  'verify a.elf --html out --certificate ./out',
  'pin --config onto-source.json',
  'pin --config onto-itself.json',
])('`%s` is refused, and changes no file', async (line) => {
  const folder = development();
  const before = contentsOf(folder);
  const { status, stderr } = await totalf(folder, ...line.split(' '));
  expect([status, stderr]).toEqual([2, expect.stringContaining('[output/unwritable]')]);
  expect(contentsOf(folder)).toEqual(before);
});

test('an earlier output may be replaced, whatever its name', async () => {
  const folder = folderWith({ 'a.elf': TOTAL_PLUS });
  const verify = async () =>
    (await totalf(folder, 'verify', 'a.elf', '--certificate', 'c.lf', '--html', 'p.elf')).status;
  expect([await verify(), await verify()]).toEqual([0, 0]);
});

describe.skipIf(process.platform === 'win32')('an open stream as the output', () => {
  test.each(['/dev/stdout >> log', '/dev/stderr 2>> log', '/dev/fd/3 3>> log'])('%s appends', (target) => {
    const folder = folderWith({ 'a.elf': TOTAL_PLUS, log: 'before\n' });
    expect(
      shell(folder, `totalf verify a.elf --certificate c.m2; totalf verify a.elf --certificate ${target}`).status,
    ).toBe(0);
    expect(read(folder, 'log')).toContain(`before\n${read(folder, 'c.m2')}`);
  });

  test('the summary follows the certificate', () => {
    const folder = folderWith({ 'a.elf': TOTAL_PLUS });
    shell(folder, 'totalf verify a.elf --certificate /dev/stdout > log');
    expect(read(folder, 'log')).toMatch(/^\{"format".*\}\nVerified: 1 theorem certified\n$/s);
  });

  test('a source that is a pipe is still read whole', () => {
    const { stdout } = shell(
      folderWith({ 'a.elf': TOTAL_PLUS }),
      'cat a.elf | totalf verify /dev/stdin --certificate c.m2',
    );
    expect(stdout).toBe('Verified: 1 theorem certified\n');
  });
});

describe('prove --write', () => {
  const GAP = fs.readFileSync('docs/zero.elf', 'utf8');
  const prove = (folder) => totalf(folder, 'prove', 'zero', 'a.elf', '--write');

  test('leaves a read-only file alone', async () => {
    const folder = folderWith({ 'a.elf': GAP });
    fs.chmodSync(join(folder, 'a.elf'), 0o444);
    expect(await prove(folder)).toMatchObject({ status: 2, stderr: expect.stringContaining('it is read-only') });
    expect(contentsOf(folder)).toEqual([['a.elf', GAP]]);
  });

  test('keeps hard links', async () => {
    const folder = folderWith({ 'a.elf': GAP });
    fs.linkSync(join(folder, 'a.elf'), join(folder, 'b.elf'));
    await prove(folder);
    expect(read(folder, 'b.elf')).toContain('zero/s');
    expect((await totalf(folder, 'verify', 'b.elf')).status).toBe(0);
    expect(fs.statSync(join(folder, 'a.elf')).nlink).toBe(2);
  });

  test.runIf(process.getuid?.() === 0)('keeps the owner', async () => {
    const folder = folderWith({ 'a.elf': GAP });
    fs.chownSync(join(folder, 'a.elf'), 1234, 5678);
    expect((await prove(folder)).status).toBe(0);
    expect(fs.statSync(join(folder, 'a.elf'))).toMatchObject({ uid: 1234, gid: 5678 });
  });
});

test('a shorter output leaves nothing of a longer one that has hard links', async () => {
  const folder = folderWith({ 'a.elf': TOTAL_PLUS, 'c.m2': 'x'.repeat(100_000) });
  fs.linkSync(join(folder, 'c.m2'), join(folder, 'd.m2'));
  await totalf(folder, 'verify', 'a.elf', '--certificate', 'c.m2');
  expect((await totalf(folder, 'check', 'd.m2')).status).toBe(0);
});
