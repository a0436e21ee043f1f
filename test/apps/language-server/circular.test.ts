import { expect, test } from 'vitest';
import { editing } from '../../support/editor.js';

const TEXT = `bit : type. on : bit. off : bit.
pause : type.
wave : cotype.
then : bit -> pause -> wave.
go : wave -> pause.
loud : {W:wave} cotype.
high : bit -> wave = [b] then b (go (low b)).
low : bit -> wave = [c] then off (go (high c)).
`;

test('hover tells of cotypes and recursion constants, and a name that looks ahead has its definition', async () => {
  const { editor, file } = await editing(TEXT);
  expect(await file.problems()).toEqual([]);
  expect(await file.hover('‸wave : cotype')).toContain('wave : cotype.');
  expect(await file.hover('‸pause : type')).toContain('mutually subordinate with the cotype wave');
  expect(await file.hover('‸then :')).toContain('coinductive constructor');
  expect(await file.hover('‸bit : type')).toBe('bit : type.');
  expect(await file.hover('{‸W:wave}')).toBe('W : wave');
  expect(await file.hover('[‸b] then')).toBe('b : bit');
  expect(await file.hover('(‸low b)')).toContain('recursion constant');
  expect(editor.describe(await file.ask('definition', '(‸low b)'))).toBe('main.elf:8:1 low');
});
