/** The tokens of Bull. */
import type { Code } from '../../language/diagnostics/codes.js';
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';

export const COMMANDS: ReadonlySet<string> = new Set(
  'Axiom Definition Lemma Compute Print Printall Load Help Quit Show Meta End_meta Add Unify'.split(' '),
);

const KEYWORDS: ReadonlySet<string> = new Set(
  '_ Type let in fun sfun forall sforall smatch as return with end proj_l proj_r inj_l inj_r coe untyped'.split(' '),
);

export interface Token {
  /** `fixed` is a reserved word or a symbol. */
  readonly kind: 'name' | 'fixed' | 'string' | 'illegal' | 'end';
  readonly text: string;
  readonly span: Span;
  /** What is wrong with an illegal token. */
  readonly problem?: Problem;
}

const SPACE = /\s*/y;
const COMMENT_MARK = /\(\*|\*\)/g;
const WORD = /[\w']+/y;
const SYMBOL = /->|=>|:=|>>|\|-|[()<>,.:&|]/y;
const STRING = /"[^"\r\n]*"?/y;

export class Lexer {
  constructor(
    private readonly source: Source,
    private offset = 0,
  ) {}

  next(): Token {
    const { text } = this.source;
    for (this.take(SPACE); text.startsWith('(*', this.offset); this.take(SPACE)) {
      const opening = this.offset;
      if (!this.skipComment())
        return this.illegal('syntax/unclosed-comment', 'this comment is not closed with `*)`', opening, opening + 2);
    }
    const start = this.offset;
    if (start === text.length) return this.token('end', start);
    if (this.take(SYMBOL)) return this.token('fixed', start);
    if (this.take(WORD)) {
      const word = text.slice(start, this.offset);
      return this.token(KEYWORDS.has(word) || COMMANDS.has(word) ? 'fixed' : 'name', start);
    }
    if (this.take(STRING)) {
      if (this.offset > start + 1 && text[this.offset - 1] === '"') return this.token('string', start);
      return this.illegal('syntax/unclosed-string', 'this string is not closed on its line', start);
    }
    const point = text.codePointAt(start)!;
    const character = String.fromCodePoint(point);
    this.offset += character.length;
    const number = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
    const shown = /\p{C}/u.test(character) ? number : `\`${character}\` (${number})`;
    return this.illegal('syntax/illegal-character', `the character ${shown} has no meaning in Bull`, start);
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.source.text)) return false;
    this.offset = pattern.lastIndex;
    return true;
  }

  private skipComment(): boolean {
    const { text } = this.source;
    let depth = 0;
    while (this.take(COMMENT_MARK)) {
      depth += text[this.offset - 1] === '*' ? 1 : -1;
      if (depth === 0) return true;
    }
    this.offset = text.length;
    return false;
  }

  private token(kind: Token['kind'], start: number, end = this.offset): Token {
    return { kind, text: this.source.text.slice(start, end), span: this.source.span({ start, end }) };
  }

  private illegal(code: Code, message: string, start: number, end = this.offset): Token {
    const token = this.token('illegal', start, end);
    return { ...token, problem: new Problem(code, message, token.span) };
  }
}
