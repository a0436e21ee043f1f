import { recursionOf } from './recursion.js';
import { resolve, unfold } from './substitution.js';
import { Has, Tag, type Term } from './term.js';
import { theoryOf } from './theory.js';

/** Whether two roots or binders start alike. Assumes that solved variables at the heads are resolved. */
export function sameHead(left: Term, right: Term): boolean {
  if (left.tag !== right.tag) return false;
  switch (left.tag) {
    case Tag.Constant:
    case Tag.Meta:
      return left.head === right.head;
    case Tag.Entry:
      return (
        right.tag === Tag.Entry && left.index === right.index && left.head.representative === right.head.representative
      );
    default:
      return left.index === right.index;
  }
}

/** The id of the head if it is defined, and else -1. Unfolding the later of two definitions may reveal the other. */
export function definitionRank(term: Term): number {
  return term.tag === Tag.Constant && term.head.value ? term.head.id : -1;
}

/** Equality up to definitions. It solves nothing. Definitions are strict, and so injective. */
export function equal(left: Term, right: Term): boolean {
  if (left === right) return true;
  left = resolve(left);
  right = resolve(right);
  if (left === right) return true;
  if ((left.flags | right.flags) & (Has.Theory | Has.Recursion)) {
    const rules = (recursionOf(left) ?? recursionOf(right))?.rules ?? theoryOf(left) ?? theoryOf(right);
    if (rules) return rules.equal(left, right);
  }
  if (sameHead(left, right)) return equalAll(left.args, right.args);
  if (definitionRank(left) < definitionRank(right)) [left, right] = [right, left];
  return left.tag === Tag.Constant && left.head.value !== undefined && equal(unfold(left), right);
}

export function equalAll(left: readonly Term[], right: readonly Term[]): boolean {
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (!equal(left[i], right[i])) return false;
  return true;
}
