/** One development that is kept checked in a worker thread. A worker that is stuck or dead is replaced. */
import { Worker } from 'node:worker_threads';
import type { Code } from '../../language/diagnostics/codes.js';
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import { isSameUpTo } from '../../pipeline/file-texts.js';
import type { Finding } from '../../pipeline/incremental.js';
import { WORKER_LIMITS } from '../tasks/run-task.js';
import {
  type Abandoned,
  Activity,
  Cell,
  type Envelope,
  open,
  type Question,
  type Settings,
  timeLimitMessage,
  type Update,
  type WorkerData,
} from './protocol.js';
import type { AnswerOf, ArgumentOf, QuestionName } from './questions.js';

const WATCH_INTERVAL_MS = 250;
/** How long a worker may give no sign of life while an edit waits, or beyond the time limit. */
const GRACE_MS = 2000;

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

interface Thread {
  readonly worker: Worker;
  readonly cells: Int32Array;
  /** What it was last sent. */
  texts: ReadonlyMap<string, string>;
  pulse: number;
  /** How many looks in a row have found the same pulse. Counting them allows for a machine that was asleep. */
  silences: number;
}

export class Session {
  private thread: Thread | undefined = undefined;
  private sources: readonly Source[] = [];
  private revision = 0;
  private findings: Finding[] = [];
  private abandoned: readonly Abandoned[] = [];
  private readonly pending = new Map<number, Pending>();
  private questions = 0;
  private readonly watchdog = setInterval(() => this.watch(), WATCH_INTERVAL_MS);

  /** `onProgress` hears only of the latest texts. Its findings start again from none after each update. */
  constructor(
    private readonly settings: Settings,
    private readonly onProgress: (state: LiveState) => void,
  ) {}

  update(sources: readonly Source[]): void {
    this.abandoned = this.abandoned.filter(({ file, end }) => isSameUpTo(this.sources, sources, file, end + 1));
    this.sources = sources;
    this.sendUpdate();
  }

  /** Asks about a place in file number `file` of the present texts. Rejects with `Outdated` or a `Problem`. */
  ask<Name extends QuestionName>(
    name: Name,
    file: number,
    offset: number,
    argument: ArgumentOf<Name>,
  ): Promise<AnswerOf<Name>> {
    if (!this.thread) this.sendUpdate();
    const question: Question = { kind: 'question', id: ++this.questions, name, file, offset, argument };
    this.thread!.worker.postMessage(question);
    return new Promise((resolve, reject) =>
      this.pending.set(question.id, { question, sources: this.sources, resolve, reject }),
    );
  }

  close(): void {
    clearInterval(this.watchdog);
    this.stop();
    for (const id of this.pending.keys()) this.refuse(id, new Outdated());
  }

  private sendUpdate(): void {
    const thread = (this.thread ??= this.start());
    if (thread.cells[Cell.revision] === this.revision) thread.silences = 0;
    const files = this.sources.map(({ path, text }) => ({
      path,
      text: thread.texts.get(path) === text ? undefined : text,
    }));
    const update: Update = { kind: 'update', revision: ++this.revision, files, abandoned: this.abandoned };
    thread.worker.postMessage(update);
    thread.texts = new Map(this.sources.map(({ path, text }) => [path, text]));
    this.findings = [];
  }

  private start(): Thread {
    const cells = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Cell).length));
    const workerData: WorkerData = { settings: this.settings, cells };
    const worker = new Worker(new URL('./live-worker.cjs', import.meta.url), {
      workerData,
      resourceLimits: WORKER_LIMITS,
    });
    worker.on('message', (envelope: Envelope) => this.receive(envelope));
    worker.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      if (code === 'ERR_WORKER_OUT_OF_MEMORY') this.replace('limit/memory', 'the memory limit was reached');
      else this.replace('internal/error', `totalf failed: ${message.split('\n')[0]}`);
    });
    return { worker, cells, texts: new Map(), pulse: 0, silences: 0 };
  }

  private stop(): void {
    const worker = this.thread?.worker;
    this.thread = undefined;
    worker
      ?.removeAllListeners('message')
      .removeAllListeners('error')
      .on('error', () => undefined);
    void worker?.terminate();
  }

  private receive(envelope: Envelope): void {
    const pending = envelope.question === undefined ? undefined : this.pending.get(envelope.question);
    if (!pending && envelope.revision !== this.revision) return;
    const sources = pending?.sources ?? this.sources;
    const reply = open(envelope, sources);
    if (reply.kind === 'progress') {
      const findings = (this.findings = this.findings.concat(reply.findings));
      const { closingWarnings, filesDone, running } = reply;
      this.onProgress({ sources, findings, closingWarnings, filesDone, running });
    } else if (reply.kind === 'answer') {
      this.pending.delete(reply.id);
      pending?.resolve(reply.answer);
    } else
      this.refuse(
        reply.id,
        reply.reason ? new Problem('internal/error', `totalf failed: ${reply.reason}`) : new Outdated(),
      );
  }

  private refuse(id: number, error: Error): void {
    this.pending.get(id)?.reject(error);
    this.pending.delete(id);
  }

  /** Most long work has checkpoints. This is for the rest, such as an equation with exponentially large sides. */
  private watch(): void {
    const { thread } = this;
    if (!thread?.cells[Cell.revision]) return;
    const { cells } = thread;
    const pulse = Atomics.load(cells, Cell.pulse);
    thread.silences = pulse === thread.pulse && cells[Cell.activity] !== Activity.idle ? thread.silences + 1 : 0;
    thread.pulse = pulse;
    const overdue = thread.silences * WATCH_INTERVAL_MS - GRACE_MS;
    const { seconds = Infinity } = this.settings;
    if (overdue >= (cells[Cell.revision] === this.revision ? 1000 * seconds : 0))
      this.replace('limit/timeout', timeLimitMessage(seconds));
  }

  /** Starts again without what the worker was doing. If that was nothing in particular, waits to be used again. */
  private replace(code: Code, message: string): void {
    const { cells } = this.thread!;
    this.stop();
    const problem = new Problem(code, message);
    // What it was doing to an earlier text may go well on the present one.
    if (cells[Cell.revision] === this.revision || cells[Cell.revision] === 0) {
      const [file, start, end] = cells.slice(Cell.file);
      if (cells[Cell.activity] === Activity.declaration)
        this.abandoned = [...this.abandoned, { file, start, end, code, message }];
      else if (cells[Cell.activity] === Activity.question) this.refuse(cells[Cell.question], problem);
      else return this.giveUp(problem);
    }
    this.sendUpdate();
    for (const [id, { question, sources }] of this.pending) {
      if (sources === this.sources) this.thread!.worker.postMessage(question);
      else this.refuse(id, new Outdated());
    }
  }

  private giveUp(problem: Problem): void {
    const { sources } = this;
    this.onProgress({
      sources,
      findings: [...this.findings, problem.toDiagnostic()],
      closingWarnings: [],
      filesDone: sources.length,
      running: undefined,
    });
    for (const id of this.pending.keys()) this.refuse(id, problem);
  }
}
