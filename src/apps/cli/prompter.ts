/** Standard input, a line at a time. A terminal also gets prompts, line editing, history and a gentle Ctrl-C. */
import { createInterface, type Interface } from 'node:readline';
import { exitOnInterrupt, print } from './terminal.js';

export class Prompter {
  /** Ctrl-C sets this cell, and the task clears it. If it is still set at the next Ctrl-C, the process ends. */
  readonly interrupt = new Int32Array(new SharedArrayBuffer(4));
  readonly isTerminal = Boolean(process.stdin.isTTY && process.stdout.isTTY);
  private reader: Interface | undefined = undefined;
  private readonly unread: string[] = [];
  private hasEnded = false;
  private waiting: ((line: string | undefined) => void) | undefined = undefined;

  /** Undefined at the end of the input. */
  readonly ask = (prompt: string): Promise<string | undefined> => {
    this.reader ??= this.open();
    if (this.unread.length > 0 || this.hasEnded) return Promise.resolve(this.unread.shift());
    if (this.isTerminal) {
      print('');
      this.reader.setPrompt(prompt);
      this.reader.prompt();
    }
    return new Promise((resolve) => (this.waiting = resolve));
  };

  close(): void {
    this.reader?.close();
  }

  private open(): Interface {
    const output = this.isTerminal ? process.stdout : undefined;
    return createInterface({ input: process.stdin, output, terminal: this.isTerminal, crlfDelay: Infinity })
      .on('line', (line) => this.reply(line) || this.unread.push(line))
      .on('SIGINT', () => this.onInterrupt())
      .on('error', () => this.close())
      .on('close', () => {
        this.hasEnded = true;
        if (this.reply(undefined) && this.isTerminal) print('\n');
      });
  }

  /** Whether there was a question to reply to. */
  private reply(line: string | undefined): boolean {
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.(line);
    return waiting !== undefined;
  }

  private onInterrupt(): void {
    if (Atomics.exchange(this.interrupt, 0, 1) !== 0) exitOnInterrupt();
    this.unread.length = 0;
    if (!this.waiting) return;
    this.reader!.write(null, { ctrl: true, name: 'e' });
    this.reader!.write(null, { ctrl: true, name: 'u' });
    print('\n');
    this.reply('');
  }
}
