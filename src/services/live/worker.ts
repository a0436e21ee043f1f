/** The worker of a session. It checks in the background, and reads its messages between and inside declarations. */
import { getHeapStatistics } from 'node:v8';
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Place } from '../editor/reading.js';
import type { FileText } from '../../pipeline/file-texts.js';
import { IncrementalCheck } from '../../pipeline/incremental.js';
import {
  type Abandoned,
  Activity,
  Cell,
  type Question,
  type Reply,
  seal,
  timeLimitMessage,
  type Update,
  type WorkerData,
} from './protocol.js';
import { QUESTIONS } from './questions.js';

const POLL_MS = 5;
/** A declaration that runs this long is shown as running. */
const NOTICE_MS = 500;
/** Once it has run this long, questions are answered from what is checked so far. */
const PATIENCE_MS = 2000;

type Revision = Omit<Update, 'files'> & { readonly files: readonly FileText[] };

interface Running {
  readonly span: Span;
  readonly since: number;
  polled: number;
  /** The least that the heap has held at a poll, in bytes. */
  leastHeap: number;
  isNoticed: boolean;
  /** Why it must end. Once set, every checkpoint throws it. */
  ending: Problem | undefined;
}

const CANCELLED = new Problem('limit/timeout', 'an edit came before this was done');

class Checker {
  private readonly check: IncrementalCheck;
  private readonly inbox: (Revision | Question)[] = [];
  private waiting: Question[] = [];
  /** The texts of the last update that was received. */
  private texts = new Map<string, string>();
  private revision = 0;
  private abandoned: readonly Abandoned[] = [];
  private findingsSent = 0;
  private running: Running | undefined = undefined;
  private isWorking = false;

  constructor(
    private readonly port: MessagePort,
    private readonly data: WorkerData,
  ) {
    const { unsafe, outputLimit } = data.settings;
    this.check = new IncrementalCheck({
      unsafe,
      outputLimit,
      onDeclaration: (span) => this.begin(span),
      checkpoint: () => this.checkpoint(),
    });
  }

  receive(message: Update | Question): void {
    if (message.kind === 'question') return void this.inbox.push(message);
    const files = message.files.map(({ path, text }) => ({ path, text: text ?? this.texts.get(path)! }));
    this.texts = new Map(files.map(({ path, text }) => [path, text]));
    this.inbox.push({ ...message, files });
  }

  async work(): Promise<void> {
    if (this.isWorking) return;
    this.isWorking = true;
    for (;;) {
      this.show(Activity.reading);
      this.drain();
      const ready = this.waiting.find((question) => this.isReady(question));
      if (ready) await this.answer(ready);
      else if (this.inbox.length > 0) this.take(this.inbox.shift()!);
      else if (!this.check.isDone) this.step();
      else break;
    }
    this.show(Activity.idle);
    this.isWorking = false;
  }

  private drain(): void {
    for (let next; (next = receiveMessageOnPort(this.port));) this.receive(next.message as Update | Question);
  }

  private take(message: Revision | Question): void {
    if (message.kind === 'question') return void this.waiting.push(message);
    for (const { id } of this.waiting.splice(0)) this.send({ kind: 'no-answer', id });
    this.check.update(message.files);
    this.check.development.facts.timings.byPhase.clear();
    this.data.cells[Cell.revision] = this.revision = message.revision;
    this.abandoned = message.abandoned;
    this.findingsSent = 0;
    this.sendProgress();
  }

  private step(): void {
    const { check } = this;
    const file = check.filesDone;
    check.advance();
    const { ending, isNoticed } = this.running ?? {};
    this.running = undefined;
    if (ending === CANCELLED) check.rewind(file, check.files[file].steps.length - 1);
    else if (check.filesDone > file || isNoticed) this.sendProgress();
  }

  private begin(span: Span): void {
    const { cells } = this.data;
    const file = this.check.filesDone;
    cells.set([file, span.start, span.end], Cell.file);
    this.show(Activity.declaration);
    const abandoned = this.abandoned.find((one) => one.file === file && one.start === span.start);
    const since = performance.now();
    const ending = abandoned && new Problem(abandoned.code, abandoned.message);
    this.running = { span, since, polled: since, leastHeap: Infinity, isNoticed: false, ending };
  }

  private checkpoint(): void {
    const { running } = this;
    if (!running) return;
    const now = performance.now();
    if (!running.ending && now - running.polled >= POLL_MS) {
      running.polled = now;
      running.ending = this.poll(running, now - running.since);
    }
    if (running.ending) throw running.ending;
  }

  /** Returns why the declaration must end, if it must. An edit further on does not disturb it. */
  private poll(running: Running, elapsed: number): Problem | undefined {
    const { check, inbox } = this;
    this.drain();
    if (inbox.some((one) => one.kind === 'update' && !check.canGoOnWith(one.files, running.span.end))) return CANCELLED;
    while (inbox.length > 0) {
      running.isNoticed &&= inbox[0].kind === 'question';
      this.take(inbox.shift()!);
    }
    if (elapsed >= NOTICE_MS && !running.isNoticed) {
      running.isNoticed = true;
      this.sendProgress(running.span);
    }
    for (const question of this.waiting) {
      const isDue = elapsed >= PATIENCE_MS || this.isReady(question);
      if (isDue && !('exclusive' in QUESTIONS[question.name])) void this.answer(question);
    }
    this.show(Activity.declaration);
    return this.limitReached(running, elapsed);
  }

  private limitReached(running: Running, elapsed: number): Problem | undefined {
    const { seconds = Infinity, megabytes = Infinity } = this.data.settings;
    if (elapsed > 1000 * seconds) return new Problem('limit/timeout', timeLimitMessage(seconds));
    const heap = getHeapStatistics().used_heap_size;
    running.leastHeap = Math.min(running.leastHeap, heap);
    if (heap - running.leastHeap <= megabytes * 2 ** 20) return undefined;
    return new Problem('limit/memory', `this declaration was stopped when it had taken ${megabytes} MB`);
  }

  private isReady({ name, file, offset }: Question): boolean {
    const { check } = this;
    const { needs } = QUESTIONS[name];
    if (needs === 'all') return check.isDone;
    return check.filesDone > file || (needs === 'place' && check.stepAt(check.files[file], offset) !== undefined);
  }

  /** It runs to its end at once, unless the question is exclusive. */
  private async answer(question: Question): Promise<void> {
    const { check } = this;
    const { id, name, file, offset, argument } = question;
    this.waiting = this.waiting.filter((other) => other !== question);
    this.data.cells[Cell.question] = id;
    this.show(Activity.question);
    const answerer = QUESTIONS[name].answer as (place: Place, argument: unknown) => unknown;
    try {
      const answer = answerer({ check, file: check.files[file], offset }, argument);
      this.send({ kind: 'answer', id, answer: answer instanceof Promise ? await answer : answer });
    } catch (error) {
      this.send({ kind: 'no-answer', id, reason: String(error) });
    }
  }

  private sendProgress(running?: Span): void {
    const { findings, filesDone, isDone, development } = this.check;
    const closingWarnings = isDone ? development.closingWarnings : [];
    this.send({ kind: 'progress', findings: findings.slice(this.findingsSent), closingWarnings, filesDone, running });
    this.findingsSent = findings.length;
  }

  private send(reply: Reply): void {
    this.port.postMessage(seal(reply, this.revision, this.check.sources));
  }

  private show(activity: number): void {
    this.data.cells[Cell.activity] = activity;
    Atomics.add(this.data.cells, Cell.pulse, 1);
  }
}

const checker = new Checker(parentPort!, workerData as WorkerData);
parentPort!.on('message', (message: Update | Question) => {
  checker.receive(message);
  void checker.work();
});
