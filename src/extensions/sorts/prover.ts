/** The prover does not know sorts. Each way of asking it about one ends here. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Signature } from '../../language/lf/signature.js';
import type { CoreDeclaration } from '../../language/syntax/surface.js';
import type { Step } from '../../pipeline/step.js';
import { GoalErasure } from './queries/goal.js';
import { SortStore } from './store.js';

function refusal(what: string, span: Span | undefined): Problem {
  return new Problem('prover/unsuitable', `the prover does not know sorts, and ${what}`, span, {
    notes: ['Write the clauses, give them sorts, and check them with %total. The refuter does know sorts.'],
  });
}

/** Undefined unless `name` is a sort. */
export function refusalToProve(name: string, signature: Signature, span?: Span): Problem | undefined {
  const sort = SortStore.of(signature).named(name);
  return sort && refusal(`${name} is one`, span ?? sort.span);
}

/** An interceptor that takes no declaration, but rejects those that ask the prover about a sort. */
export function keepSortsFromProver(declaration: CoreDeclaration, { signature, source }: Step): false {
  if (declaration.kind === 'prove' || declaration.kind === 'establish') {
    for (const { family } of declaration.patterns) {
      const problem = refusalToProve(family.name, signature, source.span(family));
      if (problem) throw problem;
    }
  } else if (declaration.kind === 'theorem') {
    const { contexts, implicit, forall, implicitExists, exists } = declaration;
    const inContexts = contexts.flatMap(({ some, entries }) => [...some, ...entries]);
    for (const binding of [...inContexts, ...implicit, ...forall, ...implicitExists, ...exists]) {
      const erasure = new GoalErasure(SortStore.of(signature));
      if (binding.type) erasure.goal(binding.type);
      if (binding.sort || erasure.hasSorts) throw refusal('so a %theorem cannot mention one', source.span(binding));
    }
  }
  return false;
}
