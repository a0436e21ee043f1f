/** The ways to run the inverse method on a query. The first is fair. Each ends on goals where the other does not. */
import type { Binder } from '../../language/lf/constant.js';
import { Has, pisOf, Tag, type Term } from '../../language/lf/term.js';
import type { SaturationOptions } from './saturation.js';

export type Strategy = Omit<SaturationOptions, 'rulesFor'>;

/** How deep arrows are nested to the left. */
function nesting(type: Term): number {
  return Math.max(0, ...pisOf(type).map(({ args }) => 1 + nesting(args[0])));
}

/**
 * With no values to pass on, the order is free, and the premises that fewest facts prove should come first: ground atoms,
 * and then those with the most intricate assumptions.
 */
function scarcestFirst(premises: readonly number[], binders: readonly Binder[]): number[] {
  const scarcity = (type: Term): number =>
    type.tag !== Tag.Pi && (type.flags & Has.Slot) === 0 ? Number.MAX_SAFE_INTEGER : nesting(type);
  return [...premises].sort((left, right) => scarcity(binders[right].type) - scarcity(binders[left].type));
}

export const STRATEGIES: readonly Strategy[] = [
  { isDirected: () => true },
  { order: scarcestFirst, buildsModel: true },
];
