/** The hypotheses that have no variables, as sets of small numbers. */

/** In increasing order. */
export type LabelSet = readonly number[];

export const NO_LABELS: LabelSet = [];

/** Counts work, in units of about one comparison of two sets. */
export interface Meter {
  work: number;
}

export function union(left: LabelSet, right: LabelSet): LabelSet {
  if (left.length === 0) return right;
  if (right.length === 0) return left;
  const all: number[] = [];
  let j = 0;
  for (let i = 0; i < left.length; i++) {
    while (j < right.length && right[j] < left[i]) all.push(right[j++]);
    if (j < right.length && right[j] === left[i]) j++;
    all.push(left[i]);
  }
  while (j < right.length) all.push(right[j++]);
  return all;
}

export function difference(set: LabelSet, removed: LabelSet): LabelSet {
  return removed.length === 0 ? set : set.filter((label) => !removed.includes(label));
}

/** A summary: that of a subset has no other bits. */
export function maskOf(set: LabelSet): number {
  let mask = 0;
  for (let i = 0; i < set.length; i++) mask |= 1 << (set[i] % 30);
  return mask;
}

export interface Labelled {
  readonly labels: LabelSet;
  readonly mask: number;
}

export function isWithin(small: Labelled, large: Labelled): boolean {
  if ((small.mask & ~large.mask) !== 0) return false;
  const [some, all] = [small.labels, large.labels];
  let i = 0;
  for (let j = 0; i < some.length && j < all.length && all[j] <= some[i]; j++) if (all[j] === some[i]) i++;
  return i === some.length;
}

/** Sets with a value each, which can be asked for a subset of a given set. */
export class SetTrie<Value> {
  private value: Value | undefined = undefined;
  /** In increasing order, with a child for each. */
  private labels: number[] | undefined = undefined;
  private children: SetTrie<Value>[] | undefined = undefined;

  add(set: LabelSet, value: Value, from = 0): void {
    if (from === set.length) {
      this.value = value;
      return;
    }
    const labels = (this.labels ??= []);
    const children = (this.children ??= []);
    let position = 0;
    while (position < labels.length && labels[position] < set[from]) position++;
    if (position === labels.length || labels[position] !== set[from]) {
      labels.splice(position, 0, set[from]);
      children.splice(position, 0, new SetTrie());
    }
    children[position].add(set, value, from + 1);
  }

  /** Whether it has a subset of `set`, with a value other than `except`. */
  hasSubset(set: LabelSet, except: Value | undefined, meter: Meter, from = 0): boolean {
    meter.work += 2;
    if (this.value !== undefined && this.value !== except) return true;
    const { labels, children } = this;
    if (!labels) return false;
    for (let i = 0, j = from; i < labels.length && j < set.length;) {
      if (labels[i] < set[j]) i++;
      else if (labels[i] > set[j]) j++;
      else if (children![i++].hasSubset(set, except, meter, ++j)) return true;
    }
    return false;
  }
}
