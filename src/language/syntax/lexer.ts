/** Text to tokens. The lexer holds one token at a time, in its own fields, and allocates only names. */
import { type Diagnostic, Problem } from '../diagnostics/problem.js';
import type { Source } from '../diagnostics/source.js';

export type Token =
  | 'identifier'
  | 'string'
  /** `%` and a word. */
  | 'keyword'
  | ':'
  | '.'
  | '('
  | ')'
  | '['
  | ']'
  | '{'
  | '}'
  | '->'
  | '<-'
  | '='
  | '_'
  | 'type'
  | 'end'
  /** Before the first token, and after text that is no token. */
  | 'none';

const [LINE_FEED, CARRIAGE_RETURN, QUOTE, PERCENT, FULL_STOP, UNDERSCORE, OPEN_BRACE, CLOSE_BRACE] = Array.from(
  '\n\r"%._{}',
  (character) => character.charCodeAt(0),
);

const PUNCTUATION: (Token | undefined)[] = Array.from({ length: 128 }, () => undefined);
for (const token of [':', '.', '(', ')', '[', ']', '{', '}'] as const) PUNCTUATION[token.charCodeAt(0)] = token;

const IN_IDENTIFIER = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(code > 32 && code < 127 && PUNCTUATION[code] === undefined && code !== PERCENT && code !== QUOTE),
);

/** Beyond ASCII, the spaces that word processors and web pages put in, and a byte-order mark left by joining files. */
function isSpace(code: number): boolean {
  if (code < 128) return code === 32 || (code >= 9 && code <= 13);
  return code === 0xa0 || (code >= 0x2000 && code <= 0x200a) || code === 0x202f || code === 0x3000 || code === 0xfeff;
}

export function isIdentifierCharacter(code: number): boolean {
  return code < 128 ? IN_IDENTIFIER[code] === 1 : !isSpace(code);
}

/** `s.c` or `S..c`. Assumes an identifier. */
export function isQualified(name: string): boolean {
  for (let i = 0; i < name.length; i++) if (name.charCodeAt(i) === FULL_STOP) return true;
  return false;
}

/** Whether it may be a free variable. A qualified name never is. */
export function isUpperCase(name: string): boolean {
  const code = name.charCodeAt(0);
  return ((code >= 65 && code <= 90) || code === UNDERSCORE) && !isQualified(name);
}

function wordToken(word: string): Token {
  if (word.length > 4) return 'identifier';
  switch (word) {
    case '->':
      return '->';
    case '<-':
      return '<-';
    case '=':
      return '=';
    case '_':
      return '_';
    case 'type':
      return 'type';
    default:
      return 'identifier';
  }
}

export class Lexer {
  token: Token = 'none';
  /** The text of an identifier, a string or a keyword. */
  word = '';
  start: number;
  end: number;
  previousEnd: number;
  readonly warnings: Diagnostic[] = [];
  private readonly text: string;

  constructor(
    readonly source: Source,
    offset = 0,
  ) {
    this.text = source.text;
    this.start = this.end = this.previousEnd = offset;
  }

  /** Reads the next token. After a problem, the following call goes on behind the text at fault. */
  advance(): void {
    const text = this.text;
    let at = (this.previousEnd = this.end);
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (isSpace(code)) {
        at++;
      } else if (isIdentifierCharacter(code)) {
        return this.readWord(at);
      } else if (code === PERCENT) {
        if (at + 1 < text.length && isIdentifierCharacter(text.charCodeAt(at + 1))) {
          return this.take('keyword', at, this.endOfWord(at + 1));
        }
        at = this.skipComment(at);
      } else if (code === QUOTE) {
        return this.readString(at);
      } else {
        const token = PUNCTUATION[code];
        if (token === undefined) throw this.illegalCharacter(at);
        this.token = token;
        this.start = at;
        this.end = at + 1;
        return;
      }
    }
    this.take('end', text.length, text.length);
  }

  /** Makes `offset` the place where the next token is sought. */
  seek(offset: number): void {
    this.take('none', offset, offset);
  }

  /** The token after the present one; `none` if the text there is no token. */
  peek(): Token {
    const ahead = new Lexer(this.source, this.end);
    ahead.advanceQuietly();
    return ahead.token;
  }

  /** Like `advance`, but text that is no token gives `none`. */
  advanceQuietly(): void {
    try {
      this.advance();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
  }

  endOfLine(from: number): number {
    const text = this.text;
    let at = from;
    while (at < text.length && text.charCodeAt(at) !== LINE_FEED && text.charCodeAt(at) !== CARRIAGE_RETURN) at++;
    return at;
  }

  private take(token: Token, start: number, end: number): void {
    this.token = token;
    this.word = this.source.word(start, end);
    this.start = start;
    this.end = end;
  }

  private endOfWord(from: number): number {
    const text = this.text;
    let at = from;
    while (at < text.length && isIdentifierCharacter(text.charCodeAt(at))) at++;
    return at;
  }

  private readWord(start: number): void {
    const text = this.text;
    const end = this.endOfWord(start + 1);
    this.word = this.source.word(start, end);
    this.token = wordToken(this.word);
    this.start = start;
    this.end = end;
    if (text.charCodeAt(end) === FULL_STOP && this.token === 'identifier') this.readQualified();
  }

  /** One full stop or two join the present identifier to a word that follows them directly. */
  private readQualified(): void {
    const text = this.text;
    while (text.charCodeAt(this.end) === FULL_STOP) {
      const next = this.end + (text.charCodeAt(this.end + 1) === FULL_STOP ? 2 : 1);
      if (next >= text.length || !isIdentifierCharacter(text.charCodeAt(next))) return;
      this.take('identifier', this.start, this.endOfWord(next));
    }
  }

  private readString(start: number): void {
    const text = this.text;
    for (let at = start + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) return this.take('string', start, at + 1);
      if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
    }
    this.take('none', start, start + 1);
    throw this.problem('syntax/unclosed-string', 'this string is not closed on its line');
  }

  /** Returns the offset behind the comment that starts at `start`, which is the text's length after `%.`. */
  private skipComment(start: number): number {
    const text = this.text;
    if (start + 1 === text.length) return text.length;
    const second = text.charCodeAt(start + 1);
    if (second === FULL_STOP) return text.length;
    if (second === OPEN_BRACE) return this.skipDelimitedComment(start);
    if (second !== PERCENT && !isSpace(second)) {
      this.take('none', start, start + 1);
      throw this.problem('syntax/unknown-keyword', '`%` must be followed by a space, `%`, `{` or a keyword');
    }
    for (let at = start + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === LINE_FEED || code === CARRIAGE_RETURN) return at;
      if (code === FULL_STOP && text.charCodeAt(at - 1) === PERCENT) {
        this.warnOfCutOff(at - 1);
        break;
      }
    }
    return text.length;
  }

  private skipDelimitedComment(start: number): number {
    const text = this.text;
    let [depth, consumed] = [1, start + 2];
    for (let at = text.indexOf('%', consumed); at >= 0; at = text.indexOf('%', consumed)) {
      const following = text.charCodeAt(at + 1);
      if (at > consumed && text.charCodeAt(at - 1) === CLOSE_BRACE) {
        if (--depth === 0) return at + 1;
      } else if (following === OPEN_BRACE) {
        depth++;
      } else if (following === FULL_STOP) {
        this.seek(text.length);
        throw new Problem(
          'syntax/unclosed-comment',
          '`%.` ends the file inside a `%{ … }%` comment',
          this.source.span({ start: at, end: at + 2 }),
          { related: [{ message: 'the comment starts here', span: this.source.span({ start, end: start + 2 }) }] },
        );
      }
      consumed = at + 1;
    }
    this.take('none', start, start + 2);
    const problem = this.problem('syntax/unclosed-comment', 'this comment is never closed with `}%`');
    this.end = text.length;
    throw problem;
  }

  private warnOfCutOff(at: number): void {
    const rest = this.text.slice(this.endOfLine(at));
    const startsDeclaration = /^[ \t]*(%[a-z]|[^\s%]+\s*[:=])/m;
    if (!startsDeclaration.test(rest)) return;
    this.warnings.push({
      severity: 'warning',
      code: 'syntax/cut-off',
      message: '`%.` ends the file even inside a comment, so the declarations below are not checked',
      span: this.source.span({ start: at, end: at + 2 }),
      notes: ['To have them checked, put a space between `%` and `.`.'],
    });
  }

  private illegalCharacter(at: number): Problem {
    this.take('none', at, at + 1);
    const hex = this.text.charCodeAt(at).toString(16).toUpperCase().padStart(4, '0');
    return this.problem('syntax/illegal-character', `the control character U+${hex} may stand only in a comment`);
  }

  /** A problem with the present token. */
  problem(code: Problem['code'], message: string, ...notes: string[]): Problem {
    return new Problem(code, message, this.source.span(this), notes.length > 0 ? { notes } : {});
  }
}
