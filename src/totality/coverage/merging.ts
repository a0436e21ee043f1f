/** Joins missing cases that were split apart only for the sake of other clauses. */
import { antiUnify } from '../../language/lf/anti-unification.js';
import { bodyOf, Tag, type Term } from '../../language/lf/term.js';
import { visibleSlots } from '../../language/lf/traversal.js';
import type { MissingCase } from '../evidence.js';
import { type CoverageClaim, ReopenedCase } from './reopening.js';

const MOST_ATTEMPTS = 600;

/** Parameters become variables in it. */
export function commonGeneralisation(cases: readonly MissingCase[]): MissingCase | undefined {
  const general = antiUnify(cases);
  return general && { ...general, blocks: [] };
}

/** How often a variable is written again. */
function repeats({ goal }: MissingCase): number {
  const count = (term: Term): number =>
    term.args
      .slice(term.tag === Tag.Constant ? term.head.implicit : 0)
      .reduce((sum, arg) => sum + count(arg), Number(term.tag === Tag.Slot));
  return count(goal) - visibleSlots(goal).size;
}

/**
 * Two cases become one when no clause applies to any part of their generalisation. Those that differ in the
 * constructor of the induction argument, at `position`, stay apart, since a proof goes by those cases.
 * In the same way, parameters become variables when no clause tells them from other terms.
 */
export function mergeCases(cases: readonly MissingCase[], claim: CoverageClaim, position?: number): MissingCase[] {
  const constructorOf = ({ goal }: MissingCase): unknown => {
    const argument = position === undefined ? undefined : bodyOf(goal.args[position]);
    return argument?.tag === Tag.Constant ? argument.head : undefined;
  };
  const isUntouched = (missing: MissingCase): boolean => {
    const reopened = new ReopenedCase(missing, claim);
    return !claim.clauses.some((clause) => reopened.overlaps(clause, true));
  };
  const merged: MissingCase[] = [];
  let attempts = 0;
  const join = (left: MissingCase, right: MissingCase): MissingCase | undefined => {
    if (constructorOf(left) !== constructorOf(right) || ++attempts > MOST_ATTEMPTS) return undefined;
    const general = commonGeneralisation([left, right]);
    // That two cases happen to repeat a constant is no reason to repeat a variable.
    const isPlain = general && repeats(general) <= Math.max(repeats(left), repeats(right));
    return isPlain && isUntouched(general) ? general : undefined;
  };
  for (let missing of cases) {
    if (missing.blocks.length > 0 && isUntouched({ ...missing, blocks: [] })) missing = { ...missing, blocks: [] };
    for (let i = merged.length - 1; i >= 0; i--) {
      const general = join(merged[i], missing);
      if (!general) continue;
      merged.splice(i, 1);
      missing = general;
    }
    merged.push(missing);
  }
  return merged;
}
