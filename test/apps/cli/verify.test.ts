import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NAT, TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { reportSchema } from '../../../src/output/report/json-schema.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { reportOf, start, totalf } from '../../support/totalf.js';

const BROKEN_PLUS = TOTAL_PLUS.replace('plus/z : plus z N N.', '');
const ENDLESS_ANSWERS = `${NAT}%query * * N : nat.`;

describe('reports', () => {
  test('a good development gets one line, and with --verbose its theorems', async () => {
    const folder = folderWith({ 'a.elf': TOTAL_PLUS });
    expect(await totalf(folder, 'verify', 'a.elf')).toEqual({
      status: 0,
      stdout: 'Verified: 1 theorem total\n',
      stderr: '',
    });
    const { stdout } = await totalf(folder, 'verify', 'a.elf', '--total', '--verbose');
    expect(stdout).toBe('certified plus\nVerified: 1 theorem certified\n');
  });

  test('one run reports every independent error, and none that follows from another', async () => {
    const dependent = `double : nat -> nat -> type. %mode double +N -P. - : double N P <- plus N N P.
      %worlds () (double _ _). %total {} (double _ _).`;
    const folder = folderWith({ 'a.elf': BROKEN_PLUS + dependent, 'b.elf': 'a : (.\nb : a.\nc : natt.' });
    const { diagnostics, theorems } = await reportOf(folder, 'verify', 'a.elf', 'b.elf');
    expect(diagnostics.map(({ file, line, code }) => `${file}:${line} ${code}`)).toEqual([
      'a.elf:10 coverage/missing-case',
      'b.elf:1 syntax/unexpected-token',
      'b.elf:3 name/undeclared',
    ]);
    expect(theorems.map(({ status }) => status)).toEqual(['failed', 'blocked']);
  });

  test('JSON is all that is on standard output, even with queries, timings and logs', async () => {
    const folder = folderWith({ 'a.elf': `${TOTAL_PLUS}%query 1 * plus z (s z) P.` });
    const args = ['verify', 'a.elf', '--format', 'json', '--timings', '--log-level', 'info'];
    const { stdout, stderr } = await totalf(folder, ...args);
    const report = reportSchema.parse(JSON.parse(stdout));
    expect(report.output).toContain('P = s z');
    expect(report.timings).toMatchObject({
      phases: { coverage: expect.any(Number) },
      slowestTheorems: [{ name: 'plus' }],
    });
    expect(JSON.parse(stderr.split('\n')[0])).toMatchObject({ level: 30, msg: 'loaded', files: 1 });
  });

  test.each([
    ['text', /^a\.elf:10:1: error: /],
    ['sarif', /"ruleId": "coverage\/missing-case"/],
    ['github', /^::error file=a\.elf,line=10,/],
    ['junit', /<testsuites name="totalf" tests="1" failures="1"/],
  ])('--format %s has the same exit status', async (format, pattern) => {
    const { status, stdout } = await totalf(
      folderWith({ 'a.elf': BROKEN_PLUS }),
      'verify',
      'a.elf',
      '--format',
      format,
    );
    expect([status, stdout]).toEqual([1, expect.stringMatching(pattern)]);
  });

  test.each([
    [['verify', '--bogus'], 'usage/invalid'],
    [['verify'], 'usage/invalid'],
    [['verify', 'none.elf'], 'input/unreadable'],
  ])('%j exits with 2, and still in JSON', async (args, code) => {
    expect(await reportOf(folderWith(), ...args)).toMatchObject({ status: 2, ok: false, diagnostics: [{ code }] });
  });

  test('--help and --version succeed', async () => {
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(await totalf('.', '--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(await totalf('.', 'verify', '--help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--require'),
    });
  });

  test('a run that fails, if only by a requirement, leaves an older certificate as it was', async () => {
    const folder = folderWith({ 'a.elf': TOTAL_PLUS, 'proof.m2': 'older' });
    const certify = (...more) => totalf(folder, 'verify', 'a.elf', '--certificate', 'proof.m2', ...more);
    const written = () => readFileSync(join(folder, 'proof.m2'), 'utf8');
    expect([(await certify('--require', 'times')).status, written()]).toEqual([1, 'older']);
    expect([(await certify()).status, written()]).toEqual([0, expect.stringContaining('plus')]);
    expect(readdirSync(folder).sort()).toEqual(['a.elf', 'proof.m2']);
  });
});

test.each([
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Latin-1 with no-break spaces', (text) => Buffer.from(text.replaceAll(' ', '\xa0'), 'latin1')],
])('a file saved with %s gets the same report', async (_, save) => {
  const text = `% Café\n${BROKEN_PLUS}`;
  const folder = folderWith({ 'a.elf': text });
  const plain = await reportOf(folder, 'verify', 'a.elf');
  writeFiles(folder, { 'a.elf': save(text) });
  expect(await reportOf(folder, 'verify', 'a.elf')).toEqual(plain);
});

describe('limits', () => {
  const numeral = (depth) => `${'s ('.repeat(depth)}z${')'.repeat(depth)}`;

  test('a term nested 20,000 deep is certified', async () => {
    const text = `${NAT}big : nat -> type. %mode big -N. - : big (${numeral(20_000)}). %worlds () (big _). %total {} (big _).`;
    expect(await totalf(folderWith({ 'a.elf': text }), 'verify', '--total', 'a.elf')).toMatchObject({
      status: 0,
      stderr: '',
    });
  });

  test('200,000 constants load', async () => {
    const constants = Array.from({ length: 200_000 }, (_, n) => `c${n} : nat.\n`).join('');
    const folder = folderWith({ 'a.elf': `${NAT}${constants}last : nat = s c199999.` });
    expect(await totalf(folder, 'verify', 'a.elf')).toMatchObject({ status: 0, stderr: '' });
  });

  test('past the nesting limit there is no verdict', async () => {
    const { status, stdout } = await totalf(
      folderWith({ 'a.elf': `${NAT}n = ${numeral(200_000)}.` }),
      'verify',
      'a.elf',
    );
    expect(status).toBe(3);
    await expect(stdout).toMatchFileSnapshot('../../output/report/messages/limit.nesting.txt');
  });

  test('past the memory limit there is no verdict', async () => {
    const folder = folderWith({
      'a.elf': `${NAT}grow : nat -> type. - : grow N <- grow (s N) <- grow N.\n%query 1 1 grow z.`,
    });
    const { status, stdout } = await start(folder, ['verify', 'a.elf'], { NODE_OPTIONS: '--max-old-space-size=64' })
      .finished;
    expect(status).toBe(3);
    await expect(stdout).toMatchFileSnapshot('../../output/report/messages/limit.memory.txt');
  });

  test('the time limit names the declaration, and keeps the diagnostics before it', async () => {
    const folder = folderWith({
      'a.elf': 'a : type. %querytabled 1 * a.\nloop : type. - : loop <- loop.\n%query 1 1 loop.',
    });
    expect(await reportOf(folder, 'verify', 'a.elf', '--timeout', '3')).toMatchObject({
      status: 3,
      diagnostics: [{ code: 'search/wrong-count' }, { code: 'limit/timeout', line: 3 }],
    });
  });
});

describe('being cut off', () => {
  test('Ctrl-C ends a run with no verdict', async () => {
    const { child, finished } = start(folderWith({ 'a.elf': ENDLESS_ANSWERS }), ['verify', 'a.elf']);
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await finished).toMatchObject({ status: 130, stderr: 'Interrupted: no verdict\n' });
  });

  test('a closed pipe ends it quietly', async () => {
    const { child, finished } = start(folderWith({ 'a.elf': ENDLESS_ANSWERS }), ['verify', 'a.elf']);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await finished).toMatchObject({ status: 141, stderr: '' });
  });
});
