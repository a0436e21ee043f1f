/** An occurrence of a slot is strict when matching determines the slot from it: on a rigid path, as a pattern. */
import type { Scheme } from './constant.js';
import { Has, isIdentity, newStamp, slotOf, Tag, type Term, variableOf } from './term.js';

const NO_PARAMETERS = (): boolean => false;

/** Parameter slots are rigid heads, and may be the arguments of a slot that is bound before them. */
export function forEachStrictSlot(
  term: Term,
  visit: (slot: number) => void,
  isParameter: (slot: number) => boolean = NO_PARAMETERS,
  stamp: number = newStamp(),
): void {
  if ((term.flags & Has.Slot) === 0 || term.stamp === stamp) return;
  term.stamp = stamp;
  if (term.tag === Tag.Slot && !isParameter(term.index)) {
    if (isPattern(term, isParameter)) visit(term.index);
  } else if (term.tag !== Tag.Constant || !(term.head.theory || term.head.recursion)) {
    for (let i = 0; i < term.args.length; i++) forEachStrictSlot(term.args[i], visit, isParameter, stamp);
  }
}

function isPattern({ index, args }: Term, isParameter: (slot: number) => boolean): boolean {
  if (isIdentity(args)) return true;
  const seen: number[] = [];
  for (const arg of args) {
    const slot = slotOf(arg);
    const key = slot > index && isParameter(slot) ? -2 - slot : variableOf(arg);
    if (key === -1 || seen.includes(key)) return false;
    seen.push(key);
  }
  return true;
}

/** The first argument of a definition that has no strict occurrence in its `value`, or -1. */
export function firstNonStrict({ binders }: Scheme, value: Term): number {
  const strict = new Uint8Array(binders.length);
  forEachStrictSlot(value, (slot) => (strict[slot] = 1));
  return strict.indexOf(0);
}
