/** Equality and unification up to unfolding: unfold, remember each pair, and stop at a renaming of a remembered one. */
import { equal, sameHead } from '../../language/lf/equality.js';
import { recursionOf } from '../../language/lf/recursion.js';
import { headNormal, resolve } from '../../language/lf/substitution.js';
import { type ConstantRoot, Has, Tag, type Term } from '../../language/lf/term.js';
import { theoryOf } from '../../language/lf/theory.js';
import { isFlexible, type Unifier } from '../../language/lf/unifier.js';
import { Keys } from './keys.js';
import { unfoldOnce } from './provisional.js';

/** Closed terms are kept in classes, so that cycles of lengths m and n take m + n steps, and not their product. */
class Assumptions {
  private readonly keys = new Keys();
  private readonly parents = new Map<number, number>();
  private readonly openPairs = new Set<string>();

  /** False if the equation follows from the earlier ones. */
  add(left: Term, right: Term): boolean {
    const variables = new Map<number, number>();
    const [first, second] = [left, right].map((term) => this.classOf(this.keys.of(term, variables)));
    if (first === second) return false;
    if (variables.size === 0) this.parents.set(first, second);
    else if (this.openPairs.has(`${first} ${second}`)) return false;
    else this.openPairs.add(`${first} ${second}`);
    return true;
  }

  private classOf(key: number): number {
    const path: number[] = [];
    for (; this.parents.has(key); key = this.parents.get(key)!) path.push(key);
    for (const member of path) this.parents.set(member, key);
    return key;
  }
}

function unfolded(term: Term): Term {
  return recursionOf(term) ? unfoldOnce(term as ConstantRoot) : term;
}

/** Takes apart what may hide a cycle, and leaves every other pair, and each with a side that `isUnknown`, to `plain`. */
function bisimulate(
  whole: readonly [Term, Term],
  plain: (left: Term, right: Term) => boolean,
  isUnknown: (term: Term) => boolean,
): boolean {
  const assumptions = new Assumptions();
  const pending = [whole];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const sides = pair.map(resolve);
    if (sides[0] === sides[1]) continue;
    if (sides.some(isUnknown) || !sides.some(({ flags }) => flags & (Has.Recursion | Has.Meta))) {
      if (!plain(sides[0], sides[1])) return false;
      continue;
    }
    const [left, right] = sides.map(headNormal);
    if (recursionOf(left) || recursionOf(right)) {
      if (assumptions.add(left, right)) pending.push([unfolded(left), unfolded(right)]);
    } else if (left.tag !== Tag.Entry && !theoryOf(left) && sameHead(left, right)) {
      for (let i = left.args.length - 1; i >= 0; i--) pending.push([left.args[i], right.args[i]]);
    } else if (!plain(left, right)) return false;
  }
  return true;
}

export function equalUnfoldings(left: Term, right: Term): boolean {
  return bisimulate([left, right], equal, () => false);
}

export function unifyUnfoldings(left: Term, right: Term, unifier: Unifier): boolean {
  return bisimulate([left, right], (first, second) => unifier.equate(first, second), isFlexible);
}
