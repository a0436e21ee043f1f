/** Checks a development one declaration at a time. After an edit it goes on from the first one that could change. */
import type { Diagnostic } from '../language/diagnostics/problem.js';
import type { Source, Span } from '../language/diagnostics/source.js';
import { Development, type DevelopmentOptions } from './development.js';
import { EditedSource, findTheSame, type Search } from './edited-source.js';
import { type FileText, firstDifference, isSameUpTo } from './file-texts.js';
import { NameHistory } from './name-history.js';

/** More than `Parser.recover` looks ahead, beyond the line where it stops. */
const RECOVERY_LOOKAHEAD = 256;

/** One declaration that was run, one stretch of text that does not parse, or the end of a file. */
export interface CheckedStep extends Span {
  readonly kind: 'declaration' | 'unreadable' | 'end';
  /** But for `searches`, the text from this offset on had no influence on it, nor on the steps before it. */
  readonly horizon: number;
  readonly searches: readonly Search[];
  /** The development's marks before it and after it. */
  readonly before: number;
  readonly after: number;
  readonly output: string;
}

export interface CheckedFile {
  readonly source: EditedSource;
  readonly steps: CheckedStep[];
}

/** What a run reports, in the order of a cold run. Text is output. */
export type Finding = Diagnostic | string;

export interface IncrementalOptions extends Pick<
  DevelopmentOptions,
  'unsafe' | 'reader' | 'checkpoint' | 'onDeclaration'
> {
  /** How many characters of one declaration's output are kept. */
  readonly outputLimit?: number;
}

export class IncrementalCheck {
  readonly development: Development;
  readonly history: NameHistory;
  readonly findings: Finding[] = [];
  files: readonly CheckedFile[] = [];
  /** How many of the files are checked to their end. */
  filesDone = 0;
  private diagnosticsSeen = 0;
  private output = '';
  private parsed = false;

  constructor(private readonly options: IncrementalOptions = {}) {
    this.development = new Development({
      unsafe: options.unsafe,
      reader: options.reader,
      checkpoint: options.checkpoint,
      output: (text) => this.print(text),
      onDeclaration: (span) => {
        this.parsed = true;
        options.onDeclaration?.(span);
      },
      onDeclared: (declaration) => this.history.noteFixity(declaration),
    });
    this.history = new NameHistory(this.development.signature);
  }

  get sources(): Source[] {
    return this.files.map(({ source }) => source);
  }

  get isDone(): boolean {
    return this.filesDone === this.files.length;
  }

  /** Makes `texts` the development's files, and keeps each step that they leave as it was. */
  update(texts: readonly FileText[]): void {
    const stale = this.firstStale(texts);
    if (stale) this.rewind(stale.file, stale.step);
    this.files = texts.map(({ path, text }, i) => {
      const file = this.files[i];
      if (file?.source.path !== path) return { source: new EditedSource(path, text), steps: [] };
      if (file.source.text !== text) file.source.revise(text);
      return file;
    });
  }

  /** Whether the steps so far, and the one under way, which has read up to `end`, would be the same with `texts`. */
  canGoOnWith(texts: readonly FileText[], end: number): boolean {
    const { filesDone: file, sources } = this;
    const { source, steps } = this.files[file];
    if (!isSameUpTo(sources, texts, file, Math.max(end + 1, steps.at(-1)?.horizon ?? 0))) return false;
    return [...steps, source].every(({ searches }) => findTheSame(searches ?? [], texts[file]));
  }

  /** The first step that could differ with `texts`. It may be one that has not run yet. */
  private firstStale(texts: readonly FileText[]): { file: number; step: number } | undefined {
    const difference = firstDifference(this.sources, texts);
    if (!difference) return undefined;
    const { file, offset } = difference;
    const { steps } = this.files[file];
    const step = steps.findIndex(({ horizon, searches }) => horizon > offset || !findTheSame(searches, texts[file]));
    return { file, step: step < 0 ? steps.length : step };
  }

  /** Undoes all but the first `keep` steps of file number `index`, and all of the later files. */
  rewind(index: number, keep: number): void {
    if (index > this.filesDone) return;
    const undone = this.files.slice(index).flatMap(({ steps }, i) => steps.splice(i === 0 ? keep : 0).slice(0, 1));
    if (undone.length > 0) this.development.cutBack(undone[0].before);
    this.filesDone = index;
  }

  /** Runs the next step. Assumes that the check is not done. */
  advance(): CheckedStep {
    const { development } = this;
    const { source, steps } = this.files[this.filesDone];
    const parser = development.parser(source, steps.at(-1)?.end ?? 0);
    const before = development.mark();
    [this.output, this.parsed] = ['', false];
    const [outcome, searches] = source.recording(() => development.next(parser, source));
    this.collectFindings();

    const [start, end] = [parser.declarationStart, parser.offset];
    const kind = outcome === 'end' ? 'end' : this.parsed ? 'declaration' : 'unreadable';
    // The lexer looks beyond a full stop, or beyond two, for a qualified name.
    const seen =
      kind === 'declaration'
        ? end + (source.text[end] === '.' ? 2 : 1)
        : endOfLine(source.text, end) + RECOVERY_LOOKAHEAD;
    const horizon = Math.max(seen, steps.at(-1)?.horizon ?? 0);
    const after = development.mark();
    const step: CheckedStep = { source, start, end, kind, horizon, searches, before, after, output: this.output };
    steps.push(step);
    if (kind === 'end') this.filesDone++;
    return step;
  }

  /** The step that reads the text at `offset`, or the space before it. Undefined if that is not checked yet. */
  stepAt({ steps }: CheckedFile, offset: number): CheckedStep | undefined {
    return steps.find(({ end, kind }) => offset < end || (offset === end && kind !== 'declaration'));
  }

  /** The step that made the change with this mark. */
  stepOfMark(mark: number): CheckedStep | undefined {
    const file = this.files.find(({ steps }) => mark < (steps.at(-1)?.after ?? 0));
    return file?.steps.find(({ after }) => mark < after);
  }

  private print(text: string): void {
    const room = (this.options.outputLimit ?? Infinity) - this.output.length;
    if (room < 0) return;
    this.output += text.length <= room ? text : `${text.slice(0, room)}\n(the rest of this output is left out)\n`;
  }

  private collectFindings(): void {
    const { diagnostics, journal } = this.development;
    if (this.output) journal.push(this.findings, this.output);
    if (this.diagnosticsSeen === diagnostics.length) return;
    for (const diagnostic of diagnostics.slice(this.diagnosticsSeen)) journal.push(this.findings, diagnostic);
    const seen = this.diagnosticsSeen;
    journal.record(() => (this.diagnosticsSeen = seen));
    this.diagnosticsSeen = diagnostics.length;
  }
}

function endOfLine(text: string, from: number): number {
  const lineEnd = /[\r\n]|$/g;
  lineEnd.lastIndex = from;
  return lineEnd.exec(text)!.index;
}
