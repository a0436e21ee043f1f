/** World checking: every call is made in a context that the callee's world describes. */
import { checkEach } from '../../language/diagnostics/problem.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { Tag } from '../../language/lf/term.js';
import type { Clause } from '../clause.js';
import type { World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { fitsInFull, longestFit, relevant } from './fit.js';
import { notSubsumed, worldViolation } from './report.js';

function hasFunctionVariable({ binders, some }: Block): boolean {
  return binders.some(({ type }, slot) => slot < some && type.tag === Tag.Pi);
}

/** Checks `clauses`, which run in `world`. Soundness does not need blocks to be `inFull`; agreeing with Twelf does. */
export function checkWorlds(clauses: readonly Clause[], world: World, facts: Facts, inFull = true): void {
  const { subordination } = facts;
  const fits = (binders: readonly Binder[], first: number, callee: Constant): boolean => {
    const calleeWorld = facts.worldOf(callee);
    if (inFull && !fitsInFull(binders, first, calleeWorld, callee, subordination)) return false;
    // Only an entry that cannot matter may determine the F and X of `F X`, and the kernel does not see that entry.
    if (inFull && !calleeWorld.some(hasFunctionVariable)) return true;
    const hypotheses = relevant(binders, first, callee, subordination);
    return longestFit(hypotheses, calleeWorld, callee, subordination) === hypotheses.slots.length;
  };
  // Each callee's world is compared once, and so is reported once.
  const compared = new Set<Constant>();
  const check = (clause: Clause): void => {
    for (const premise of clause.premises) {
      const callee = premise.goal.head.family;
      if (!compared.has(callee)) {
        compared.add(callee);
        const calleeWorld = facts.worldOf(callee, clause.spanOf(premise));
        const block = world.find((own) => !calleeWorld.includes(own) && !fits(own.binders, own.some, callee));
        if (block) throw notSubsumed(clause, premise, block, facts);
      }
      if (premise.locals.length === 0 || !facts.worlds.has(callee)) continue;
      const binders = clause.openLocals(premise);
      if (!fits(binders, clause.binders.length, callee)) throw worldViolation(clause, premise, facts);
      if (premise.locals.entries().some(({ type }) => type.tag === Tag.Pi)) clause.localClauses(premise).forEach(check);
    }
  };
  facts.timings.measure('worlds', () => checkEach(clauses, check));
}
