import { expect } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { FORMS, inWrittenOrder } from '../../../src/output/rules/model.js';
import { rulebookOf } from '../../../src/output/rules/rulebook.js';
import { Development } from '../../../src/pipeline/development.js';

/** The rulebook of `text`, with a line for each grammar, judgment, rule, definition and theorem. */
export function linesOf(text) {
  const development = new Development({ unsafe: true });
  development.load(new Source('a.elf', text));
  expect(development.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const book = JSON.parse(JSON.stringify(rulebookOf(development.facts, development.theorems)));
  const name = (symbol) => [book.symbols[symbol].shortName, book.symbols[symbol].version ?? []].flat().join('#');
  const show = (part) => {
    if (typeof part === 'string') return part;
    if (Array.isArray(part)) return part.map(show).join('');
    if ('variable' in part) return part.variable;
    if ('symbol' in part)
      return inWrittenOrder(book.symbols[part.symbol], name(part.symbol), part.parts.map(show)).join(' ');
    const [before, between, after] = FORMS[part.form];
    return before + part.parts.map(show).join(between.replace('\u00a0', ' ')) + after;
  };
  const entries = book.entries.flatMap((entry) => {
    if (entry.kind === 'definition') return show(entry.text);
    if (entry.kind === 'grammar') return `${name(entry.symbol)} ::= ${entry.productions.map(show).join(' | ')}`;
    const rule = ({ symbol, premises, conclusion }) =>
      `${name(symbol)}: ${premises.map(show).join('; ')} / ${show(conclusion)}`;
    return [`[${show(entry.form)}] ${show(entry.legend)}`, ...entry.rules.map(rule)];
  });
  const statements = book.statements.map(({ symbol, caveat, text: claim, blocks }) =>
    [`${name(symbol)}${caveat ? ` (${caveat})` : ''}:`, show(claim), ...blocks.map((at) => show(book.blocks[at]))].join(
      ' ',
    ),
  );
  return [...entries, ...statements];
}
