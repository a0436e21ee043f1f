import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { projectSchema } from '../../../src/services/gate/schemas.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { reportOf, totalf } from '../../support/totalf.js';

const DEVELOPMENT = `
nat : type.
z : nat.
s : nat -> nat.
two : nat = s (s z).
even : nat -> type.
even/z : even z.
even/s : even (s (s N)) <- even N.
%block assumed : block {e:even two}.

half : even N -> nat -> type.
%mode half +E -H.
- : half even/z z.
- : half (even/s E) (s H) <- half E H.
%worlds () (half _ _).
%total E (half E _).

again : even N -> even N -> type.
%mode again +E -F.
- : again E E.
%worlds (assumed) (again _ _).
%reduces F <= E (again E F).
%total {} (again _ _).
`;

const project = (require = ['half', 'again'], more = {}) =>
  JSON.stringify({ version: 1, developments: [{ name: 'even', paths: ['even.elf'], require, ...more }] }, null, 2);

function edited(...replacements) {
  return replacements.reduce((text, [from, to]) => {
    expect(text).toContain(from);
    return text.replaceAll(from, to);
  }, DEVELOPMENT);
}

async function pinnedFolder(text = DEVELOPMENT) {
  const folder = folderWith({ 'totalf.json': project(), 'even.elf': text });
  expect(await totalf(folder, 'pin')).toMatchObject({ status: 0, stdout: 'Pinned 2 theorems in totalf.pins.json\n' });
  return folder;
}

async function gate(folder, ...args) {
  const { status, diagnostics } = await reportOf(folder, 'verify', '--total', ...args);
  return [status, ...diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message)];
}

describe('required theorems', () => {
  test('they pass when certified', async () => {
    const report = await reportOf(
      folderWith({ 'a.elf': DEVELOPMENT }),
      'verify',
      'a.elf',
      '--require',
      'half',
      'again',
    );
    expect([report.status, ...report.theorems.map(({ status }) => status)]).toEqual([0, 'certified', 'certified']);
  });

  test.each([
    ['commented out', ['%total E (half', '% total E (half'], 'is missing'],
    ['only shown to terminate', ['%total E (half', '%terminates E (half'], 'is missing'],
    ['trusted', ['%total E (half E', '%trustme %total {} (half _'], 'rests on an assumption'],
  ])('one that is %s fails the run', async (_, edit, shortfall) => {
    const folder = folderWith({ 'a.elf': edited(edit) });
    expect(await gate(folder, 'a.elf', '--unsafe', '--require', 'half')).toEqual([
      1,
      `the required theorem half ${shortfall}`,
    ]);
  });
});

describe('totalf.json', () => {
  test('it is found from a folder below, and each development has its own signature', async () => {
    const developments = [
      { name: 'first', paths: ['even.elf'] },
      { name: 'second', paths: ['sub\\uses.elf'] },
    ];
    const folder = folderWith({
      'totalf.json': JSON.stringify({ version: 1, developments }),
      'even.elf': DEVELOPMENT,
      'sub/uses.elf': 'one : nat.',
    });
    expect(await reportOf(join(folder, 'sub'), 'verify')).toMatchObject({
      status: 1,
      diagnostics: [{ code: 'name/undeclared', file: '../sub/uses.elf' }],
      theorems: [{ development: 'first' }, { development: 'first' }],
    });
  });

  test.each([
    [project([], { requires: [] }), 'developments[0]: Unrecognized key: "requires"', 10],
    [project().replace('"version": 1', '"version": 2'), 'this file has version 2, and needs a newer totalf', 2],
    [project().replace('"even",', '"even"'), 'this is not JSON: comma expected', 6],
  ])('a mistake in it has a place', async (text, message, line) => {
    expect(await reportOf(folderWith({ 'totalf.json': text }), 'verify')).toMatchObject({
      status: 2,
      diagnostics: [
        { code: 'input/bad-project', message: expect.stringContaining(message), file: 'totalf.json', line },
      ],
    });
  });

  test('the published JSON Schema is that of the validator (`npx vitest run test/services/gate -u` renews it)', async () => {
    const schema = z.toJSONSchema(projectSchema, { io: 'input', target: 'draft-7' });
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot('../../../totalf.schema.json');
    const validate = new Ajv().compile(schema);
    expect([project(), project([], { requires: [] })].map((text) => validate(JSON.parse(text)))).toEqual([true, false]);
  });
});

describe('pins', () => {
  test('rewriting proofs, comments, variable names and the order of constructors passes', async () => {
    const folder = await pinnedFolder();
    const text = edited(
      ['z : nat.\ns : nat -> nat.', '% Unary.\ns : {n:nat} nat.\nz : nat.\nunrelated : type.'],
      ['even (s (s N)) <- even N', 'even K -> even (s (s K))'],
      ['- : half even/z z.', 'base : half even/z two.'],
      ['assumed', 'renamed'],
    );
    writeFiles(folder, { 'even.elf': text });
    expect(await gate(folder)).toEqual([0]);
  });

  const removeStep = [
    ['even/s : even (s (s N)) <- even N.', ''],
    ['- : half (even/s E) (s H) <- half E H.', ''],
  ];
  const narrowInput = [['again : even N -> even N', 'again : even z -> even z']];

  test.each([
    ['a narrower statement', narrowInput, { again: 'its statement has changed' }],
    ['a dropped %reduces', [['%reduces F <= E (again E F).', '']], { again: 'its statement has changed' }],
    [
      'an output made an input',
      [
        ['+E -F', '+E +F'],
        ['again E E', 'again E F'],
        ['%reduces F <= E (again E F).', ''],
      ],
      { again: 'its statement has changed' },
    ],
    ['narrower worlds', [['(assumed)', '()']], { again: 'its worlds have changed' }],
    ['a changed block', [['nat = s (s z)', 'nat = z']], { again: 'its worlds have changed' }],
    [
      'a removed constructor',
      removeStep,
      { half: 'the constructor even/s of even was removed', again: 'the constructor even/s of even was removed' },
    ],
    [
      'a new constructor',
      [['z : nat.', 'z : nat. w : nat.']],
      { half: 'the constructor w of nat is new', again: 'the constructor w of nat is new' },
    ],
    [
      'a changed constructor',
      [['even (s (s N)) <-', 'even (s N) <-']],
      { half: 'the constructor even/s of even has changed', again: 'the constructor even/s of even has changed' },
    ],
  ])('%s fails', async (_, edits, changes) => {
    const folder = await pinnedFolder();
    writeFiles(folder, { 'even.elf': edited(...edits) });
    const messages = Object.entries(changes).map(
      ([name, change]) => `${name} is not the theorem that was pinned: ${change}`,
    );
    expect(await gate(folder)).toEqual([1, ...messages]);
    await totalf(folder, 'pin');
    expect(await gate(folder)).toEqual([0]);
  });

  test('a changed definition fails, and the message points at it', async () => {
    const text = edited(['again : even N -> even N', 'again : even two -> even two'], ['(assumed)', '()']);
    const folder = await pinnedFolder(text);
    writeFiles(folder, { 'even.elf': text.replace('nat = s (s z)', 'nat = z') });
    const { status, stdout } = await totalf(folder, 'verify');
    expect(status).toBe(1);
    await expect(stdout).toMatchFileSnapshot('../../output/report/messages/gate.pin-changed.txt');
  });

  test('shadowing a family with an empty one fails', async () => {
    const folder = await pinnedFolder();
    const vacuous =
      'even : nat -> type. half : even N -> nat -> type. %mode half +E -H. %worlds () (half _ _). %total {} (half _ _).';
    writeFiles(folder, { 'even.elf': DEVELOPMENT + vacuous });
    expect(await gate(folder)).toEqual([1, expect.stringMatching(/^half is not the theorem that was pinned/)]);
  });

  test("a lemma's clauses are not pinned by its case in a block", async () => {
    const lemma = (proof) =>
      edited(
        ['%block assumed : block {e:even two}.', ''],
        ['%worlds () (half', '%block assumed : block {e:even two} {_:half e z}.\n%worlds (assumed) (half'],
        ['half even/z z', proof],
      );
    const folder = await pinnedFolder(lemma('half even/z z'));
    writeFiles(folder, { 'even.elf': lemma('half even/z (s z)') });
    expect(await gate(folder)).toEqual([0]);
  });

  test('dropping a requirement, adding one without a pin, or deleting the pins fails', async () => {
    const folder = await pinnedFolder();
    const config = readFileSync(join(folder, 'totalf.json'), 'utf8');
    writeFiles(folder, { 'totalf.json': config.replace('"half",', '') });
    expect(await gate(folder)).toEqual([1, 'half is pinned, but even no longer requires it']);
    await totalf(folder, 'pin');
    writeFiles(folder, { 'totalf.json': config });
    expect(await gate(folder)).toEqual([1, 'half is required, but has no pin']);
    rmSync(join(folder, 'totalf.pins.json'));
    expect(await gate(folder)).toEqual([2, 'the pins file totalf.pins.json is missing']);
  });

  test('a development with an error is not pinned', async () => {
    const folder = await pinnedFolder();
    const pins = () => readFileSync(join(folder, 'totalf.pins.json'), 'utf8');
    const before = pins();
    writeFiles(folder, { 'even.elf': edited(['- : half even/z z.', '']) });
    expect([(await totalf(folder, 'pin')).status, pins()]).toEqual([1, before]);
  });
});
