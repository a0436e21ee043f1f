/** The server's main thread. It stays free for input and signals while a worker with a large stack runs commands. */
import { createInterface } from 'node:readline';
import { nodeHost } from '../../host/node/host.js';
import { Problem } from '../../language/diagnostics/problem.js';
import { describeFileError } from '../../host/node/files.js';
import { RunningTask } from '../../services/tasks/run-task.js';
import { Cell, isInterrupted, type Message, type Reply, type ServerRequest } from './protocol.js';
import type { Settings } from './settings.js';

/** Most long work has checkpoints. Work that reaches none this soon after an interrupt is ended with its worker. */
const INTERRUPT_GRACE_MS = 3000;
const MOST_LINES_AHEAD = 1024;

class Server {
  private cells!: Int32Array;
  private readonly input = createInterface({ input: process.stdin, terminal: false, crlfDelay: Infinity });
  private readonly lines: string[] = [];
  private inputEnded = false;
  private isReading = false;
  /** Undefined until the present worker has shown that it can start. */
  private settings: Settings | undefined = undefined;
  private worker: RunningTask;

  constructor(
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

  /** A session cannot be made to start again, so it has the large stack from the outset. */
  private start(restart?: ServerRequest['restart']): RunningTask {
    this.cells = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Cell).length));
    const request: ServerRequest = { cells: this.cells, restart };
    const onOutput = (text: string): Promise<unknown> => new Promise((written) => process.stdout.write(text, written));
    const onMessage = (message: Message): void => this.receive(message);
    return new RunningTask('twelfServer', request, { host: nodeHost, stack: 'large', onOutput, onMessage }, (run) =>
      run.result ? this.finish() : this.replaceWorker(run.diagnostics.at(-1)!.message),
    );
  }

  private replaceWorker(reason: string): void {
    const { settings } = this;
    this.worker.stop();
    if (!settings) return this.fail(new Problem('internal/error', `the server cannot start: ${reason}`));
    this.isReading = false;
    this.settings = undefined;
    this.worker = this.start({ settings, reason });
  }

  private receive(message: Message): void {
    switch (message.kind) {
      case 'read':
        this.isReading = true;
        return this.answerRead();
      case 'changeDirectory':
        return this.changeDirectory(message.path);
      case 'settings':
        this.settings = message.settings;
    }
  }

  private answerRead(): void {
    if (!this.isReading) return;
    const interrupted = isInterrupted(this.cells);
    if (!interrupted && !this.inputEnded && this.lines.length === 0) return void this.input.resume();
    this.isReading = false;
    this.worker.send({ text: interrupted ? undefined : this.lines.shift() } satisfies Reply);
  }

  private changeDirectory(path: string): void {
    try {
      process.chdir(path);
      this.worker.send({} satisfies Reply);
    } catch (error) {
      this.worker.send({ text: describeFileError(error) } satisfies Reply);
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
export function serve(): Promise<void> {
  return new Promise((resolve, reject) => new Server(resolve, reject));
}
