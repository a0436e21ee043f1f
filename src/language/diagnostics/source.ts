/** A half-open interval of UTF-16 offsets into a source text. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Span extends Range {
  readonly source: Source;
  /** Set for a copy of a declaration: the `%struct` lines that made it, innermost first. */
  readonly via?: readonly Span[];
}

/** Lines and columns start at 1. Columns count UTF-16 code units. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Where each word is a match, in order. */
type Matches = ReadonlyMap<string, readonly number[]>;

/** Kept beside the sources, since those are copied between threads. */
const MATCHES = new WeakMap<Source, Map<RegExp, Matches>>();

function matchesOf(pattern: RegExp, text: string): Matches {
  const matches = new Map<string, number[]>();
  for (const { 0: word, index } of text.matchAll(pattern))
    if (!matches.get(word)?.push(index)) matches.set(word, [index]);
  return matches;
}

/** The decoded text of one file. Lines may end in LF, CRLF or CR. */
export class Source {
  private lineStarts: number[] | undefined = undefined;

  constructor(
    readonly path: string,
    public text: string,
  ) {}

  /** Changes the text in place, so that spans before the change stay valid. */
  revise(text: string): void {
    this.text = text;
    this.lineStarts = undefined;
    MATCHES.delete(this);
  }

  /** The text of a token, which may be kept long after the source is read. */
  word(start: number, end: number): string {
    return this.text.slice(start, end);
  }

  /**
   * Where `word` is first a match of the global `pattern`, from `from` on. Only this may look beyond the present
   * declaration. The text is read once for each pattern, which should therefore be a constant.
   */
  search(pattern: RegExp, word: string, from: number): number | undefined {
    const indexes = MATCHES.get(this) ?? MATCHES.set(this, new Map()).get(this)!;
    if (!indexes.has(pattern)) indexes.set(pattern, matchesOf(pattern, this.text));
    return indexes
      .get(pattern)!
      .get(word)
      ?.find((offset) => offset >= from);
  }

  span({ start, end }: Range): Span {
    return { source: this, start, end };
  }

  position(offset: number): Position {
    const starts = this.starts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low] + 1 };
  }

  offset({ line, column }: Position): number {
    return Math.min((this.starts()[line - 1] ?? this.text.length) + column - 1, this.text.length);
  }

  /** The text of a line, without its line end. */
  line(line: number): string {
    const starts = this.starts();
    return this.text.slice(starts[line - 1] ?? this.text.length, starts[line]).replace(/[\r\n]+$/, '');
  }

  private starts(): number[] {
    return (this.lineStarts ??= [
      0,
      ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length),
    ]);
  }
}

export type Place = {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
};

/** The end is the position just behind the last character. */
export function placeOf({ source, start, end }: Span): Place {
  const [from, to] = [source.position(start), source.position(end)];
  return { file: source.path, line: from.line, column: from.column, endLine: to.line, endColumn: to.column };
}

/** `file:line`, which is how messages identify a clause: most are named `-`. */
export function describePlace(span: Span): string {
  return `${span.source.path}:${span.source.position(span.start).line}`;
}

/** The keyword of the declaration at `span`, behind any `%trustme`. */
export function keywordOf(span: Span | undefined): string | undefined {
  return span && /^(?:%trustme\s+)*(%\w+)/.exec(span.source.text.slice(span.start, span.end))?.[1];
}

export function isWithin(inner: Span | undefined, outer: Span | undefined): boolean {
  return !!inner && !!outer && inner.source === outer.source && outer.start <= inner.start && inner.end <= outer.end;
}

/** The name that a declaration declares, so that a message need not quote all of it. */
export function nameWithin(declaration: Span, name: string): Span {
  const text = declaration.source.text.slice(declaration.start, declaration.end);
  const offset = text.indexOf(name, /^%\w*/.exec(text)?.[0].length);
  const start = declaration.start + offset;
  return offset < 0 ? declaration : declaration.source.span({ start, end: start + name.length });
}
