import { expect, test } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { toLatex } from '../../../src/output/latex/document.js';
import { rulebookOf } from '../../../src/output/rules/rulebook.js';
import { Development } from '../../../src/pipeline/development.js';
import { loadExtensions } from '../../../src/pipeline/extensions.js';
import { linesOf } from './support.js';

await loadExtensions();

const TEXT = `wait : cotype. now : wait. later : wait -> wait. never : wait = later never.
busy : wait -> cotype. busy/later : busy (later W) <- busy W.
done : wait -> type. done/now : done now.`;

test('a recursion constant is a definition, and no production', () => {
  expect(linesOf(TEXT).slice(0, 2)).toEqual(['wait ::= now | later wait', 'never : wait ≜ later never']);
});

test('only the rules of a cotype are drawn as coinductive', () => {
  const development = new Development();
  development.load(new Source('a.elf', TEXT));
  const latex = toLatex(rulebookOf(development.facts, development.theorems));
  expect(latex).toContain('{rule}{busy/later}{\\tfcoinfer');
  expect(latex).toContain('{rule}{done/now}{\\tfinfer');
});
