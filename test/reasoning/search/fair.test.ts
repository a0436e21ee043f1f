import { describe, expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { pose } from '../../../src/services/tasks/query.js';
import { folderWith } from '../../support/folder.js';
import { LAUNCHER, reportOf, totalf } from '../../support/totalf.js';
import { spawnSync } from 'node:child_process';

const PROGRAM = `nat : type. z : nat. s : nat -> nat. two = s (s z).
plus : nat -> nat -> nat -> type. plus/z : plus z N N. plus/s : plus (s M) N (s P) <- plus M N P.
node : type. a : node. b : node. c : node. d : node.
edge : node -> node -> type. ab : edge a b. bc : edge b c. ca : edge c a.
path : node -> node -> type. %tabled path. far : path X Z <- path X Y <- edge Y Z. near : path X Y <- edge X Y.
pair : nat -> type. named : pair two. spelt : pair (s (s z)).
p : type. q : type. r : type. %freeze p q r.
tp : type. o : tp. arr : tp -> tp -> tp.
tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
of : tm -> tp -> type.
of/app : of (app M N) B <- of M (arr A B) <- of N A.
of/lam : of (lam M) (arr A B) <- ({x} of x A -> of (M x) B).
%clause short : plus two z two = plus/s (plus/s plus/z).
double : nat -> nat -> type = [m] [n] plus m m n.
`;

/** Each answer as one line. The list ends in `end` if the search did. */
function answers(goals, limit = 10, request = { fair: true }, program = PROGRAM) {
  let checkpoints = 0;
  const development = new Development({ checkpoint: () => expect(checkpoints++).toBeLessThan(500) });
  development.load(new Source('p.elf', program));
  expect(development.diagnostics).toEqual([]);
  const all = [goals].flat();
  const solutions = pose(new Source('<goal>', all.join('\n')), development, request, all);
  const lines = [];
  while (lines.length < limit) {
    if (!solutions.next()) return [...lines, 'end'];
    const { variables, proof, constraints } = solutions.answer();
    const values = [...variables, ...(proof ? [proof] : [])].map(({ name, value }) => `${name} = ${value}`);
    lines.push([...values, ...constraints].join(', '));
  }
  return lines;
}

describe('fair search', () => {
  test.each([
    ['left recursion', 'path a X', 3, ['X = a', 'X = b', 'X = c']],
    ['a goal without variables', 'path a a', 9, ['', 'end']],
    ['a finite search', 'plus X Y (s z)', 9, ['X = s z, Y = z', 'X = z, Y = s z', 'end']],
    ['no answer', 'path a d', 9, ['end']],
    ['one answer under two spellings', 'pair N', 9, [expect.stringMatching(/^N = /), 'end']],
    ['two named proofs', 'D : pair two', 9, ['D = named', 'D = spelt', 'end']],
    ['a %clause, whose proof is no other answer', 'D : plus two z N', 9, [expect.stringContaining('D = short'), 'end']],
    ['a defined family', 'double N two', 9, ['N = s z', 'end']],
    ['hypotheses of families that never meet', '(q -> r) -> (p -> q) -> p -> r', 9, ['', 'end']],
    ['hypotheses that do not suffice', '(q -> r) -> p -> r', 9, ['end']],
    ['a hypothesis with a variable', 'edge d X -> path d c', 1, [expect.stringMatching(/^X = /)]],
    ['a term of a type', 'of E (arr o (arr (arr o o) o))', 1, [expect.stringMatching(/^E = lam/)]],
  ])('%s', (_, goal, limit, expected) => {
    expect(answers(goal, limit).sort()).toEqual(expected);
  });

  test('gives no answer twice over many rounds', () => {
    expect(new Set(answers('of E (arr o o)', 40)).size).toBe(40);
  });

  test('reaches a long derivation', () => {
    const number = `${'(s '.repeat(150)}z${')'.repeat(150)}`;
    expect(answers(`plus ${number} z ${number}`)).toEqual(['', 'end']);
  });

  test('goes on through the literals of a domain, and keeps its constraints', () => {
    const program = '%use inequality/integers. big : integer -> type. big/i : big N <- N >= 7.';
    expect(new Set(answers('N : integer', 40, { fair: true }, program)).size).toBe(40);
    expect(answers('big 3', 9, { fair: true }, program)).toEqual(['end']);
    expect(answers('big N', 9, { fair: true }, program)).toEqual([expect.stringContaining('~7 + N >= 0'), 'end']);
  });

  test('pre-unifies if asked to', () => {
    const found = answers('plus z (F z) (s z)', 9, { fair: true, preUnifySteps: 1000 });
    expect(found).toHaveLength(3);
  });
});

describe('several goals', () => {
  test.each([{}, { tabled: true }, { fair: true }])('share variables, and each has its proof: %o', (request) => {
    expect(answers(['D : plus X Y two.', 'plus z X Y', 'E : pair two -> edge a N'], 9, request)).toEqual([
      expect.stringMatching(/^X = s z, Y = s z, N = b, E = \[\w+\] ab, D = plus\/s plus\/z$/),
      'end',
    ]);
  });

  test('share a table', () => {
    expect(answers(['path a X', 'E : path X c', 'edge X a'], 9, { tabled: true })).toEqual([
      expect.stringMatching(/^X = c, E = far/),
      'end',
    ]);
  });

  test('prune each other in a fair search', () => {
    expect(answers(['plus X X Y', 'pair X', 'edge d N'])).toEqual(['end']);
  });
});

describe('the command', () => {
  const folder = () => folderWith({ 'p.elf': PROGRAM });

  test('takes --and before the path, and reports in JSON', async () => {
    const words = ['edge a X', '--and', 'E : edge X Y', '--and', 'path Y Y', '--fair', '--limit', '1', 'p.elf'];
    expect(await reportOf(folder(), 'query', ...words)).toMatchObject({
      status: 0,
      answers: [{ variables: { X: 'b', Y: 'c', E: 'bc' } }],
      exhausted: false,
    });
  });

  test('keeps its answers when the time is up', async () => {
    const report = await reportOf(folder(), 'query', 'path a X', 'p.elf', '--fair', '--all', '--timeout', '2');
    expect(report).toMatchObject({ status: 3, answers: { length: 3 }, exhausted: false });
  });

  test.each([
    [['edge a X', '--fair', '--and', 'edge X a'], 1, 'these goals have no common solution [search/no-solution]'],
    [['edge a X', '--and', 'edge X e'], 1, '<goal>:2:8: error: e is not declared'],
    [['edge a (X', '--and', 'b)'], 1, '<goal>:1:'],
    [['D : edge a X', '--and', 'D : edge X Y'], 1, 'cannot name another [search/proof-name]'],
    [['edge a X', '--and', ' '], 2, 'the goal is empty'],
    [['--and', 'edge a X'], 2, '--and needs a first goal'],
    [['edge a X', '--fair', '--tabled'], 2, 'do not go together'],
  ])('%j is refused', async (words, status, message) => {
    expect(await totalf(folder(), 'query', ...words, 'p.elf')).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });

  test('does not answer from a family that lost a clause', async () => {
    const broken = folderWith({ 'p.elf': `${PROGRAM}da : edge d z.` });
    expect((await totalf(broken, 'query', '--fair', 'path d a', 'p.elf')).stderr).toContain('[search/blocked]');
  });

  test('has a fair top level', () => {
    const options = { cwd: folder(), input: 'path a X.\n;\nn\npath a d.\n', encoding: 'utf8' } as const;
    const { stdout } = spawnSync(process.execPath, [LAUNCHER, 'query', '--fair', 'p.elf'], options);
    expect(stdout).toMatch(/Solution 1\n {2}X = b\nSolution 2\n.*\nNo solution\n$/);
  });
});
