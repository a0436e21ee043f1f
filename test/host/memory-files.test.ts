import { posix } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemoryFiles } from '../../src/host/browser/files.js';
import { memoryPaths, WORKING_FOLDER } from '../../src/host/browser/paths.js';
import { isStackOverflow } from '../../src/language/diagnostics/problem.js';

const path = fc
  .tuple(fc.constantFrom('', '/'), fc.array(fc.constantFrom('a', 'b.elf', '.', '..'), { minLength: 1, maxLength: 5 }))
  .map(([start, steps]) => start + steps.join('/'));

test("paths in memory are Node's POSIX paths", () => {
  const absolute = (...parts) => posix.resolve(WORKING_FOLDER, ...parts);
  fc.assert(
    fc.property(path, path, (first, second) => {
      expect(memoryPaths.join(first, second)).toBe(posix.join(first, second));
      expect(memoryPaths.resolve(first, second)).toBe(absolute(first, second));
      expect(memoryPaths.relative(first, second)).toBe(posix.relative(absolute(first), absolute(second)));
      expect(memoryPaths.dirname(first)).toBe(posix.dirname(first));
      expect(memoryPaths.basename(first)).toBe(posix.basename(first));
    }),
  );
});

test('files in memory are written, listed, read and removed', () => {
  const files = new MemoryFiles();
  for (const name of ['a/x.elf', 'a/y.elf', 'ab']) files.write(name, 'λ');
  const { stamp } = files.status('ab');
  files.write('ab', 'μ');
  expect(files.status('ab').stamp).not.toBe(stamp);
  expect([files.list('.'), files.status('a').kind]).toEqual([['a', 'ab'], 'folder']);
  expect([files.read('ab', 2).length, files.read('ab', 1)]).toEqual([2, undefined]);
  expect(() => files.read('a', 9)).toThrow('it is a folder');
  files.remove('a');
  expect(files.list('.')).toEqual(['ab']);
  expect(() => files.read('a/x.elf', 9)).toThrow('there is no such file');
});

test("Firefox's error for a full stack is known, and no other is taken for one", () => {
  expect(isStackOverflow(Object.assign(new Error('too much recursion'), { name: 'InternalError' }))).toBe(true);
  expect(isStackOverflow(new RangeError('division by zero'))).toBe(false);
});
