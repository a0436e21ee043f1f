import type { Span } from '../../language/diagnostics/source.js';
import { Lexer } from '../../language/syntax/lexer.js';

/** A declaration as it was written, on one line and without its comments. */
export function sourceText({ source, start, end }: Span): string {
  const lexer = new Lexer(source, start);
  let text = '';
  while (lexer.end < end) {
    lexer.advance();
    text += (lexer.start > lexer.previousEnd ? ' ' : '') + source.text.slice(lexer.start, lexer.end);
  }
  return text;
}
