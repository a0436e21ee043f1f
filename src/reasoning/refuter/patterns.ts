/** Types with variables, as the table keeps its goals and answers. */
import { antiUnify, type OpenType } from '../../language/lf/anti-unification.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { Instance } from '../../language/lf/instance.js';
import { inverseOf } from '../../language/lf/inversion.js';
import { Matcher } from '../../language/lf/matcher.js';
import { strengthenedMeta } from '../../language/lf/strengthening.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { type ConstantRoot, constantRoot, Has, Tag, targetOf, type Term } from '../../language/lf/term.js';
import { findSlot } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';

/** The closed `type`, with a variable for each of its unknowns. */
export function generalised(type: Term): OpenType {
  const generalisation = new Generalisation();
  return { goal: generalisation.close(type), binders: generalisation.binders };
}

/** Whether each variable is applied to distinct bound variables only. */
function isPattern(term: Term): boolean {
  if ((term.flags & Has.Slot) === 0) return true;
  return term.tag === Tag.Slot ? inverseOf(term.args) !== undefined : term.args.every(isPattern);
}

/** The most specific pattern that `type` is an instance of, if there is one. */
export function asPattern(type: OpenType): OpenType | undefined {
  return isPattern(type.goal) ? type : antiUnify([type]);
}

/** The values of the pattern's variables at which it is `type`, if there are any. */
export function instanceAt(pattern: OpenType, type: Term): Term[] | undefined {
  const matcher = new Matcher(pattern.binders.map(() => undefined));
  const matches = matcher.match(pattern.goal, type) && matcher.finish() && !matcher.values.includes(undefined);
  return matches ? (matcher.values as Term[]) : undefined;
}

/** `type` with new variables for the arguments `dropped` of its family, and for those whose types mention them. */
export function withoutArguments(type: OpenType, dropped: readonly number[], subordination: Subordination): OpenType {
  const open = new Instance(type.binders, Context.EMPTY).apply(type.goal);
  const [context, target] = [Context.EMPTY.extendWithPis(open), targetOf(open) as ConstantRoot];
  const { binders } = expandedType(target.head);
  const gone = new Set(dropped);
  const args = new Instance(binders, context);
  for (const [position, binder] of binders.entries()) {
    if (findSlot(binder.type, (slot) => gone.has(slot)) >= 0) gone.add(position);
    args.values[position] = gone.has(position)
      ? strengthenedMeta(context, args.typeAt(position), subordination, new Unifier())
      : target.args[position];
  }
  return generalised(context.quantify(constantRoot(target.head, args.all())));
}
