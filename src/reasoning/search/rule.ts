/** Types as search reads them. What is a subgoal, a hypothesis or a parameter is settled before anything is solved. */
import type { Binder, Constant, Scheme } from '../../language/lf/constant.js';
import { openType } from '../../language/lf/scheme.js';
import type { ConstantRoot, Term } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';

/** A clause of the signature, or a hypothesis. The slots below `base` are those of the premise that assumes it. */
export interface Rule extends Scheme {
  readonly constant: Constant | undefined;
  readonly family: Constant;
  readonly base: number;
  /** The slots below `base` that the target mentions. */
  readonly inherited: readonly number[];
  /** The one to solve first. */
  readonly premise: Premise | undefined;
}

/** A variable that a premise binds. Only a hypothesis has a `rule`; a parameter is never used as a clause. */
export interface Assumption {
  readonly slot: number;
  readonly rule: Rule | undefined;
}

/** A subgoal. Its proof is the value of `slot`, and its assumptions take the slots from there on. */
export interface Premise extends Scheme {
  readonly slot: number;
  readonly family: Constant;
  readonly assumptions: readonly Assumption[];
  readonly next: Premise | undefined;
}

/** Whether a binder is an arrow. */
type Reading = (binder: Binder) => boolean;

const BY_OCCURRENCE: Reading = ({ unused }) => unused;
const AS_WRITTEN: Reading = ({ unused, name }) => unused && name === undefined;

function compileRule({ binders, target }: Scheme, base: number, isArrow: Reading, constant?: Constant): Rule {
  let premise: Premise | undefined;
  for (let slot = base; slot < binders.length; slot++) {
    if (isArrow(binders[slot])) premise = compilePremise(binders[slot].type, binders.slice(0, slot), isArrow, premise);
  }
  const inherited = new Set<number>();
  if (base > 0) forEachSlot(target, (slot) => slot < base && inherited.add(slot));
  return { binders, target, constant, family: (target as ConstantRoot).head, base, inherited: [...inherited], premise };
}

function compilePremise(type: Term, outer: readonly Binder[], isArrow: Reading, next?: Premise): Premise {
  const { binders, target } = openType(type, outer);
  const assumptions = binders.slice(outer.length).map((binder, position): Assumption => {
    const slot = outer.length + position;
    const scheme = isArrow(binder) ? openType(binder.type, binders.slice(0, slot)) : undefined;
    return { slot, rule: scheme && compileRule(scheme, slot, isArrow) };
  });
  return { binders, target, slot: outer.length, family: (target as ConstantRoot).head, assumptions, next };
}

export function compileClause(constant: Constant): Rule {
  return compileRule(constant, 0, BY_OCCURRENCE, constant);
}

/** As in Twelf, `{x:A} B` in a query brings in a parameter even if `B` does not mention it. */
export function compileQuery([type, ...further]: readonly Term[]): Premise {
  return compilePremise(type, [], AS_WRITTEN, further.length > 0 ? compileQuery(further) : undefined);
}
