// Equality of terms, up to eta and the unfolding of recursion constants.
import { step } from './failure.js';
import { binders, blockVariableOf, bodyOf, familyOf, resolve, Tag, type Term, unfold } from './term.js';

type Relation = (left: Term, right: Term) => boolean;

/** For resolved terms that are not lambdas. */
export function sameHead(left: Term, right: Term): boolean {
  if (left.tag !== right.tag || left.index !== right.index || left.args.length !== right.args.length) return false;
  return left.tag === Tag.Parameter ? blockVariableOf(left) === blockVariableOf(right) : left.owner === right.owner;
}

export function pairwise(lefts: readonly Term[], rights: readonly Term[], test: Relation): boolean {
  if (lefts.length !== rights.length) return false;
  step(lefts.length);
  for (let position = 0; position < lefts.length; position++) {
    if (!test(lefts[position], rights[position])) return false;
  }
  return true;
}

export function eitherIsRecursive(left: Term, right: Term): boolean {
  return left.tag === Tag.Recursive || right.tag === Tag.Recursive;
}

/** A text that two pairs share only if one is the other with its loose indices renamed. `names` numbers the owners. */
function keyOf(left: Term, right: Term, names: Map<unknown, number>): string {
  const loose = new Map<unknown, number>();
  const parts: number[] = [];
  const nameIn = (known: Map<unknown, number>, item: unknown): number =>
    known.get(item) ?? known.set(item, known.size).size - 1;
  const write = (term: Term, depth: number): void => {
    const { tag, index, args, owner } = resolve(term);
    const isLoose = tag === Tag.Bound && index >= depth;
    parts.push(tag, isLoose ? depth + nameIn(loose, index - depth) : index, nameIn(names, owner), args.length);
    args.forEach((arg, position) => write(arg, depth + binders(tag, position)));
  };
  write(left, 0);
  write(right, 0);
  return parts.join();
}

/** The pairs that the innermost comparison has unfolded. */
let unfolding: { relation: Relation; pairs: Set<string>; names: Map<unknown, number> } | undefined;

/** Whether `relation` holds of the unfoldings, given that it holds of the pairs that it has met on the way.
 *  It must be closed under renaming, and fail as a whole if it fails of any pair that it looks at. */
export function coinductively(relation: Relation, left: Term, right: Term): boolean {
  const outer = unfolding;
  const { pairs, names } = (unfolding =
    outer?.relation === relation ? outer : { relation, pairs: new Set(), names: new Map() });
  try {
    const key = keyOf(left, right, names);
    if (pairs.has(key)) return true;
    pairs.add(key);
    return relation(unfold(left), unfold(right));
  } finally {
    unfolding = outer;
  }
}

/** Whether two terms are equal whatever their variables stand for. Objects must have the same simple type. */
export function equal(left: Term, right: Term): boolean {
  if (left === right) return true;
  left = resolve(left);
  right = resolve(right);
  if (left.tag === Tag.Lambda || right.tag === Tag.Lambda) return equal(bodyOf(left), bodyOf(right));
  if (eitherIsRecursive(left, right)) return coinductively(equal, left, right);
  return left === right || (sameHead(left, right) && pairwise(left.args, right.args, equal));
}

/** Whether two types are the same once the indices of families are erased. */
export function sameSimpleType(left: Term, right: Term): boolean {
  if (left.tag !== right.tag || familyOf(left) !== familyOf(right)) return false;
  return left.tag !== Tag.Pi || pairwise(left.args, right.args, sameSimpleType);
}
