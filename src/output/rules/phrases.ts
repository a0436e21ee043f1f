/** Pieces of sentences. */
import type { Binder } from '../../language/lf/constant.js';
import { equal } from '../../language/lf/equality.js';
import type { Expressions } from './expressions.js';
import type { Expression, Phrase } from './model.js';

/** `a`, `a and b`, or `a, b and c`. */
export function enumerated(items: readonly Expression[]): Phrase {
  return items.flatMap((item, i) => (i === 0 ? [item] : [i === items.length - 1 ? ' and ' : ', ', item]));
}

/** `M, N : nat and E : exp`. */
export function typings(slots: readonly number[], binders: readonly Binder[], expressions: Expressions): Phrase {
  const groups: number[][] = [];
  for (const slot of slots) {
    const group = groups.find(([first]) => equal(binders[first].type, binders[slot].type));
    if (group) group.push(slot);
    else groups.push([slot]);
  }
  return enumerated(groups.map((group) => expressions.typing(...group)));
}

/** Numbers the stems that occur more than once. */
export function numbered(stems: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return stems.map((stem) => {
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
    return stems.indexOf(stem) === stems.lastIndexOf(stem) ? stem : `${stem}${counts.get(stem)}`;
  });
}
