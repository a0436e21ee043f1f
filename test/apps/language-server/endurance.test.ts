import { describe, expect, test } from 'vitest';
import { editing, NAT, PLUS } from '../../support/editor.js';

const LOOP = 'loop : type.\nagain : loop <- loop.\n';
const isRunning = (editor) => editor.latest('main.elf')?.some(({ message }) => message.includes('still running'));

describe('a query that loops', () => {
  test('is shown as running, lets questions through, and ends with the edit that removes it', async () => {
    const { editor, file } = await editing(
      `${NAT}none : type. %querytabled 1 * none.\n${LOOP}%query 1 1 loop.\nlate : s.\n`,
      {
        flags: ['--timeout', '1000'],
      },
    );
    await editor.until(() => isRunning(editor));
    expect(editor.latest('main.elf').map(({ severity, range }) => [severity, range.start.line])).toEqual([
      [2, 3],
      [3, 6],
    ]);
    expect(await file.hover('‸again')).toBe('again : loop -> loop.');
    file.replace('%query 1 1 loop.', '');
    await editor.until(() => !isRunning(editor));
    expect(await file.problems()).toHaveLength(2);
  });

  test.each([
    ['without a solution', `${LOOP}%query 1 1 loop.`],
    ['with endless solutions', '%query * * nat.'],
    ['with endless stages', 'p : nat -> type. %tabled p. a : p z. b : p (s N) <- p N. %querytabled * * p N.'],
  ])('%s is stopped, and what follows is checked', async (_, looping) => {
    const { editor, file } = await editing(`${NAT}${looping}\nlate : nut.\n`, { flags: ['--timeout', '0.3'] });
    await editor.until(() => editor.latest('main.elf')?.length === 2);
    expect(await file.problems()).toEqual([expect.stringMatching(/^limit\/timeout: %query/), 'name/undeclared: nut']);
  });

  test('is stopped before it takes all memory', async () => {
    const { editor, file } = await editing('l : type. a : l <- l <- l. b : l.\n%query 1 1 l.\n', {
      flags: ['--timeout', '1000'],
    });
    await editor.until(() => editor.latest('main.elf')?.[0]?.severity === 1);
    expect(editor.latest('main.elf')).toMatchObject([
      { code: 'limit/memory', message: expect.stringContaining('1024 MB') },
    ]);
    expect(await file.hover('‸b :')).toBe('b : l.');
  });
});

test('a declaration that cannot be interrupted costs only its worker', async () => {
  const tower = (name) =>
    Array.from({ length: 60 }, (_, i) => `${name}${i + 1} = [x] ${name}${i} (${name}${i} x).`).join('\n');
  const text = `t : type. f : t -> t -> t. c : t. eq : t -> t -> type. refl : eq X X.
a0 = [x] f x x. b0 = [x] f x x.\n${tower('a')}\n${tower('b')}
stuck : eq (a60 c) (b60 c) = refl.\nlate : u.\n`;
  const { editor, file } = await editing(text, { flags: ['--timeout', '0.3'] });
  await editor.until(() => editor.latest('main.elf')?.length === 2);
  expect(await file.problems()).toEqual([expect.stringMatching(/^limit\/\w+: stuck/), 'name/undeclared: u']);
  file.replace('(a60 c) (b60 c)', '(a2 c) (b2 c)');
  expect(await file.problems()).toEqual(['name/undeclared: u']);
});

test('every question has an answer after each keystroke of a theorem', async () => {
  const { editor, file } = await editing(`${PLUS}#`);
  const typed = `%{ é }% r : {N:nat} plus N z N -> type. %mode r +N -D.
- : r (s _) (plus/s D) <- ({x} r N (D : plus N z N)). %block b : some {n} block {d:plus n z n}.
%worlds () (r _ _). %total N (r N _). %query 1 1 plus z z X. "`;
  for (const key of typed) {
    file.replace('#', `${key}#`);
    const questions = ['hover', 'definition', 'references', 'completion', 'documentSymbol', 'semanticTokens/full'];
    await Promise.all([...questions.map((method) => file.ask(method, '#')), file.actions('#')]);
  }
  expect(editor.published.flatMap(({ diagnostics }) => diagnostics.map(({ code }) => code))).not.toContain(
    'internal/error',
  );
  file.replace(`${typed}#`, '');
  expect(await file.problems()).toEqual([]);
});
