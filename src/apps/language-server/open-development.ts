/** A development that has an open document: its checker, and the diagnostics to show for each of its files. */
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import { ReadSource } from '../../pipeline/read-files.js';
import type { Settings } from '../../services/live/protocol.js';
import { type LiveState, Session } from '../../services/live/session.js';
import type { SharedThread } from '../../services/live/shared-thread.js';
import { firstDifference, isSameUpTo } from '../../pipeline/file-texts.js';
import type { ResolvedSources } from '../../pipeline/files.js';
import type { Home } from './homes.js';

/** Enough to show in a hover. */
const OUTPUT_LIMIT = 4000;
/** A query that recurses without end takes hundreds of megabytes a second. */
const MOST_MEGABYTES = 1024;

export interface Listener {
  /** The diagnostics of the file at `path` are those of its present text. */
  onDiagnostics(development: OpenDevelopment, path: string): void;
  onProgress(development: OpenDevelopment, filesDone: number): void;
  /** The kernel has judged the present texts. */
  onCertified(): void;
}

export class OpenDevelopment {
  readonly session: Session;
  /** Empty while a listed file cannot be read: as with `verify`, nothing is checked then. */
  sources: readonly Source[] = [];
  /** By path. A file has no entry between a change to it, or before it, and the end of its check. */
  readonly diagnostics = new Map<string, readonly Diagnostic[]>();
  /** Settles when the kernel has judged the present texts, or will not. */
  certified: Promise<void> = Promise.resolve();
  private state: LiveState | undefined = undefined;
  private objections: readonly Diagnostic[] = [];
  private readonly onChange = new Set<() => void>();

  constructor(
    readonly home: Home,
    thread: SharedThread,
    seconds: Settings['seconds'],
    private readonly listener: Listener,
  ) {
    this.session = new Session(
      thread,
      { unsafe: home.unsafe, seconds, megabytes: MOST_MEGABYTES, outputLimit: OUTPUT_LIMIT },
      (state) => this.hear(state),
    );
  }

  load({ sources, configs, diagnostics: unreadable }: ResolvedSources): void {
    const checked = unreadable.length > 0 ? [] : sources;
    if (checked.length !== this.sources.length || firstDifference(this.sources, checked)) this.check(checked);
    for (const { path } of configs)
      this.show(
        path,
        unreadable.filter(({ span }) => span?.source.path === path),
      );
    if (unreadable.length > 0)
      for (const source of sources)
        this.show(
          source.path,
          unreadable.map((cause) => notChecked(source, cause)),
        );
  }

  /** Assumes that `text` reads the same files as the text before it. */
  edit(path: string, text: string): void {
    const revised = (source: Source): Source => new (source instanceof ReadSource ? ReadSource : Source)(path, text);
    this.check(this.sources.map((source) => (source.path === path ? revised(source) : source)));
  }

  /** Aborts when the text before `offset` in file number `file` changes, unless `until` aborts first. */
  whenChanged(file: number, offset: number, until: AbortSignal): AbortSignal {
    const { sources } = this;
    const change = new AbortController();
    const compare = (): void => (isSameUpTo(sources, this.sources, file, offset) ? undefined : change.abort());
    this.onChange.add(compare);
    until.addEventListener('abort', () => this.onChange.delete(compare));
    return change.signal;
  }

  close(): void {
    this.setSources([]);
    this.session.close();
    this.listener.onProgress(this, 0);
  }

  private setSources(sources: readonly Source[]): void {
    this.sources = sources;
    for (const compare of this.onChange) compare();
  }

  private check(sources: readonly Source[]): void {
    this.setSources(sources);
    this.diagnostics.clear();
    this.objections = [];
    this.session.update(sources);
    if (sources.length > 0) this.certified = this.certify(sources);
  }

  /** If an edit comes first, or the kernel reaches a limit of the thread, the statuses stay those of the analyses. */
  private async certify(sources: readonly Source[]): Promise<void> {
    const objections = await this.session
      .ask('certification', 0, 0, undefined)
      .catch((error: unknown) =>
        error instanceof Problem && error.code === 'internal/error' ? [error.toDiagnostic()] : undefined,
      );
    if (!objections || sources !== this.sources) return;
    this.objections = objections;
    if (objections.length > 0) this.showAll(this.state!);
    this.listener.onCertified();
  }

  private hear(state: LiveState): void {
    this.showAll((this.state = state));
    this.listener.onProgress(this, state.filesDone);
  }

  /** A later file may find fault with a clause of an earlier one, so any file that is done can get more. */
  private showAll({ sources, findings, closingWarnings, filesDone, running }: LiveState): void {
    const all = [...findings.filter((finding) => typeof finding !== 'string'), ...closingWarnings, ...this.objections];
    if (running) {
      const message = 'this is still running; what follows it is not checked yet';
      all.push({ severity: 'note', code: 'limit/timeout', message, span: running });
    }
    const reached = sources.filter((source, i) => i < filesDone || source === running?.source);
    const shown = new Map(reached.map((source) => [source.path, { source, list: [] as Diagnostic[] }]));
    for (const diagnostic of all) {
      const { span } = diagnostic;
      if (span && sources.includes(span.source)) shown.get(span.source.path)?.list.push(diagnostic);
      else for (const { source, list } of shown.values()) list.push({ ...diagnostic, span: firstLine(source) });
    }
    for (const [path, { list }] of shown) {
      const earlier = this.diagnostics.get(path);
      if (earlier?.length !== list.length || earlier.some((one, i) => one !== list[i])) this.show(path, list);
    }
  }

  private show(path: string, diagnostics: readonly Diagnostic[]): void {
    this.diagnostics.set(path, diagnostics);
    this.listener.onDiagnostics(this, path);
  }
}

function firstLine(source: Source): Diagnostic['span'] {
  return source.span({ start: 0, end: source.line(1).length });
}

function notChecked(source: Source, { code, message, span }: Diagnostic): Diagnostic {
  return {
    severity: 'error',
    code,
    message: `this file is not checked: ${message}`,
    span: firstLine(source),
    related: span && [{ message: 'it is listed here', span }],
  };
}
