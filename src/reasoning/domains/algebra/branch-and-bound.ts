import { Linear } from './linear.js';
import { Rational } from './rational.js';
import type { Simplex } from './simplex.js';

/** Branching need not end on an unbounded region, so a search gives up after this many nodes. */
export const BRANCH_LIMIT = 20_000;

export type IntegerSearch<Unknown> = ReadonlyMap<Unknown, Rational> | 'none' | 'undecided';

/** `unknown ≥ bound`, or `unknown ≤ bound` when `direction` is −1. */
function boundOn<Unknown>(unknown: Unknown, direction: Rational, bound: Rational): Linear<Unknown> {
  return new Linear<Unknown>(bound.times(direction).negated()).addUnknown(unknown, direction);
}

function assuming<Unknown extends object, Result>(
  simplex: Simplex<Unknown>,
  form: Linear<Unknown>,
  run: () => Result,
): Result {
  const inequality = simplex.add(form);
  const result = run();
  simplex.remove(inequality);
  return result;
}

/** A solution that is integral at `unknowns`. The depth is raised in steps, so that no endless branch hides one. */
export function findIntegerPoint<Unknown extends object>(
  simplex: Simplex<Unknown>,
  unknowns: readonly Unknown[],
  limit = BRANCH_LIMIT,
): IntegerSearch<Unknown> {
  let nodes = 0;
  const branch = (depth: number): IntegerSearch<Unknown> => {
    if (++nodes > limit) return 'undecided';
    if (!simplex.isFeasible()) return 'none';
    // Starting from another unknown at each level gives every one its turn.
    const start = depth % Math.max(unknowns.length, 1);
    const fractional = [...unknowns.slice(start), ...unknowns.slice(0, start)].find((x) => !simplex.value(x).isInteger);
    if (!fractional) return new Map(unknowns.map((unknown) => [unknown, simplex.value(unknown)]));
    if (depth === 0) return 'undecided';
    const floor = simplex.value(fractional).floor();
    const below = assuming(simplex, boundOn(fractional, Rational.MINUS_ONE, floor), () => branch(depth - 1));
    if (typeof below !== 'string') return below;
    const ceiling = floor.plus(Rational.ONE);
    const above = assuming(simplex, boundOn(fractional, Rational.ONE, ceiling), () => branch(depth - 1));
    return above === 'none' ? below : above;
  };
  for (let depth = 4; depth <= 256 && nodes < limit; depth *= 2) {
    const found = branch(depth);
    if (found !== 'undecided') return found;
  }
  return 'undecided';
}

/** The unknowns that are shown to have, in every integer solution, the value that they have in `point`. */
export function fixedUnknowns<Unknown extends object>(
  simplex: Simplex<Unknown>,
  point: ReadonlyMap<Unknown, Rational>,
): [Unknown, Rational][] {
  const unknowns = [...point.keys()];
  const varying = new Set<Unknown>();
  const cannotMove = (unknown: Unknown, value: Rational, direction: Rational): boolean => {
    const other = assuming(simplex, boundOn(unknown, direction, value.plus(direction)), () =>
      findIntegerPoint(simplex, unknowns, BRANCH_LIMIT / 100),
    );
    if (typeof other === 'string') return other === 'none';
    for (const [moved, there] of other) if (!point.get(moved)?.equals(there)) varying.add(moved);
    return false;
  };
  return [...point].filter(
    ([unknown, value]) =>
      !varying.has(unknown) &&
      cannotMove(unknown, value, Rational.ONE) &&
      cannotMove(unknown, value, Rational.MINUS_ONE),
  );
}
