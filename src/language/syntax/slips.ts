/** Slips of the pen that leave a declaration readable as something else. Sought only once it has failed. */
import { Problem } from '../diagnostics/problem.js';
import { type Range, Source, type Span } from '../diagnostics/source.js';
import { isUpperCase, Lexer, type Token } from './lexer.js';
import { KEYWORDS, Parser } from './parser.js';
import type { Name } from './surface.js';
import type { FixityLookup } from './term-parser.js';

/** Each of these first candidates costs a parse. */
const MOST_STOPS_TRIED = 4;

interface Lexeme extends Name {
  readonly token: Token;
  /** How many brackets are open around it. */
  readonly depth: number;
}

export interface MissingStop {
  /** The token that it should follow. */
  readonly after: Range;
  /** What starts the next declaration: the name that it declares, or a keyword. */
  readonly next: Name;
}

/** The tokens of a declaration, and the keyword that cut it short, if one did. */
function lexemesOf({ source, start, end }: Span): Lexeme[] {
  const lexer = new Lexer(source, start);
  const lexemes: Lexeme[] = [];
  let depth = 0;
  do {
    lexer.advanceQuietly();
    const { token } = lexer;
    if (token === 'end' || (lexer.start >= end && token !== 'keyword')) break;
    if (token === ')' || token === ']' || token === '}') depth--;
    lexemes.push({ token, name: source.text.slice(lexer.start, lexer.end), start: lexer.start, end: lexer.end, depth });
    if (token === '(' || token === '[' || token === '{') depth++;
  } while (lexer.token !== '.' && lexer.start < end);
  return lexemes;
}

export class FailedText {
  private readonly lexemes: readonly Lexeme[];
  private readonly bound: ReadonlySet<string>;

  constructor(
    private readonly span: Span,
    private readonly isDeclared: (name: string) => boolean,
  ) {
    const lexemes = (this.lexemes = lexemesOf(span));
    const isBinding = (_: Lexeme, i: number): boolean => ['{', '['].includes(lexemes[i - 1]?.token);
    this.bound = new Set(lexemes.filter(isBinding).map(({ name }) => name));
  }

  /** The identifiers that nothing declares or binds, but for the name that is being declared. */
  unknownNames(): Name[] {
    const own = this.lexemes.findIndex(({ token }) => token !== 'keyword');
    const isOwn = (i: number): boolean => i === own && [':', '='].includes(this.lexemes[i + 1]?.token);
    return this.lexemes.filter(({ token, name }, i) => token === 'identifier' && this.isUnknown(name) && !isOwn(i));
  }

  /** Where another declaration seems to start. The text before the first is a whole declaration. */
  missingStops(fixityOf: FixityLookup): MissingStop[] {
    const stops = this.lexemes.flatMap((next, i) =>
      i > 0 && this.startsDeclaration(i) ? [{ after: this.lexemes[i - 1], next }] : [],
    );
    const first = stops.slice(0, MOST_STOPS_TRIED).findIndex(({ after }) => this.isWholeUpTo(after.end, fixityOf));
    return first < 0 ? [] : stops.slice(first);
  }

  private isUnknown(name: string): boolean {
    return !this.isDeclared(name) && !this.bound.has(name);
  }

  /** `name :` may be an ascription, and `name =` the end of a definition's type, so layout and scope decide. */
  private startsDeclaration(i: number): boolean {
    const { token, name, depth } = this.lexemes[i];
    if (depth !== 0) return false;
    if (token === 'keyword') return KEYWORDS.some((keyword) => name === `%${keyword}`);
    if (token !== 'identifier') return false;
    const isNew = name === '-' || (this.isUnknown(name) && !isUpperCase(name));
    const following = this.lexemes[i + 1]?.token;
    return following === ':' ? isNew || this.isOutdented(i) : following === '=' && isNew && this.isOutdented(i);
  }

  /** Whether the token starts a line, no further right than the declaration does. */
  private isOutdented(i: number): boolean {
    const [first, before, own] = [0, i - 1, i].map((at) => this.span.source.position(this.lexemes[at].start));
    return own.line > before.line && own.column <= first.column;
  }

  private isWholeUpTo(end: number, fixityOf: FixityLookup): boolean {
    const { source, start } = this.span;
    try {
      return new Parser(new Source('', `${source.text.slice(start, end)}.`), fixityOf).next() !== undefined;
    } catch (error) {
      if (error instanceof Problem) return false;
      throw error;
    }
  }
}
