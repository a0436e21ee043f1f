import { describe, expect, it } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { folderWith } from '../../support/folder.js';
import { reportOf } from '../../support/totalf.js';
import { codesOf, using } from './support.js';

const RATIONALS = using('inequality/rationals', 'rational');
const INTEGERS = using('inequality/integers', 'integer');
const STRINGS = using('equality/strings', 'string');
const BOOLEANS = using('equality/booleans', 'bool');

describe('equality in types', () => {
  it.each([
    [RATIONALS, '1/4 + ~ 9/2 == ~17/4', '1/4 + 1/4 == 1/8'],
    [RATIONALS, '(A + B) * (A - B) == A * A - B * B', '(A + B) * (A + B) == A * A + B * B'],
    [`${RATIONALS} f : rational -> rational.`, 'f (A + B) + 1 == 1 + f (B + A)', 'f (A + B) == f A + f B'],
    [`${RATIONALS} five = 2 + 3.`, 'five * five == 25', 'five == 6'],
    [INTEGERS, '99999999999999999999 + 1 == 100000000000000000000', '9007199254740993 == 9007199254740992'],
    [STRINGS, '("a" ++ A) ++ "" ++ "b" ++ "c" == "a" ++ A ++ "bc"', 'A ++ B == B ++ A'],
    [BOOLEANS, '! (A & B) == ! A | ! B', 'A | B == A || B'],
  ])('%#: accepts an identity, and rejects its near miss', (program, identity, miss) => {
    expect(codesOf(`${program} %abbrev yes : ${identity} = refl.`)).toEqual([]);
    expect(codesOf(`${program} %abbrev no : ${miss} = refl.`)).toEqual(['type/mismatch']);
  });

  it('solves for implicit arguments', () => {
    const vectors = `%use equality/integers.
      vector : integer -> type.  nil : vector 0.  cons : vector N -> vector (N + 1).
      half : vector (2 * N) -> type.`;
    expect(codesOf(`${vectors} even : half (cons (cons nil)).`)).toEqual([]);
    expect(codesOf(`${vectors} odd : half (cons nil).`)).toEqual(['type/mismatch']);
  });
});

describe('literals', () => {
  it.each([
    ['inequality/rationals', 'a : 1/2 > 0 = 2/4>0.', ['0>0', '~1>0', '1/0']],
    ['inequality/integers', 'a : 7 >= 4 = +>= 4 3>=0.', ['1/2', '~1>=0']],
    [
      'word32',
      'a : / 9 2 4 = 9/2. b : + 4294967294 1 4294967295 = 4294967294+1.',
      ['4294967296', '4294967295+1', '1/0'],
    ],
  ])('%s has the true ones only', (domain, good, bad) => {
    expect(codesOf(`%use ${domain}. ${good}`)).toEqual([]);
    for (const literal of bad) expect(codesOf(`%use ${domain}. a = ${literal}.`)).toEqual(['name/undeclared']);
  });

  it('go away with their domain', () => {
    const development = new Development();
    development.load(new Source('a.elf', '%use equality/rationals.'));
    development.cutBack(0);
    expect(development.load(new Source('b.elf', '%use equality/integers. a = 5.'))).toBe(true);
    expect(development.load(new Source('c.elf', 'b = 1/2.'))).toBe(false);
  });
});

describe('what a domain refuses', () => {
  it.each([
    ['%use rationals.', 'domain/unknown'],
    ['%use equality/rationals. %use inequality/integers.', 'domain/incompatible'],
    [`${RATIONALS} a : type. b : a <- ({x:rational} a).`, 'domain/hypothesis'],
    [`${RATIONALS} %mode > +X -Y.`, 'domain/claim'],
    [`${RATIONALS} %reduces X < Y (> X Y).`, 'domain/claim'],
    ['%use word32. %unique + +X -1Y -1Z.', 'domain/claim'],
    ['%use word32. %worlds () (word32).', 'domain/claim'],
  ])('%s', (text, code) => expect(codesOf(text)).toEqual([code]));
});

describe('the analyses', () => {
  const total = (clauses: string) => `%use equality/integers.
    next : integer -> integer -> type.  %mode next +X -Y.
    ${clauses}
    %worlds () (next _ _).  %total X (next X _).`;

  it.each([
    ['- : next X (X + 1).', []],
    ['- : next 0 1. - : next 1 2.', ['coverage/missing-case']],
    ['- : next (2 * X) 0.', ['coverage/missing-case']],
    ['- : next (X + Y) X.', ['mode/output-not-ground']],
    ['- : next X Y <- next (X - 1) Y.', ['termination/not-smaller']],
  ])('%s', (clauses, codes) => expect(codesOf(total(clauses))).toEqual(codes));

  it('lets word32 sums run in any direction, and quotients in one', () => {
    const moded = '%use word32. f : word32 -> word32 -> type. %mode f +X -Y.';
    expect(codesOf(`${moded} - : f X Y <- + Y 1 X.`)).toEqual([]);
    expect(codesOf(`${moded} - : f X Y <- / Y 2 X.`)).toContain('mode/input-not-ground');
  });

  it('certifies a theorem with literals, and never one with arithmetic', async () => {
    const folder = folderWith({ 'literal.elf': total('- : next X 7.'), 'sum.elf': total('- : next X (X + 1).') });
    expect(await reportOf(folder, 'verify', '--total', 'literal.elf')).toMatchObject({
      theorems: [{ status: 'certified' }],
    });
    expect(await reportOf(folder, 'verify', '--total', 'sum.elf')).toMatchObject({
      ok: false,
      diagnostics: [{ code: 'certificate/not-certifiable' }],
      theorems: [{ status: 'total' }],
    });
  });
});
