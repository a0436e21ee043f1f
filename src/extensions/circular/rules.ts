import { Blocked, Problem } from '../../language/diagnostics/problem.js';
import type { Constant } from '../../language/lf/constant.js';
import type { CircularRules } from '../../language/lf/recursion.js';
import { equalUnfoldings, unifyUnfoldings } from './bisimulation.js';

/** Thrown where the unfolding of a definition is needed while that still waits for a later one. */
export class LacksBody extends Problem {
  constructor(readonly constant: Constant) {
    super('circular/look-ahead', `this needs the body of ${constant.name}, which is not checked yet`, undefined, {
      notes: ['A body is checked once all the definitions that it names are declared. Put this after them.'],
      related: constant.span ? [{ message: `${constant.name} is defined here`, span: constant.span }] : [],
    });
  }
}

export const RULES: CircularRules = {
  equal: equalUnfoldings,
  unify: unifyUnfoldings,
  lacksBody: (constant) => new LacksBody(constant),
};

/** For a definition that has failed, and is still mentioned. */
export const FAILED_RULES: CircularRules = { ...RULES, lacksBody: () => new Blocked() };
