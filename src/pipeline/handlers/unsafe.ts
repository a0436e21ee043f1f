/** The declarations that can make a false theorem pass. */
import { Problem } from '../../diagnostics/problem.js';
import type { Handler, Step } from '../step.js';

export function requireUnsafe(keyword: string, step: Step): void {
  if (step.development.options.unsafe) return;
  throw new Problem('unsafe/not-allowed', `${keyword} can make a false theorem pass, so it needs --unsafe`);
}

/**
 * What was proved about the thawed families may stop being true, so it becomes an assumption until it is proved again.
 * As in Twelf, later declarations may go on using it, and need not repeat the `%worlds`.
 */
export const thaw: Handler<'thaw'> = ({ families }, step) => {
  requireUnsafe('%thaw', step);
  const { facts, journal, signature, source, span } = step;
  for (const family of facts.subordination.thaw(families.map((name) => signature.resolveFamily(name, source)))) {
    step.assume(family, { reason: '%thaw', span });
    journal.put(facts.trusted, family, undefined);
    journal.put(facts.reductions, family, undefined);
    journal.put(facts.staleWorlds, family, facts.worlds.get(family));
  }
};
