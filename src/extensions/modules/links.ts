/** Reads a sequence of views and structures as one morphism. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import type { Name } from '../../language/syntax/surface.js';
import type { Module } from './module.js';
import type { Modules } from './modules.js';
import type { Morphism } from './morphism.js';

/** `morphism`, continued implicitly if need be, so that `place` sees its values. */
function endingIn(morphism: Morphism, place: Module, name: string, span: Span, { implicits }: Modules): Morphism {
  const { codomain } = morphism;
  if (place.sees(codomain)) return morphism;
  const implicit = implicits.between(codomain, (module) => place.sees(module), span);
  if (implicit) return morphism.followedBy(implicit);
  throw new Problem('module/morphism', `${name} ends at ${codomain.name}, which ${place.name} does not include`, span, {
    notes: [
      'Morphisms are applied from left to right. Each must end where the next starts, and the last where it is used.',
    ],
  });
}

/** A morphism to `codomain`. Each structure is sought in the domain of the link after it. */
export function readMorphism(links: readonly Name[], codomain: Module, source: Source, modules: Modules): Morphism {
  let rest: Morphism | undefined;
  for (const link of links.toReversed()) {
    const place = rest?.domain ?? codomain;
    const { morphism } = modules.catalogue.resolve(link, place, ['view', 'structure'], source);
    const fitted = endingIn(morphism, place, link.name, source.span(link), modules);
    rest = rest ? fitted.followedBy(rest) : fitted;
  }
  return rest!;
}

/** `morphism`, preceded implicitly if need be, so that it gives values to the constants of `domain`. */
export function startingAt(domain: Module, morphism: Morphism, span: Span, { implicits }: Modules): Morphism {
  const start = morphism.domain;
  if (start.contains(domain)) return morphism;
  const implicit = implicits.between(domain, (module) => start.contains(module), span);
  if (implicit) return implicit.followedBy(morphism);
  const message = `a morphism from ${domain.name} is needed here, but this one starts at ${start.name}`;
  throw new Problem('module/morphism', message, span);
}
