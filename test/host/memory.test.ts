import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { nodeUnder } from '../support/caps.js';
import { NAT, PLUS, startEditor } from '../support/editor.js';
import { folderWith } from '../support/folder.js';
import { LAUNCHER } from '../support/totalf.js';

const EUCLID = fileURLToPath(new URL('../../case-studies/euclid', import.meta.url));
const LIBRARY = new URL('../../dist/index.js', import.meta.url).href;
const RUNAWAY = `${NAT}grow : nat -> type. - : grow N <- grow (s N) <- grow N.\n%query 1 1 grow z.\n`;
const DEEP = `${NAT}big : nat -> type. %mode big -N. - : big (${'s ('.repeat(99_990)}z${')'.repeat(99_990)}).
%worlds () (big _). %total {} (big _).\n`;

function run(kilobytes, args, files = {}, input = '') {
  return new Promise((resolve) => {
    const child = execFile(...nodeUnder(kilobytes, args), { cwd: folderWith(files) }, (_, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
    child.stdin.end(input);
  });
}

describe.runIf(process.platform === 'linux')('under ulimit -v', () => {
  test('2 GB certify a case study, and a term at the nesting limit', async () => {
    for (const path of [EUCLID, 'deep.elf']) {
      expect(await run(2_000_000, [LAUNCHER, 'verify', '--total', path], { 'deep.elf': DEEP })).toMatchObject({
        status: 0,
        stdout: expect.stringContaining('certified'),
      });
    }
  });

  test('a runaway query ends with limit/memory, at its place', async () => {
    const { status, stdout } = await run(1_600_000, [LAUNCHER, 'verify', 'a.elf'], { 'a.elf': RUNAWAY });
    expect([status, stdout]).toEqual([3, expect.stringMatching(/a\.elf:5:1: .*\[limit\/memory\]/)]);
  });

  test('no room for a thread is limit/memory too', async () => {
    const { status, stdout } = await run(1_100_000, [LAUNCHER, 'verify', EUCLID]);
    expect([status, stdout]).toEqual([3, expect.stringContaining('[limit/memory]')]);
  });

  test('the twelf-server loads a file', async () => {
    const { stdout } = await run(2_000_000, [LAUNCHER, 'server'], { 'a.elf': PLUS }, 'loadFile a.elf\n');
    expect(stdout).toMatch(/%total[^]*%% OK %%\n$/);
  });

  test('the language server keeps eight developments open, and outlives a runaway query in one', async () => {
    const editor = await startEditor({}, { kilobytes: 1_800_000, flags: ['--timeout', '1000'] });
    const files = Array.from({ length: 7 }, (_, i) => editor.open(`${i}.elf`, `${PLUS}bad : no${i}.`));
    const runaway = editor.open('runaway.elf', RUNAWAY);
    await editor.until(() => editor.latest('runaway.elf')?.[0]?.severity === 1);
    expect(await runaway.problems()).toEqual(['limit/memory: %query 1 1 grow z.']);
    for (const [i, file] of files.entries()) {
      expect(await file.problems()).toEqual([`name/undeclared: no${i}`]);
      expect(await file.hover('‸z :')).toBe('z : nat.');
    }
  });

  test('too many calls of the library at once get a verdict or limit/memory, and the program lives', async () => {
    const program = `const { verify } = await import('${LIBRARY}');
      const reports = await Promise.all(Array.from({ length: 12 }, () => verify('a.elf')));
      console.log([...new Set(reports.map(({ diagnostics }) => diagnostics[0]?.code ?? 'ok'))].sort().join());`;
    expect(await run(2_000_000, ['main.mjs'], { 'main.mjs': program, 'a.elf': PLUS })).toMatchObject({
      status: 0,
      stdout: 'limit/memory,ok\n',
    });
  });
});

test("a runaway query stays within the container's limit", async () => {
  const container = `process.constrainedMemory = () => 300 * 2 ** 20;
    if (require('node:worker_threads').isMainThread)
      process.on('exit', () => require('node:fs').writeSync(2, String(process.resourceUsage().maxRSS)));`;
  const args = ['--require', './container.cjs', LAUNCHER, 'verify', 'a.elf'];
  const { status, stdout, stderr } = await run(undefined, args, { 'container.cjs': container, 'a.elf': RUNAWAY });
  expect([status, stdout]).toEqual([3, expect.stringContaining('[limit/memory]')]);
  expect(Number(stderr) / 1024).toSatisfy((megabytes) => megabytes > 100 && megabytes < 300);
});
