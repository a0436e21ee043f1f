import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sealOf } from '../../../src/services/gate/pin-lines.js';
import { statementShape, worldsShape } from '../../../src/services/gate/text-shape.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { editFile, replaced, verdict } from './support.js';

const FIXTURES = 'test/fixtures/pins-1';
const PINS = 'totalf.pins.json';
const OUTDATED = expect.stringMatching(/^gate\/pins-outdated: .*run `totalf pin` again/);

const read = (...path) => readFileSync(join(...path), 'utf8');

async function project(version) {
  const folder = folderWith(
    Object.fromEntries(['totalf.json', PINS, 'trees.elf'].map((name) => [name, read(FIXTURES, name)])),
  );
  if (version === 2) expect(await totalf(folder, 'pin')).toMatchObject({ status: 0 });
  return folder;
}

function editPins(folder, edit) {
  const pins = JSON.parse(read(folder, PINS));
  edit(pins.developments[0], pins);
  writeFiles(folder, { [PINS]: JSON.stringify(pins, null, 2) });
}

/** As someone would who knows how seals are made. */
const reword =
  (part, from, to) =>
  ({ theorems: [left] }) => {
    left[part].text = replaced(left[part].text, [from, to]);
    left.seal &&= sealOf(left);
  };

describe.each([1, 2])('a file of version %i', (version) => {
  const notes = version === 1 ? [OUTDATED] : [];

  test('passes on its sources, and with other names for variables and blocks', async () => {
    const folder = await project(version);
    expect(await verdict(folder)).toEqual([0, ...notes]);
    editFile(
      folder,
      'trees.elf',
      ['{W:tree} W', '{V:tree} V'],
      ['{t:tree}', '{r:tree}'],
      ['S t}', 'S r}'],
      ['free', 'loose'],
    );
    editFile(folder, 'trees.elf', ['loose | tag', 'tag | loose'], ['item : type.', 'bind : type. item : type.']);
    expect(await verdict(folder)).toEqual([0, ...notes]);
  });

  test.each([
    ['a statement', reword('statement', '{L:tree}', '{L:stamp}'), 'the text of its statement'],
    ['a %reduces', reword('statement', '< W', '< L'), 'the text of its statement'],
    ['a block', reword('worlds', 'stamp -> ', ''), 'the text of its worlds'],
    ["a part's digest", ({ theorems }) => (theorems[0].worlds.digest = '0'.repeat(32)), 'the digest of its worlds'],
    ['wildcards', ({ theorems }) => (theorems[0].wildcards = ['tree under stamp']), 'its wildcards'],
    ['an added line', ({ declarations: all }) => all.push({ ...all.at(-1), name: 'twig' }), 'the line for twig'],
    ['a repeated line', ({ declarations: all }) => all.push(all.at(-1)), 'the line for'],
    ['a dropped line', ({ declarations }) => declarations.pop(), 'no line for'],
    ['a family', ({ declarations: all }) => (all.find(({ name }) => name === 'bind').family = 'stamp'), 'for bind'],
    ['a repeated theorem', ({ theorems }) => theorems.push(theorems[0]), 'left is pinned twice'],
    ['a repeated development', (first, { developments }) => developments.push(first), 'trees is pinned twice'],
    [
      'lines of no development',
      ({ declarations }, pins) => pins.developments.push({ name: 'x', theorems: [], declarations: [declarations[0]] }),
      'the line for',
    ],
  ])('fails with %s doctored', async (_, edit, message) => {
    const folder = await project(version);
    editPins(folder, edit);
    expect(await verdict(folder)).toEqual([1, expect.stringMatching(`^gate/pins-altered: .*${message}`), ...notes]);
  });

  test.each([
    ['"name": "left",', '"name": "right", "name": "left",', 'the key "name" is repeated'],
    ['"name": "left",', '"name": "left", "also": "more",', 'Unrecognized key: "also"'],
  ])('is refused with a key that nothing would read', async (from, to, message) => {
    const folder = await project(version);
    editFile(folder, PINS, [from, to]);
    expect(await verdict(folder)).toEqual([2, expect.stringContaining(message)]);
  });

  test.each([
    ['%theorem copies', 'again : copy I I -> copy I I. %theorem copies', 'gate/pin-changed: copies'],
    ['%reduces M < W', '%reduces M <= W', 'gate/pin-changed: left'],
    ['item : type.', 'keep : type. item : type.', 'gate/required: the required theorem keep is shadowed'],
  ])('fails when %s becomes %s', async (from, to, message) => {
    const folder = await project(version);
    editFile(folder, 'trees.elf', [from, to]);
    expect(await verdict(folder)).toEqual([1, expect.stringContaining(message), ...notes]);
  });
});

describe('version 2', () => {
  test('an edit by hand fails even if the text is still true', async () => {
    const folder = await project(2);
    editPins(folder, ({ theorems: [{ worlds }] }) => (worlds.text = replaced(worlds.text, ['free', 'any'])));
    expect(await verdict(folder)).toEqual([1, 'gate/pins-altered: the pin of left was edited after it was written']);
  });

  test('a comment is refused, and so is a later version', async () => {
    const folder = await project(2);
    editFile(folder, PINS, ['"version": 2,', '"version": 2, // and more']);
    expect(await verdict(folder)).toEqual([2, expect.stringContaining('no comments')]);
    editFile(folder, PINS, ['"version": 2,', '"version": 3,']);
    expect(await verdict(folder)).toEqual([2, expect.stringContaining('needs a newer totalf')]);
  });

  test('it fails if it claims version 1', async () => {
    const folder = await project(2);
    editFile(folder, PINS, ['"version": 2', '"version": 1']);
    const [status, ...messages] = await verdict(folder);
    expect([status, messages.at(-1)]).toEqual([1, OUTDATED]);
  });
});

describe('version 1', () => {
  test.each(['text', 'sarif', 'github', 'junit'])('the note shows as %s', async (format) => {
    const { status, stdout } = await totalf(FIXTURES, 'verify', '--format', format);
    expect([status, stdout]).toEqual([0, expect.stringContaining('these pins have version 1')]);
  });

  test('the pins of the case studies pass', async () => {
    const names = ['church-rosser', 'cut-admissibility', 'euclid', 'type-safety'];
    const pins = resolve(FIXTURES, 'case-studies.pins.json');
    const developments = JSON.parse(read(pins)).developments.map(({ name, theorems }) => ({
      name,
      paths: [resolve('case-studies', name)],
      require: theorems.map((theorem) => theorem.name),
    }));
    expect(developments.map(({ name }) => name)).toEqual(names);
    const folder = folderWith({ 'totalf.json': JSON.stringify({ version: 1, pins, developments }) });
    expect(await verdict(folder)).toEqual([0, OUTDATED]);
  });
});

describe('texts', () => {
  const TEXT = 'forall  {A:t} {B:t} {D:r (f ([x] x) ([x] c)) A}\nwith    thm A B D\nand     [A] < [B]';

  test.each([
    ['([x] x)', '([y] y)', true],
    ['A', 'with', true],
    ['{B:t} ', '{B:t}\n        ', true],
    ['([x] c)', '([c] c)', false],
    ['([x] c)', '([y] x)', false],
    ['B', 'A', false],
    ['A', 'c', false],
    ['A', 'A\u00a0exists', false],
    ['[A] < [B]', '[B] < [A]', false],
    ['{B:t}', '}}{B:t}', false],
  ])('%s as %s', (from, to, isSame) => {
    expect(statementShape(replaced(TEXT, [from, to])) === statementShape(TEXT)).toBe(isSame);
  });

  test("a block's variables are its own", () => {
    const shape = (...blocks) => worldsShape(['in every context made of', ...blocks].join('\n'));
    expect(shape('a : block {x:t}', 'b : block {y:t} {u:p y}')).not.toBe(
      shape('a : block {x:t}', 'b : block {y:t} {u:p x}'),
    );
  });
});
