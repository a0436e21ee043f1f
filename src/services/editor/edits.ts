/** Changes to source text that fit in with what is there. */
import type { Range, Source, Span } from '../../language/diagnostics/source.js';

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** `text` with the line ends of `source`. */
export function replacement(source: Source, range: Range, text: string): Edit {
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? '\n';
  return { span: source.span(range), text: text.replace(/\r\n?|\n/g, lineEnd) };
}

export function insertion(source: Source, offset: number, text: string): Edit {
  return replacement(source, { start: offset, end: offset }, text);
}

/** The space that the line of `offset` starts with. */
export function indentationAt(source: Source, offset: number): string {
  return /^[ \t]*/.exec(source.line(source.position(offset).line))![0];
}

/** Puts whole declarations before the one that starts at `offset`. */
export function declarationsBefore(source: Source, offset: number, declarations: readonly string[]): Edit {
  const text = declarations.map((declaration) => `${declaration}\n`).join('');
  return insertion(source, offset, text.replaceAll('\n', `\n${indentationAt(source, offset)}`));
}

/** The text of `range` after `edits`, which lie within it and do not overlap. */
export function edited(source: Source, range: Range, edits: readonly Edit[]): string {
  let [text, done] = ['', range.start];
  for (const edit of edits.toSorted((left, right) => left.span.start - right.span.start)) {
    text += source.text.slice(done, edit.span.start) + edit.text;
    done = edit.span.end;
  }
  return text + source.text.slice(done, range.end);
}
