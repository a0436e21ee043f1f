/** Search is bounded by steps, never by time, so that a verdict does not depend on the machine. */

const STEPS_BETWEEN_CHECKPOINTS = 2048;

/** One instance serves every pause, since building a stack trace would cost more than many steps. */
const PAUSE = new Error('the steps of a search ran out');

export class Budget {
  spent = 0;
  private pauseAt = Infinity;
  private nextCheckpoint = 0;

  /** `checkpoint` may throw, to end the search. */
  constructor(private readonly checkpoint: (() => void) | undefined) {}

  spend(steps = 1): void {
    this.spent += steps;
    if (this.spent >= this.nextCheckpoint) {
      this.nextCheckpoint = this.spent + STEPS_BETWEEN_CHECKPOINTS;
      this.checkpoint?.();
    }
    if (this.spent > this.pauseAt) throw PAUSE;
  }

  /** What `search` returns, or undefined if it needs more than `steps`. Such searches are not nested. */
  within<Result>(steps: number, search: () => Result): Result | undefined {
    this.pauseAt = this.spent + steps;
    try {
      return search();
    } catch (error) {
      if (error === PAUSE) return undefined;
      throw error;
    } finally {
      this.pauseAt = Infinity;
    }
  }
}
