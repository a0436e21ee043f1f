import { expect, test } from 'vitest';
import { NAT, startEditor } from '../../support/editor.js';
import { writeFiles } from '../../support/folder.js';
import { FILES, LIST } from '../../support/modules.js';

test('names lead into the functor and into the files that are read', async () => {
  const editor = await startEditor(FILES);
  const main = editor.open('main.elf');
  expect(await main.problems()).toEqual([]);
  const definition = async (place) => editor.describe(await main.ask('definition', place));
  expect(await definition('‸nats.list')).toBe('lib/list.elf:4:3 list');
  expect(await definition('z , ‸nil')).toBe('lib/list.elf:5:3 nil');
  expect(await definition('‸elt :=')).toBe('lib/list.elf:3:3 elt');
  expect(await definition('‸LIST')).toBe('lib/list.elf:2:6 LIST');
  expect(await definition(':= ‸nat')).toBe('lib/nat.elf:1:1 nat');
  expect(await definition('"lib‸/')).toBe('lib/list.elf:1:1 ');
  expect(await main.hover('%struct ‸nats')).toBe('%struct nats : LIST');
  expect(await main.hover('‸nats.list')).toContain('nats.list : type');
  const completions = async (place) => (await main.ask('completion', place)).items.map(({ label }) => label);
  expect(await completions('nats.li‸st')).toContain('nats.list');
  expect(await completions(': LI‸ST')).toContain('LIST');

  const list = editor.open('lib/list.elf');
  const references = await list.ask('references', '‸nil : list', { context: { includeDeclaration: false } });
  expect(references.map(editor.describe).map((place) => place.replace(/:\d+ .*/, ''))).toEqual([
    'lib/list.elf:9',
    'lib/list.elf:16',
    'main.elf:2',
    'main.elf:3',
  ]);
  const { data } = await main.ask('semanticTokens/full');
  const { tokenTypes } = editor.capabilities.semanticTokensProvider.legend;
  const kinds = data.filter((_, i) => i % 5 === 3).map((kind) => tokenTypes[kind]);
  expect(kinds.slice(0, 5)).toEqual(['keyword', 'string', 'keyword', 'namespace', 'namespace']);
});

test('a file that is read is checked with its reader, as it is edited, saved or made', async () => {
  const editor = await startEditor({ 'main.elf': '%read "nat.elf".\n%read "two.elf".\nc = two.\n', 'nat.elf': NAT });
  const main = editor.open('main.elf');
  expect(await main.problems()).toEqual(['input/unreadable: %read "two.elf".']);
  writeFiles(editor.folder, { 'two.elf': 'two = s s.\n' });
  await editor.until(() => editor.latest('two.elf')?.length === 1);
  expect(await main.problems()).toEqual([]);
  const two = editor.open('two.elf');
  two.replace('s s', 's (s z)');
  expect(await two.problems()).toEqual([]);
  two.replace('two', 'deux');
  expect(await main.problems()).toEqual(['name/undeclared: two']);
  main.replace('%read "two.elf".', '');
  expect(await two.problems()).not.toEqual([]);
});

test('a project is the home of what it reads, and missing cases are proved there', async () => {
  const files = { ...FILES, 'sources.cfg': 'lib/nat.elf\nmain.elf\n' };
  const editor = await startEditor({
    ...files,
    'lib/list.elf': LIST.replace(/- : has-length nil.*/, '').replace(/%read.*/, ''),
  });
  const list = editor.open('lib/list.elf');
  expect(await list.problems()).toEqual([expect.stringMatching(/^coverage\/missing-case/)]);
  const actions = await list.actions('%total L (has');
  await editor.execute(actions.find(({ title }) => title.startsWith('Prove')));
  await editor.until(() => editor.requestedEdits.length + editor.shown.length > 0);
  expect(editor.shown).toEqual([]);
  await editor.until(() => editor.latest('lib/list.elf').length === 0);
});
