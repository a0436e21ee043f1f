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

  /** A kind has no family, and is no `upper`. */
  add(lower: number, upper: number): void {
    step();
    if (upper < 0 || this.directlyAbove.get(lower)?.has(upper)) return;
    entryOf(this.directlyAbove, lower, () => new Set()).add(upper);
    step(this.above.size);
    for (const found of this.above.values()) if (found.has(lower) && !found.has(upper)) this.spread(upper, found);
  }

  holds(lower: number, upper: number): boolean {
    step();
    if (lower === upper || this.directlyAbove.get(lower)?.has(upper)) return true;
    return entryOf(this.above, lower, () => this.spread(lower, new Set())).has(upper);
  }

  private spread(start: number, found: Set<number>): Set<number> {
    const reached = new Set([start]);
    for (const family of reached) {
      found.add(family);
      step(this.directlyAbove.get(family)?.size);
      for (const next of this.directlyAbove.get(family) ?? []) if (!found.has(next)) reached.add(next);
    }
    return found;
  }
}
