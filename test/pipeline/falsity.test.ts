import { expect, test } from 'vitest';
import { Source } from '../../src/language/diagnostics/source.js';
import { Development } from '../../src/pipeline/development.js';
import { IncrementalCheck } from '../../src/pipeline/incremental.js';
import { proveTheorem } from '../../src/pipeline/proving.js';
import { folderWith } from '../support/folder.js';
import { totalf } from '../support/totalf.js';
import { readFileSync } from 'node:fs';

const PLUS = `nat : type. z : nat. s : nat -> nat.
plus : nat -> nat -> nat -> type. plus/z : plus z N N. plus/s : plus (s M) N (s P) <- plus M N P.
zero : nat -> type. yes : zero z.
`;
const allZero = (name = 'all', trust = '') => `${name} : {N} zero N -> type. %mode ${name} +N -D. - : ${name} z yes.
%worlds () (${name} _ _). ${trust} %total N (${name} N _).\n`;
const SWAP = `%theorem swap : forall* {M} {N} {P} forall {D : plus M N P} exists {E : plus P N M} true.
%prove 5 D (swap D _).\n`;

function diagnosticsOf(text, options = {}) {
  const development = new Development(options);
  development.load(new Source('a.elf', PLUS + text));
  return development.diagnostics;
}

const summary = (diagnostics) => diagnostics.map(({ severity, code, message }) => `${severity} ${code}: ${message}`);

test('a %total that misses cases keeps its error, and gives the counterexample before the cases', () => {
  const [error, ...others] = diagnosticsOf(allZero());
  const [plain] = diagnosticsOf(allZero(), { refuterSteps: 0 });
  expect(others).toEqual([]);
  expect(error).toMatchObject({ code: plain.code, span: plain.span, details: plain.details });
  expect(error.message).toBe('all has 1 missing case: this theorem is false');
  expect(error.details.counterexample.inputs).toMatchObject([{ name: 'N', value: 's z' }]);
  expect(error.notes[0]).toContain('N = s z');
  expect(error.notes.slice(-plain.notes.length)).toEqual(plain.notes);
});

test('a %prove of a false theorem lists no open cases, and the prover gives up early', () => {
  let checkpoints = 0;
  const [error] = diagnosticsOf(SWAP, { checkpoint: () => checkpoints++, proverSteps: 50_000_000 });
  expect(summary([error])).toEqual(['error prover/no-proof: no proof of swap was found: this theorem is false']);
  expect(error.notes.join('\n')).not.toMatch(/Open|lemma/);
  expect(error.details.cases).not.toEqual([]);
  expect(checkpoints).toBeLessThan(200);
});

test('%trustme warns of a false theorem, and from one another may still be proved', () => {
  const text = `${allZero('all', '%trustme')}%theorem one : exists {D : zero (s z)} true. %prove 3 {} (one _).`;
  expect(summary(diagnosticsOf(text, { unsafe: true }))).toEqual([
    'warning unsafe/assumed: this declaration is assumed, not proved: the theorem all is false',
  ]);
});

test('of a group, only the false theorem is called false', () => {
  const text = `all : {N} zero N -> type. %mode all +N -D. unit : {N} plus z N N -> type. %mode unit +N -D.
%worlds () (all _ _) (unit _ _). %total (M N) (unit M _) (all N _).`;
  const said = diagnosticsOf(text).filter(({ details }) => details.counterexample);
  expect(said.map(({ details }) => details.family)).toEqual(['all']);
});

test('a %theorem without forallG is refuted in the contexts of its %worlds', () => {
  const text = `%theorem unit : forall {N : nat} exists {D : plus N z N} true. - : unit z plus/z.
- : unit (s N) (plus/s D) <- unit N D. %block b : block {n : nat}. %worlds (b) (unit _ _). %total N (unit N _).`;
  expect(diagnosticsOf(text)[0].details.counterexample.context).toMatchObject([{ type: 'nat' }]);
});

test.each([
  [
    'a true theorem',
    'r : {N} plus N z N -> type. %mode r +N -D. - : r z plus/z. %worlds () (r _ _). %total N (r N _).',
  ],
  ['a partial function', 'p : nat -> nat -> type. %mode p +N -M. - : p (s N) N. %worlds () (p _ _). %total N (p N _).'],
  ['a theorem about a family that lost a clause', `more : zero (s N) <- zero N N.\n${allZero()}`],
])('%s is not called false', (_, text) => {
  const said = summary(diagnosticsOf(text));
  expect(said).not.toEqual([]);
  expect(said.join()).not.toContain('is false');
});

test('the budget shrinks with each failure, and a check that resumes agrees with a cold one', () => {
  const many = (count) => Array.from({ length: count }, (_, i) => allZero(`all${i}`)).join('');
  const cold = summary(diagnosticsOf(many(45)));
  expect(cold.map((line) => line.endsWith('is false'))).toEqual(Array.from({ length: 45 }, (_, i) => i < 40));
  const check = new IncrementalCheck();
  for (const text of [many(20) + allZero('other').repeat(30), many(45)]) {
    check.update([{ path: 'a.elf', text: PLUS + text }]);
    while (!check.isDone) check.advance();
  }
  expect(summary(check.findings)).toEqual(cold);
});

test.each([
  ['all', allZero()],
  ['swap', SWAP],
])('proving %s says that it is false', (name, text) => {
  const { proved, diagnostics } = proveTheorem([new Source('a.elf', PLUS + text)], { name });
  expect(proved).toBe(false);
  expect(summary(diagnostics)).toEqual([`error prover/no-proof: no proof of ${name} was found: this theorem is false`]);
});

test('the HTML report has the counterexample with its theorem', async () => {
  const folder = folderWith({ 'a.elf': PLUS + allZero() });
  expect((await totalf(folder, 'verify', 'a.elf', '--html', 'a.html')).status).toBe(1);
  const page = JSON.parse(/id="data">(.*?)<\/script>/.exec(readFileSync(`${folder}/a.html`, 'utf8'))[1]);
  expect(page.theorems).toMatchObject([{ name: 'all', status: 'failed', isFalse: true, diagnostics: [0] }]);
  expect(page.diagnostics[0].text).toContain('N = s z');
});
