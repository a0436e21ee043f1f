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
  expect(await file.statuses()).toEqual(['4:34 ✓ total', '9:23 ✓ total']);
  expect(await file.statuses(5, 9)).toEqual(['9:23 ✓ total']);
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
  expect((await statusesOf(PLUS + ZERO + weaker)).slice(2)).toEqual(['10:59 unproved', '14:22 ✓ total']);
});

test('a false statement fails with its %prove', async () => {
  const text = `${PLUS}${ZERO.replace('N z N', 'N N N')}%prove zero.\n`;
  expect((await statusesOf(text)).slice(2)).toEqual(['10:59 ✗ failed', '11:13 ✗ failed']);
});

test("the prover's own lemmas get no status", async () => {
  const shown = await statusesOf(readFileSync('docs/tutorial/06-gate.elf', 'utf8'));
  expect(shown.map((hint) => hint.replace(/^\S+ /, ''))).toEqual(Array(4).fill('✓ total'));
});

test("a structure counts its theorems, and leaves those of the signature's text alone", async () => {
  const same = 'same : nat -> type. %mode same +N. - : same _. %worlds () (same _).\n%total {} (same _).\n';
  const shown = await statusesOf(`%sig S = {\n${PLUS}${same}}.\n%struct a : S.\n`);
  expect(shown).toEqual(['5:34 ✓ total', '10:23 ✓ total', '11:20 ✓ total', '12:20 ✓ total', '14:15 ✓ 2 total']);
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
