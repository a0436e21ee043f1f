import { expect, test } from 'vitest';
import { HIGHLIGHTS } from '../../../src/services/editor/vocabulary.js';
import { editing } from '../../support/editor.js';
import { LEFT } from './examples.js';

const TEXT = `${LEFT}flip << mirror :: tip -> tip -> sort.
mirror/leaf :: flip leaf leaf.
alike << same :: spine -> # -> sort.
same/i :: alike U U.
%block tips : block {x::tip} {y:tree}.
%query 1 * same (X :: tip) leaf.
`;

test('hover, navigation, completion and symbols know sorts', async () => {
  const { editor, file } = await editing(TEXT);
  expect(await file.problems()).toEqual([]);
  expect(await file.hover('‸node : tree')).toContain('node :: spine -> tip -> spine\nnode :: # -> # -> fork');
  expect(await file.hover('‸tip <: spine')).toMatch(/tip << tree\.[^]*tip <: spine/);
  expect(await file.hover('‸flip leaf')).toContain('flip << mirror :: tip -> tip -> sort');
  expect(await file.hover('alike ‸U')).toContain('U : tree\nU :: spine');
  expect(await file.hover('same/i : same ‸T')).toContain('T :: spine');
  expect(await file.hover('(‸X :: tip')).toContain('X : tree');
  expect(await file.hover('‸tips')).toContain('block {x::tip} {y:tree}');
  expect(editor.describe(await file.ask('definition', '{x::‸tip'))).toBe('main.elf:4:1 tip');
  const references = await file.ask('references', '‸flip <<', { context: { includeDeclaration: false } });
  expect(references.map(editor.describe)).toEqual(['main.elf:20:16 flip']);
  const { items } = await file.ask('completion', ':: ali‸ke U');
  expect(items[0]).toMatchObject({ label: 'alike', detail: 'alike << same :: spine -> # -> sort' });
  expect((await file.ask('documentSymbol')).map(({ name }) => name)).toContain('spine');
});

test('the signs of sorts are operators, and sorts are types', async () => {
  const { file } = await editing('t : type. a << t :: sort. a <: a. c : t. c :: a ^ #.');
  const { data } = await file.ask('semanticTokens/full');
  const kinds = data.filter((_, at) => at % 5 === 3).map((kind) => HIGHLIGHTS[kind][0]);
  expect(kinds.join('')).toBe('tk' + 'totook' + 'toot' + 'ft' + 'footoo');
});
