/** The algorithm 𝒜 of the paper's section 4: a union of intersections is compared with an intersection of unions. */
import { isConvertible, knownForm } from './conversion.js';
import type { Machine } from './machine.js';
import { type Binder, freshFor, instantiate, type Term, type Variable } from './term.js';

/** An arrow from an intersection to a union, or a type that subtyping does not look into. */
type Prime = { readonly domain: readonly Prime[]; readonly range: readonly Prime[] } | Term;

export function isSubtype(machine: Machine, lower: Term, upper: Term): boolean {
  /** Products that are compared lie equally deep, and must bind the same variable. */
  const boundAt: Variable[] = [];

  /** The operands of `outer`, each as a list of the operands of the other connective. */
  function normalForm(type: Term, outer: '&' | '|', depth: number): Prime[][] {
    const form = knownForm(machine, type);
    if (form.kind === '&' || form.kind === '|') {
      const [left, right] = form.parts.map((part) => normalForm(part, outer, depth));
      if (form.kind === outer) return joined(left, right);
      return left.flatMap((one) => right.map((other) => joined(one, other)));
    }
    if (form.kind !== 'product' || form.isRelevant) return [[form]];
    return outer === '|' ? [arrowsOf(form, depth)] : arrowsOf(form, depth).map((arrow) => [arrow]);
  }

  function joined<Item>(left: readonly Item[], right: readonly Item[]): Item[] {
    machine.spend(left.length + right.length);
    return left.concat(right);
  }

  /** The product is the intersection of these. */
  function arrowsOf(product: Binder, depth: number): Prime[] {
    const domains = normalForm(product.domain, '|', depth);
    const ranges = normalForm(instantiate(product, (boundAt[depth] ??= freshFor(product))), '&', depth + 1);
    machine.spend(4 * domains.length * ranges.length);
    return domains.flatMap((domain) => ranges.map((range) => ({ domain, range })));
  }

  function isBelow(low: Prime, high: Prime): boolean {
    machine.spend();
    if ('kind' in low || 'kind' in high) return 'kind' in low && 'kind' in high && isConvertible(machine, low, high);
    return (
      low.domain.every((needed) => high.domain.some((given) => isBelow(given, needed))) &&
      low.range.every((given) => high.range.some((allowed) => isBelow(given, allowed)))
    );
  }

  const [cases, demands] = [normalForm(lower, '|', 0), normalForm(upper, '&', 0)];
  return cases.every((known) =>
    demands.every((choices) => known.some((low) => choices.some((high) => isBelow(low, high)))),
  );
}
