import { afterEach, expect, test, vi } from 'vitest';
import { printError, showProgress } from '../../../src/apps/cli/terminal.js';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

function writtenTo(stream, milliseconds) {
  const written = [];
  vi.stubGlobal('process', { ...process, env: {}, stderr: { ...stream, write: (text) => written.push(text) } });
  vi.spyOn(performance, 'now').mockReturnValue(milliseconds);
  showProgress({ label: 'Checking', fraction: 0.5, path: 'a/long/folder/plus.elf' });
  printError('done\n');
  return written;
}

test('the bar fits the terminal, and is erased before other text', () => {
  expect(writtenTo({ isTTY: true, columns: 50 }, 2000)).toEqual([
    '\r\x1b[KChecking [############------------]  50% plus.elf',
    '\r\x1b[K',
    'done\n',
  ]);
});

test('a short run, or one without a terminal, has no bar', () => {
  expect([writtenTo({ isTTY: true }, 100), writtenTo({}, 2000)]).toEqual([['done\n'], ['done\n']]);
});
