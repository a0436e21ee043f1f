import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { NAT, PLUS } from '../../support/editor.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { start, totalf } from '../../support/totalf.js';

const FILES = { 'sources.cfg': 'nat.elf\nplus.elf\n', 'nat.elf': NAT, 'plus.elf': PLUS.slice(NAT.length) };

function watching(files, ...args) {
  const folder = folderWith(files);
  const { child, finished } = start(folder, ['verify', '--watch', ...args]);
  onTestFinished(() => child.kill());
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  /** Waits until as much is printed as `holds` asks for, and takes it. */
  async function take(holds) {
    while (!holds(printed)) await once(child.stdout, 'data');
    return ([printed] = ['', printed])[1];
  }
  async function expectColdResult() {
    const { stdout } = await totalf(folder, 'verify', ...args);
    expect(await take((text) => text.length >= stdout.length)).toBe(stdout);
    return stdout;
  }
  return { folder, child, finished, take, expectColdResult };
}

test.each(['text', 'json'])('each run prints what a cold run would, as %s', async (format) => {
  const { folder, expectColdResult } = watching(FILES, '.', '--verbose', '--format', format);
  const runs = [await expectColdResult()];
  const changes = [
    () => writeFiles(folder, { 'plus.elf': FILES['plus.elf'].replace('plus/z : plus z N N.', '') }),
    () => {
      writeFiles(folder, { 'nat.elf~': `${NAT}bad : s.\n` });
      renameSync(join(folder, 'nat.elf~'), join(folder, 'nat.elf'));
    },
    () => rmSync(join(folder, 'nat.elf')),
    () => writeFiles(folder, { 'nat.elf': NAT }),
    () => writeFiles(folder, { 'sources.cfg': 'nat.elf\n' }),
  ];
  for (const change of changes) {
    change();
    runs.push(await expectColdResult());
  }
  expect(runs.map((run) => /coverage\/missing-case|input\/unreadable/.exec(run)?.[0].split('/')[0])).toEqual([
    undefined,
    'coverage',
    'coverage',
    'input',
    'coverage',
    undefined,
  ]);
});

test('the certificate is the one that a cold run writes', async () => {
  const { folder, take } = watching(FILES, '.', '--certificate', 'live.json');
  await take((text) => text.includes('1 theorem certified'));
  writeFiles(folder, { 'plus.elf': FILES['plus.elf'].replaceAll('plus', 'add') });
  await take((text) => text.includes('1 theorem certified'));
  await totalf(folder, 'verify', '.', '--certificate', 'cold.json');
  expect(readFileSync(join(folder, 'live.json'), 'utf8')).toBe(readFileSync(join(folder, 'cold.json'), 'utf8'));
});

test('without a path it follows totalf.json, also through a moment when that is broken', async () => {
  const project = (require) => JSON.stringify({ version: 1, developments: [{ name: 'd', paths: ['.'], require }] });
  const { folder, take, expectColdResult } = watching({ ...FILES, 'totalf.json': project(['plus']) });
  expect(await expectColdResult()).toContain('Verified');
  writeFiles(folder, { 'totalf.json': '{' });
  expect(await take((text) => /\n[A-Z][^\n]*1 error[^\n]*\n$/.test(text))).toContain('input/bad-project');
  writeFiles(folder, { 'totalf.json': project(['times']) });
  expect(await expectColdResult()).toContain('gate/required');
});

test('a change ends a run that is caught in a looping query', async () => {
  const looping = 'loop : type. again : loop <- loop.\nnone : type. %querytabled 1 * none.\n%query 1 1 loop.\n';
  const { folder, take } = watching({ 'a.elf': looping }, 'a.elf');
  await take((text) => text.includes('search/wrong-count'));
  writeFiles(folder, { 'a.elf': PLUS });
  expect(await take((text) => text.includes('Verified'))).toContain('1 theorem total');
});

test('without --watch, no code for live checking is loaded', async () => {
  const folder = folderWith(FILES);
  const { status } = await start(folder, ['verify', '.'], { NODE_V8_COVERAGE: join(folder, 'loaded') }).finished;
  expect(status).toBe(0);
  const modules = readdirSync(join(folder, 'loaded'))
    .flatMap((name) => JSON.parse(readFileSync(join(folder, 'loaded', name), 'utf8')).result)
    .flatMap(({ functions }) => functions)
    // The bundler wraps each module in a function that has its path as a name.
    .filter(({ functionName, ranges }) => functionName.startsWith('src/') && ranges[0].count > 0)
    .map(({ functionName }) => functionName.slice('src/'.length));
  expect(modules).toContain('pipeline/development.ts');
  expect(modules.filter((name) => /\/(editor|live|language-server)\/|incremental|watch/.test(name))).toEqual([]);
});

test('with nothing to watch, it is a usage error', async () => {
  const { folder, finished } = watching({});
  expect(existsSync(join(folder, 'totalf.json'))).toBe(false);
  expect((await finished).status).toBe(2);
});

test('Ctrl-C ends it', async () => {
  const { child, finished, expectColdResult } = watching(FILES, '.');
  await expectColdResult();
  child.kill('SIGINT');
  expect((await finished).status).toBe(130);
});

test('a file that is read is watched, also while it is missing', async () => {
  const { folder, expectColdResult } = watching({ 'main.elf': '%read "nat.elf".\nc = s z.\n' }, 'main.elf');
  expect(await expectColdResult()).toContain('input/unreadable');
  writeFiles(folder, { 'nat.elf': NAT });
  expect(await expectColdResult()).not.toContain('error');
  writeFiles(folder, { 'nat.elf': NAT.replace('z :', 'zero :') });
  expect(await expectColdResult()).toContain('name/undeclared');
});
