import type { Order, World } from '../../totality/evidence.js';
import type { Constant } from '../../language/lf/constant.js';

/** One family of a `%total`. */
export interface Claim {
  readonly family: Constant;
  readonly world: World;
  readonly order: Order;
}

export const NO_INDUCTION: Order = { kind: 'lexicographic', parts: [] };
