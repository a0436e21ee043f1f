/** One development that is kept checked. */
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import { type FileText, isSameUpTo } from '../../pipeline/file-texts.js';
import type { Finding } from '../../pipeline/incremental.js';
import { unpack } from '../tasks/protocol.js';
import type { Abandoned, Envelope, Question, Reply, Settings, Status } from './protocol.js';
import { Activity } from './protocol.js';
import type { AnswerOf, ArgumentOf, QuestionName } from './questions.js';
import type { SharedThread } from './shared-thread.js';

/** How far the check of the present texts has come. */
export interface LiveState {
  readonly sources: readonly Source[];
  readonly findings: readonly Finding[];
  /** Empty until the last file is done. The question `conclusion` reports them too. */
  readonly closingWarnings: readonly Diagnostic[];
  readonly filesDone: number;
  /** A declaration that takes long. */
  readonly running: Span | undefined;
}

/** The text changed before a question could be answered. */
export class Outdated extends Error {}

interface Pending {
  readonly question: Question;
  readonly sources: readonly Source[];
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

export class Session {
  revision = -1;
  private readonly number: number;
  private sources: readonly Source[] = [];
  /** What the thread was last sent. Undefined if it does not know this session. */
  private texts: ReadonlyMap<string, string> | undefined = undefined;
  private findings: Finding[] = [];
  private abandoned: readonly Abandoned[] = [];
  private readonly pending = new Map<number, Pending>();

  /** `onProgress` hears only of the latest texts. Its findings may start again from none at any time. */
  constructor(
    private readonly thread: SharedThread,
    readonly settings: Settings,
    private readonly onProgress: (state: LiveState) => void,
  ) {
    thread.sessions.set((this.number = thread.newNumber()), this);
  }

  update(sources: readonly Source[]): void {
    this.abandoned = this.abandoned.filter(({ file, end }) => isSameUpTo(this.sources, sources, file, end + 1));
    this.sources = sources;
    if (this.thread.busyWith === this) this.thread.silences = 0;
    this.sendUpdate();
  }

  /** Asks about a place in file number `file` of the present texts. Rejects with `Outdated` or a `Problem`. */
  ask<Name extends QuestionName>(
    name: Name,
    file: number,
    offset: number,
    argument: ArgumentOf<Name>,
  ): Promise<AnswerOf<Name>> {
    if (!this.texts) this.sendUpdate();
    const question: Question = { kind: 'question', id: this.thread.newNumber(), name, file, offset, argument };
    this.thread.send({ ...question, session: this.number });
    return new Promise((resolve, reject) =>
      this.pending.set(question.id, { question, sources: this.sources, resolve, reject }),
    );
  }

  close(): void {
    this.thread.close(this.number);
    for (const id of this.pending.keys()) this.refuse(id, new Outdated());
  }

  receive({ question, revision, packed }: Envelope): void {
    const pending = question === undefined ? undefined : this.pending.get(question);
    if (!pending && revision !== this.revision) return;
    const sources = pending?.sources ?? this.sources;
    const reply = unpack<Reply>(packed, [...sources]);
    if (reply.kind === 'progress') {
      const findings = (this.findings = this.findings.concat(reply.findings));
      this.onProgress({ ...reply, sources, findings });
    } else if (reply.kind === 'answer') {
      this.pending.delete(reply.id);
      pending?.resolve(reply.answer);
    } else this.refuse(reply.id, reply.reason ? new Problem(reply.reason.code, reply.reason.message) : new Outdated());
  }

  /** Tells a new thread all that the last one knew. */
  startOver(): void {
    this.texts = undefined;
    this.sendUpdate();
    for (const [id, { question, sources }] of this.pending) {
      if (sources === this.sources) this.thread.send({ ...question, session: this.number });
      else this.refuse(id, new Outdated());
    }
  }

  /** Fails the declaration or the question that took the thread down, and returns whether there was one. */
  abandon([, activity, , ...subject]: Status, problem: Problem): boolean {
    const [[file, start, end], { code, message }] = [subject, problem];
    if (activity === Activity.declaration) this.abandoned = [...this.abandoned, { file, start, end, code, message }];
    else if (activity === Activity.question) this.refuse(subject[0], problem);
    else return false;
    return true;
  }

  /** Waits to be used again. */
  giveUp(problem: Problem): void {
    const { sources } = this;
    const findings = [...this.findings, problem.toDiagnostic()];
    this.texts = undefined;
    this.onProgress({ sources, findings, closingWarnings: [], filesDone: sources.length, running: undefined });
    for (const id of this.pending.keys()) this.refuse(id, problem);
  }

  private sendUpdate(): void {
    const { number: session, settings, abandoned, texts } = this;
    const files = this.sources.map(({ path, text, isRead }: FileText) => ({
      path,
      text: texts?.get(path) === text ? undefined : text,
      isRead,
    }));
    const revision = (this.revision = this.thread.newNumber());
    this.thread.send({ kind: 'update', session, revision, settings, files, abandoned });
    this.texts = new Map(this.sources.map(({ path, text }) => [path, text]));
    this.findings = [];
  }

  private refuse(id: number, error: Error): void {
    this.pending.get(id)?.reject(error);
    this.pending.delete(id);
  }
}
