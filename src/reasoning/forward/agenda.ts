/** What waits to be the given clause: mostly the lightest comes next, but at times the oldest, so that none waits for ever. */

const TURNS_PER_OLDEST = 16;

export interface Waiting {
  /** A natural number. */
  readonly weight: number;
  isTaken: boolean;
}

class Queue<Entry extends Waiting> {
  private entries: Entry[] = [];
  private first = 0;

  add(entry: Entry): void {
    this.entries.push(entry);
  }

  take(): Entry | undefined {
    while (this.first < this.entries.length) {
      const entry = this.entries[this.first++];
      if (entry.isTaken) continue;
      entry.isTaken = true;
      return entry;
    }
    if (this.first > 0) [this.entries, this.first] = [[], 0];
    return undefined;
  }
}

export class Agenda<Entry extends Waiting> {
  private readonly byAge = new Queue<Entry>();
  private readonly byWeight: (Queue<Entry> | undefined)[] = [];
  private lightest = 0;
  private turns = 0;

  /** With `Infinity` it goes by weight alone, which is fair if only finitely many entries have each weight. */
  constructor(private readonly turnsPerOldest = TURNS_PER_OLDEST) {}

  add(entry: Entry): void {
    (this.byWeight[entry.weight] ??= new Queue()).add(entry);
    this.byAge.add(entry);
    this.lightest = Math.min(this.lightest, entry.weight);
  }

  take(): Entry | undefined {
    if (++this.turns % this.turnsPerOldest === 0) return this.byAge.take();
    for (; this.lightest < this.byWeight.length; this.lightest++) {
      const entry = this.byWeight[this.lightest]?.take();
      if (entry) return entry;
    }
    return undefined;
  }
}
