/** The interactive top level: goals are read one after another, and their solutions are shown on demand. */
import { Problem } from '../../language/diagnostics/problem.js';
import { Source } from '../../language/diagnostics/source.js';
import type { Development } from '../../pipeline/development.js';
import { answerText, type Solutions } from '../../reasoning/search/solutions.js';
import { TokenReader } from '../../language/syntax/token-reader.js';
import type { Channel } from './channel.js';
import { endingText, loadProgram, pose, reportFailure, type SearchRequest } from './query.js';

export interface TopLevelRequest extends SearchRequest {
  /** The time limit for each solution. */
  readonly seconds: number | undefined;
  /** One shared cell, which the other thread sets to stop a search or to drop a goal that is half typed. */
  readonly interrupt: Int32Array;
}

class Interrupted extends Error {}

/** The length of the first goal with its full stop. Else `unfinished`, or `blank` if there is no token at all. */
function measureGoal(text: string): number | 'unfinished' | 'blank' {
  const tokens = new TokenReader(new Source('', text), 0);
  tokens.advanceQuietly();
  if (tokens.at('end')) return 'blank';
  while (!tokens.at('.') && !tokens.at('end')) tokens.advanceQuietly();
  return tokens.at('.') ? tokens.end : 'unfinished';
}

class TopLevel {
  /** What has been typed, and not yet run. */
  private pending = '';
  private inputEnded = false;
  private endsAt = Infinity;

  constructor(
    private readonly development: Development,
    private readonly request: TopLevelRequest,
    private readonly channel: Channel,
  ) {
    development.facts.checkpoint = () => this.checkpoint();
  }

  async run(): Promise<void> {
    for (let text = await this.readGoal(); text !== undefined; text = await this.readGoal()) {
      const source = new Source('<goal>', text.trim());
      this.channel.working(source.span({ start: 0, end: source.text.length }));
      this.endsAt = Infinity;
      try {
        await this.enumerate(pose(source, this.development, this.request));
      } catch (error) {
        if (error instanceof Interrupted) {
          this.pending = '';
          this.channel.output('Interrupted\n');
        } else reportFailure(error, source, this.channel);
      }
    }
  }

  private async readLine(prompt: string): Promise<string | undefined> {
    const line = this.inputEnded ? undefined : await this.channel.ask(prompt);
    if (this.takeInterrupt()) this.pending = '';
    this.inputEnded = line === undefined;
    return line;
  }

  /** The last goal of the input needs no full stop. */
  private async readGoal(): Promise<string | undefined> {
    for (;;) {
      const length = measureGoal(this.pending);
      if (typeof length === 'number' || (length === 'unfinished' && this.inputEnded)) {
        const goal = length === 'unfinished' ? this.pending : this.pending.slice(0, length);
        this.pending = this.pending.slice(goal.length);
        return goal;
      }
      if (this.inputEnded) return undefined;
      const line = await this.readLine(length === 'blank' ? '?- ' : '   ');
      if (line !== undefined) this.pending += `${line}\n`;
    }
  }

  private async enumerate(solutions: Solutions): Promise<void> {
    const { implicit, seconds = Infinity } = this.request;
    do {
      this.endsAt = performance.now() + 1000 * seconds;
      if (!solutions.next()) {
        const ending = solutions.count === 0 ? 'No solution\n' : 'No more solutions\n';
        return this.channel.output(endingText(solutions, ending));
      }
      this.channel.output(answerText(solutions.answer({ implicit }), solutions.count));
    } while (await this.wantsMore());
  }

  /** A line that is no reply starts the next goal, so that a script need not answer. */
  private async wantsMore(): Promise<boolean> {
    if (measureGoal(this.pending) !== 'blank') return false;
    const line = (await this.readLine('More? [y/N/q] ')) ?? '';
    const reply = line.trim().toLowerCase();
    if (['y', 'yes', ';'].includes(reply)) return true;
    if (reply === 'q') this.inputEnded = true;
    else if (!['', 'n', 'no'].includes(reply)) this.pending = `${line}\n`;
    return false;
  }

  private takeInterrupt(): boolean {
    return Atomics.exchange(this.request.interrupt, 0, 0) !== 0;
  }

  private checkpoint(): void {
    if (this.takeInterrupt()) throw new Interrupted();
    if (performance.now() > this.endsAt)
      throw new Problem('limit/timeout', `the time limit of ${this.request.seconds} s was reached`);
  }
}

/** Returns whether the sources could be read. */
export async function topLevel(request: TopLevelRequest, channel: Channel): Promise<boolean> {
  const development = await loadProgram(request, channel);
  if (development) await new TopLevel(development, request, channel).run();
  return development !== undefined;
}
