/** What `%reduces` means for closed terms. Where there is doubt it says yes, so that a no is certain. */
import type { Reduction } from './development.js';
import type { Signature } from './signature.js';
import { familyOf, type Head, telescope, type Term } from './terms.js';
import { areEqual } from './unifier.js';

/** All variables count as one, but a wildcard stands for any term. Functions are compared by their bodies. */
function isAlike(left: Term, right: Term, wildcards: readonly Head[]): boolean {
  const [first, second] = [telescope(left).target, telescope(right).target];
  if (wildcards.includes(second.head)) return true;
  if ((typeof first.head === 'string' || typeof second.head === 'string') && first.head !== second.head) return false;
  return first.args.every((arg, i) => i >= second.args.length || isAlike(arg, second.args[i], wildcards));
}

/** A variable that an argument binds is taken for a wildcard, unless it has the family of the term itself. */
function isInside(small: Term, large: Term, wildcards: readonly Head[], signature: Signature): boolean {
  const { head, args } = telescope(large).target;
  if (wildcards.includes(head)) return true;
  const type = typeof head === 'string' ? signature.typeOf(head) : undefined;
  return args.some((arg, i) => {
    const domains = type ? telescope(telescope(type).variables[i].type).variables : [];
    const bound = telescope(arg).variables.filter((_, j) => type && familyOf(domains[j].type) !== familyOf(type));
    const all = [...wildcards, ...bound];
    return isAlike(small, arg, all) || isInside(small, arg, all, signature);
  });
}

export function mayHold(reduction: Reduction, args: readonly Term[], signature: Signature): boolean {
  const { smaller, relation, larger, isLexicographic } = reduction;
  const pairs = smaller.map((position, i) => [args[position], args[larger[i]]]);
  if (relation === '=') return pairs.every(([left, right]) => areEqual(left, right));
  const isLess = pairs.map(([left, right]) => isInside(left, right, [], signature));
  const isAtMost = pairs.map(([left, right], i) => isLess[i] || isAlike(left, right, []));
  if (relation === '<=' && isAtMost.every(Boolean)) return true;
  return isLess.some((less, i) => less && (isLexicographic ? isAtMost.slice(0, i) : isAtMost).every(Boolean));
}
