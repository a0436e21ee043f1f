/** Lists of integers, each stored once and known by its position. They lie outside the heap, so no collection visits them. */

function grown(array: Int32Array, least: number): Int32Array {
  const larger = new Int32Array(2 * least);
  larger.set(array);
  return larger;
}

export class CodeTable {
  size = 0;
  /** Each list, after its length. */
  private packed: Int32Array = new Int32Array(1024);
  /** Where each list starts in `packed`, and where the next will. */
  private starts: Int32Array = new Int32Array(256);
  /** Pairs of a hash and one more than a position, by open addressing; at most half full. */
  private buckets = new Int32Array(1024);
  /** The lists that are being built. */
  private stack: Int32Array = new Int32Array(256);
  private top = 0;

  push(item: number): void {
    if (this.top === this.stack.length) this.stack = grown(this.stack, this.top);
    this.stack[this.top++] = item;
  }

  /** Takes the last `length` items that were pushed, and returns the position of their list. */
  intern(length: number): number {
    const { stack, buckets } = this;
    const first = (this.top -= length);
    let hash = 0;
    for (let i = 0; i < length; i++) {
      hash = (Math.imul(hash ^ stack[first + i], 0x9e3779b1) + 1) | 0;
      hash ^= hash >>> 15;
    }
    const mask = buckets.length - 2;
    let bucket = hash & mask;
    for (; buckets[bucket + 1] !== 0; bucket = (bucket + 2) & mask) {
      if (buckets[bucket] === hash && this.isAt(buckets[bucket + 1] - 1, first, length)) return buckets[bucket + 1] - 1;
    }
    this.store(first, length);
    buckets[bucket] = hash;
    buckets[bucket + 1] = this.size;
    if (4 * this.size > buckets.length) this.rehash();
    return this.size - 1;
  }

  at(position: number): number[] {
    return Array.from(this.packed.subarray(this.starts[position] + 1, this.starts[position + 1]));
  }

  /** A copy of the lists from `position` on, each after its length. */
  from(position: number): Int32Array {
    return this.packed.slice(this.starts[position], this.starts[this.size]);
  }

  private isAt(position: number, first: number, length: number): boolean {
    const { packed, stack } = this;
    const start = this.starts[position];
    if (packed[start] !== length) return false;
    for (let i = 0; i < length; i++) if (packed[start + 1 + i] !== stack[first + i]) return false;
    return true;
  }

  private store(first: number, length: number): void {
    const start = this.starts[this.size++];
    const end = start + 1 + length;
    if (end > this.packed.length) this.packed = grown(this.packed, end);
    if (this.size === this.starts.length) this.starts = grown(this.starts, this.size);
    this.packed[start] = length;
    for (let i = 0; i < length; i++) this.packed[start + 1 + i] = this.stack[first + i];
    this.starts[this.size] = end;
  }

  private rehash(): void {
    const old = this.buckets;
    const buckets = (this.buckets = new Int32Array(4 * old.length));
    const mask = buckets.length - 2;
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      let bucket = old[at] & mask;
      while (buckets[bucket + 1] !== 0) bucket = (bucket + 2) & mask;
      buckets[bucket] = old[at];
      buckets[bucket + 1] = old[at + 1];
    }
  }
}
