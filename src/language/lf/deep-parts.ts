import { Tag, type Term } from './term.js';

/** How deep the printer recurses before it turns to printing from the inside out. */
export const SHALLOW = 1000;

/**
 * Closed subterms that show when `term` is printed, about `SHALLOW` levels apart, each before those that contain it.
 * It does not look into unknowns or sums, which the printer rebuilds.
 */
export function deepParts(term: Term, implicit: boolean): Term[] {
  const parts: Term[] = [];
  const pending = [{ term, depth: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { term: part, depth } = next;
    if (part.tag === Tag.Meta || (part.tag === Tag.Constant && part.head.theory)) continue;
    const isChosen = depth >= SHALLOW && part.loose === 0 && part.args.length > 0;
    if (isChosen) parts.push(part);
    const first = part.tag === Tag.Constant && !implicit ? part.head.implicit : 0;
    for (let i = first; i < part.args.length; i++)
      pending.push({ term: part.args[i], depth: isChosen ? 0 : depth + 1 });
  }
  return parts.reverse();
}
