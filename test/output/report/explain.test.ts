import { describe, expect, test } from 'vitest';
import { CODES } from '../../../src/language/diagnostics/codes.js';
import { exampleOf, EXPLANATIONS, renderExplanation } from '../../../src/output/report/explain.js';
import { plain } from '../../../src/output/report/style.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';

test.each(CODES)('%s is explained, with no word lost in wrapping', (code) => {
  const explained = EXPLANATIONS[code];
  expect(explained, 'add it to src/output/report/explanations').toBeDefined();
  expect(exampleOf(explained) ?? explained.situation).toBeDefined();
  const squeezed = (text) => text.replace(/\s+/g, ' ');
  const text = squeezed(renderExplanation(code, explained, plain));
  for (const part of [explained.summary, explained.cause, explained.fix]) expect(text).toContain(squeezed(part));
});

describe("each code's example gives that code and no other error", () => {
  const examples = CODES.flatMap((code) => {
    const example = EXPLANATIONS[code] && exampleOf(EXPLANATIONS[code]);
    return example ? [[code, example]] : [];
  });

  test.each(examples)('%s', async (code, { files, command }) => {
    const { stdout, stderr } = await totalf(folderWith(files), ...command);
    const text = stdout + stderr;
    expect(text).toContain(` [${code}]\n`);
    const errors = [...text.matchAll(/^\S+ error: .* \[(\S+)\]$/gm)].map((match) => match[1]);
    expect(errors.filter((other) => other !== code)).toEqual([]);
    await expect(text).toMatchFileSnapshot(`messages/${code.replace('/', '.')}.txt`);
  });
});

test('the command explains one code, lists all, and suggests one for a slip', async () => {
  const [one, all, slip] = await Promise.all(
    [['type/not-strict'], [], ['missing-case']].map((args) => totalf('.', 'explain', ...args)),
  );
  expect(one.stdout).toBe(`type/not-strict: A definition is not strict

Cause
  A definition must use each of its arguments in a position that determines it.

Example
  example.elf
    nat : type.
    z : nat.
    s : nat -> nat.
    first : nat -> nat -> nat = [x] [y] s x.

  $ totalf verify example.elf

Usual fix
  Declare it with \`%abbrev\`, which is expanded wherever it is used.
`);
  expect(all.stdout.match(/^\S+/gm)).toEqual(CODES);
  expect(slip).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean coverage/missing-case?') });
});
