/** From the surface form of a query to a goal whose free variables are unknowns. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';
import { unknownSimple } from '../../language/elaborate/approximate.js';
import { denotation } from '../../language/elaborate/draft.js';
import { reconstruct, type Reconstruction, type Typed } from '../../language/elaborate/exact.js';
import { Context } from '../../language/lf/context.js';
import type { Signature } from '../../language/lf/signature.js';
import type { Term } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import type { Define, Expression, Name } from '../../language/syntax/surface.js';

export interface ElaboratedQuery {
  readonly goal: Term;
  /** The free variables, in order of first occurrence. */
  readonly variables: ReadonlyMap<string, Term>;
  readonly proofName: string | undefined;
  /** One for each `%define`. They share the goal's unknowns. */
  readonly defined: readonly Typed[];
  /** Its unifier holds the constraints that are left, and search goes on with it. */
  readonly reconstruction: Reconstruction;
}

export interface WrittenQuery {
  readonly goal: Expression;
  readonly proofName?: Name;
  readonly defines?: readonly Define[];
}

export function elaborateQuery(written: WrittenQuery, signature: Signature, source: Source): ElaboratedQuery {
  const { proofName, defines = [] } = written;
  const [{ goal, defined, free }, reconstruction] = reconstruct(signature, source, true, (approximation, exact) => {
    const drafts = defines.map(({ type, value }) => {
      const typeDraft = type && approximation.typeOrKind(type);
      return { typeDraft, valueDraft: approximation.term(value, typeDraft ? denotation(typeDraft)! : unknownSimple()) };
    });
    const goal = exact.classifier(approximation.type(written.goal));
    const defined = drafts.map(({ typeDraft, valueDraft }): Typed => {
      if (!typeDraft) return exact.infer(valueDraft, Context.EMPTY);
      const type = exact.classifier(typeDraft);
      return { term: exact.check(valueDraft, Context.EMPTY, type), type };
    });
    return { goal, defined, free: approximation.freeVariables };
  });
  const clash = proofName && free.get(proofName.name);
  if (clash) {
    const related = [{ message: 'it occurs here', span: source.span(clash.range) }];
    const message = `${proofName.name} names the proof, so it cannot occur in the goal`;
    throw new Problem('search/proof-name', message, source.span(proofName), { related });
  }
  const variables = new Map(
    [...free.values()]
      .sort((left, right) => left.range.start - right.range.start)
      .map(({ name, exact }) => [name, exact!.term]),
  );
  return { goal: normalise(goal), variables, proofName: proofName?.name, defined, reconstruction };
}
