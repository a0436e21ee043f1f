/** The text of a source file, with numbered lines, and its comments and keywords marked. */
import { Source } from '../../language/diagnostics/source.js';
import { Lexer } from '../../language/syntax/lexer.js';
import { html } from './dom.js';

interface Piece {
  readonly text: string;
  readonly kind: 'code' | 'keyword' | 'comment';
}

/** Lines are laid out in runs of this many, and only when they come into view. */
const RUN = 200;

export class SourceText {
  private readonly lines: Piece[][] = [[]];

  constructor(text: string) {
    const lexer = new Lexer(new Source('', text));
    let done = 0;
    const upTo = (end: number, kind: Piece['kind']): void => {
      if (end > done) this.add(text.slice(done, end), kind);
      done = Math.max(done, end);
    };
    do {
      lexer.advanceQuietly();
      const { previousEnd, start, end, token } = lexer;
      if (text.slice(previousEnd, start).includes('%')) {
        upTo(previousEnd, 'code');
        upTo(start, 'comment');
      }
      if (token !== 'keyword' && token !== 'type') continue;
      upTo(start, 'code');
      upTo(end, 'keyword');
    } while (lexer.token !== 'end');
    upTo(text.length, 'code');
  }

  /** Where the comments right above `line` start. */
  withComments(line: number): number {
    let first = line;
    for (let above = line - 1; above > 0; above--) {
      const written = this.lines[above - 1].filter(({ text }) => text.trim() !== '');
      if (written.some(({ kind }) => kind !== 'comment')) break;
      if (written.length > 0) first = above;
    }
    return first;
  }

  draw({
    first = 1,
    last = this.lines.length,
    current = 0,
  }: {
    first?: number;
    last?: number;
    current?: number;
  }): HTMLElement {
    const rows = this.lines.slice(first - 1, last).map((pieces, i) => {
      const children = pieces.map(({ text, kind }) => (kind === 'code' ? text : html('span', { class: kind }, text)));
      return html(
        'span',
        { class: `line${first + i === current ? ' current' : ''}`, 'data-line': first + i },
        ...children,
        '\n',
      );
    });
    const drawn = html('pre', { class: 'source', tabindex: 0 });
    for (let start = 0; start < rows.length; start += RUN) {
      const isDeferred = rows.length > RUN && Math.abs(first + start + RUN / 2 - current) > RUN;
      drawn.append(html('span', { class: isDeferred ? 'run deferred' : 'run' }, ...rows.slice(start, start + RUN)));
    }
    return drawn;
  }

  private add(text: string, kind: Piece['kind']): void {
    text.split(/\r\n?|\n/).forEach((part, i) => {
      if (i > 0) this.lines.push([]);
      if (part !== '') this.lines[this.lines.length - 1].push({ text: part, kind });
    });
  }
}
