/** Runs a task in a worker thread, which has the stack that deep terms need and can be stopped from outside. */
import { Worker } from 'node:worker_threads';
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import { Source, type Span } from '../../language/diagnostics/source.js';
import type { Channel } from './channel.js';
import { Cell, unpack, type WorkerData } from './protocol.js';
import type { RequestOf, ResultOf, TaskName } from './table.js';

/**
 * The stack is address space, used only as deep as a term goes.
 * A larger young generation costs more in page faults than it saves in collections.
 */
export const WORKER_LIMITS = { stackSizeMb: 1024, maxYoungGenerationSizeMb: 48, maxOldGenerationSizeMb: 8192 };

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

export function whenTimeIsUp(
  deadline: Deadline | undefined,
  stop: (problem: Problem) => void,
): NodeJS.Timeout | undefined {
  if (!deadline) return undefined;
  return setTimeout(
    () => stop(new Problem('limit/timeout', `the time limit of ${deadline.seconds} s was reached`)),
    Math.min(LONGEST_TIMER_MS, Math.max(0, deadline.endsAt - performance.now())),
  );
}

export interface TaskOptions {
  readonly deadline?: Deadline;
  readonly signal?: AbortSignal;
  /** Gives the task this process's standard input as its `process.stdin`. */
  readonly stdin?: boolean;
  /** Without it, output is collected in the run. */
  readonly onOutput?: (text: string) => void;
  readonly onDiagnostic?: (diagnostic: Diagnostic) => void;
  readonly onProgress?: (progress: Progress) => void;
  /** Without it, the input is empty. */
  readonly onAsk?: Channel['ask'];
  readonly onLog?: Channel['log'];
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
  options: TaskOptions = {},
): Promise<TaskRun<ResultOf<Name>>> {
  const { deadline, signal, stdin = false, onProgress, onLog } = options;
  const cells = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Cell).length));
  cells[Cell.source] = -1;
  const sources: Source[] = [];
  const diagnostics: Diagnostic[] = [];
  let output = '';
  let stage: { label: string; sources: readonly Source[] } = { label: '', sources: [] };

  function currentSpan(): Span | undefined {
    return sources[cells[Cell.source]]?.span({ start: cells[Cell.start], end: cells[Cell.end] });
  }

  function progress(): Progress {
    const span = currentSpan();
    const size = (part: readonly Source[]): number => part.reduce((sum, { text }) => sum + text.length, 0);
    const done = span ? size(stage.sources.slice(0, Math.max(0, stage.sources.indexOf(span.source)))) + span.start : 0;
    return {
      label: stage.label,
      fraction: Math.min(1, done / Math.max(1, size(stage.sources))),
      path: span?.source.path,
    };
  }

  function report(diagnostic: Diagnostic): void {
    diagnostics.push(diagnostic);
    options.onDiagnostic?.(diagnostic);
  }

  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const workerData: WorkerData = { task, request, cells, logging: onLog !== undefined };
    const worker = new Worker(new URL('./worker.cjs', import.meta.url), {
      workerData,
      resourceLimits: WORKER_LIMITS,
      // Flags such as --input-type belong to the host program's entry point, and would stop a worker from loading.
      execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
      stdin,
    });
    if (worker.stdin) process.stdin.pipe(worker.stdin);
    const ticker = onProgress && setInterval(() => onProgress(progress()), PROGRESS_INTERVAL_MS);
    const timer = whenTimeIsUp(deadline, stop);

    function release(): void {
      clearInterval(ticker);
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      worker.removeAllListeners('message').removeAllListeners('exit').removeAllListeners('error');
      worker.on('error', () => undefined);
      void worker.terminate();
    }

    function abort(): void {
      release();
      reject(signal?.reason as Error);
    }

    function finish(result: ResultOf<Name> | undefined): void {
      release();
      resolve({ result, diagnostics, output });
    }

    function stop(problem: Problem): void {
      report(problem.toDiagnostic(currentSpan()));
      finish(undefined);
    }

    signal?.addEventListener('abort', abort);
    worker.on('exit', () => stop(new Problem('internal/error', 'the checker ended without a result')));
    worker.on('error', (error: NodeJS.ErrnoException) =>
      stop(
        error.code === 'ERR_WORKER_OUT_OF_MEMORY'
          ? new Problem('limit/memory', 'the memory limit was reached')
          : new Problem('internal/error', `totalf failed: ${error.message.split('\n')[0]}`),
      ),
    );
    worker.on('message', (packed) => {
      const message = unpack(packed, sources);
      switch (message.kind) {
        case 'source':
          sources.push(new Source(message.path, message.text));
          return;
        case 'output':
          if (options.onOutput) options.onOutput(message.text);
          else output += message.text;
          Atomics.sub(cells, Cell.unreadOutputs, 1);
          Atomics.notify(cells, Cell.unreadOutputs);
          return;
        case 'diagnostic':
          return report(message.diagnostic);
        case 'stage':
          stage = message;
          return;
        case 'ask':
          clearInterval(ticker);
          clearTimeout(timer);
          void Promise.resolve(options.onAsk?.(message.prompt)).then((line) => worker.postMessage(line));
          return;
        case 'log':
          return onLog?.(...message.entry);
        case 'result':
          return finish(message.result as ResultOf<Name>);
        case 'stopped':
          report(message.diagnostic);
          return finish(undefined);
      }
    });
  });
}
