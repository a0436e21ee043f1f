import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CAPABILITIES, editing, NAT, PLUS, startEditor } from '../../support/editor.js';

const ZERO = '%theorem zero : forall {N:nat} exists {D:plus N z N} true.\n';

async function statusesOf(text, options?) {
  const { editor, file } = await editing(text, options);
  await editor.settled();
  return file.statuses();
}

test('a status stands behind the statement and behind the claim, and follows edits', async () => {
  const { file } = await editing(PLUS);
  expect(await file.statuses()).toEqual(['4:34 ✓ certified', '9:23 ✓ certified']);
  expect(await file.statuses(5, 9)).toEqual(['9:23 ✓ certified']);
  file.replace('plus/z : plus z N N.', '');
  expect(await file.statuses()).toEqual(['4:34 ✗ failed', '9:23 ✗ failed']);
  file.replace('plus/s :', 'plus/z : plus z N nat. plus/s :');
  expect(await file.statuses()).toEqual(['4:34 ✗ blocked', '9:23 ✗ blocked']);
});

test('an assumed theorem is not shown as total', async () => {
  const shown = await statusesOf(`${PLUS}${ZERO}%assert (zero _ _).\n`, { flags: ['--unsafe'] });
  expect(shown.slice(2)).toEqual(['10:59 assumed', '11:20 assumed']);
});

test('a statement is unproved without a proof, and with a proof of less than it says', async () => {
  expect((await statusesOf(PLUS + ZERO)).slice(2)).toEqual(['10:59 unproved']);
  const weaker = '%mode zero +N +D.\n- : zero _ _.\n%worlds () (zero _ _).\n%total {} (zero _ _).\n';
  expect((await statusesOf(PLUS + ZERO + weaker)).slice(2)).toEqual(['10:59 unproved', '14:22 ✓ certified']);
});

test('a false statement fails with its %prove', async () => {
  const text = `${PLUS}${ZERO.replace('N z N', 'N N N')}%prove zero.\n`;
  expect((await statusesOf(text)).slice(2)).toEqual(['10:59 ✗ failed', '11:13 ✗ failed']);
});

test("the prover's own lemmas get no status", async () => {
  const shown = await statusesOf(readFileSync('docs/tutorial/06-gate.elf', 'utf8'));
  expect(shown.map((hint) => hint.replace(/^\S+ /, ''))).toEqual(Array(4).fill('✓ certified'));
});

test("a structure counts its theorems, and leaves those of the signature's text alone", async () => {
  const same = 'same : nat -> type. %mode same +N. - : same _. %worlds () (same _).\n%total {} (same _).\n';
  const shown = await statusesOf(`%sig S = {\n${PLUS}${same}}.\n%struct a : S.\n`);
  expect(shown).toEqual([
    '5:34 ✓ certified',
    '10:23 ✓ certified',
    '11:20 ✓ certified',
    '12:20 ✓ certified',
    '14:15 ✓ 2 certified',
  ]);
});

test('a proof in a later file has the editor ask again', async () => {
  const files = {
    'sources.cfg': 'a.elf\nb.elf\n',
    'a.elf': NAT + 'p : nat -> type.\n%mode p +N.\n- : p z.\n',
    'b.elf': '',
  };
  const capabilities = { ...CAPABILITIES, workspace: { inlayHint: { refreshSupport: true } } };
  const editor = await startEditor(files, { capabilities });
  const [first, second] = [editor.open('a.elf'), editor.open('b.elf')];
  await editor.settled();
  expect(await first.statuses()).toEqual([]);
  const refreshed = new Promise((resolve) =>
    editor.connection.onRequest('workspace/inlayHint/refresh', () => resolve(null)),
  );
  second.replace('', '%worlds () (p _).\n%total {} (p _).\n');
  await refreshed;
  expect(await first.statuses()).toEqual(['4:17 ✗ failed']);
});

test('an editor that can ask again is told when the kernel is done, and an edit takes its status back', async () => {
  const capabilities = { ...CAPABILITIES, workspace: { inlayHint: { refreshSupport: true } } };
  const { editor, file } = await editing(PLUS, { capabilities });
  const certified = new Promise((resolve) =>
    editor.connection.onRequest('workspace/inlayHint/refresh', async () => {
      const shown = await file.statuses();
      if (shown.at(-1).endsWith('certified')) resolve(shown);
    }),
  );
  expect(await certified).toEqual(['4:34 ✓ certified', '9:23 ✓ certified']);
  file.replace('s : nat -> nat.', 's : nat -> nat. w : nat.');
  expect(await file.statuses()).toEqual(['4:34 ✗ failed', '9:23 ✗ failed']);
});

test('a theorem that the kernel has no rule for stays total, with no diagnostic', async () => {
  const text = `%use equality/rationals.
next : rational -> rational -> type. %mode next +X -Y. - : next X (X + 1).
%worlds () (next _ _). %total {} (next _ _).\n`;
  const { file } = await editing(text);
  expect((await file.statuses()).at(-1)).toBe('3:45 ✓ total');
  expect(await file.problems()).toEqual([]);
});

test("the kernel's objection is a diagnostic, until an edit removes its cause", async () => {
  const text = `empty : type. name : type. %block never : some {E:empty} block {x:name}.
known : name -> type. %mode known +X. %worlds (never) (known _). %trustme %total {} (known _).
user : name -> type. %mode user +X. - : user X <- known X. %worlds (never) (user _). %total {} (user _).\n`;
  const { file } = await editing(text, { flags: ['--unsafe'] });
  expect((await file.statuses()).at(-1)).toContain('✗ failed');
  expect(await file.problems()).toContain('certificate/rejected: %total {} (user _).');
  file.replace('some {E:empty} ', '');
  expect((await file.statuses()).at(-1)).toContain('assumed');
  expect(await file.problems()).not.toContainEqual(expect.stringContaining('certificate/'));
});
