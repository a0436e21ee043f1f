import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { confirm } from '../../scripts/beluga/confirm.js';
import { comment, Names } from '../../src/output/beluga/names.js';
import { NAT, TERMS, TOTAL_PLUS } from '../../src/output/report/explanations/explained.js';
import { folderWith } from '../support/folder.js';
import { totalf } from '../support/totalf.js';

const exported = (source, ...args) =>
  totalf(folderWith({ 'a.elf': source }), 'export', '--to', 'beluga', 'a.elf', ...args);
const functionsIn = (text) => Array.from(text.matchAll(/^(?:and )?rec (\S+) :$/gm), ([, name]) => name);

const ZERO = `${TOTAL_PLUS}
zero : {N} plus N z N -> type. %mode zero +N -D.
zero/z : zero z plus/z. zero/s : zero (s N) (plus/s D) <- zero N D.
%worlds () (zero _ _). %total N (zero N _).`;

test('a function returns its derivation, and a lemma only its outputs', async () => {
  const { status, stdout, stderr } = await exported(ZERO);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/^--coverage$/m);
  expect(stdout).toContain('plus-gives : {P:nat} plus M N P -> plus-result M N.');
  expect(stdout).toContain('  {N : [ |- nat]}\n  [ |- plus N z N] =\n/ total a1 (zero a1) /');
  expect(stdout).not.toContain('zero/s');
  expect((await exported(ZERO, '--proofs')).stdout).toMatch(/zero-gives : .* zero N \w+ -> zero-result N\./);
});

test('--theorem keeps what the theorem rests on, and nothing else', async () => {
  const source = `${ZERO} twice : nat -> nat -> type. %mode twice +N -P. - : twice N P <- plus N N P.
    %worlds () (twice _ _). %total {} (twice _ _).`;
  const { stdout } = await exported(source, '--theorem', 'twice');
  expect(functionsIn(stdout)).toEqual(['plus', 'twice']);
  expect(stdout).toContain('/ total (twice) /');
});

test('a function on an indexed datatype is not taken for a lemma', async () => {
  const { stdout } = await exported(`${NAT} row : nat -> type. nil : row z. more : nat -> row N -> row (s N).
    fill : {N} row N -> type. %mode fill +N -R. - : fill z nil. - : fill (s N) (more N R) <- fill N R.
    %worlds () (fill _ _). %total N (fill N _).`);
  expect(stdout).toMatch(/fill-gives : .* fill N \w+ -> fill-result N\./);
});

test('a pattern lays out a context as the recursive call needs it, and a lemma admits its callers', async () => {
  const { stdout } = await exported(`${TERMS} ok : tm -> type. ok/app : ok A -> ok B -> ok (app A B).
    ok/lam : ({x} ok x -> ok (E x)) -> ok (lam E).
    %block good : block {x:tm} {u:ok x}. %block bare : block {x:tm}.
    put : ({y} ok y -> ok (E y)) -> ok V -> ok (E V) -> type. %mode put +D +W -R.
    - : put ([y] [v] v) W W. - : put ([y] [v] D) W D.
    - : put ([y] [v] ok/app (A y v) (B y v)) W (ok/app A' B') <- put A W A' <- put B W B'.
    - : put ([y] [v] ok/lam (D y v)) W (ok/lam R) <- ({x} {u} put ([y] [v] D y v x u) W (R x u)).
    %worlds (good) (put _ _ _). %total D (put D _ _).
    same : tm -> tm -> type. same/refl : same M M.
    refl : {M} same M M -> type. %mode refl +M -S. - : refl M same/refl. %worlds (bare) (refl _ _). %total {} (refl _ _).
    via : ok M -> same M M -> type. %mode via +D -S. - : via (D : ok M) S <- refl M S.
    %worlds (good) (via _ _). %total {} (via _ _).`);
  expect(functionsIn(stdout)).toEqual(['put', 'refl', 'via']);
  expect(stdout).toContain('schema put-world =\n    block (x:tm, u1:ok x);');
  expect(stdout).toContain('schema refl-world =\n    tm\n  + block (x:tm, u1:ok x);');
  expect(stdout).toMatch(/\[\.\., <x2; u3>, x, u1\]/);
});

test('a mutual call on an equal argument is unfolded', async () => {
  const { stdout } = await exported(`${NAT} down : nat -> nat -> type. %mode down +N -M.
    pass : nat -> nat -> type. %mode pass +N -M.
    down/z : down z z. down/s : down (s N) M <- pass N M. pass/on : pass N M <- down N M.
    %worlds () (down _ _) (pass _ _). %total (A B) (down A _) (pass B _).`);
  const pass = stdout.slice(stdout.indexOf('and rec pass'));
  expect(pass).toContain('case [ |- N] of');
  expect(pass).not.toMatch(/= down /);
});

test('what is assumed is left out with all that rests on it', async () => {
  const { status, stdout, stderr } = await exported(
    `${TOTAL_PLUS} half : nat -> nat -> type. %mode half +N -H. %worlds () (half _ _). %trustme %total N (half N _).
    use : nat -> nat -> type. %mode use +N -H. - : use N H <- half N H. %worlds () (use _ _). %total {} (use _ _).`,
    '--unsafe',
  );
  expect([status, functionsIn(stdout)]).toEqual([0, ['plus']]);
  expect(stdout).toContain('% Theorem use is left out, because it rests on half.');
  expect(stderr).toContain('half is left out, because it is assumed, and not proved [export/left-out]');
});

test.each([
  ['church-rosser', []],
  ['type-safety', []],
  ['euclid', ['gcd']],
])('each function of %s is annotated', async (study, leftOut) => {
  const { stdout } = await totalf(join(import.meta.dirname, '../../case-studies'), 'export', '--to', 'beluga', study);
  expect(Array.from(stdout.matchAll(/^% Theorem (\S+) is left out/gm), ([, name]) => name)).toEqual(leftOut);
  const annotated = Array.from(stdout.matchAll(/^\/ total [^(]*\(([^ )]+).* \/$/gm), ([, name]) => name);
  expect(annotated.length).toBeGreaterThan(3);
  expect(annotated).toEqual(functionsIn(stdout));
  expect(stdout).not.toMatch(/\?|\btrust\b/);
});

test('any name becomes a distinct identifier, and a comment stays one line', () => {
  const names = new Names().takeAll(['of', "of'", 'Z', 'z', 'z', '=>', 'a|-b', 'λ', '1', 'S..c']);
  expect(names).toEqual(['of_2', "of'", 'z_2', 'z_3', 'z', 'arrow', 'a_bar-b', 'u3bb', 'c1', 's//c']);
  expect(comment('a\n}%')).toBe('% a\\u{a}}%');
});

describe('the script', () => {
  const part = (name, uses) =>
    `% Theorem ${name}\n${uses ? `% Uses ${uses}\n` : ''}rec ${name} :\n  [ |- t] =\n/ total (${name}) /\nbody-${name};`;
  const text = ['% Theorem e is left out, because.', part('a'), part('b', 'a'), part('c', 'b'), part('d', 'a')].join(
    '\n\n',
  );

  test.each([true, false])('blames one function and drops what rests on it (with a line: %s)', (hasLine) => {
    const run = (file) => {
      const line = file.split('\n').indexOf('body-b;') + 1;
      return line > 0 ? { message: 'no', line: hasLine ? line : undefined } : undefined;
    };
    const refusals = [{ names: ['b'], message: 'no' }];
    expect(confirm(text, run)).toEqual({ theorems: 5, exported: 4, confirmed: 2, refusals });
  });

  test('confirms nothing if the signature is refused', () => {
    expect(confirm(text, () => ({ message: 'no', line: 1 })).confirmed).toBe(0);
  });
});
