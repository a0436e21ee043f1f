/** The declarations that can make a false theorem pass. */
import { givesNoVerdict, Problem, problemsOf } from '../../diagnostics/problem.js';
import type { Handler, Step } from '../step.js';

export function requireUnsafe(keyword: string, step: Step): void {
  if (step.development.options.unsafe) return;
  throw new Problem('unsafe/not-allowed', `${keyword} can make a false theorem pass, so it needs --unsafe`);
}

/** A declaration under `%trustme` that states nothing to assume has no effect if it fails. */
export function passOverFailure(run: () => void, step: Step): void {
  const mark = step.journal.mark();
  try {
    run();
  } catch (error) {
    const problems = problemsOf(error);
    if (step.theorems.length > 0 || problems.some(({ code }) => givesNoVerdict(code))) throw error;
    step.journal.cutBack(mark);
    const notes = problems.map(({ message }) => `Its check failed: ${message}`);
    const message = 'this declaration is passed over';
    step.report({ severity: 'warning', code: 'unsafe/assumed', message, span: step.span, notes });
  }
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
