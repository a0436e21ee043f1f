/** `%read`: which files a development has read, so that none is read twice. */
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import type { Journal } from '../../language/lf/journal.js';

/** How a development gets at the files that it names. */
export interface SourceReader {
  /** Where `%read "written"` leads from the file at `from`. */
  locate(written: string, from: string): string;
  /** The same for all paths that lead to one file. */
  identity(path: string): string;
  /** Throws a problem that names the file and the cause. */
  read(path: string): Source;
}

export interface FileRead {
  readonly path: string;
  /** Its `%read`. */
  readonly at: Span;
  /** Undefined if it could not be read. */
  readonly source: Source | undefined;
}

export class Reading {
  /** In order. A `%read` that was skipped is not among them. */
  readonly reads: FileRead[] = [];
  /** The files that the development was given. Their identities are found only if there is a `%read`. */
  private readonly given: Source[] = [];
  private readonly identities = new WeakMap<Source, string>();
  private readonly byIdentity = new Map<string, FileRead>();
  private readonly bySource = new Map<Source, FileRead>();
  /** The files with a `%read` of one that was being read, and the warning about it. */
  private readonly cycles = new Map<Source, Diagnostic>();

  constructor(
    private readonly journal: Journal,
    private readonly reader: SourceReader | undefined,
  ) {}

  /** The files that were given, and then those that were read. Empty without a reader. */
  get sources(): Source[] {
    return [...this.given, ...this.bySource.keys()];
  }

  /** To be called as each file starts. False if a `%read` has been there first. */
  begin(source: Source): boolean {
    if (!this.reader || this.bySource.has(source)) return true;
    if (this.byIdentity.size > 0 && this.byIdentity.has(this.identityOf(source))) return false;
    this.journal.push(this.given, source);
    return true;
  }

  /** The file to run next; undefined if it is skipped. `at` is the path as it is written. */
  read(written: string, at: Span, warn: (warning: Diagnostic) => void): Source | undefined {
    const { journal, reader } = this;
    if (!reader) throw new Problem('input/unreadable', `cannot read ${written}: this check has no access to files`, at);
    const path = reader.locate(written, at.source.path);
    const identity = reader.identity(path);
    const cycle = this.cycleTo(identity, at);
    if (cycle) {
      warn(cycle);
      journal.put(this.cycles, at.source, cycle);
    }
    if (cycle || this.byIdentity.has(identity)) return undefined;
    if (this.given.some((source) => this.identityOf(source) === identity)) return undefined;
    const source = reader.read(path);
    const read = { path, at, source };
    journal.push(this.reads, read);
    journal.put(this.byIdentity, identity, read);
    journal.put(this.bySource, source, read);
    return source;
  }

  markFailed(written: string, at: Span): void {
    const path = this.reader?.locate(written, at.source.path) ?? written;
    this.journal.push(this.reads, { path, at, source: undefined });
  }

  /** Leaves out the problems that a missing file accounts for, and blames a cycle for the names that it holds back. */
  explain(problems: readonly Problem[], source: Source): readonly Problem[] {
    const lacksFile = this.reads.some((read) => !read.source);
    if (lacksFile) return problems.filter(({ code }) => !/^(name|type)\//.test(code));
    const cycle = this.cycles.get(source);
    return problems.map((problem) => {
      if (!cycle || problem.code !== 'name/undeclared') return problem;
      const { message, span, explanation } = problem;
      return new Problem('module/cycle', `${message}, and the files read each other in a cycle`, span, {
        ...explanation,
        notes: [...(explanation.notes ?? []), 'Move what both need into a file of its own.'],
        related: [{ message: 'the rest of this file is checked only later', span: cycle.span! }],
      });
    });
  }

  private identityOf(source: Source): string {
    if (!this.identities.has(source)) this.identities.set(source, this.reader!.identity(source.path));
    return this.identities.get(source)!;
  }

  /** The warning that is due if the file is one of those that are being read at `at`. */
  private cycleTo(identity: string, at: Span): Diagnostic | undefined {
    const paths: string[] = [];
    for (let source: Source | undefined = at.source; source; source = this.bySource.get(source)?.at.source) {
      paths.unshift(source.path);
      if (this.identityOf(source) !== identity) continue;
      const message = `${source.path} is being read already, so this %read is skipped`;
      const notes = [`The cycle: ${[...paths, source.path].join(' reads ')}.`];
      return { severity: 'warning', code: 'module/cycle', message, span: at, notes };
    }
    return undefined;
  }
}
