import type { Context } from './context.js';
import { narrowedMeta, type Pruner } from './inversion.js';
import { freshMeta } from './meta.js';
import type { Subordination } from './subordination.js';
import { familyOf, targetOf, type Term } from './term.js';

/** A new unknown of any `type`, in η-long form. It depends only on the part of its context that is subordinate to it. */
export function strengthenedMeta(outer: Context, type: Term, subordination: Subordination, pruner: Pruner): Term {
  const context = outer.extendWithPis(type);
  if (context.length === 0) return freshMeta(outer, type);
  const family = familyOf(type);
  const keep = context.entries().map((entry) => subordination.isSubordinate(familyOf(entry.type), family));
  const narrowed = keep.includes(false) && narrowedMeta(context, targetOf(type), keep, pruner);
  return narrowed ? context.abstract(narrowed, outer.length) : freshMeta(outer, type);
}
