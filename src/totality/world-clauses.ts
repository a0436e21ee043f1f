import { gathered } from '../language/lf/arrays.js';
import { checkEach } from '../language/diagnostics/problem.js';
import type { Constant } from '../language/lf/constant.js';
import { type Clause, clausesFor, clausesInWorld } from './clause.js';
import type { Facts } from './facts.js';
import { checkWorlds } from './worlds/check.js';

/**
 * The clauses of `families`, with those that their worlds supply. `%worlds` leaves the premises of a block's clause
 * alone, since it may be mere data; here it is about to be reasoned about, so they are checked.
 */
export function clausesToCheck(families: readonly Constant[], facts: Facts): Clause[] {
  const clauses = checkEach(families, (family) => {
    const world = facts.worlds.get(family) ?? [];
    checkWorlds(clausesInWorld(family, world), world, facts, false);
    return clausesFor(family, world);
  });
  return gathered(clauses, (own) => own);
}
