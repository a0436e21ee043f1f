/** What `%reduces` means for closed terms. Where there is doubt it says yes, so that a no is certain. */
import type { Reduction } from './development.js';
import type { Signature } from './signature.js';
import { apply, familyOf, type Head, open, roots, someHead, telescope, type Term, type Typed } from './terms.js';
import { areEqual } from './unifier.js';

/** How often recursion constants are unfolded on one path, before two terms count as alike. */
const UNFOLDINGS = 6;

/** All variables count as one, but a wildcard stands for any term. Functions are compared by their bodies. */
function isAlike(
  left: Term,
  right: Term,
  wildcards: readonly Head[],
  signature: Signature,
  unfoldings = UNFOLDINGS,
): boolean {
  const [first, second] = [telescope(left).target, telescope(right).target];
  if (wildcards.includes(second.head)) return true;
  const [one, other] = [signature.bodyOf(first.head), signature.bodyOf(second.head)];
  if (one || other)
    return unfoldings === 0 || isAlike(one ?? first, other ?? second, wildcards, signature, unfoldings - 1);
  if ((typeof first.head === 'string' || typeof second.head === 'string') && first.head !== second.head) return false;
  return first.args.every(
    (arg, i) => i >= second.args.length || isAlike(arg, second.args[i], wildcards, signature, unfoldings),
  );
}

/** A variable that an argument binds is taken for a wildcard, unless it has the family of the term itself. */
function isInside(small: Term, large: Term, wildcards: readonly Head[], signature: Signature): boolean {
  const { head, args } = telescope(large).target;
  if (wildcards.includes(head) || signature.bodyOf(head)) return true;
  const type = typeof head === 'string' ? signature.typeOf(head) : undefined;
  return args.some((arg, i) => {
    const domains = type ? telescope(telescope(type).variables[i].type).variables : [];
    const bound = telescope(arg).variables.filter((_, j) => type && familyOf(domains[j].type) !== familyOf(type));
    const all = [...wildcards, ...bound];
    return isAlike(small, arg, all, signature) || isInside(small, arg, all, signature);
  });
}

/** The body of `large`. Up to instances, its variables and parameters of any other family are wildcards. */
function withWildcards({ term, type }: Typed, upToInstances: boolean): { body: Term; wildcards: Head[] } {
  const body = apply(term, roots(open(type).variables));
  const wildcards: Head[] = [];
  const isOther = (head: Head): boolean =>
    typeof head !== 'string' && head.type && familyOf(head.type) !== familyOf(type);
  if (upToInstances) someHead(body, (head) => (isOther(head) && wildcards.push(head), false));
  return { body, wildcards };
}

export function mayHold(reduction: Reduction, args: readonly Typed[], signature: Signature): boolean {
  const { smaller, relation, larger, isLexicographic, upToInstances } = reduction;
  if (relation === '=')
    return smaller.every((position, i) => areEqual(args[position].term, args[larger[i]].term, signature));
  const pairs = smaller.map((position, i) => ({
    left: args[position].term,
    ...withWildcards(args[larger[i]], upToInstances),
  }));
  // A circular term lies inside itself, and still is not smaller.
  const isLess = pairs.map(
    ({ left, body, wildcards }) => isInside(left, body, wildcards, signature) && !areEqual(left, body, signature),
  );
  const isAtMost = pairs.map(({ left, body, wildcards }, i) => isLess[i] || isAlike(left, body, wildcards, signature));
  if (relation === '<=' && isAtMost.every(Boolean)) return true;
  return isLess.some((less, i) => less && (isLexicographic ? isAtMost.slice(0, i) : isAtMost).every(Boolean));
}
