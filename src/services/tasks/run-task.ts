/** The one way to run work: as a task in a thread, which has the stack that deep terms need and can be stopped. */
import { type Host, OutOfMemory, type Stack, type Thread } from '../../host/host.js';
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import type { Channel } from './channel.js';
import { type FromTask, MOST_UNREAD_OUTPUT, pack, type Packed, tellsOfOverflow } from './protocol.js';
import { type ToTask, unpack } from './protocol.js';
import type { RequestOf, ResultOf, TaskName } from './table.js';

const PROGRESS_INTERVAL_MS = 100;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface Progress {
  readonly label: string;
  readonly fraction: number;
  readonly path: string | undefined;
}

/** A limit on wall time, which several tasks in a row may share. */
export interface Deadline {
  readonly seconds: number;
  readonly endsAt: number;
}

export function deadlineIn(seconds: number | undefined): Deadline | undefined {
  return seconds === undefined ? undefined : { seconds, endsAt: performance.now() + 1000 * seconds };
}

export type Timer = ReturnType<typeof setTimeout>;

export function whenTimeIsUp(deadline: Deadline | undefined, stop: (problem: Problem) => void): Timer | undefined {
  if (!deadline) return undefined;
  return setTimeout(
    () => stop(new Problem('limit/timeout', `the time limit of ${deadline.seconds} s was reached`)),
    Math.min(LONGEST_TIMER_MS, Math.max(0, deadline.endsAt - performance.now())),
  );
}

export interface TaskListeners {
  /** Without it, output is collected in the run. While the promises that it returns are pending, the task waits. */
  readonly onOutput?: (text: string) => unknown;
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
  readonly onProgress?: (progress: Progress) => void;
  /** Without it, the input is empty. */
  readonly onAsk?: Channel['ask'];
  readonly onLog?: Channel['log'];
  /** Hears a conversation's own messages. */
  readonly onMessage?: (message: never) => void;
  /** The task has started again with a larger stack, and has none of the messages that were sent to it. */
  readonly onRestart?: () => void;
}

export interface TaskOptions extends TaskListeners {
  readonly host: Host;
  readonly deadline?: Deadline;
  readonly signal?: AbortSignal;
  /** A task that cannot be made to start again, as one with `onAsk`, has the large stack from the outset. */
  readonly stack?: Stack;
}

export interface TaskRun<Result> {
  /** Undefined when the task was cut short; the last diagnostic then says why. */
  readonly result: Result | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly output: string;
}

/** Rejects only when `signal` aborts. */
export function runTask<Name extends TaskName>(
  task: Name,
  request: RequestOf<Name>,
  options: TaskOptions,
): Promise<TaskRun<ResultOf<Name>>> {
  const { signal } = options;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const running = new RunningTask<ResultOf<Name>>(task, request, options, (run) => {
      signal?.removeEventListener('abort', abort);
      resolve(run);
    });
    function abort(): void {
      running.stop();
      reject(signal?.reason as Error);
    }
    signal?.addEventListener('abort', abort);
  });
}

/** When the small stack overflows, the task starts again with a large one. What it says a second time is dropped. */
export class RunningTask<Result = unknown> {
  private thread!: Thread;
  private known: Source[] = [];
  private stage: { readonly label: string; readonly sources: readonly Source[] } = { label: '', sources: [] };
  private readonly inputs: unknown[] = [];
  private readonly diagnostics: Diagnostic[] = [];
  private output = '';
  private outputsPassedOn = 0;
  /** Counts for the present thread. `read` is in characters, of which the task has not been told. */
  private attempt = { outputs: 0, diagnostics: 0, read: 0 };
  private readonly timers: readonly (Timer | undefined)[];

  constructor(
    private readonly task: string,
    private readonly request: unknown,
    private readonly options: TaskOptions,
    private readonly onFinish: (run: TaskRun<Result>) => void,
  ) {
    const { onProgress, onAsk, deadline, stack = onAsk ? 'large' : 'small' } = options;
    this.start(stack);
    this.timers = [
      onProgress && setInterval(() => onProgress(this.progress()), PROGRESS_INTERVAL_MS),
      whenTimeIsUp(deadline, (problem) => this.cutShort(problem.toDiagnostic(this.currentSpan()))),
    ];
  }

  get status(): ArrayLike<number> {
    return this.thread.status;
  }

  /** Puts `message`, which has no source in it, in the task's inbox. */
  send(message: unknown): void {
    this.thread.send({ kind: 'own', message } satisfies ToTask);
  }

  /** Nothing more is heard of it. */
  stop(): void {
    this.timers.forEach(clearTimeout);
    this.thread.stop();
  }

  private start(stack: Stack): void {
    const { task, request, inputs, options } = this;
    this.attempt = { outputs: 0, diagnostics: 0, read: 0 };
    this.thread = options.host.startThread(stack, {
      onMessage: (packed: Packed) => {
        if (stack === 'large' || !tellsOfOverflow(packed.value)) return void this.hear(unpack(packed, this.known));
        this.thread.stop();
        this.start('large');
        options.onRestart?.();
      },
      onEnd: (error) => {
        const problem =
          error instanceof OutOfMemory
            ? new Problem('limit/memory', 'the memory limit was reached')
            : new Problem('internal/error', `totalf failed: ${error.message.split('\n')[0]}`);
        this.cutShort(problem.toDiagnostic(this.currentSpan()));
      },
    });
    const start: ToTask = { kind: 'start', task, request, inputs, logging: options.onLog !== undefined };
    this.thread.send(pack(start, (this.known = [])));
  }

  private hear(message: FromTask): unknown {
    const { options } = this;
    switch (message.kind) {
      case 'input':
        return this.inputs.push(message.value);
      case 'output':
        return this.write(message.text);
      case 'diagnostic':
        if (this.diagnostics[this.attempt.diagnostics++]?.message === message.diagnostic.message) return undefined;
        return this.report(message.diagnostic);
      case 'stage':
        return (this.stage = message);
      case 'source':
        return undefined;
      case 'ask':
        this.timers.forEach(clearTimeout);
        return Promise.resolve(options.onAsk?.(message.prompt)).then((line) => this.send(line));
      case 'log':
        return options.onLog?.(...message.entry);
      case 'own':
        return options.onMessage?.(message.message as never);
      case 'result':
        return this.finish(message.result as Result);
      case 'stopped':
        return this.cutShort(message.diagnostic);
    }
  }

  private async write(text: string): Promise<void> {
    const { attempt, thread, options } = this;
    if (++attempt.outputs > this.outputsPassedOn) {
      this.outputsPassedOn++;
      if (options.onOutput) await options.onOutput(text);
      else this.output += text;
    }
    if ((attempt.read += text.length) < MOST_UNREAD_OUTPUT / 2) return;
    thread.send({ kind: 'read', characters: attempt.read } satisfies ToTask);
    attempt.read = 0;
  }

  private currentSpan(): Span | undefined {
    const [number, start, end] = Array.from(this.status);
    return this.known[number - 1]?.span({ start, end });
  }

  private progress(): Progress {
    const { label, sources } = this.stage;
    const span = this.currentSpan();
    const size = (part: readonly Source[]): number => part.reduce((sum, { text }) => sum + text.length, 0);
    const done = span ? size(sources.slice(0, Math.max(0, sources.indexOf(span.source)))) + span.start : 0;
    return { label, fraction: Math.min(1, done / Math.max(1, size(sources))), path: span?.source.path };
  }

  private report(diagnostic: Diagnostic): void {
    this.diagnostics.push(diagnostic);
    this.options.onDiagnostic?.(diagnostic);
  }

  private cutShort(diagnostic: Diagnostic): void {
    this.report(diagnostic);
    this.finish(undefined);
  }

  private finish(result: Result | undefined): void {
    this.stop();
    this.onFinish({ result, diagnostics: this.diagnostics, output: this.output });
  }
}
