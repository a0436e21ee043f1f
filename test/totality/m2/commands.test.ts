import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { LEAST_SIZE_FOR_THREADS } from '../../../src/services/tasks/kernel-jobs.js';
import { edited } from '../../kernel/handmade.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { reportOf, totalf } from '../../support/totalf.js';
import { caseStudy, certified, EVERY_RULE } from './certified.js';

const NAT = 'nat : type. z : nat. s : nat -> nat.\n';
const PRED = `${NAT}pred : nat -> nat -> type. %mode pred +N -M. pred/z : pred z z. pred/s : pred (s N) N.
%worlds () (pred _ _). %total {} (pred _ _).\n`;
const TRUSTING = `${NAT}guess : nat -> type. %mode guess +N. %worlds () (guess _). %trustme %total {} (guess _).
use : type. %mode use. - : use <- guess z. %worlds () (use). %total {} (use).
own : type. %mode own. - : own. %worlds () (own). %total {} (own).\n`;

const withProof = async (text, options?) =>
  folderWith({ 'a.elf': text, 'proof.m2': (await certified(text, options)).text });
const statuses = ({ theorems }) => theorems.map(({ name, status }) => `${name} ${status}`);
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message).join('\n');

describe('verify --total --certificate', () => {
  const write = (folder, ...more) => totalf(folder, 'verify', '--total', 'a.elf', '--certificate', 'proof.m2', ...more);
  const proofIn = (folder) => readFileSync(join(folder, 'proof.m2'), 'utf8');

  it('writes the same bytes wherever the sources lie', async () => {
    const folders = [1, 2].map(() => folderWith({ 'a.elf': EVERY_RULE + TRUSTING }));
    await write(folders[0], '--unsafe');
    await totalf(folders[1], 'verify', '--total', '--unsafe', join(folders[1], 'a.elf'), '--certificate', 'proof.m2');
    expect(proofIn(folders[0])).toBe(proofIn(folders[1]));
  });

  it('leaves an older certificate alone when the run fails', async () => {
    const folder = folderWith({ 'a.elf': PRED });
    await write(folder);
    const before = proofIn(folder);
    writeFiles(folder, { 'a.elf': `${PRED}wrong : z.` });
    expect((await write(folder)).status).toBe(1);
    expect([proofIn(folder), readdirSync(folder).sort()]).toEqual([before, ['a.elf', 'proof.m2']]);
  });

  it('writes with --theorem only what that theorem needs, but all constructors', async () => {
    const folder = folderWith({ 'a.elf': EVERY_RULE });
    await write(folder, '--theorem', 'no-predecessor');
    const names = JSON.parse(proofIn(folder)).constants.map(({ name }) => name);
    expect(names).toEqual(['nat', 'z', 's', '==', 'refl', 'no-predecessor']);
    await write(folder, '--theorem', 'steps');
    expect(statuses(await reportOf(folder, 'check', 'proof.m2'))).toEqual([
      'same certified',
      'half certified',
      'steps certified',
    ]);
    expect(await write(folder, '--theorem', 'stepps')).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('Did you mean steps?'),
    });
  });

  it('expands nested definitions once each', async () => {
    const levels = Array.from({ length: 12 }, (_, level) => `d${level + 1} = pair d${level} d${level}.`);
    const { certificate } = await certified(`t : type. d0 : t. pair : t -> t -> t. ${levels.join(' ')}
      big : t -> type. %mode big -T. - : big d12. %worlds () (big _). %total {} (big _).`);
    expect(certificate.terms.length).toBeLessThan(30);
  });

  it('certifies literals, but not a theorem that needs arithmetic', async () => {
    const theorem = (name, value) => `${name} : integer -> integer -> type. %mode ${name} +X -Y. - : ${name} X ${value}.
      %worlds () (${name} _ _). %total {} (${name} _ _).\n`;
    const result = await certified(`%use equality/integers.\n${theorem('seven', '7')}${theorem('next', '(X + 1)')}`);
    expect(result.statuses).toEqual({ seven: 'certified', next: 'total' });
    expect(result.kernelErrors.map(({ code }) => code)).toEqual(['certificate/not-certifiable']);
    expect(result.text).toBeUndefined();
  });
});

describe('check', () => {
  it('fails on assumptions unless they are allowed, and says what rests on them', async () => {
    const folder = await withProof(TRUSTING, { unsafe: true });
    const [strict, lenient] = await Promise.all(
      [[], ['--allow-assumptions']].map((flags) => reportOf(folder, 'check', 'proof.m2', ...flags)),
    );
    expect([strict.status, lenient.status]).toEqual([1, 0]);
    expect(messages(lenient)).toBe('guess is assumed, not proved: "%trustme at test.elf:2"');
    expect(statuses(lenient)).toEqual(['guess assumed', 'use assumed', 'own certified']);
    expect(lenient.theorems[1].assumptions).toEqual(['guess']);
  });

  it('takes a theorem that %thaw undid for an assumption', async () => {
    const result = await certified(`${PRED}%thaw nat. omega : nat.`, { unsafe: true });
    expect([result.statuses, result.certificate.groups[0][0].proof.reason]).toEqual([
      { pred: 'assumed' },
      '%thaw at test.elf:4',
    ]);
  });

  it('gives the same report for any number of threads, also on a wrong certificate', async () => {
    const { certificate } = await certified(caseStudy('type-safety'));
    certificate.groups = certificate.groups.concat(Array(100).fill(certificate.groups.slice(0, 3)).flat());
    const variants = [
      certificate,
      edited(certificate, ({ groups }) => (groups[200][0].proof.tree = { rule: 'equal' })),
      edited(certificate, ({ constants }) => (constants[40].type = constants[90].type)),
    ];
    const verdicts = [];
    for (const variant of variants) {
      const folder = folderWith({ 'proof.m2': JSON.stringify(variant).padEnd(LEAST_SIZE_FOR_THREADS) });
      const [one, three] = [
        await reportOf(folder, 'check', 'proof.m2', '--jobs', '1'),
        await reportOf(folder, 'check', 'proof.m2', '--jobs', '3'),
      ];
      expect(three).toEqual(one);
      verdicts.push(one.status);
    }
    expect(verdicts).toEqual([0, 1, 1]);
  });
});

describe('check --against', () => {
  async function against(text, sources, options?) {
    const folder = await withProof(text, options);
    writeFiles(folder, { 'b.elf': sources });
    return reportOf(folder, 'check', 'proof.m2', '--against', 'b.elf');
  }

  it('accepts the sources, with other variable names and more declarations', async () => {
    const report = await against(PRED, `other : type.\n${PRED.replaceAll('N', 'K')}`);
    expect(report).toMatchObject({
      status: 0,
      diagnostics: [],
      output: expect.stringContaining('are those of the sources'),
    });
  });

  it('says which theorems a part leaves out', async () => {
    const report = await against(EVERY_RULE, EVERY_RULE, { only: ['weight'] });
    expect([report.status, messages(report)]).toEqual([
      0,
      'the certificate leaves out 10 of the 12 theorems of the sources',
    ]);
  });

  const ANY = `${NAT}any : nat -> nat -> type. %mode any +N -M. c : any N N. %block b : block {x:nat}.
    %worlds (b) (any _ _). %reduces M <= N (any N M). %total {} (any _ _).`;

  it.each([
    ['a constructor more', 'z : nat.', 'z : nat. omega : nat.', '"nat" has other constructors'],
    ['another type', 's : nat -> nat.', 's : nat -> nat -> nat.', '"s" is declared differently'],
    ['another mode', '+N -M', '-N +M', 'its mode is different'],
    ['another block', '{x:nat}', '{x:nat -> nat}', 'its world is different'],
    ['another reduction', '<=', '=', 'its reductions are different'],
    ['no such theorem', '%total {} (any _ _).', '', 'the sources have no such theorem'],
    ['an error', 'c : any N N.', 'c : any N.', ''],
  ])('refuses sources with %s', async (_, from, to, message) => {
    const report = await against(ANY, ANY.replace(from, to));
    expect([report.status, report.output]).toEqual([1, expect.not.stringContaining('are those of')]);
    expect(messages(report)).toContain(message);
  });

  it('refuses sources in which an open family can contain more', async () => {
    const text = `%use equality/rationals. tm : type. box : type. num : rational -> box. wrap : tm -> box.
      a : (tm -> box) -> type. %mode a +F. - : a ([x] num N). - : a ([x] wrap (T x)). %worlds () (a _). %total {} (a _).`;
    const larger = text.replace('box : type.', 'size : tm -> rational. box : type.').replace('num N', 'num (N x)');
    const trusting = larger.replace('num (N x)', 'num N').replace('%total', '%trustme %total');
    const folder = await withProof(text);
    writeFiles(folder, { 'b.elf': trusting });
    const report = await reportOf(folder, 'check', 'proof.m2', '--allow-assumptions', '--against', 'b.elf');
    expect(report.status).toBe(1);
    expect(messages(report)).toContain('only in the sources can a term of "rational" contain one of "tm"');
    expect([(await against(text, text)).status, (await against(larger, larger)).status]).toEqual([0, 0]);
  });

  it('does not take a family for another of its name', async () => {
    const [early, late] = ['t : type. c : t.', 't : type.'];
    const rest = 'a : box -> type. %mode a +B. - : a B. %worlds () (a _). %total {} (a _).';
    const report = await against(
      `${early} ${late} box : type. in : t -> box. ${rest}`,
      `${early} box : type. in : t -> box. ${late} ${rest}`,
    );
    expect(messages(report)).toContain('"t" has other constructors');
  });
});

describe('show and %compile', () => {
  const TERM = `theorem pred :
  forall {N:nat}
  exists {M:nat} {_:pred N M}
fun pred N =
  case N of
  | z ⇒ ⟨z, pred/z⟩
  | s N1 ⇒ ⟨N1, pred/s⟩
`;

  it('print the same proof term', async () => {
    expect(await totalf(await withProof(PRED), 'show', 'proof.m2', 'pred')).toMatchObject({ status: 0, stdout: TERM });
    expect((await certified(`${PRED}%compile pred.`)).output).toBe(TERM);
  });

  it('%compile has a note for a family that is not total', async () => {
    const { notes, analysisErrors } = await certified(`${PRED}%compile nat.`);
    expect([notes.map(({ code }) => code), analysisErrors]).toEqual([['certificate/not-compiled'], []]);
  });

  it('show prints every rule', async () => {
    await expect((await totalf(await withProof(EVERY_RULE), 'show', 'proof.m2')).stdout).toMatchFileSnapshot(
      '../../fixtures/every-rule.txt',
    );
  });

  it('show prints no proof that the kernel rejects', async () => {
    const wrong = edited((await certified(PRED)).certificate, ({ groups }) => groups[0][0].proof.tree.branches.pop());
    const run = await totalf(folderWith({ 'proof.m2': JSON.stringify(wrong) }), 'show', 'proof.m2');
    expect(run).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('lacks constant') });
  });
});

describe('run', () => {
  const run = async (text, ...args) =>
    totalf(await withProof(text, { unsafe: true }), 'run', ...args, '--from', 'proof.m2');

  it("turns an evaluation and a typing into the value's typing", async () => {
    const evaluation = 'eval-call eval-star eval-star (eval-fun : eval (fun unit [x] x) _)';
    const { stdout } = await run(
      caseStudy('type-safety'),
      'eval-typed',
      evaluation,
      'has-call (has-fun [x] [h] h) has-star',
    );
    expect(stdout).toBe('has-star : has star unit\n');
  });

  it.each([
    [
      ['plus', 's z', 's (s z)', '--derivation'],
      's (s (s z)) : nat\nplus/s plus/z : plus (s z) (s (s z)) (s (s (s z)))\n',
    ],
    [['uses', '[x] lam [y] app x (app y x)'], 's (s z) : nat\n'],
    [['weight', 'lam [x] lam [y] app x y', 'z'], 's (s (s (s (s z)))) : nat\n'],
    [['sums-agree', 'plus/z', '(plus/z : plus z z _)'], 'refl : z == z\n'],
  ])('evaluates %j', async (args, stdout) => {
    expect(await run(EVERY_RULE, ...args)).toMatchObject({ status: 0, stdout });
  });

  it.each([
    [['plus', 'z'], 2, 'plus takes 2 inputs, not 1'],
    [['plux', 'z', 'z'], 2, 'Did you mean plus?'],
    [['plus', 'z', 's N'], 1, 'not closed'],
    [['plus', 'z', 'lam [x] x'], 1, '<inputs>:2:1: error'],
    [['plus', '(z', 'z)'], 1, 'syntax/'],
  ])('refuses %j', async (args, status, message) => {
    expect(await run(EVERY_RULE, ...args)).toMatchObject({
      status,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });

  it('stops at an assumption', async () => {
    expect(await run(TRUSTING, 'use')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('guess is assumed'),
    });
  });
});
