/** The `%implicit` morphisms, which are inserted where inclusion does not make two signatures meet. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Journal } from '../../language/lf/journal.js';
import type { Module } from './module.js';
import { disagreement, type Morphism } from './morphism.js';

export class ImplicitMorphisms {
  private readonly morphisms: Morphism[] = [];

  constructor(private readonly journal: Journal) {}

  add(morphism: Morphism, span: Span): void {
    const { domain, codomain } = morphism;
    const targets = this.reached(codomain, 'domain', 'codomain');
    if (targets.has(domain))
      throw new Problem('module/cycle', `implicit morphisms would lead from ${domain.name} back to itself`, span);
    for (const start of this.reached(domain, 'codomain', 'domain')) {
      const end = [...this.reached(start, 'domain', 'codomain')].find((module) => targets.has(module));
      if (!end) continue;
      throw new Problem(
        'module/duplicate',
        `there is an implicit morphism from ${start.name} to ${end.name} already`,
        span,
      );
    }
    this.journal.push(this.morphisms, morphism);
  }

  /** The composition that leads from `start` to a signature that `fits`. All that do must give the same values. */
  between(start: Module, fits: (module: Module) => boolean, span: Span): Morphism | undefined {
    const covered = [...start.included, start];
    const differ = (left: Morphism, right: Morphism): boolean =>
      covered.some((module) => disagreement(left, right, module));
    const leaving = (module: Module): Morphism[] => this.morphisms.filter(({ domain }) => domain.contains(module));
    const paths = leaving(start);
    // Two that differ are enough to show that what goes on from a signature is ambiguous.
    for (const path of paths) {
      for (const next of fits(path.codomain) ? [] : leaving(path.codomain)) {
        const longer = path.followedBy(next);
        const rivals = paths.filter(({ codomain }) => codomain === next.codomain);
        if (rivals.length < 2 && rivals.every((rival) => differ(rival, longer))) paths.push(longer);
      }
    }
    const [first, ...others] = paths.filter(({ codomain }) => fits(codomain));
    if (!others.some((other) => differ(first, other))) return first;
    throw new Problem('module/morphism', `more than one implicit morphism from ${start.name} would fit here`, span, {
      notes: ['Write out the one that is meant.'],
    });
  }

  private reached(start: Module, from: 'domain' | 'codomain', to: 'domain' | 'codomain'): Set<Module> {
    const reached = new Set([start]);
    for (const module of reached)
      for (const morphism of this.morphisms) if (morphism[from] === module) reached.add(morphism[to]);
    return reached;
  }
}
