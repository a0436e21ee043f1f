/**
 * Checks a development one declaration at a time. After an edit it goes on from the first one that could change, and
 * redoes from its memo each later one that the edit leaves as it was.
 */
import type { SourceReader } from '../extensions/modules/reading.js';
import { type Diagnostic, problemsOf } from '../language/diagnostics/problem.js';
import type { Source, Span } from '../language/diagnostics/source.js';
import type { Theorem } from '../totality/evidence.js';
import { Development, type DevelopmentOptions } from './development.js';
import { EditedSource, findTheSame, type Search } from './edited-source.js';
import { commonLength, type FileText } from './file-texts.js';
import { NameHistory } from './name-history.js';
import { type Memo, Reuse } from './reuse.js';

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
  /** For a `%read`: the file whose steps follow. */
  readonly read: CheckedFile | undefined;
  /** Whether it was redone from its memo, and not run. */
  readonly isRedone: boolean;
}

export interface CheckedFile {
  readonly source: EditedSource;
  readonly steps: CheckedStep[];
  readonly isRead: boolean;
}

/** The files that are under way, innermost first. */
interface OpenFiles {
  readonly file: CheckedFile;
  readonly outer: OpenFiles | undefined;
}

/** Where the check stands. `listed` is the number of the listed file that is under way, or is next. */
interface Position {
  readonly listed: number;
  readonly open: OpenFiles | undefined;
}

/** Texts by `keyOf`. */
type Texts = ReadonlyMap<string, FileText>;

/** Whether something that a step has asked about other files would have the same answer. */
type Lookup = (texts: Texts) => boolean;

interface Taken {
  readonly step: CheckedStep;
  readonly file: CheckedFile;
  readonly lookups: readonly Lookup[];
  readonly next: Position;
  readonly memo: Memo | undefined;
}

type Progress = Pick<CheckedStep, 'start' | 'end' | 'kind' | 'searches' | 'isRedone'> & Pick<Taken, 'memo'>;

const START: Position = { listed: 0, open: undefined };

/** A file that is both read and listed counts as two, of which the later is skipped. */
function keyOf(path: string, isRead = false): string {
  return `${isRead ? 'read' : 'listed'} ${path}`;
}

function byKey(texts: readonly FileText[]): Texts {
  return new Map(texts.map((text) => [keyOf(text.path, text.isRead), text]));
}

/** The text, or what is wrong. */
function outcomeOf(read: () => Source): string {
  try {
    return `text ${read().text}`;
  } catch (error) {
    return JSON.stringify(problemsOf(error).map((problem) => problem.toDiagnostic()));
  }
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
  /** One for each of the texts that it was given. */
  files: readonly CheckedFile[] = [];
  /** How the kernel has judged the theorems of the present texts. Undefined until it has. */
  kernelStatuses: ReadonlyMap<Theorem, string> | undefined = undefined;
  private listed: readonly CheckedFile[] = [];
  private byKey = new Map<string, CheckedFile>();
  /** Every step, in order. */
  private readonly trail: Taken[] = [];
  private readonly reuse: Reuse;
  private lookups: Lookup[] = [];
  private fileToRead: CheckedFile | undefined = undefined;
  private diagnosticsSeen = 0;
  private output = '';
  private parsed = false;

  constructor(private readonly options: IncrementalOptions = {}) {
    const { checkpoint } = options;
    this.development = new Development({
      unsafe: options.unsafe,
      reader: options.reader && this.recorded(options.reader),
      onRead: (source) =>
        (this.fileToRead = this.fileOf(source) ?? { source: source as EditedSource, steps: [], isRead: true }),
      // A checkpoint may answer questions, whose reads are not the declaration's.
      checkpoint: checkpoint && (() => this.development.journal.unrecorded(checkpoint)),
      output: (text) => this.print(text),
      onDeclaration: (span) => {
        this.parsed = true;
        options.onDeclaration?.(span);
      },
      onDeclared: (declaration, { span }) => {
        this.history.noteFixity(declaration);
        this.reuse.noteSuccess(declaration, span);
      },
    });
    this.reuse = new Reuse(this.development);
    this.history = new NameHistory(this.development.signature);
  }

  get sources(): Source[] {
    return this.files.map(({ source }) => source);
  }

  get isDone(): boolean {
    return this.position.listed === this.listed.length;
  }

  /** How many of the files are checked to their end. */
  get filesDone(): number {
    if (this.isDone) return this.files.length;
    return this.files.findLastIndex(({ steps }) => steps.at(-1)?.kind === 'end') + 1;
  }

  /** The file of the next step, or of the one under way. Assumes that the check is not done. */
  get currentFile(): CheckedFile {
    return this.openFiles.file;
  }

  get steps(): CheckedStep[] {
    return this.trail.map(({ step }) => step);
  }

  fileOf(source: Source): CheckedFile | undefined {
    return this.files.find((file) => file.source === source);
  }

  /** Makes `texts` the development's files, and keeps each step that they leave as it was. */
  update(texts: readonly FileText[]): void {
    this.kernelStatuses = undefined;
    this.rewind(this.stepsToKeep(texts));
    this.files = texts.map(({ path, text, isRead = false }) => {
      const file = this.byKey.get(keyOf(path, isRead)) ?? { source: new EditedSource(path, text), steps: [], isRead };
      if (file.source.text !== text) file.source.revise(text);
      return file;
    });
    this.listed = this.files.filter(({ isRead }) => !isRead);
    this.byKey = new Map(this.files.map((file) => [keyOf(file.source.path, file.isRead), file]));
  }

  /** Whether the steps so far, and the one under way, which has read up to `end`, would be the same with `texts`. */
  canGoOnWith(texts: readonly FileText[], end: number): boolean {
    const { source, isRead } = this.currentFile;
    const { listed } = this.position;
    const revised = byKey(texts).get(keyOf(source.path, isRead));
    if (texts.filter((text) => !text.isRead)[listed]?.path !== this.listed[listed].source.path) return false;
    if (!revised || commonLength(source.text, revised.text) <= end) return false;
    return this.stepsToKeep(texts) === this.trail.length && findTheSame(source.searches ?? [], revised);
  }

  undoStep(): void {
    this.rewind(this.trail.length - 1);
  }

  /** Runs the next step. Assumes that the check is not done. */
  advance(): CheckedStep {
    const { development, openFiles } = this;
    const { file } = openFiles;
    const { source, steps } = file;
    const before = development.mark();
    [this.output, this.parsed, this.lookups, this.fileToRead] = ['', false, [], undefined];
    const { start, end, kind, searches, isRedone, memo } = this.redoOrRun(source, steps.at(-1)?.end ?? 0);
    this.collectFindings();

    // The lexer looks beyond a full stop, or beyond two, for a qualified name.
    const seen =
      kind === 'declaration'
        ? end + (source.text[end] === '.' ? 2 : 1)
        : endOfLine(source.text, end) + RECOVERY_LOOKAHEAD;
    const horizon = Math.max(seen, steps.at(-1)?.horizon ?? 0);
    const after = development.mark();
    const { output, lookups } = this;
    const read = this.fileToRead as CheckedFile | undefined;
    const step: CheckedStep = { source, start, end, kind, horizon, searches, before, after, output, read, isRedone };
    const open = kind === 'end' ? openFiles.outer : read ? { file: read, outer: openFiles } : openFiles;
    steps.push(step);
    this.trail.push({ step, file, lookups, memo, next: { listed: this.position.listed + (open ? 0 : 1), open } });
    if (this.isDone) this.reuse.clear();
    return step;
  }

  /** The step that reads the text at `offset`, or the space before it. Undefined if that is not checked yet. */
  stepAt({ steps }: CheckedFile, offset: number): CheckedStep | undefined {
    return steps.find(({ end, kind }) => offset < end || (offset === end && kind !== 'declaration'));
  }

  /** The step that made the change with this mark. */
  stepOfMark(mark: number): CheckedStep | undefined {
    return this.trail.find(({ step }) => mark < step.after)?.step;
  }

  private redoOrRun(source: EditedSource, offset: number): Progress {
    const { development, reuse } = this;
    if (offset === 0 && !development.beginFile(source))
      return { start: 0, end: 0, kind: 'end', searches: [], isRedone: false, memo: undefined };
    const taken = reuse.take(source, offset);
    if (taken?.isRedone) {
      const { start, end } = taken.memo.span;
      return { start, end, kind: 'declaration', searches: [], isRedone: true, memo: taken.memo };
    }
    const parser = development.parser(source, offset);
    const run = (): boolean => development.nextInFile(parser, source) === 'end';
    const [[isEnd, memo], searches] = source.recording(() => reuse.record(run, taken?.memo));
    if (searches.length > 0 && memo !== taken?.memo) memo?.recording.spoil();
    const kind = isEnd ? 'end' : this.parsed ? 'declaration' : 'unreadable';
    return { start: parser.declarationStart, end: parser.offset, kind, searches, isRedone: false, memo };
  }

  private get position(): Position {
    return this.trail.at(-1)?.next ?? START;
  }

  private get openFiles(): OpenFiles {
    const { listed, open } = this.position;
    return open ?? { file: this.listed[listed], outer: undefined };
  }

  /** How many steps come before the first that could differ with `all`. */
  private stepsToKeep(all: readonly FileText[]): number {
    const texts = byKey(all);
    const listed = all.filter(({ isRead }) => !isRead);
    const moved = this.listed.findIndex(({ source }, i) => source.path !== listed[i]?.path);
    const changes = new Map<CheckedFile, { readonly revised: FileText; readonly offset: number }>();
    for (const [key, file] of this.byKey) {
      const revised = texts.get(key);
      if (revised && revised.text !== file.source.text)
        changes.set(file, { revised, offset: commonLength(file.source.text, revised.text) });
    }
    const stale = this.trail.findIndex(({ step, file, lookups }, i) => {
      if ((this.trail[i - 1]?.next ?? START).listed === moved || !lookups.every((isSame) => isSame(texts))) return true;
      const change = changes.get(file);
      return change !== undefined && (step.horizon > change.offset || !findTheSame(step.searches, change.revised));
    });
    return stale < 0 ? this.trail.length : stale;
  }

  private rewind(keep: number): void {
    const undone = this.trail.splice(keep);
    for (const { file, memo } of undone.toReversed()) {
      file.steps.pop();
      if (memo) this.reuse.release(memo);
    }
    if (undone.length > 0) this.development.cutBack(undone[0].step.before);
  }

  /** Prefers the texts that were given, and notes what each step has learnt about files. */
  private recorded(reader: SourceReader): SourceReader {
    const noted = (ask: () => string): string => {
      const answer = ask();
      this.lookups.push(() => ask() === answer);
      return answer;
    };
    return {
      locate: (written, from) => noted(() => reader.locate(written, from)),
      identity: (path) => noted(() => reader.identity(path)),
      read: (path) => {
        const key = keyOf(path, true);
        const given = this.byKey.get(key);
        this.lookups.push((texts) => texts.has(key) === (given !== undefined));
        if (given) return given.source;
        noted(() => outcomeOf(() => reader.read(path)));
        return new EditedSource(path, reader.read(path).text);
      },
    };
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
