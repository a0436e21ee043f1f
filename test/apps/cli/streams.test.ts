import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { folderWith } from '../../support/folder.js';
import { start, totalf } from '../../support/totalf.js';

test('a slow reader gets all of standard error', async () => {
  const errors = Array.from({ length: 90 }, (_, n) => `c${n} : ${'undeclared'.repeat(1000)}${n}.\n`).join('');
  const folder = folderWith({ 'a.elf': errors });
  const whole = await totalf(folder, 'print', 'a.elf');
  expect(whole.stderr.length).toBeGreaterThan(500_000);
  const { child, finished } = start(folder, ['print', 'a.elf']);
  await once(child.stderr, 'data');
  child.stderr.pause();
  await Promise.race([once(child, 'exit'), sleep(1500)]);
  child.stderr.resume();
  expect((await finished).stderr.length).toBe(whole.stderr.length);
});

test('an endless search waits for a reader that has stalled', async () => {
  const folder = folderWith({ 'a.elf': TOTAL_PLUS });
  const { child, finished } = start(folder, ['query', 'N : nat', 'a.elf', '--all', '--timeout', '4']);
  child.stdout.pause();
  await once(child.stderr, 'data');
  child.stdout.resume();
  const { status, stdout } = await finished;
  expect([status, stdout]).toEqual([3, expect.stringContaining('N = s z')]);
  expect(stdout.length).toBeLessThan(1_000_000);
});

const OBEYED = '\x1b]0;title\x07\x9b2J\u202e';
const NAME = `a${OBEYED}.elf`;

test
  .skipIf(process.platform === 'win32')
  .each([
    ...['text', 'json', 'sarif', 'github', 'junit'].map((format) => [['verify', NAME, '--format', format]]),
    [['verify', NAME, '--log-level', 'debug', '--verbose', '--timings']],
    [['verify', NAME, '--html', NAME]],
    [['verify', NAME, `--${OBEYED}`]],
    [['verify', NAME, '--require', OBEYED]],
    [['query', OBEYED, NAME]],
    [['query', 'nat', NAME, '--limit', '1', '--format', 'json']],
    [['prove', OBEYED, NAME]],
    [['print', NAME]],
    [['check', NAME]],
    [['show', `none${NAME}`]],
    [['explain', OBEYED]],
    [[OBEYED]],
  ])('%j prints nothing that a terminal would obey', async (args) => {
  const folder = folderWith({ [NAME]: `${TOTAL_PLUS}%query 1 1 plus z z N.\nc : undeclared. % ${OBEYED}` });
  const { stdout, stderr } = await totalf(folder, ...args);
  expect(stdout + stderr).toContain('title');
  expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
});

test.skipIf(process.platform === 'win32')('JSON keeps such a name exactly', async () => {
  const { stdout } = await totalf(folderWith({ [NAME]: 'a : b.' }), 'verify', NAME, '--format', 'json');
  expect(JSON.parse(stdout).diagnostics[0].file).toBe(NAME);
});
