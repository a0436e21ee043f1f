/** World checking: every call is made in a context that the callee's world describes. */
import { checkEach } from '../../diagnostics/problem.js';
import type { Constant } from '../../lf/constant.js';
import { Tag } from '../../lf/term.js';
import type { Clause } from '../clause.js';
import type { World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { longestFit, relevant, unsubsumedBlock } from './fit.js';
import { notSubsumed, worldViolation } from './report.js';

/** Checks `clauses`, which run in `world`. */
export function checkWorlds(clauses: readonly Clause[], world: World, facts: Facts): void {
  const { subordination } = facts;
  // Each callee is compared once, and so is reported once.
  const compared = new Set<Constant>();
  const check = (clause: Clause): void => {
    for (const premise of clause.premises) {
      const callee = premise.goal.head;
      if (!compared.has(callee)) {
        compared.add(callee);
        const block = unsubsumedBlock(world, facts.worldOf(callee, clause.spanOf(premise)), callee, subordination);
        if (block) throw notSubsumed(clause, premise, block, facts);
      }
      const calleeWorld = facts.worlds.get(callee);
      if (premise.locals.length === 0 || !calleeWorld) continue;
      const hypotheses = relevant(clause.openLocals(premise), clause.binders.length, callee, subordination);
      const fitting = longestFit(hypotheses, calleeWorld, callee, subordination);
      if (fitting < hypotheses.slots.length) throw worldViolation(clause, premise, hypotheses, fitting, facts);
      if (premise.locals.entries().some(({ type }) => type.tag === Tag.Pi)) clause.localClauses(premise).forEach(check);
    }
  };
  facts.timings.measure('worlds', () => checkEach(clauses, check));
}
