export type Phase =
  'parsing' | 'reconstruction' | 'modes' | 'worlds' | 'termination' | 'coverage' | 'uniqueness' | 'search' | 'prover';

/** Wall time by phase, in milliseconds. Time in a nested phase counts for that phase alone. */
export class Timings {
  readonly byPhase = new Map<Phase, number>();
  private current: Phase | undefined = undefined;
  private since = 0;
  /** Reading the clock costs a few percent, so a run that will not report its times turns this off. */
  isOn = true;

  measure<Result>(phase: Phase, work: () => Result): Result {
    if (!this.isOn) return work();
    const outer = this.current;
    this.switchTo(phase);
    try {
      return work();
    } finally {
      this.switchTo(outer);
    }
  }

  private switchTo(phase: Phase | undefined): void {
    const now = performance.now();
    if (this.current) this.byPhase.set(this.current, (this.byPhase.get(this.current) ?? 0) + now - this.since);
    this.current = phase;
    this.since = now;
  }
}
