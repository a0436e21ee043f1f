import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { layOut } from '../../../src/output/listing/layout.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';

const PLUS = `nat : type.  z : nat.  s : nat -> nat.
plus : nat -> nat -> nat -> type.  %mode plus +M +N -P.
plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
one = plus/s (plus/z : plus _ z _).
`;

async function printed(text: string, ...flags: string[]) {
  const { stdout, stderr } = await totalf(folderWith({ 'a.elf': text }), 'print', 'a.elf', ...flags);
  expect(stderr).toBe('');
  return stdout;
}

describe('print', () => {
  it('shows reconstructed types, and implicit arguments on request', async () => {
    expect(await printed(PLUS)).toContain(
      'plus/s : plus (s M) N (s P) <- plus M N P.\none : plus (s z) z (s z) = plus/s plus/z.\n',
    );
    expect(await printed(PLUS, '--implicit')).toContain('one : plus (s z) z (s z) = plus/s z z z (plus/z z).\n');
  });

  it.each([
    ['an ascription that fixes an implicit argument', `${PLUS} ok : plus M N P -> type. - : ok (D : plus z z _).`],
    ['a shadowed constant in an inferred type', `${PLUS} z : nat. two = plus/s one.`],
    ['operators', `${PLUS} ; : plus A B C -> plus A B C -> plus A B C. %infix right 3 ;. both = one ; one ; one.`],
    ['blocks', `${PLUS} %block b : some {n} block {x} {d:plus x n n}. %block c = (b | b).`],
    ['a domain', '%use inequality/rationals. %use equality/strings. p : 5 > 3 = +> 3 2>0. t = "a  ( b".'],
  ])('reads back to the same explicit signature with %s', async (_, text) => {
    const explicit = await printed(text, '--implicit');
    expect(await printed(await printed(text), '--implicit')).toBe(explicit);
    expect((await totalf(folderWith({ 'b.elf': explicit }), 'verify', 'b.elf')).status).toBe(0);
  });

  it('prints what %theorem and %prove declare as plain constants', async () => {
    const text = await printed(`${PLUS} %theorem shift : forall* {P} {N} {M} forall {D:plus M N P}
      exists {E:plus M (s N) (s P)} true.  %prove 3 D (shift D _).`);
    expect(text).toContain('\nshift : plus M N P -> plus M (s N) (s P) -> type.\n');
    expect(text).toMatch(/: shift \(plus\/s \w+\) \(plus\/s \w+\) <- shift /);
    expect((await totalf(folderWith({ 'b.elf': text }), 'verify', 'b.elf')).status).toBe(0);
  });

  it('keeps the written text where reconstruction has to put an equation off', async () => {
    const clause = '- : ok (at (R : r (F z)) : is F) <- is F.';
    const text = await printed(`${PLUS} r : nat -> type. is : (nat -> nat) -> type. at : r (F z) -> is F.
      ok : is F -> type. ${clause}`);
    expect(text).toContain(clause);
  });

  it('prints a case study that loads again', async () => {
    const folder = folderWith();
    for (const flags of [[], ['--implicit']]) {
      const study = fileURLToPath(new URL('../../../case-studies/type-safety', import.meta.url));
      const { stdout } = await totalf(folder, 'print', study, ...flags);
      expect(stdout).toContain('eval-value/star');
      writeFileSync(join(folder, 'printed.elf'), stdout);
      expect((await totalf(folder, 'verify', 'printed.elf')).status).toBe(0);
    }
  });

  it('prints nothing of a development with an error', async () => {
    const run = await totalf(folderWith({ 'a.elf': `${PLUS} bad : nut.` }), 'print', 'a.elf');
    expect(run).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('name/undeclared') });
  });
});

describe('layout', () => {
  it('breaks before arrows, and never inside a string', () => {
    expect(layOut('c : head X <- first (f X) "a b c" <- second X.', { width: 26, indent: 2 })).toBe(
      'c : head X\n  <- first (f X) "a b c"\n  <- second X.',
    );
  });
});
