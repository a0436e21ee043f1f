/**
 * `%worlds` compares erased blocks, so an entry may be a clause of a callee here, and mere data in the callee's own world.
 * A `%total` demands equal sorts. `%terminates` and `%reduces` do not, so they check such entries themselves.
 */
import { checkEach } from '../../../language/diagnostics/problem.js';
import type { Block, Constant } from '../../../language/lf/constant.js';
import { type Clause, clausesFor, clausesInWorld } from '../../../totality/clause.js';
import type { Facts } from '../../../totality/facts.js';
import { checkReductions, checkTermination } from '../../../totality/termination/check.js';
import { Judgment } from './judgments.js';

/** The other sorts that a search for `judgment` can come to call. */
function calledBy(judgment: Judgment, world: readonly Block[]): Constant[] {
  const called = new Set<Constant>([judgment]);
  const visit = (clause: Clause): void => {
    for (const premise of clause.premises) {
      if (premise.goal.head instanceof Judgment) called.add(premise.goal.head);
      clause.localClauses(premise).forEach(visit);
    }
  };
  for (const family of called) clausesFor(family, world).forEach(visit);
  return [...called].slice(1);
}

export function checkCalledEntries(judgment: Judgment, kind: 'terminates' | 'reduces', facts: Facts): void {
  const world = facts.worlds.get(judgment) ?? [];
  const entries = world.length > 0 ? calledBy(judgment, world).flatMap((callee) => clausesInWorld(callee, world)) : [];
  checkEach(entries, (entry) => {
    checkReductions(entry, facts);
    if (kind === 'terminates' && facts.terminations.has(entry.family)) checkTermination(entry, facts);
  });
}
