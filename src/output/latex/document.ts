/** A rulebook as one LaTeX file, which is both a document and a set of macros for a paper. */
import {
  type Entry,
  type Expression,
  HEADINGS,
  inWrittenOrder,
  isAnonymous,
  type Phrase,
  type Rule,
  type Rulebook,
  type RuleSymbol,
  scriptsOf,
  type Statement,
} from '../rules/model.js';
import { CLOSING, OPENING } from './macros.js';
import { keyOf, typeset } from './names.js';

/** TeX's own limit. The notation of a constant with more arguments is that of its name alone. */
const MOST_PARAMETERS = 9;
const LINE_WIDTH = 110;

/** TeX reads a line at a time, into a buffer of fixed size. */
function wrapped(line: string): string {
  let width = 0;
  return line.replace(/[^}]*\}+|[^}]+/g, (piece) => {
    const isBreak = width > 0 && width + piece.length > LINE_WIDTH && !piece.startsWith(' ');
    width = (isBreak ? 0 : width) + piece.length;
    return isBreak ? `%\n  ${piece}` : piece;
  });
}

function braced(parts: readonly string[]): string {
  return parts.map((part) => `{${part}}`).join('');
}

function spelt(macro: string, { version }: RuleSymbol, name: string): string {
  return typeset(macro, name) + (version === undefined ? '' : `^{(${version})}`);
}

function notationOf(symbol: RuleSymbol): string {
  const count = symbol.arity > MOST_PARAMETERS ? 0 : symbol.arity;
  const parameters = Array.from({ length: count }, (_, i) => `#${i + 1}`);
  const body = inWrittenOrder(symbol, spelt('tfconstant', symbol, symbol.shortName), parameters).join('\\tfspace');
  return `\\tfnotation{${keyOf(symbol)}}${count > 0 ? `[${count}]` : ''}{${body}}`;
}

function definition(kind: string, key: string, body: string): string {
  return `\\tf@define{${kind}}{${key}}{${body}}`;
}

class Writer {
  /** Those that a formula applies, and so need a notation. */
  readonly applied = new Set<number>();

  constructor(private readonly book: Rulebook) {}

  key(symbol: number): string {
    return keyOf(this.book.symbols[symbol]);
  }

  entry(entry: Entry): string[] {
    const define = (body: string): string => definition(entry.kind, this.key(entry.symbol), body);
    switch (entry.kind) {
      case 'definition':
        return [define(`\\tfparagraph{${this.phrase(entry.text)}}`)];
      case 'grammar': {
        const { symbol, metavariable, productions, remark } = entry;
        const alternatives = [...productions.map((one) => this.formula(one)), ...(remark ? [`(${remark})`] : [])];
        const name = this.formula({ symbol, parts: [] });
        const parts = [name, metavariable ? this.formula(metavariable) : '', alternatives.join('\\tfor')];
        return [define(`\\tfproductions${braced(parts)}`)];
      }
      case 'judgment': {
        const { form, legend, rules } = entry;
        const head = braced([this.formula(form), this.phrase(legend) + (rules.length === 0 ? ' (no rules)' : '')]);
        const uses = rules.map(({ symbol }) => `\\tfrule{${this.key(symbol)}}`).join('\\and');
        return [...rules.map((rule) => this.rule(rule)), define(`\\tfform${head}\\tfrules{${uses}}`)];
      }
    }
  }

  statement({ symbol, text, blocks, caveat }: Statement, key: string): string[] {
    const own = this.book.symbols[symbol];
    const lines = blocks.map((block) => `\\tfblockline{\\tfblock{${this.blockKey(block)}}}`);
    const head = braced([spelt('tfconstant', own, own.name), caveat ? `; ${caveat}` : '']);
    return [
      definition('statement', key, this.phrase(text) + lines.join('')),
      definition('theorem', key, `\\tfparagraph{\\tftheoremhead${head} \\tfstatement{${key}}}`),
    ];
  }

  block(block: number): string {
    return definition('block', this.blockKey(block), this.phrase(this.book.blocks[block]));
  }

  /** After the first theorem that has it, so that the blocks of two exports in one paper stay apart. */
  private blockKey(block: number): string {
    return `${this.key(this.book.statements.find(({ blocks }) => blocks.includes(block))!.symbol)}:${block + 1}`;
  }

  private rule({ symbol, premises, conclusion, isCoinductive }: Rule): string {
    const own = this.book.symbols[symbol];
    const name = isAnonymous(own) ? '' : `$${spelt('tfrulename', own, own.shortName)}$`;
    const above = premises.map((premise) => this.formula(premise)).join('\\tfand');
    const macro = isCoinductive ? 'tfcoinfer' : 'tfinfer';
    return definition('rule', keyOf(own), `\\${macro}${braced([name, above, this.formula(conclusion)])}`);
  }

  /** The words of a phrase are totalf's own, and have no special character. */
  private phrase(phrase: Phrase): string {
    return phrase.map((part) => (typeof part === 'string' ? part : this.formula(part))).join('');
  }

  private formula(expression: Expression): string {
    return `$${this.expression(expression)}$`;
  }

  private expression(expression: Expression): string {
    if ('variable' in expression) {
      const { stem, subscript, primes } = scriptsOf(expression.variable);
      return `${typeset(/^[A-Za-z]$/.test(stem) ? 'tfletter' : 'tfvariable', stem)}${"'".repeat(primes)}${subscript && `_{${subscript}}`}`;
    }
    const parts = expression.parts.map((part) => this.expression(part));
    if ('symbol' in expression) {
      this.applied.add(expression.symbol);
      const head = `\\tf{${this.key(expression.symbol)}}`;
      return parts.length > MOST_PARAMETERS ? [head, ...parts].join('\\tfspace') : head + braced(parts);
    }
    if (expression.form === 'list') return parts.join('\\tfcomma');
    return expression.form === 'apply' ? parts.join('\\tfspace') : `\\tf${expression.form}${braced(parts)}`;
  }
}

/** A family may have several theorems. The last has its key, and the others a number behind it. */
function statementKeys({ statements }: Rulebook, writer: Writer): string[] {
  const last = new Map(statements.map(({ symbol }, position) => [symbol, position]));
  const counts = new Map<number, number>();
  return statements.map(({ symbol }, position) => {
    counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    return writer.key(symbol) + (last.get(symbol) === position ? '' : `::${counts.get(symbol)}`);
  });
}

export function toLatex(book: Rulebook): string {
  const writer = new Writer(book);
  const keys = statementKeys(book, writer);
  const macros = [
    ...book.entries.flatMap((entry) => ['', ...writer.entry(entry)]),
    '',
    ...book.blocks.map((_, block) => writer.block(block)),
    ...book.statements.flatMap((statement, position) => writer.statement(statement, keys[position])),
  ];
  const part = (heading: string, uses: string[]): string[] =>
    uses.length > 0 ? [`\\tfheading{${heading}}`, ...uses] : [];
  const everything = [
    ...Object.entries(HEADINGS).flatMap(([kind, heading]) =>
      part(
        heading,
        book.entries.filter((entry) => entry.kind === kind).map(({ symbol }) => `\\tf${kind}{${writer.key(symbol)}}`),
      ),
    ),
    ...part(
      'Theorems',
      keys.map((key) => `\\tftheorem{${key}}`),
    ),
  ];
  return [
    OPENING,
    '% Notation.',
    ...book.symbols.filter((_, symbol) => writer.applied.has(symbol)).map((symbol) => wrapped(notationOf(symbol))),
    ...macros.map(wrapped),
    '',
    '\\def\\tfeverything{%',
    ...(everything.length > 0 ? everything : ['Nothing is declared.']).map((line) => `  ${line}%`),
    '}',
    CLOSING,
  ].join('\n');
}
