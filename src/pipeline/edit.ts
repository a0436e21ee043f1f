/** Changes to the text of sources. */
import { type Range, Source, type Span } from '../language/diagnostics/source.js';

/** Replaces a span, which is mostly empty, by `text`. The edits of one list do not overlap. */
export interface Edit extends Span {
  readonly text: string;
}

export function insertionAt(source: Source, offset: number, text: string): Edit {
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? '\n';
  return { source, start: offset, end: offset, text: text.replaceAll('\n', lineEnd) };
}

/** `text` as lines of their own, after the declaration `previous` if that is in the same file, and else before `next`. */
export function insertion(text: string, previous: Span | undefined, next: Span): Edit {
  const { source } = next;
  if (previous?.source !== source) return insertionAt(source, next.start, `${text}\n`);
  const restOfLine = /^[ \t]*(%[% \t][^\r\n]*)?(?=[\r\n])/.exec(source.text.slice(previous.end, next.start));
  return restOfLine
    ? insertionAt(source, previous.end + restOfLine[0].length, `\n${text}`)
    : insertionAt(source, previous.end, `\n${text}\n`);
}

/** Those of `edits` that change `source`, from its start to its end. */
export function editsOf(source: Source, edits: readonly Edit[]): Edit[] {
  return edits.filter((edit) => edit.source === source).sort((left, right) => left.start - right.start);
}

/** The text of `range` after those of `edits` that lie within it. */
export function editedText(source: Source, range: Range, edits: readonly Edit[]): string {
  let [text, done] = ['', range.start];
  for (const edit of editsOf(source, edits)) {
    if (edit.start < range.start || edit.end > range.end) continue;
    text += source.text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return text + source.text.slice(done, range.end);
}

/** `source` itself, if none of `edits` changes it. */
export function edited(source: Source, edits: readonly Edit[]): Source {
  if (editsOf(source, edits).length === 0) return source;
  return new Source(source.path, editedText(source, { start: 0, end: source.text.length }, edits));
}

/** Where a range of the edited text was in `source`. A place in new text is the end of its edit. */
export function beforeEdits(range: Range, source: Source, edits: readonly Edit[]): Span {
  const back = (place: number): number =>
    editsOf(source, edits).reduce(
      (offset, { start, end, text }) => (offset <= start ? offset : Math.max(end, offset - text.length + end - start)),
      place,
    );
  return source.span({ start: back(range.start), end: back(range.end) });
}
