/** A bound on the term nodes that one search copies. Its steps do not bound that: each may double a term's size. */
const MOST_NODES = 100_000;
const EXHAUSTED = new Error('too many term nodes');

let nodesLeft = Infinity;

export function countNode(): void {
  if (--nodesLeft < 0) throw EXHAUSTED;
}

/** Undefined if `search` is given up. Its unknowns then keep their values, so they must be its own. */
export function withBoundedEffort<Result>(search: () => Result): Result | undefined {
  nodesLeft = MOST_NODES;
  try {
    return search();
  } catch (error) {
    // A term whose depth doubles overflows the stack before it has that many nodes.
    if (error === EXHAUSTED || error instanceof RangeError) return undefined;
    throw error;
  } finally {
    nodesLeft = Infinity;
  }
}
