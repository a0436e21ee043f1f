/** The worker's side of standard input and output. Every call blocks, so that search can wait at a breakpoint. */
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { visibleLines } from '../../output/report/style.js';
import { answerInterrupts, Cell, isInterrupted, type Message, type Reply, type Request } from './protocol.js';

const MOST_BUFFERED_CHARACTERS = 2 ** 14;
const MOST_UNWRITTEN_CHARACTERS = 2 ** 17;

export type Status = 'OK' | 'ABORT';

/** Not a `Problem`, which `%trustme` would take for a failed check and go on from. */
export class Interrupted extends Error {}

/** A command that cannot be carried out. */
export class Refusal extends Error {}

export class Terminal {
  private buffered = '';
  private atLineStart = true;

  constructor(
    private readonly port: MessagePort,
    private readonly cells: Int32Array,
  ) {}

  /** Clients search the output for the status lines, so no other text may look like one. */
  write(text: string): void {
    this.append(visibleLines(text).replace(/%% (OK|ABORT) (?=%%)/g, '%%  $1  '));
  }

  line(text: string): void {
    this.write(`${text}\n`);
  }

  /** Ends a line that a prompt left open. */
  freshLine(): void {
    if (!this.atLineStart) this.append('\n');
  }

  status(status: Status): void {
    this.freshLine();
    this.append(`%% ${status} %%\n`);
  }

  /** Undefined at the end of the input. */
  readLine(prompt = ''): string | undefined {
    this.write(prompt);
    const { text } = this.ask({ kind: 'read' });
    if (text === undefined) this.checkpoint();
    return text;
  }

  changeDirectory(path: string): void {
    const { text: cause } = this.ask({ kind: 'changeDirectory', path });
    if (cause !== undefined) throw new Refusal(`cannot change to ${path}: ${cause}`);
  }

  /** Shows what has been written. Throws from an interrupt on, until that is acknowledged. */
  checkpoint(): void {
    if (isInterrupted(this.cells)) throw new Interrupted();
    this.flush();
  }

  acknowledgeInterrupt(): void {
    answerInterrupts(this.cells);
    this.freshLine();
    this.line('interrupt');
  }

  send(message: Message): void {
    this.flush();
    this.port.postMessage(message);
  }

  private append(text: string): void {
    if (text === '') return;
    this.buffered += text;
    this.atLineStart = text.endsWith('\n');
    if (this.buffered.length > MOST_BUFFERED_CHARACTERS) this.flush();
  }

  /** Waits while the reader is far behind. */
  private flush(): void {
    const { cells, buffered: text } = this;
    if (text === '') return;
    this.buffered = '';
    let unwritten = Atomics.add(cells, Cell.unwrittenCharacters, text.length) + text.length;
    this.port.postMessage({ kind: 'output', text } satisfies Message);
    while (unwritten > MOST_UNWRITTEN_CHARACTERS) {
      Atomics.wait(cells, Cell.unwrittenCharacters, unwritten);
      unwritten = Atomics.load(cells, Cell.unwrittenCharacters);
    }
  }

  private ask(request: Request): Reply {
    const replies = Atomics.load(this.cells, Cell.replies);
    this.send(request);
    while (Atomics.load(this.cells, Cell.replies) === replies) Atomics.wait(this.cells, Cell.replies, replies);
    return receiveMessageOnPort(this.port)!.message as Reply;
  }
}
