/** A declaration or a query that is typed in, over as many lines as it takes. */
import { Source } from '../../language/diagnostics/source.js';
import { Lexer } from '../../language/syntax/lexer.js';
import { headline } from './messages.js';
import type { Terminal } from './terminal.js';

/** The name by which editors know to look in the text that they sent. */
const TYPED_INPUT = 'stdIn';

/** The lexer at the first full stop of `source`, or at its end. */
function atFullStop(source: Source): Lexer {
  const lexer = new Lexer(source);
  while (lexer.token !== '.' && lexer.token !== 'end') lexer.advanceQuietly();
  return lexer;
}

/** A full stop is put behind `text`. Only `%.` and an open comment keep the lexer from reaching any. */
function isComplete(text: string, lastLine: string): boolean {
  const { token, start } = atFullStop(new Source(TYPED_INPUT, `${text}.`));
  return token === '.' ? start < text.length : lastLine.includes('%.');
}

function warnOfRest(source: Source, terminal: Terminal): void {
  const lexer = atFullStop(source);
  lexer.advanceQuietly();
  if (lexer.token === 'end') return;
  const rest = source.span({ start: lexer.start, end: source.text.trimEnd().length });
  terminal.line(`${headline(rest, 'warning')}\nthe text after the first full stop is ignored`);
}

/** Reads up to the line with a full stop or `%.`, or to the end of the input. */
export function readSentence(terminal: Terminal, prompt = ''): Source {
  let text = '';
  for (;;) {
    const line = terminal.readLine(text.trim() === '' ? prompt : ' '.repeat(prompt.length));
    if (line === undefined) break;
    text += `${line}\n`;
    if (line.includes('.') && isComplete(text, line)) break;
  }
  const source = new Source(TYPED_INPUT, text);
  warnOfRest(source, terminal);
  return source;
}
