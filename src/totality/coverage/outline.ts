/** The cases of a proof that has no clause yet: one for each head of its induction argument. */
import { Generalisation } from '../../language/lf/generalisation.js';
import { resolve } from '../../language/lf/substitution.js';
import { bodyOf, Tag } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import type { MissingCase } from '../evidence.js';
import { argumentsIn } from '../modes/specification.js';
import { MOST_MISSING_CASES } from './cover.js';
import { type CoverageClaim, ReopenedCase } from './reopening.js';

/** Leaves out the cases in which some input has no head. It gives `missing` itself if that cannot be split. */
export function splitByInduction(missing: MissingCase, position: number, claim: CoverageClaim): MissingCase[] {
  const { splitter, goal } = new ReopenedCase(missing, claim);
  const argument = resolve(bodyOf(goal.args[position]));
  if (argument.tag !== Tag.Meta || !argument.head.origin) return [missing];
  const isEmpty = (): boolean =>
    metasOf(argumentsIn(goal, claim.mode, '+')).some(
      ({ origin }) => origin && splitter.forEachCase(origin, () => false),
    );
  const cases: MissingCase[] = [];
  const isComplete = splitter.forEachCase(argument.head.origin, () => {
    if (isEmpty()) return true;
    const generalisation = new Generalisation();
    const closed = generalisation.close(goal);
    return (
      cases.push({ binders: generalisation.binders, blocks: generalisation.blocks, goal: closed }) < MOST_MISSING_CASES
    );
  });
  return isComplete && cases.length > 0 ? cases : [missing];
}
