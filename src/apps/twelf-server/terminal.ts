/** The worker's side of standard input and output. Every call blocks, so that search can wait at a breakpoint. */
import { visibleLines } from '../../output/report/style.js';
import type { Conversation } from '../../services/tasks/channel.js';
import { answerInterrupts, isInterrupted, type Message, type Reply, type Request } from './protocol.js';

const MOST_BUFFERED_CHARACTERS = 2 ** 14;

export type Status = 'OK' | 'ABORT';

/** Not a `Problem`, which `%trustme` would take for a failed check and go on from. */
export class Interrupted extends Error {}

/** A command that cannot be carried out. */
export class Refusal extends Error {}

export class Terminal {
  private buffered = '';
  private atLineStart = true;

  constructor(
    private readonly channel: Conversation<Reply, Message>,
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
    this.channel.send(message);
  }

  private append(text: string): void {
    if (text === '') return;
    this.buffered += text;
    this.atLineStart = text.endsWith('\n');
    if (this.buffered.length > MOST_BUFFERED_CHARACTERS) this.flush();
  }

  /** Waits while the reader is far behind. */
  flush(): void {
    const text = this.buffered;
    this.buffered = '';
    if (text !== '') this.channel.output(text);
  }

  private ask(request: Request): Reply {
    const { inbox, deliver } = this.channel;
    this.send(request);
    while (inbox.length === 0) deliver!(true);
    return inbox.shift()!;
  }
}
