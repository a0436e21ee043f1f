/** From bytes to a signature: what is malformed, and what is too large. */
import { closeSync, openSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check } from '../../src/kernel/check.js';
import { sinceVersion2, validate } from '../../src/kernel/format.js';
import { readAtMost } from '../../src/kernel/node.js';
import { parseCertificate, readCertificateText } from '../../src/kernel/read.js';
import { folderWith } from '../support/folder.js';
import { assumed, edited, failureIn, handmade, jump, lexicographic, split, total, unique } from './handmade.js';
import { NAT } from './twins.js';

const textAt = (path) => readCertificateText((mostBytes) => readAtMost(path, mostBytes));

/** Has every field of the format. Its proofs are wrong. */
const FULL = edited(
  handmade(
    `${NAT} a : nat -> type. %block b : some {N:nat} block {x:nat}.`,
    assumed('a', '+', { world: ['b'], reduces: [[0, '<=', lexicographic(0), true]] }),
    total('a', '+', { tree: split(0, { z: jump(0, 0), '#0': unique(0, 0, 0, jump(0)), 'b.x': { rule: 'equal' } }) }),
  ),
  ({ constants, groups, subordination }) => {
    Object.assign(constants[0], { open: true, implicit: 0, fixity: 'left', precedence: 1, variables: '' });
    const calls = [{ slot: 0, theorem: 0, tree: { rule: 'continue' } }];
    groups[1][0].proof.subproofs.push({ block: 0, type: 0, witness: 0, calls, variables: '' });
    subordination.push([0, 3]);
  },
);

/** The keys that lead to each part of `value`. */
function pathsIn(value) {
  if (typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, part]) => [[key], ...pathsIn(part).map((path) => [key, ...path])]);
}

describe('the format', () => {
  it('loses no field', () => expect(validate(FULL)).toEqual(FULL));

  it('has no part that may be null or of another kind, and names the place', () => {
    const copy = structuredClone(FULL);
    for (const path of pathsIn(FULL).filter(([field]) => field !== 'format' && field !== 'version')) {
      const [parent, key] = [path.slice(0, -1).reduce((value, key) => value[key], copy), path.at(-1)];
      const right = parent[key];
      const place = path.map((key) => (/\d/.test(key) ? `[${key}]` : `.${key}`)).join('');
      for (const wrong of [null, false, Array.isArray(right) ? {} : []]) {
        parent[key] = wrong;
        expect(failureIn(() => validate(copy))).toContain(`malformed: certificate${place} should be`);
      }
      parent[key] = right;
    }
  });

  it('has no unknown field in any object, which version 1 ignores', () => {
    const at = (value, path) => path.reduce((part, key) => part[key], value);
    const objects = [[], ...pathsIn(FULL)].filter((path) => at(FULL, path).constructor === Object);
    expect(objects.length).toBeGreaterThan(20);
    for (const path of objects) {
      const copy = edited(FULL, (file) => (at(file, path).extra = 0));
      const place = path.map((key) => (/\d/.test(key) ? `[${key}]` : `.${key}`)).join('');
      expect(failureIn(() => validate(copy))).toBe(`malformed: certificate${place} has the unknown field "extra"`);
      expect(validate({ ...copy, version: 1 })).toEqual(validate({ ...FULL, version: 1 }));
    }
  });

  it('has no field of another rule', () => {
    const copy = edited(FULL, ({ groups }) => (groups[1][0].proof.tree.subproof = 0));
    expect(failureIn(() => validate(copy))).toContain('proof.tree has the unknown field "subproof"');
  });

  it('prints the name of an unknown field safely', () => {
    expect(failureIn(() => validate({ ...FULL, '\u001b[2J': 0 }))).toContain('unknown field "\\u{1b}[2J"');
  });

  it('reads a field of version 2 only there', () => {
    const read = sinceVersion2((value) => [value]);
    expect([read('x', 1), read('x', 2), read(undefined, 2)]).toEqual([undefined, ['x'], undefined]);
  });

  it('converts no object to a number', () => {
    expect(failureIn(() => validate({ ...FULL, terms: [[{ toString: 0 }]] }))).toContain('should be a natural number');
  });

  it.each([
    ['no object', null, 'this is not a totalf certificate'],
    ['another format', { ...FULL, format: 'other' }, 'this is not a totalf certificate'],
    [
      'another version',
      { ...FULL, version: 3 },
      'the certificate has version 3, and this kernel reads only versions 1 and 2',
    ],
    ['a version in quotes', { ...FULL, version: '1' }, 'the certificate has no version'],
  ])('is not %s', (_, value, message) => {
    expect(failureIn(() => validate(value))).toContain(`malformed: ${message}`);
  });

  const withTerm = (code) => () => check({ ...handmade(''), terms: [[0], code] });

  it('has terms with a known tag and the right number of parts', () => {
    for (const code of [[0], [1, 0, 0], [2, 0], [3, 9], [4, 9, 0]]) expect(failureIn(withTerm(code))).toBeUndefined();
    for (const code of [[], [0, 0], [1], [1, 0], [1, 0, 0, 0], [2], [2, 0, 0], [3], [4], [5, 0], [6, 0, 0]])
      expect(failureIn(withTerm(code))).toContain('malformed: term 1 has an unknown tag or the wrong number of parts');
  });

  it('has no term within itself', () => {
    expect(failureIn(withTerm([2, 1]))).toContain('malformed: term 1 contains term 1');
  });
});

describe('a file', () => {
  const text = JSON.stringify(FULL);
  const pathOf = (content) => join(folderWith({ 'proof.m2': content }), 'proof.m2');
  const parsing = (text) => failureIn(() => parseCertificate(text));
  const tooLarge = 'limit: the certificate is too large';

  it('is read whole, in UTF-8', () => {
    const long = `ä${' '.repeat(2 ** 20)}ö`;
    expect(textAt(pathOf(long)) === long).toBe(true);
    expect(failureIn(() => textAt(pathOf(Buffer.from('"ä"', 'latin1'))))).toMatch(/^malformed: .*UTF-8/);
  });

  it('is closed again', () => {
    const path = pathOf(text);
    const freeDescriptor = () => {
      const descriptor = openSync(path, 'r');
      closeSync(descriptor);
      return descriptor;
    };
    const before = freeDescriptor();
    textAt(path);
    expect(freeDescriptor()).toBe(before);
  });

  it('has no byte order mark', () =>
    expect(parsing(textAt(pathOf(`\ufeff${text}`)))).toMatch(/^malformed: .*not JSON/));
  it('is JSON', () => expect(parsing(text.slice(0, -1))).toMatch(/^malformed: .*not JSON/));
  it('may have null in a field that is ignored', () =>
    expect(parsing(JSON.stringify({ ...FULL, version: 1, x: null }))).toBeUndefined());
  it.each(['__proto__', 'toString', ''])('has no unknown field named "%s"', (name) =>
    expect(parsing(`{"${name}":null,${text.slice(1)}`)).toMatch(/^malformed: certificate has the unknown field/),
  );
  it('has no key twice', () => expect(parsing('{"a":1,"a":1}')).toMatch(/^malformed: .*same key twice/));
  it('is not nested without limit', () => expect(parsing('['.repeat(50_000) + ']'.repeat(50_000))).toContain(tooLarge));
  it('has at most ten million lists and objects', () => expect(parsing('[{'.repeat(5_000_001))).toContain(tooLarge));

  it('has at most 128 MiB', () => {
    const path = pathOf('');
    truncateSync(path, 2 ** 27 + 1);
    expect(failureIn(() => textAt(path))).toContain(`${tooLarge}: the limits are 128 MiB`);
    expect(parsing('∀'.repeat(2 ** 27 / 3 + 1))).toContain(tooLarge);
  });
});
