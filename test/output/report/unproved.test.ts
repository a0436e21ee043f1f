import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { verify } from '../../../dist/index.js';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Development } from '../../../src/pipeline/development.js';
import { startEditor } from '../../support/editor.js';
import { folderWith, writeFiles } from '../../support/folder.js';
import { reportOf, start, totalf } from '../../support/totalf.js';

const STATED = `bit : type. on : bit. off : bit.
flip : bit -> bit -> type. flip/on : flip on off. flip/off : flip off on.
%theorem flips : forall {B:bit} exists {C:bit} {D:flip B C} true.
`;
const CLAUSES = '- : flips on off flip/on. - : flips off on flip/off.\n';
const WORLDS = '%worlds () (flips _ _ _).\n';
const TOTAL = '%total {} (flips _ _ _).\n';
const PROVE = '%prove 2 B (flips B _ _).\n';
const MIXED = `${STATED}${PROVE}%theorem fixed : exists {B:bit} {D:flip B B} true.\n`;
const MESSAGE = 'fixed is stated, but never proved';
const IN_CONTEXTS = `bit : type. same : bit -> bit -> type. same/i : same B B.
%theorem itself : forallG (pi {b:bit}) forall {B:bit} exists {D:same B B} true.
- : itself B same/i. %block var : block {b:bit}.\n`;

test.each([
  ['nothing', STATED, ['flips']],
  ['only clauses and %worlds', STATED + CLAUSES + WORLDS, ['flips']],
  ['only %terminates', `${STATED}${CLAUSES}%terminates {} (flips _ _ _).`, ['flips']],
  ['a failed %worlds', `${STATED}%worlds (none) (flips _ _ _).`, ['flips']],
  ['the proof of a namesake', STATED + STATED + PROVE, ['flips']],
  ['a %total for a weaker mode', `${STATED}%mode flips +B +C +D. - : flips _ _ _. ${WORLDS}${TOTAL}`, ['flips']],
  ['a %total for fewer contexts', `${IN_CONTEXTS}%worlds () (itself _ _). %total {} (itself _ _).`, ['itself']],
  ['a %total for its contexts', `${IN_CONTEXTS}%worlds (var) (itself _ _). %total {} (itself _ _).`, []],
  ['%total', STATED + CLAUSES + WORLDS + TOTAL, []],
  ['%prove', STATED + PROVE, []],
  ['%establish', STATED + PROVE.replace('prove', 'establish'), []],
  ['%assert', `${STATED}%assert (flips _ _ _).`, []],
  ['%trustme %total', `${STATED}%trustme ${TOTAL}`, []],
  ['a failed %total', STATED + WORLDS + TOTAL, []],
  ['a %total with a wrong pattern', `${STATED}%total {} (flips _).`, []],
  ['a %prove that does not parse', `${STATED}%prove B (flips B _ _).`, []],
])('a %%theorem followed by %s', (_, text, unproved) => {
  for (const unsafe of [false, true]) {
    const development = new Development({ unsafe });
    development.load(new Source('a.elf', text));
    expect(development.closingWarnings.map(({ details }) => details.theorem)).toEqual(unproved);
  }
});

test('every format has the warning, and the run passes', async () => {
  const folder = folderWith({ 'a.elf': MIXED });
  const printed = async (...args) => {
    const { status, stdout } = await totalf(folder, 'verify', 'a.elf', ...args);
    expect(status).toBe(0);
    return stdout;
  };
  const text = await printed('--total', '--html', 'a.html');
  expect(text).toContain(`a.elf:5:1: warning: ${MESSAGE} [theorem/unproved]`);
  expect(text).toContain('Verified: 1 warning; 2 theorems (1 certified, 1 unproved)');
  expect(readFileSync(join(folder, 'a.html'), 'utf8')).toContain(`warning: ${MESSAGE}`);
  expect(await printed('--format', 'github')).toMatch(/^::warning file=a.elf,line=5,.*never proved[^]*1 unproved/);
  expect(await printed('--format', 'junit')).toMatch(/skipped="1"[^]*name="fixed".* line="5">\s*<skipped message="fix/);
  expect(JSON.parse(await printed('--format', 'sarif')).runs[0].results).toMatchObject([
    { ruleId: 'theorem/unproved', level: 'warning' },
  ]);
  const report = {
    ok: true,
    diagnostics: [{ severity: 'warning', message: MESSAGE, line: 5 }],
    theorems: [{ name: 'flips', status: 'total' }],
  };
  expect(await reportOf(folder, 'verify', 'a.elf')).toMatchObject(report);
  expect(await verify({ path: 'a.elf', text: MIXED })).toMatchObject(report);
});

test('watch mode warns once, until a later file has the proof', async () => {
  const folder = folderWith({ 'a.elf': STATED, 'b.elf': '' });
  const { child } = start(folder, ['verify', '--watch', 'a.elf', 'b.elf']);
  onTestFinished(() => child.kill());
  let printed = '';
  child.stdout.on('data', (text) => (printed += text));
  async function nextRun() {
    while (!/Verified.*\n/.test(printed)) await once(child.stdout, 'data');
    return ([printed] = ['', printed])[1];
  }
  expect(await nextRun()).toContain('Verified: 1 warning; 1 theorem unproved\n');
  writeFiles(folder, { 'b.elf': PROVE });
  expect(await nextRun()).toBe('Verified: 1 theorem total\n');
});

test('the language server warns in the file of the statement, until a later file has the proof', async () => {
  const editor = await startEditor({ 'sources.cfg': 'a.elf\nb.elf\n', 'a.elf': STATED, 'b.elf': '% later\n' });
  const later = editor.open('b.elf');
  await editor.settled();
  expect(editor.latest('a.elf')).toMatchObject([{ severity: 2, code: 'theorem/unproved' }]);
  later.replace('% later\n', PROVE);
  await editor.settled();
  expect(editor.latest('a.elf')).toEqual([]);
  later.replace(PROVE, '');
  await editor.settled();
  expect(editor.latest('a.elf')).toHaveLength(1);
});
