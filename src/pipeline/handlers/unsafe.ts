/** The declarations that can make a false theorem pass. */
import { Problem } from '../../diagnostics/problem.js';
import type { Handler, Step } from '../step.js';

export function requireUnsafe(keyword: string, step: Step): void {
  if (step.development.options.unsafe) return;
  throw new Problem('unsafe/not-allowed', `${keyword} can make a false theorem pass, so it needs --unsafe`);
}

/** What was proved about the thawed families may stop being true, so it becomes an assumption. */
export const thaw: Handler<'thaw'> = ({ families }, step) => {
  requireUnsafe('%thaw', step);
  const { facts, journal, signature, source, span } = step;
  for (const family of facts.subordination.thaw(families.map((name) => signature.resolveFamily(name, source)))) {
    step.assume(family, { reason: '%thaw', span });
    for (const table of [
      facts.worlds,
      facts.terminations,
      facts.reductions,
      facts.totality,
      facts.uniqueness,
      facts.trusted,
    ]) {
      journal.put<unknown, unknown>(table, family, undefined);
    }
  }
};
