/** Semantic highlighting: each word by what it means where it stands. */
import type { Range, Source } from '../../language/diagnostics/source.js';
import { sortOf } from './navigation.js';
import { isVariable, type Occurrence, occurrencesIn } from './occurrences.js';
import { type Lexeme, lexemesOf, type Place, read, type Reading } from './reading.js';
import { HIGHLIGHTS, type Highlight } from './vocabulary.js';

const BY_TOKEN: Partial<Record<Lexeme['token'], Highlight>> = {
  keyword: 'keyword',
  type: 'keyword',
  string: 'string',
  '->': 'operator',
  '<-': 'operator',
  '=': 'operator',
  _: 'variable',
};

const BY_SORT = { family: 'type', sort: 'type', object: 'function', block: 'namespace', failed: undefined } as const;

function highlightOf({ name, referent, module }: Occurrence, { scope }: Reading): Highlight | undefined {
  if (module) return 'namespace';
  if (isVariable(referent)) return referent.sort === 'bound' ? 'parameter' : 'variable';
  if (referent) return BY_SORT[sortOf(referent)];
  return scope.lookUp(name) ? 'number' : undefined;
}

/** For the words of a declaration that name nothing, such as `some`, `left` and `10`. */
function highlightOfWord(word: string, { declaration }: Reading): Highlight | undefined {
  if (!declaration || declaration.kind === 'name') return undefined;
  if (/^\d+$/.test(word)) return 'number';
  return /^\p{L}/u.test(word) ? 'keyword' : 'operator';
}

/** A colon of `::` or `<:`. */
function isInSignOfSorts({ token, start }: Lexeme, { declaration, step: { source } }: Reading): boolean {
  return token === ':' && (declaration?.kind === 'subsort' || source.text.slice(start - 1, start + 2).includes('::'));
}

/** The protocol's encoding: five numbers a token, with places relative to the token before. */
class Encoder {
  readonly data: number[] = [];
  private last = { line: 1, column: 1 };

  constructor(private readonly source: Source) {}

  add({ start, end }: Range, highlight: Highlight | undefined, declares = false): void {
    if (!highlight) return;
    const { line, column } = this.source.position(start);
    const columns = column - (line === this.last.line ? this.last.column : 1);
    this.data.push(line - this.last.line, columns, end - start, HIGHLIGHTS.indexOf(highlight), Number(declares));
    this.last = { line, column };
  }

  /** Assumes that no token lies between `from` and `to`. A token may not span lines. */
  addComments(from: number, to: number): void {
    if (to - from < 2) return;
    for (const { 0: line, index } of this.source.text.slice(from, to).matchAll(/\S(?:[^\r\n]*\S)?/g)) {
      this.add({ start: from + index, end: from + index + line.length }, 'comment');
    }
  }
}

export function highlighting({ check, file: { source, steps } }: Place): Uint32Array {
  const encoder = new Encoder(source);
  let done = 0;
  for (const step of steps) {
    const reading = read(check, step);
    const byEnd = new Map(occurrencesIn(check, reading).map((one) => [one.end, one]));
    for (const lexeme of lexemesOf(source, step)) {
      encoder.addComments(done, lexeme.start);
      done = lexeme.end;
      const occurrence = lexeme.token === 'identifier' ? byEnd.get(lexeme.end) : undefined;
      if (occurrence) encoder.add(occurrence, highlightOf(occurrence, reading), occurrence.declares);
      else if (lexeme.token === 'identifier') encoder.add(lexeme, highlightOfWord(lexeme.word, reading));
      else encoder.add(lexeme, isInSignOfSorts(lexeme, reading) ? 'operator' : BY_TOKEN[lexeme.token]);
    }
    if (step.kind === 'end') encoder.addComments(done, source.text.length);
  }
  return Uint32Array.from(encoder.data);
}
