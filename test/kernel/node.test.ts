import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { expect, it, onTestFinished } from 'vitest';
import { nodeHeap, readAtMost } from '../../src/kernel/node.js';
import { folderWith } from '../support/folder.js';

const SIZE = 200_000;

/** How much is read of a file that is exactly at the limit, and of one that is a byte over it. */
function lengthsAtLimit() {
  const path = join(folderWith({ 'proof.m2': ' '.repeat(SIZE) }), 'proof.m2');
  return [SIZE, SIZE - 1].map((mostBytes) => readAtMost(path, mostBytes)?.length);
}

it('a file is read only up to the limit', () => expect(lengthsAtLimit()).toEqual([SIZE, undefined]));

it('so is one that tells no size, as a pipe does', () => {
  const real = fs.fstatSync;
  const askBy = (fstatSync) => (Object.assign(fs, { fstatSync }), syncBuiltinESMExports());
  onTestFinished(() => askBy(real));
  askBy(() => ({ size: 0 }));
  expect(lengthsAtLimit()).toEqual([SIZE, undefined]);
});

it('the heap is measured', () => {
  const { used, limit } = nodeHeap();
  expect([used > 0 && used < limit, limit]).toEqual([true, getHeapStatistics().heap_size_limit]);
});
