/** A `%reduces` that comes to hold only up to instances says less, although its text stays. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportOf, totalf } from '../../support/totalf.js';
import { editFile, pinned, verdict } from './support.js';

/** Only a constant function is an input here, so its instance is itself. */
const CONSTANT = `nat : type. z : nat. tm : type. leaf : tm. %subord (nat tm).
  flat : (nat -> tm) -> type. flat/i : flat [_] T.
  claim : {F} flat F -> tm -> type. %mode claim +F +D -T.
  - : claim ([_] T) flat/i T.
  %worlds () (claim _ _ _). %total {} (claim _ _ _). %reduces T <= F (claim F _ T).`;

test('a pin and a certificate each notice it', async () => {
  const folder = await pinned(CONSTANT);
  const against = async (name) =>
    (await reportOf(folder, 'check', name, '--against', 'a.elf')).diagnostics.map(({ message }) => message);
  await totalf(folder, 'verify', '--certificate', 'narrow.m2', 'a.elf');
  editFile(folder, 'a.elf', ['claim ([_] T) flat/i T', 'claim F D (F z)']);
  expect(await verdict(folder)).toEqual([1, expect.stringMatching(/^gate\/pin-changed: .*its statement has changed/)]);

  await totalf(folder, 'verify', '--certificate', 'wide.m2', 'a.elf');
  expect(await against('wide.m2')).toEqual([]);
  editFile(folder, 'a.elf', ['claim F D (F z)', 'claim ([_] T) flat/i T']);
  expect(await against('narrow.m2')).toEqual([]);
  expect(await against('wide.m2')).toEqual([expect.stringContaining('its reductions are different')]);
});

test('its pin holds each family that is strictly below another', async () => {
  const folder = await pinned(CONSTANT.replace('claim ([_] T) flat/i T', 'claim F D (F z)'));
  expect(await verdict(folder)).toEqual([0]);
  const [{ theorems }] = JSON.parse(readFileSync(join(folder, 'totalf.pins.json'), 'utf8')).developments;
  expect(theorems[0].statement.text).toContain('<= F up to instances');
  expect(theorems[0].wildcards).toEqual(['nat under tm']);
});
