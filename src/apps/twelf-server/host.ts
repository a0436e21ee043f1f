/** The server's main thread. It stays free for input and signals while a worker with a large stack runs commands. */
import { createInterface } from 'node:readline';
import { type ResourceLimits, Worker } from 'node:worker_threads';
import { Problem } from '../../language/diagnostics/problem.js';
import { describeFileError } from '../../host/node/files.js';
import { Cell, isInterrupted, type Message, newCells, type Reply, type WorkerData } from './protocol.js';
import type { Settings } from './settings.js';

/** Most long work has checkpoints. Work that reaches none this soon after an interrupt is ended with its worker. */
const INTERRUPT_GRACE_MS = 3000;
const MOST_LINES_AHEAD = 1024;

class Host {
  private cells = newCells();
  private readonly input = createInterface({ input: process.stdin, terminal: false, crlfDelay: Infinity });
  private readonly lines: string[] = [];
  private inputEnded = false;
  private isReading = false;
  /** Undefined until the present worker has shown that it can start. */
  private settings: Settings | undefined = undefined;
  private worker: Worker;

  constructor(
    private readonly limits: ResourceLimits,
    private readonly finish: () => void,
    private readonly fail: (problem: Problem) => void,
  ) {
    this.worker = this.start();
    this.input.on('line', (line) => {
      if (this.lines.push(line) > MOST_LINES_AHEAD) this.input.pause();
      this.answerRead();
    });
    this.input.on('close', () => {
      this.inputEnded = true;
      this.answerRead();
    });
    process.on('SIGINT', () => this.interrupt());
  }

  private start(restart?: WorkerData['restart']): Worker {
    const workerData: WorkerData = { cells: this.cells, restart };
    return new Worker(new URL('./server-worker.cjs', import.meta.url), { workerData, resourceLimits: this.limits })
      .on('message', (message: Message) => this.receive(message))
      .on('error', (error: NodeJS.ErrnoException) =>
        this.replaceWorker(
          error.code === 'ERR_WORKER_OUT_OF_MEMORY'
            ? 'the memory limit was reached'
            : `totalf failed: ${error.message}`,
        ),
      );
  }

  private replaceWorker(reason: string): void {
    const { settings } = this;
    void this.worker
      .removeAllListeners('message')
      .removeAllListeners('error')
      .on('error', () => undefined)
      .terminate();
    if (!settings) return this.fail(new Problem('internal/error', `the server cannot start: ${reason}`));
    this.cells = newCells();
    this.isReading = false;
    this.settings = undefined;
    this.worker = this.start({ settings, reason });
  }

  private receive(message: Message): void {
    switch (message.kind) {
      case 'output':
        return this.write(message.text);
      case 'read':
        this.isReading = true;
        return this.answerRead();
      case 'changeDirectory':
        return this.changeDirectory(message.path);
      case 'settings':
        this.settings = message.settings;
        return;
      case 'exit':
        return this.finish();
    }
  }

  private write(text: string): void {
    const { cells } = this;
    process.stdout.write(text, () => {
      Atomics.sub(cells, Cell.unwrittenCharacters, text.length);
      Atomics.notify(cells, Cell.unwrittenCharacters);
    });
  }

  private reply(reply: Reply): void {
    this.worker.postMessage(reply);
    Atomics.add(this.cells, Cell.replies, 1);
    Atomics.notify(this.cells, Cell.replies);
  }

  private answerRead(): void {
    if (!this.isReading) return;
    const interrupted = isInterrupted(this.cells);
    if (!interrupted && !this.inputEnded && this.lines.length === 0) return void this.input.resume();
    this.isReading = false;
    this.reply(interrupted ? {} : { text: this.lines.shift() });
  }

  private changeDirectory(path: string): void {
    try {
      process.chdir(path);
      this.reply({});
    } catch (error) {
      this.reply({ text: describeFileError(error) });
    }
  }

  private interrupt(): void {
    const { cells } = this;
    const number = Atomics.add(cells, Cell.requested, 1) + 1;
    this.answerRead();
    const timer = setTimeout(() => {
      if (cells !== this.cells || Atomics.load(cells, Cell.answered) >= number) return;
      // A worker that waits for a slow reader is not stuck.
      if (process.stdout.writableLength > 0 || !this.settings) timer.refresh();
      else this.replaceWorker('the interrupted command had to be stopped by force');
    }, INTERRUPT_GRACE_MS);
  }
}

/** Serves standard input and output until `quit` or the end of the input. */
export function serve(limits: ResourceLimits): Promise<void> {
  return new Promise((resolve, reject) => new Host(limits, resolve, reject));
}
