/** A change to the text of one source. */
import { Source, type Span } from '../language/diagnostics/source.js';

/** Replaces a span by `text`. The span is empty, unless the proof needs a `%worlds` other than the author's. */
export interface Edit extends Span {
  readonly text: string;
}

/** `text` as lines of their own, after the declaration `previous` if that is in the same file, and else before `next`. */
export function insertion(text: string, previous: Span | undefined, next: Span): Edit {
  const { source } = next;
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? '\n';
  const at = (offset: number, inserted: string): Edit => ({
    source,
    start: offset,
    end: offset,
    text: inserted.replaceAll('\n', lineEnd),
  });
  if (previous?.source !== source) return at(next.start, `${text}\n`);
  const restOfLine = /^[ \t]*(%[% \t][^\r\n]*)?(?=[\r\n])/.exec(source.text.slice(previous.end, next.start));
  return restOfLine ? at(previous.end + restOfLine[0].length, `\n${text}`) : at(previous.end, `\n${text}\n`);
}

export function edited({ source, start, end, text }: Edit): Source {
  return new Source(source.path, source.text.slice(0, start) + text + source.text.slice(end));
}

/** Where a span of the edited text was before the edit. A place in the new text is the edit's end. */
export function beforeEdit(span: Span, { source, start, end, text }: Edit): Span {
  const back = (offset: number): number =>
    offset <= start ? offset : Math.max(end, offset - text.length + end - start);
  return source.span({ start: back(span.start), end: back(span.end) });
}
