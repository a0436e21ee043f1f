/** Keeps the project checked and certified as it changes, in a session of the task `live`. */
import type { Host } from '../../host/host.js';
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import { keywordOf, type Source, type Span } from '../../language/diagnostics/source.js';
import type { Outcome } from '../../output/report/outcome.js';
import type { FileText } from '../../pipeline/file-texts.js';
import type { Action } from '../../services/editor/actions.js';
import { withoutEndless } from '../../services/editor/search-texts.js';
import type { Conclusion } from '../../services/live/conclusion.js';
import { Disk } from '../../services/live/disk.js';
import type { AnswerOf, ArgumentOf, QuestionName } from '../../services/live/questions.js';
import { type LiveState, Outdated, Session } from '../../services/live/session.js';
import { SharedThread } from '../../services/live/shared-thread.js';
import type { VerifyRequest } from '../../services/tasks/verify.js';

/** A looping query fills memory, of which a browser tells nothing until it closes the page. So time must bound it. */
export const QUERY_SECONDS = 10;
export const QUERY_TIMEOUT = new Problem('limit/timeout', `this query was stopped after ${QUERY_SECONDS} s`);
const QUERY_KEYWORD = /^%(query|solve|define)/;
const OUTPUT_LIMIT = 20_000;
const TYPING_PAUSE_MS = 200;
const MOST_PROBLEMS_WITH_ACTIONS = 20;

export interface Report extends Outcome {
  /** If not, the kernel has yet to run, and there are no theorems. */
  readonly isFinal: boolean;
  /** A declaration that takes long. */
  readonly running?: Span;
  readonly actions?: ReadonlyMap<Diagnostic, readonly Action[]>;
}

export interface Target {
  /** A source file or a `.cfg` file. */
  readonly entry: string;
  readonly unsafe: boolean;
}

/** These say that there is nothing to certify, which is no fault in a text that is being written. */
function isOnlyForGates({ code }: Diagnostic): boolean {
  return code === 'certificate/no-theorem' || code === 'module/generic';
}

export class LiveCheck {
  /** Counts the changes. What was found for another edition is out of date. */
  edition = 0;
  private readonly thread: SharedThread;
  private readonly disk: Disk;
  private session: Session | undefined = undefined;
  private checked = { edition: -1, sources: [] as readonly Source[], unreadable: [] as readonly Diagnostic[] };
  private findings: LiveState['findings'] = [];
  private pause: number | undefined = undefined;
  private runningQuery: Span | undefined = undefined;
  private queryLimit: number | undefined = undefined;

  /** `onReport` hears only of the present edition. */
  constructor(
    private readonly host: Host,
    private readonly target: () => Target,
    private readonly onReport: (report: Report) => void,
  ) {
    this.thread = new SharedThread(host);
    this.disk = new Disk(host.files, host.library);
  }

  /** Of the present edition. Empty while a listed file cannot be read. */
  get sources(): readonly Source[] {
    this.update();
    return this.checked.sources;
  }

  /** As far as the check has come. */
  get diagnostics(): Diagnostic[] {
    this.update();
    return [...this.checked.unreadable, ...this.findings.filter((finding) => typeof finding !== 'string')];
  }

  /** The sources, without the declarations that would keep a search from starting. */
  get searchTexts(): FileText[] {
    const { sources, diagnostics, runningQuery } = this;
    if (runningQuery) diagnostics.push(QUERY_TIMEOUT.toDiagnostic(runningQuery));
    return sources.map((source) => withoutEndless(source, diagnostics));
  }

  /** To be called whenever the files or the target have changed. */
  changed(isTyping: boolean): void {
    this.edition++;
    clearTimeout(this.pause);
    if (isTyping) this.pause = setTimeout(() => void this.report(), TYPING_PAUSE_MS);
    else void this.report();
  }

  /** Fails the declaration that is running, and goes on behind it. */
  interrupt(problem = new Problem('limit/timeout', 'this was stopped before it was done')): void {
    clearTimeout(this.queryLimit);
    this.thread.interrupt(problem);
  }

  fileNumber(path: string): number {
    const { files } = this.host;
    return this.sources.findIndex((source) => files.identity(source.path) === files.identity(path));
  }

  /** Undefined if the file is not checked, if the text changes first, or if a limit is reached. */
  async ask<Name extends QuestionName>(
    name: Name,
    path: string,
    offset: number,
    argument: ArgumentOf<Name>,
  ): Promise<AnswerOf<Name> | undefined> {
    const [file, edition] = [this.fileNumber(path), this.edition];
    if (file < 0) return undefined;
    try {
      const answer = await this.session!.ask(name, file, offset, argument);
      return edition === this.edition ? answer : undefined;
    } catch (error) {
      if (error instanceof Outdated || error instanceof Problem) return undefined;
      throw error;
    }
  }

  /** What `verify --total` finds. Undefined if the text changes first. */
  async verify(wanted: Partial<VerifyRequest> = {}): Promise<(Outcome & Pick<Conclusion, 'result'>) | undefined> {
    this.update();
    const { edition } = this;
    let conclusion: Conclusion = { result: undefined, diagnostics: [] };
    try {
      if (this.checked.unreadable.length === 0)
        conclusion = await this.session!.ask('conclusion', 0, 0, { paths: [], total: true, ...wanted });
    } catch (error) {
      if (error instanceof Outdated) return undefined;
      if (!(error instanceof Problem)) throw error;
      if (this.diagnostics.at(-1)?.message !== error.message)
        conclusion = { result: undefined, diagnostics: [error.toDiagnostic()] };
    }
    if (edition !== this.edition) return undefined;
    const { result, diagnostics } = conclusion;
    const theorems = result?.theorems ?? [];
    return { result, theorems, diagnostics: [...this.diagnostics, ...diagnostics], output: this.output };
  }

  private get output(): string {
    return this.findings.filter((finding) => typeof finding === 'string').join('');
  }

  private update(): void {
    if (this.checked.edition === this.edition) return;
    const { entry, unsafe } = this.target();
    this.disk.startOver();
    const { sources, diagnostics: unreadable } = this.disk.read([entry]);
    this.checked = { edition: this.edition, sources: unreadable.length > 0 ? [] : sources, unreadable };
    this.findings = [];
    this.runningQuery = undefined;
    clearTimeout(this.queryLimit);
    if (this.session?.settings.unsafe !== unsafe) {
      this.session?.close();
      const settings = { unsafe, seconds: undefined, megabytes: undefined, outputLimit: OUTPUT_LIMIT };
      this.session = new Session(this.thread, settings, (state) => this.hear(state));
    }
    this.session.update(this.checked.sources);
  }

  private hear({ sources, findings, closingWarnings, filesDone, running }: LiveState): void {
    if (this.checked.edition !== this.edition || sources.length === 0) return;
    this.findings = findings;
    clearTimeout(this.queryLimit);
    this.runningQuery = QUERY_KEYWORD.test(keywordOf(running) ?? '') ? running : undefined;
    if (this.runningQuery) this.queryLimit = setTimeout(() => this.interrupt(QUERY_TIMEOUT), 1000 * QUERY_SECONDS);
    if (filesDone < sources.length && !running) return;
    const diagnostics = [...this.diagnostics, ...closingWarnings];
    this.onReport({ diagnostics, theorems: [], output: this.output, running, isFinal: false });
  }

  private async report(): Promise<void> {
    const { edition } = this;
    const outcome = await this.verify();
    if (!outcome) return;
    const diagnostics = outcome.diagnostics.filter((diagnostic) => !isOnlyForGates(diagnostic));
    const actions = await Promise.all(
      diagnostics.slice(0, MOST_PROBLEMS_WITH_ACTIONS).map(async (one) => [one, await this.mendsFor(one)] as const),
    );
    if (edition === this.edition) this.onReport({ ...outcome, diagnostics, actions: new Map(actions), isFinal: true });
  }

  private async mendsFor({ code, span }: Diagnostic): Promise<Action[]> {
    const actions = span && (await this.ask('actions', span.source.path, span.start, span.end));
    return (actions ?? []).filter(({ diagnostic }) => diagnostic?.code === code);
  }
}
