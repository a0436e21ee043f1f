/**
 * The recursion constants that unification makes. One is closed, like any constant: the unknowns of its body are its
 * implicit arguments, which take any term and are passed on unchanged. `Folding` replaces it by proper ones.
 */
import { Problem } from '../../language/diagnostics/problem.js';
import { Constant, internalId } from '../../language/lf/constant.js';
import { unfoldRecursion } from '../../language/lf/recursion.js';
import { bodyOf, type ConstantRoot, Has, isIdentity, type Term, TYPE } from '../../language/lf/term.js';
import { sizeUpTo } from '../../language/lf/traversal.js';

const LARGEST_ARGUMENTS = 2000;

/** Takes the place of a variable that is out of scope, in an argument that never shows in the unfolding. */
export const UNUSED = new Constant(internalId(), {
  name: '_',
  implicit: 0,
  binders: [],
  target: TYPE,
  isProvisional: true,
});

export function isUnused(arg: Term): boolean {
  const { head, args } = bodyOf(arg);
  return head === UNUSED && isIdentity(args);
}

/** One step of unfolding. Only arguments that break the prepattern restriction can grow, and they might for ever. */
export function unfoldOnce(root: ConstantRoot): Term {
  const { head, args } = root;
  const restricted = head.flags & Has.Provisional ? args.slice(head.implicit) : args;
  const limit = LARGEST_ARGUMENTS + restricted.length;
  if (sizeUpTo(restricted, limit) <= limit) return unfoldRecursion(root);
  throw new Problem('circular/prepattern', `${head.name} is applied to a term that is no variable`);
}
