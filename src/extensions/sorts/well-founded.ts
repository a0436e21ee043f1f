/** The evidence for a sort is finite, so no circular term would have one, and induction on it would be on the term. */
import { Problem } from '../../language/diagnostics/problem.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import type { Signature } from '../../language/lf/signature.js';
import { notWellFounded } from '../../totality/well-foundedness.js';
import { SortStore } from './store.js';

/** Any declaration may put a refined family on a cycle with a cotype, so this follows each. */
export function requireWellFoundedSorts(signature: Signature): void {
  if (signature.subordination.cotypes.length === 0) return;
  const sort = SortStore.of(signature).families.find(({ refines }) => !isWellFounded(refines));
  if (!sort) return;
  const { name, refines, span } = sort;
  throw new Problem('sort/invalid', `${refines.name} may have circular terms, so ${name} cannot refine it`, undefined, {
    notes: [`${notWellFounded(refines)}. Only a well-founded family can have sorts.`],
    related: span && [{ message: `${name} is declared here`, span }],
  });
}
