/** The full text of the diagnostics that no small example of `totalf explain` can show. */
import { existsSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CODES } from '../../../src/language/diagnostics/codes.js';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { NAT, TOTAL_PLUS } from '../../../src/output/report/explanations/explained.js';
import { renderDiagnostic } from '../../../src/output/report/text.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';

const recordOf = (code) => `messages/${code.replace('/', '.')}.txt`;

const HALF_PLUS = TOTAL_PLUS.replace(/plus\/s :[^.]*\./, '');
const WRAPPERS = Array.from({ length: 1100 }, (_, i) => `t${i + 1} : type. c${i + 1} : t${i} -> t${i + 1}.\n`).join('');
const DOUBLINGS = Array.from(
  { length: 20 },
  (_, i) => `%sig L${i + 1} = { %struct a : L${i}. %struct b : L${i}. }.\n`,
).join('');

const certify = (folder) => totalf(folder, 'verify', '--unsafe', '--certificate', 'a.m2', 'a.elf');
const refute = (folder) => totalf(folder, 'refute', 'plus', 'a.elf', '--certificate', 'a.m2');
const grow = (megabytes) => (folder) => truncateSync(join(folder, 'a.elf'), megabytes * 2 ** 20);

async function dropBranch(folder) {
  await certify(folder);
  const certificate = JSON.parse(readFileSync(join(folder, 'a.m2'), 'utf8'));
  certificate.groups[0][0].proof.tree.branches.pop();
  writeFiles(folder, { 'a.m2': JSON.stringify(certificate) });
}

async function addConstructor(folder) {
  await certify(folder);
  const text = TOTAL_PLUS.replace('z : nat.', 'z : nat. w : nat.').replace('%worlds', '- : plus w N w.\n%worlds');
  writeFiles(folder, { 'a.elf': text });
}

async function rewordPin(folder) {
  const developments = [{ name: 'nat', paths: ['a.elf'], require: ['plus'] }];
  writeFiles(folder, { 'totalf.json': JSON.stringify({ version: 1, developments }) });
  await totalf(folder, 'pin');
  const pins = readFileSync(join(folder, 'totalf.pins.json'), 'utf8');
  writeFiles(folder, { 'totalf.pins.json': pins.replace('exists ', 'forall ') });
}

test.each([
  ['gate/pins-altered', TOTAL_PLUS, ['verify'], rewordPin],
  ['prover/arbitrary-output', HALF_PLUS, ['prove', 'plus', 'a.elf']],
  [
    'prover/not-verified',
    `${HALF_PLUS}zero : plus M N P -> type. %mode zero +D. - : zero plus/z.
%worlds () (zero _). %total {} (zero _).`,
    ['prove', 'plus', 'a.elf'],
  ],
  ['search/blocked', `${NAT}even : nat -> type.\neven/z : even zero.`, ['query', 'even N', 'a.elf']],
  [
    'limit/pre-unification',
    `${NAT}eq : nat -> nat -> type.\nrefl : eq N N.`,
    ['query', 'eq (F z) (s (F (s z)))', 'a.elf', '--pre-unify'],
  ],
  [
    'limit/forward',
    '%use inequality/integers.\nsmall : integer -> type.\n- : small N <- 5 >= N.',
    ['query', 'small 7', 'a.elf', '--forward'],
  ],
  ['certificate/rejected', TOTAL_PLUS, ['check', 'a.m2'], dropBranch],
  ['certificate/assumption', HALF_PLUS.replace('%total', '%trustme %total'), ['check', 'a.m2'], certify],
  ['certificate/disproof', HALF_PLUS, ['check', 'a.m2'], refute],
  ['certificate/other-sources', TOTAL_PLUS, ['check', 'a.m2', '--against', 'a.elf'], addConstructor],
  [
    'certificate/not-certifiable',
    `%use equality/integers.\nnext : integer -> integer -> type.\n%mode next +X -Y.\n- : next X (X + 1).
%worlds () (next _ _).\n%total {} (next _ _).`,
    ['verify', '--total', 'a.elf'],
  ],
  ['limit/instances', `%sig L0 = { t : type. }.\n${DOUBLINGS}`, ['verify', 'a.elf']],
  ['limit/file-size', '', ['verify', 'a.elf'], grow(257)],
  ['limit/certificate', '', ['check', 'a.elf'], grow(129)],
  [
    'limit/splits',
    `t0 : type.\n${WRAPPERS}a : t1100 -> type. %mode a +T. %worlds () (a _).\n%total {} (a _).`,
    ['verify', 'a.elf'],
  ],
  [
    'limit/branches',
    `%use inequality/integers.\nthin : type.
- : thin <- 3 * X - 3 * Y >= Z + 1 <- 2 - Z >= 3 * X - 3 * Y <- Z >= 0.
%query 0 1 thin.`,
    ['verify', 'a.elf'],
  ],
])('%s', async (code, text, command, prepare) => {
  const folder = folderWith({ 'a.elf': text });
  await prepare?.(folder);
  const { stdout, stderr } = await totalf(folder, ...command);
  expect(stdout + stderr).toContain(` [${code}]\n`);
  await expect(stdout + stderr).toMatchFileSnapshot(recordOf(code));
});

test('internal/error', async () => {
  const checkpoint = () => {
    throw new TypeError('a bug');
  };
  const development = new Development({ checkpoint });
  development.load(new Source('a.elf', 'nat : type.'));
  await expect(renderDiagnostic(development.diagnostics[0])).toMatchFileSnapshot(recordOf('internal/error'));
});

test('each code has its text on record', () => {
  expect(CODES.filter((code) => !existsSync(join(import.meta.dirname, recordOf(code))))).toEqual([]);
});
