import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { reportSchema } from '../../../src/output/report/json-schema.js';
import { folderWith } from '../../support/folder.js';
import { LAUNCHER, reportOf, start, totalf } from '../../support/totalf.js';
import { PLUS } from './support.js';

const PROGRAM = `${PLUS}%query 1 * plus z z N.
once : nat -> type. %tabled once. once/z : once z. once/loop : once N <- once N.
stuck : nat -> type. stuck/z : stuck z. stuck/loop : stuck (s N) <- stuck (s N).
`;

const folder = (text = PROGRAM) => folderWith({ 'p.elf': text });
const query = (goal, ...flags) => totalf(folder(), 'query', goal, 'p.elf', ...flags);

describe('with a goal', () => {
  test('prints its solutions, and nothing from the sources', async () => {
    expect(await query('D : plus X z (s z).')).toEqual({
      status: 0,
      stdout: 'Solution 1\n  X = s z\n  D = plus/s plus/z\n1 solution\n',
      stderr: '',
    });
  });

  test('says when it stops at the limit, and can use the table', async () => {
    expect((await query('once N', '--limit', '2')).stdout).toMatch(/Solution 2\n.*\nStopped after 2 solutions/);
    expect((await query('once N', '--tabled')).stdout).toMatch(/^Solution 1\n.*\n1 solution .* is complete\n$/);
  });

  test.each([
    ['plus (s z) z z', 1, '<goal>:1:1: error: this goal has no solution [search/no-solution]'],
    ['plus z zero N', 1, '<goal>:1:8: error: zero is not declared'],
    ['plus z z N. plus', 1, '<goal>:1:13: error: expected the end of the goal'],
    [' ', 2, 'the goal is empty'],
    ['missing.elf', 2, 'missing.elf'],
  ])('`%s` is refused', async (goal, status, message) => {
    expect(await query(goal)).toEqual({ status, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('after an error in the sources, it answers only what the error does not touch', async () => {
    const broken = folder(`${PROGRAM}lost : once z z.`);
    const [touched, untouched] = await Promise.all(
      ['once N', 'plus z z N'].map((goal) => reportOf(broken, 'query', goal, 'p.elf')),
    );
    expect(touched).toMatchObject({ status: 1, answers: [], diagnostics: [{}, { code: 'search/blocked' }] });
    expect(untouched).toMatchObject({ status: 1, answers: [{ variables: { N: 'z' } }], exhausted: true });
  });

  test('the JSON report keeps the answers from before the time limit', async () => {
    const report = await reportOf(folder(), 'query', 'D : stuck N', 'p.elf', '--timeout', '4');
    expect(report).toMatchObject({ status: 3, exhausted: false, diagnostics: [{ code: 'limit/timeout' }] });
    expect(reportSchema.parse(report).answers).toEqual([{ variables: { N: 'z' }, proof: 'stuck/z', constraints: [] }]);
  });

  test.each([
    ['Ctrl-C', (child) => child.kill('SIGINT'), 130, 'Interrupted: no verdict\n'],
    ['a closed pipe', (child) => child.stdout.destroy(), 141, ''],
  ])('%s ends an endless search', async (_, cutOff, status, stderr) => {
    const { child, finished } = start(folder(), ['query', 'once N', 'p.elf', '--all']);
    await once(child.stdout, 'data');
    cutOff(child);
    expect(await finished).toMatchObject({ status, stderr });
  });
});

describe('with --pre-unify', () => {
  const ENDLESS = 'plus z (F (s z)) (s (F z))';
  const UNDECIDED = 'plus z (F z) (s (F (s z)))';

  test('gives an answer for each pre-unifier, with the table too', async () => {
    const answers = 'Solution 1\n  F = [x] x\nSolution 2\n  F = [x] z\n2 solutions';
    expect((await query('plus z (F z) z', '--pre-unify')).stdout).toBe(`${answers}\n`);
    expect((await query('once (F z)', '--pre-unify', '--tabled')).stdout).toContain(answers);
  });

  test('says when it was cut off, and then never that there is no solution', async () => {
    const report = (goal) => reportOf(folder(), 'query', goal, 'p.elf', '--pre-unify-steps', '20');
    expect((await query(ENDLESS, '--pre-unify-steps', '20')).stdout).toMatch(/\d solutions, and there may be others/);
    expect(await report(ENDLESS)).toMatchObject({ status: 0, exhausted: false });
    const diagnostics = [{ code: 'limit/pre-unification' }];
    expect(await report(UNDECIDED)).toMatchObject({ status: 3, exhausted: false, diagnostics });
    expect(await report('plus z (F z) (s (F z))')).toMatchObject({ status: 1, exhausted: true });
  });

  test('so does the top level', () => {
    const args = [LAUNCHER, 'query', 'p.elf', '--pre-unify-steps', '20'];
    const ended = spawnSync(process.execPath, args, { cwd: folder(), input: `${UNDECIDED}.`, encoding: 'utf8' });
    expect(ended).toMatchObject({ status: 3, stdout: '', stderr: expect.stringContaining('limit/pre-unification') });
  });
});

describe('the top level', () => {
  const converse = (input, ...flags) =>
    spawnSync(process.execPath, [LAUNCHER, 'query', 'p.elf', ...flags], { cwd: folder(), input, encoding: 'utf8' });

  test('reads goals over several lines, and gives more solutions on request', () => {
    const { status, stdout } = converse('plus X z % why. not\n (s z).\n;\nplus (s z) z z. once N.\ny\nplus z z N');
    expect(status).toBe(0);
    expect(stdout.split('\n')).toEqual([
      ...['Solution 1', '  X = s z', 'No more solutions', 'No solution'],
      ...['Solution 1', '  N = z', 'Solution 2', '  N = z', 'Solution 1', '  N = z', ''],
    ]);
  });

  test('goes on after an error and after the time limit, until q', () => {
    const { status, stdout, stderr } = converse('plus z.\nstuck (s z).\nonce N.\nq\nonce z.\n', '--timeout', '4');
    expect(stderr.match(/\[\S+\]$/gm)).toEqual(['[type/mismatch]', '[limit/timeout]']);
    expect({ status, stdout }).toEqual({ status: 3, stdout: 'Solution 1\n  N = z\n' });
  });
});

describe('a derivation 2^20 steps deep', () => {
  const DEEP = `nat : type. z : nat. s : nat -> nat.
    double : nat -> nat -> type. - : double z z. - : double (s N) (s (s M)) <- double N M.
    power : nat -> nat -> type. - : power z (s z). - : power (s N) P <- power N M <- double M P.
    twenty = ${'s ('.repeat(20)}z${')'.repeat(20)}.
    done : type. ok : done.
    walk : nat -> type. stop : walk z. step : walk (s N) <- walk N <- done.
    deep : type. go : deep <- power twenty N <- walk N.`;

  test('is found', async () => {
    const { status, stdout } = await totalf(folder(DEEP), 'query', 'deep', 'p.elf');
    expect({ status, stdout }).toEqual({ status: 0, stdout: 'Solution 1\n1 solution\n' });
  });

  test('has a proof term', async () => {
    const program = `${DEEP} %define big = N %solve _ : power twenty N.`;
    const { status, stdout } = await totalf(folder(program), 'query', 'D : walk big', 'p.elf');
    expect([status, stdout.split('step ok').length - 1]).toEqual([0, 2 ** 20]);
  });
});
