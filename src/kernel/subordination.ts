// A reflexive and transitive relation on families, given by its edges.
import { step } from './failure.js';

export function entryOf<Value>(map: Map<number, Value>, key: number, create: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

export class Subordination {
  private readonly directlyAbove = new Map<number, Set<number>>();
  private readonly above = new Map<number, Set<number>>();

  /** All edges are added before the first question. A kind has no family, and is no `upper`. */
  add(lower: number, upper: number): void {
    step();
    if (upper >= 0) entryOf(this.directlyAbove, lower, () => new Set()).add(upper);
  }

  holds(lower: number, upper: number): boolean {
    step();
    if (lower === upper || this.directlyAbove.get(lower)?.has(upper)) return true;
    return entryOf(this.above, lower, () => this.reachable(lower)).has(upper);
  }

  private reachable(start: number): Set<number> {
    const found = new Set([start]);
    for (const family of found) {
      step(this.directlyAbove.get(family)?.size);
      for (const next of this.directlyAbove.get(family) ?? []) found.add(next);
    }
    return found;
  }
}
