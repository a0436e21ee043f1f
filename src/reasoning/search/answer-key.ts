import type { Meta } from '../../language/lf/meta.js';
import { headNormal } from '../../language/lf/substitution.js';
import { Tag, type Term } from '../../language/lf/term.js';

/** The same text for terms that are equal up to definitions, and the names of their variables and unknowns. */
export function answerKey(terms: readonly Term[]): string {
  const unknowns = new Map<Meta, number>();
  const words: (string | number)[] = [];
  for (const waiting = terms.toReversed(); waiting.length > 0;) {
    const { tag, head, index, args } = headNormal(waiting.pop()!);
    if (tag === Tag.Meta && !unknowns.has(head)) unknowns.set(head, unknowns.size);
    if (tag === Tag.Constant) words.push(head.id >= 0 ? head.id : JSON.stringify(head.name));
    else words.push(`${tag}:${tag === Tag.Meta ? unknowns.get(head) : index}`);
    for (let i = args.length - 1; i >= 0; i--) waiting.push(args[i]);
  }
  return words.join(' ');
}
