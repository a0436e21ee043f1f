/** Checks one development in the background, and reads its orders between and inside declarations. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { loadExtensionsFor } from '../../pipeline/extensions.js';
import type { FileText } from '../../pipeline/file-texts.js';
import { sourceReader } from '../../pipeline/files.js';
import { IncrementalCheck } from '../../pipeline/incremental.js';
import type { Place } from '../editor/reading.js';
import type { Channel } from '../tasks/channel.js';
import { pack } from '../tasks/protocol.js';
import { asProblem } from '../tasks/serve-task.js';
import type { Pause } from './certification.js';
import type { Abandoned, Question, Reply, Settings, Update } from './protocol.js';
import { Activity, timeLimitMessage } from './protocol.js';
import { QUESTIONS } from './questions.js';
import type { Scheduler } from './scheduler.js';

const POLL_MS = 5;
/** A declaration that runs this long is shown as running, and lets the other developments go first. */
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
const POSTPONED = new Error('other work came before this was done');

export class Checker {
  private readonly check: IncrementalCheck;
  private readonly inbox: (Revision | Question)[] = [];
  private waiting: Question[] = [];
  /** The texts of the last update that was received. */
  private texts = new Map<string, string>();
  private revision = 0;
  private abandoned: readonly Abandoned[] = [];
  private findingsSent = 0;
  private running: Running | undefined = undefined;
  /** Only once for each revision, or two slow developments would take turns for ever. */
  private hasYielded = false;
  /** The texts that updates have changed, until the extensions that they use are loaded. */
  private unprepared: readonly FileText[] | undefined = undefined;

  constructor(
    private readonly scheduler: Scheduler,
    readonly session: number,
    private readonly settings: Settings,
  ) {
    const { unsafe, outputLimit } = settings;
    const { files, library } = scheduler.channel.host;
    this.check = new IncrementalCheck({
      reader: sourceReader(files, library),
      unsafe,
      outputLimit,
      onDeclaration: (span) => this.begin(span),
      checkpoint: () => this.checkpoint(),
    });
  }

  receive(message: Update | Question): void {
    if (message.kind === 'question') return void this.inbox.push(message);
    const files = message.files.map((file) => ({ ...file, text: file.text ?? this.texts.get(file.path)! }));
    this.texts = new Map(files.map(({ path, text }) => [path, text]));
    this.inbox.push({ ...message, files });
  }

  get hasWork(): boolean {
    return this.hasUrgentWork || this.waiting.length > 0;
  }

  get hasUrgentWork(): boolean {
    const isAsked = this.waiting.some(({ name }) => QUESTIONS[name].needs !== 'leisure');
    return isAsked || this.inbox.length > 0 || !this.check.isDone;
  }

  /** Does one piece of its work. */
  async work(): Promise<void> {
    this.scheduler.show(Activity.reading, this.inbox.findLast((one) => 'revision' in one)?.revision ?? this.revision);
    const ready = this.waiting.find((question) => this.isReady(question));
    if (ready) await this.answer(ready);
    else if (this.inbox.length > 0) this.take(this.inbox.shift()!);
    else if (this.unprepared) await this.prepare(this.unprepared);
    else this.step();
  }

  private prepare(files: readonly FileText[]): Promise<void> {
    this.unprepared = undefined;
    return loadExtensionsFor(files);
  }

  private take(message: Revision | Question): void {
    if (message.kind === 'question') return void this.waiting.push(message);
    for (const { id } of this.waiting.splice(0)) this.send({ kind: 'no-answer', id });
    const known = new Map(this.unprepared ? [] : this.check.sources.map(({ path, text }) => [path, text]));
    this.unprepared = message.files.filter(({ path, text }) => known.get(path) !== text);
    this.check.update(message.files);
    this.check.development.facts.timings.byPhase.clear();
    this.revision = message.revision;
    this.hasYielded = false;
    this.abandoned = message.abandoned;
    this.findingsSent = 0;
    this.sendProgress();
  }

  private step(): void {
    const { check } = this;
    let { kind, isRedone } = check.advance();
    // Redoing a step takes less time than looking for orders.
    while (isRedone) ({ kind, isRedone } = check.advance());
    const { ending, isNoticed } = this.running ?? {};
    this.running = undefined;
    if (ending === CANCELLED) check.undoStep();
    else if (kind === 'end' || isNoticed) this.sendProgress();
  }

  private begin(span: Span): void {
    this.showDeclaration(span);
    const abandoned = this.abandoned.find((one) => one.start === span.start && one.file === this.fileNumber);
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
    if (this.scheduler.mostUrgent() !== this) return CANCELLED;
    if (inbox.some((one) => one.kind === 'update' && !check.canGoOnWith(one.files, running.span.end))) return CANCELLED;
    while (inbox.length > 0) {
      running.isNoticed &&= inbox[0].kind === 'question';
      this.take(inbox.shift()!);
    }
    if (elapsed >= NOTICE_MS && !running.isNoticed) {
      running.isNoticed = true;
      this.sendProgress(running.span);
      if (!this.hasYielded) this.scheduler.putLast(this);
      this.hasYielded = true;
    }
    for (const question of this.waiting) {
      const isDue = elapsed >= PATIENCE_MS || this.isReady(question);
      if (isDue && !('exclusive' in QUESTIONS[question.name])) void this.answer(question);
    }
    // A thread that cannot hear an edit gives no sign of life, so that it is replaced if one comes.
    if (this.scheduler.channel.deliver) this.showDeclaration(running.span);
    return this.limitReached(running, elapsed);
  }

  private limitReached(running: Running, elapsed: number): Problem | undefined {
    const { seconds = Infinity, megabytes = Infinity } = this.settings;
    if (elapsed > 1000 * seconds) return new Problem('limit/timeout', timeLimitMessage(seconds));
    const heap = this.scheduler.channel.host.heap().used;
    running.leastHeap = Math.min(running.leastHeap, heap);
    if (heap - running.leastHeap <= megabytes * 2 ** 20) return undefined;
    return new Problem('limit/memory', `this declaration was stopped when it had taken ${megabytes} MB`);
  }

  private isReady({ name, file, offset }: Question): boolean {
    const { check } = this;
    const { needs } = QUESTIONS[name];
    if (needs === 'all') return check.isDone;
    if (needs === 'leisure') return !this.hasUrgentWork;
    return check.filesDone > file || (needs === 'place' && check.stepAt(check.files[file], offset) !== undefined);
  }

  private pause(question: Question): Promise<void> {
    const { scheduler } = this;
    scheduler.show(Activity.question, this.revision, question.id);
    const isNeeded = scheduler.mostUrgent()?.hasUrgentWork === true || !scheduler.holds(this);
    return isNeeded ? Promise.reject(POSTPONED) : Promise.resolve();
  }

  /** It runs to its end at once, unless the question is exclusive. */
  private async answer(question: Question): Promise<void> {
    const { check } = this;
    const { id, name, file, offset, argument } = question;
    this.waiting = this.waiting.filter((other) => other !== question);
    const { channel } = this.scheduler;
    this.scheduler.show(Activity.question, this.revision, id);
    const answerer = QUESTIONS[name].answer as (
      place: Place,
      argument: unknown,
      channel: Channel,
      pause: Pause,
    ) => unknown;
    try {
      const answer = answerer({ check, file: check.files[file], offset }, argument, channel, () =>
        this.pause(question),
      );
      this.send({ kind: 'answer', id, answer: answer instanceof Promise ? await answer : answer });
    } catch (error) {
      if (error === POSTPONED) this.waiting.push(question);
      else this.send({ kind: 'no-answer', id, reason: asProblem(error, channel).toDiagnostic() });
    }
  }

  private sendProgress(running?: Span): void {
    const { findings, filesDone, isDone, development } = this.check;
    const closingWarnings = isDone ? development.closingWarnings : [];
    this.send({ kind: 'progress', findings: findings.slice(this.findingsSent), closingWarnings, filesDone, running });
    this.findingsSent = findings.length;
  }

  private send(reply: Reply): void {
    const { session, revision } = this;
    const question = 'id' in reply ? reply.id : undefined;
    this.scheduler.channel.send({ session, revision, question, packed: pack(reply, this.check.sources) });
  }

  private get fileNumber(): number {
    return this.check.files.indexOf(this.check.currentFile);
  }

  private showDeclaration({ start, end }: Span): void {
    this.scheduler.show(Activity.declaration, this.revision, this.fileNumber, start, end);
  }
}
