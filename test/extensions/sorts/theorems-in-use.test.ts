/** Sorted theorems at the gate, in certificates, and before the refuter and the prover. */
import { describe, expect, test } from 'vitest';
import { statementsOf } from '../../../src/services/gate/statements.js';
import { linesOf } from '../../output/rules/support.js';
import { load } from '../../reasoning/search/support.js';
import { editFile, pinned, replaced, verdict } from '../../services/gate/support.js';
import { editing } from '../../support/editor.js';
import { folderWith } from '../../support/folder.js';
import { reportOf, totalf } from '../../support/totalf.js';
import { TOTAL_LEFT, TREES } from './examples.js';

/** A true lemma over a world, with a case for the parameter. */
const COPY = `${TREES}bind : (tree -> tree) -> tree.
bind :: (tip -> spine) -> spine.
copy : {T:tree} same T T -> type.
alike << same :: spine -> spine -> sort.
same/i :: alike T T.
copy/i : copy T same/i.
copy* << copy :: {T::spine} alike T T -> sort.
%refine copy*.
%block tips : block {x::tip}.
%mode copy* +T -D.
%worlds (tips) (copy* _ _).
%total {} (copy* _ _).
`;

/** False, since a parameter is a spine that is neither a leaf nor a node. */
const SHAPE = `${TREES}known : tree -> type.  known/leaf : known leaf.  known/node : known (node L R).
shape : {T:tree} known T -> type.
shape/leaf : shape leaf known/leaf.
shape/node : shape (node L R) known/node.
shape* << shape :: {T::spine} # -> sort.
%refine shape*.
%block tips : block {x::tip}.
%mode shape* +T -K.
%worlds (tips) (shape* _ _).
%total {} (shape* _ _).
`;

describe('pins', () => {
  function digestOf(text, name) {
    const { development, codes } = load(text);
    expect(codes).toEqual([]);
    return statementsOf(development, { names: [name], version: 2 }).theorems.map(({ digest }) => digest)[0];
  }

  test.each([
    ['a conjunct of the class', ' ^ (fork ^ spine) -> spine -> sort', ''],
    ['an output sort', '-> spine -> sort', '-> # -> sort'],
    ['a new conjunct', 'leaf :: tip.', 'leaf :: tip. node :: tip -> tip -> fork ^ tip -> spine -> spine.'],
    ['a changed conjunct', '# -> # -> fork', 'tip -> # -> fork'],
    ['a subsorting', 'tip <: spine.', ''],
    ['a constructor without a sort', 'leaf : tree.', 'leaf : tree. bud : tree.'],
  ])('cover %s', (_, from, to) => {
    expect(digestOf(replaced(TOTAL_LEFT, [from, to]), 'left*')).not.toBe(digestOf(TOTAL_LEFT, 'left*'));
  });

  test.each([
    ['the class of another sort', 'same :: spine -> spine -> sort', 'same :: spine -> # -> sort'],
    ['the sorts of a block', '{x::tip}', '{x::spine}'],
  ])('cover %s', (_, from, to) => {
    expect(digestOf(replaced(COPY, [from, to]), 'copy*')).not.toBe(digestOf(COPY, 'copy*'));
  });

  test('leave free the order of conjuncts, other sorts, and the proof', () => {
    const changed = replaced(
      TOTAL_LEFT,
      ['spine -> tip -> spine ^ # -> # -> fork', '# -> # -> fork ^ spine -> tip -> spine'],
      ['fork -> # -> sort ^ (fork ^ spine) -> spine -> sort', '(spine ^ fork) -> spine -> sort ^ fork -> # -> sort'],
      ['tip << tree.', 'other << tree. leaf :: other. tip << tree.'],
      ['left/node', 'left/renamed'],
    );
    expect(digestOf(changed, 'left*')).toBe(digestOf(TOTAL_LEFT, 'left*'));
  });

  test('hold at the gate, which requires a sort by its name', async () => {
    const folder = await pinned(TOTAL_LEFT.replaceAll('left*', 'claim'));
    expect(await verdict(folder)).toEqual([0]);
    editFile(folder, 'a.elf', ['tip <: spine.', '']);
    expect((await verdict(folder)).join('\n')).toMatch(/gate\/pin-changed: .*tip<:spine of spine was removed/);
    editFile(
      folder,
      'a.elf',
      ['leaf :: tip.', 'tip <: spine. leaf :: tip.'],
      ['{} (claim _ _).', '{} (claim _ _). claim << left.'],
    );
    expect((await verdict(folder)).join('\n')).toContain('the required theorem claim is shadowed by a sort');
  });
});

test('a certificate is checked against its sorts, shown without evidence, and run', async () => {
  const folder = folderWith({ 'a.elf': TOTAL_LEFT, 'b.elf': replaced(TOTAL_LEFT, ['tip <: spine.', '']) });
  await totalf(folder, 'verify', '--total', '--certificate', 'a.m2', 'a.elf', '--theorem', 'left*');
  const checked = await totalf(folder, 'check', 'a.m2', '--against', 'a.elf');
  expect(checked.status).toBe(0);
  expect(checked.stdout).toMatch(/^leaf\^\d* : tip\^ leaf\.$/m);
  expect((await reportOf(folder, 'check', 'a.m2', '--against', 'b.elf')).diagnostics[0].code).toBe(
    'certificate/other-sources',
  );

  const { stdout } = await totalf(folder, 'show', 'a.m2', 'left*');
  expect(stdout).toContain('forall {T::spine ^ fork}');
  expect(stdout).toContain('case T :: fork of');
  expect(stdout).not.toMatch(/(fork|spine|tip)\^/);

  const run = async (input) => {
    const { stdout: printed, stderr } = await totalf(folder, 'run', '--from', 'a.m2', 'left*', input);
    return printed + stderr;
  };
  expect(await run('node (node leaf leaf) leaf')).toBe('node leaf leaf : tree\n');
  expect(await run('leaf')).toContain('leaf does not have the sort fork [sort/mismatch]');
});

describe('the refuter', () => {
  const refute = (text, name, ...flags) =>
    reportOf(folderWith({ 'a.elf': text }), 'refute', name, 'a.elf', '--steps', '5000', ...flags);

  test('finds sorted inputs for one false conjunct, and its disproof is that of the sources', async () => {
    const text = replaced(TOTAL_LEFT, ['(fork ^ spine) -> spine', '(fork ^ spine) -> tip']);
    const folder = folderWith({ 'a.elf': text, 'true.elf': TOTAL_LEFT });
    const { diagnostics } = await reportOf(folder, 'refute', 'left*', 'a.elf', '--certificate', 'a.m2');
    expect(diagnostics[0]).toMatchObject({ code: 'refute/counterexample', details: { name: 'left*' } });
    expect(diagnostics[0].details.inputs).toMatchObject([
      { value: 'node (node leaf leaf) leaf', sort: 'fork ^ spine' },
    ]);
    expect((await totalf(folder, 'check', 'a.m2', '--against', 'a.elf')).stdout).toContain('are those of the sources');
    expect((await totalf(folder, 'check', 'a.m2', '--against', 'true.elf')).status).toBe(1);
  });

  test('takes a parameter of a subsort, when %total fails', () => {
    const [{ message, notes }] = load(SHAPE).development.diagnostics;
    expect(message).toContain('this theorem is false');
    expect(notes[0]).toBe('In the context\n  x :: tip');
  });

  test.each([
    ['whose erasure is false', TOTAL_LEFT, 'left*'],
    ['whose proof lacks a case', replaced(COPY, ['copy T same/i', 'copy leaf same/i']), 'copy*'],
    ['whose parameters lack the sort', replaced(SHAPE, ['{x::tip}', '{x::fork}']), 'shape*'],
  ])('leaves alone a true theorem %s', async (_, text, name) => {
    const { status, diagnostics } = await refute(text, name);
    expect([status, ...diagnostics.map(({ code }) => code)]).toEqual([0, 'refute/no-counterexample']);
  });
});

test('the prover says that it does not know sorts', async () => {
  const unproved = COPY.replace('%total {}', '%prove 3 {}');
  expect(load(unproved).codes).toEqual(['prover/unsuitable']);
  expect(load(`${TREES}%theorem t : forall {T::tip} exists {D:same T T} true.`).codes).toEqual(['prover/unsuitable']);
  const { stderr } = await totalf(folderWith({ 'a.elf': SHAPE }), 'prove', 'shape*', 'a.elf');
  expect(stderr).toContain('the prover does not know sorts');
});

test('statements have their sorts, in rules and in the editor', async () => {
  expect(linesOf(TOTAL_LEFT).at(-1)).toBe(
    'left*: For all T : fork, there is L : tree such that left* T L. If T : fork ∧ spine, then there is L : spine such that left* T L. The context is empty.',
  );
  const lines = linesOf(COPY);
  expect(lines.at(-1)).toBe(
    'copy*: For all T : spine, alike T T. The context is any sequence of blocks of this form: (x : tip)',
  );
  expect(lines.join('\n')).not.toContain('copy/i');
  const { file } = await editing(COPY);
  expect(await file.hover('%mode ‸copy*')).toMatch(/Theorem: total[^]*\{T::spine\}[^]*\{x::tip\}/);
  expect(await file.hover('copy* +‸T')).toContain('T : tree');
  expect((await file.statuses()).map((hint) => hint.replace(/:\d+/, ''))).toEqual(['21 ✓ certified', '26 ✓ certified']);
});
