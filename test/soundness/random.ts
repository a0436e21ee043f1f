/** Choices that depend only on a seed. */
import { createHash } from 'node:crypto';

export class Random {
  private bytes = Buffer.alloc(0);
  private used = 0;
  private round = 0;

  constructor(private readonly seed: number) {}

  /** At least 0, and less than 1. */
  fraction(): number {
    if (this.used === this.bytes.length) {
      this.bytes = createHash('shake128', { outputLength: 1024 }).update(`${this.seed} ${this.round++}`).digest();
      this.used = 0;
    }
    this.used += 2;
    return this.bytes.readUInt16LE(this.used - 2) / 2 ** 16;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  /** Undefined if there is nothing to pick. */
  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** In random order. An item of greater `weight` tends to come earlier. */
  shuffle<Item>(items: readonly Item[], weight: (item: Item) => number = () => 1): Item[] {
    const ranked = items.map((item) => ({ item, rank: this.fraction() ** (1 / weight(item)) }));
    return ranked.sort((first, second) => second.rank - first.rank).map(({ item }) => item);
  }
}
