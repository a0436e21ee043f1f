// What the kernel needs from Node. A browser does without this file.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import type { Heap } from './failure.js';

/** Undefined if the file has more than `mostBytes`. Reads in pieces, since a pipe or a device has no size to ask for. */
export function readAtMost(path: string, mostBytes: number): Uint8Array | undefined {
  const file = openSync(path, 'r');
  try {
    const known = fstatSync(file).size;
    if (known > mostBytes) return undefined;
    const pieces: Buffer[] = [];
    const buffer = Buffer.allocUnsafe(Math.max(known, 2 ** 16));
    for (let size = 0, count; (count = readSync(file, buffer)) > 0;) {
      if ((size += count) > mostBytes) return undefined;
      pieces.push(Buffer.from(buffer.subarray(0, count)));
    }
    return Buffer.concat(pieces);
  } finally {
    closeSync(file);
  }
}

export function nodeHeap(): Heap {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return { used, limit };
}
