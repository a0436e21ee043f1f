/** A sort or a class as it was written, once it is known to follow the type or kind that it refines. */
import type { Range } from '../../language/diagnostics/source.js';
import type { Conjunct, Domains, Sort, SortFamily } from './sort.js';

export interface AtomicShape {
  readonly kind: 'atomic';
  readonly family: SortFamily;
  /** Where it was written, and where each explicit argument was. */
  readonly range?: Range;
  readonly args?: readonly Range[];
}

/** `class` is the word `sort`. A sort that is `given` is taken to be well formed. */
export type Shape =
  | AtomicShape
  | { readonly kind: 'omitted' | 'class' }
  | { readonly kind: 'given'; readonly sort: Sort }
  | { readonly kind: 'pi'; readonly domain: Shape; readonly body: Shape }
  | { readonly kind: 'intersection'; readonly parts: readonly Shape[] };

export const TOP_SHAPE: Shape = { kind: 'intersection', parts: [] };

export function piShape(domains: readonly Shape[], body: Shape): Shape {
  return domains.reduceRight((inner, domain) => ({ kind: 'pi', domain, body: inner }), body);
}

export function shapeOfSort(sort: Sort): Shape {
  const shapeOf = ({ domains, target }: Conjunct): Shape =>
    piShape(domains.map(shapeOfSort), { kind: 'atomic', family: target });
  return { kind: 'intersection', parts: sort.map(shapeOf) };
}

/** Those of a sort are `Conjunct`s. Assumes that nothing is omitted. `fill` may replace each given domain. */
export function conjunctsOf(shape: Shape, fill: (given: Sort) => Sort = (given) => given): readonly Domains[] {
  switch (shape.kind) {
    case 'atomic':
      return shape.family.atomic;
    case 'given':
      return fill(shape.sort);
    case 'intersection':
      return shape.parts.flatMap((part) => conjunctsOf(part, fill));
    case 'pi': {
      const domain = conjunctsOf(shape.domain, fill) as Sort;
      return conjunctsOf(shape.body, fill).map((rest) => ({ ...rest, domains: [domain, ...rest.domains] }));
    }
    default:
      return [{ domains: [] }];
  }
}
