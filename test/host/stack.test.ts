import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { editing, NAT } from '../support/editor.js';
import { folderWith } from '../support/folder.js';
import { LAUNCHER } from '../support/totalf.js';

const DEEP = `${NAT}big : nat -> type. %mode big -N. - : big (${'s ('.repeat(99_990)}z${')'.repeat(99_990)}).
%worlds () (big _). %total {} (big _).\n`;

/** Writes the stack of each thread that starts, in MiB, to standard error. */
const PROBE = `const { isMainThread, resourceLimits } = require('node:worker_threads');
if (!isMainThread) require('node:fs').writeSync(2, resourceLimits.stackSizeMb + ' ');`;

/** Runs a shell command in which `totalf` has the probe. */
function shell(command, files) {
  const script = `totalf() { "$NODE" --require ./probe.cjs "$LAUNCHER" "$@"; }; ${command}`;
  const [cwd, env] = [
    folderWith({ 'probe.cjs': PROBE, ...files }),
    { ...process.env, NODE: process.execPath, LAUNCHER },
  ];
  return spawnSync('sh', ['-c', script], { cwd, env, encoding: 'utf8' });
}

test('an ordinary development needs only a small stack', () => {
  expect(shell('totalf verify a.elf', { 'a.elf': NAT })).toMatchObject({ status: 0, stderr: '32 ' });
});

test('a deep term gets a large one: nothing is said twice, and nothing is lost from a pipe', () => {
  const text = `first : no. u : type. v : u. %query 1 1 u.\n${DEEP}last : no2.`;
  const { status, stdout, stderr } = shell('cat a.elf | totalf verify /dev/stdin', { 'a.elf': text });
  expect([status, stderr]).toEqual([1, '32 1024 ']);
  expect(stdout.match(/^\S+ error|Solution 1/gm)).toEqual([
    '/dev/stdin:1:9: error',
    'Solution 1',
    '/dev/stdin:7:8: error',
  ]);
});

test('the language server grows its stack too, and keeps its other developments', async () => {
  const { editor, file } = await editing(`${NAT}bad : no.`);
  expect(await editor.open('deep.elf', `${DEEP}last : no2.`).problems()).toEqual(['name/undeclared: no2']);
  expect(await file.problems()).toEqual(['name/undeclared: no']);
  expect(await file.hover('‸z :')).toBe('z : nat.');
});
