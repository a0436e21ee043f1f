/** Small terms for the some-variables of a block that its entries do not determine. */
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Instance } from '../../language/lf/instance.js';
import { constantRoot, familyOf, type Term } from '../../language/lf/term.js';
import { metasOf, normalise } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';
import { abstract, openPis, type Variable } from './variable.js';

const DEEPEST = 2;

/** A term of the closed `type` from `hypotheses` and constructors, whose conclusions determine all but their premises. */
export function witnessFrom(hypotheses: readonly Variable[], type: Term, depth = DEEPEST): Term | undefined {
  const { locals, target } = openPis(type);
  const scope = [...hypotheses, ...locals];
  const family = familyOf(target);
  const startingWith = (head: Constant): Term | undefined => {
    const { binders, target: conclusion } = expandedType(head);
    const [instance, unifier] = [new Instance(binders, Context.EMPTY), new Unifier()];
    if (!unifier.unify(instance.apply(conclusion), target) || unifier.hasConstraints) return undefined;
    for (const [slot, { unused }] of binders.entries()) {
      if (!unused) continue;
      const premise = normalise(instance.typeAt(slot));
      if (depth === 0 || metasOf([premise]).length > 0) return undefined;
      if (!(instance.values[slot] = witnessFrom(scope, premise, depth - 1))) return undefined;
    }
    const body = normalise(constantRoot(head, instance.all()));
    return metasOf([body]).length === 0 ? abstract(locals, body) : undefined;
  };
  for (const head of [...scope.filter((variable) => variable.family === family), ...family.constructors]) {
    const term = startingWith(head);
    if (term) return term;
  }
  return undefined;
}
