/** From the surface form of a query to a goal whose free variables are unknowns. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import { unknownSimple } from '../../language/elaborate/approximate.js';
import { denotation } from '../../language/elaborate/draft.js';
import { reconstruct, type Reconstruction, type Typed } from '../../language/elaborate/exact.js';
import { Context } from '../../language/lf/context.js';
import type { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { bodyOf, type MetaRoot, type Term } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import type { Define, Expression, Name } from '../../language/syntax/surface.js';

export interface ElaboratedGoal {
  readonly goal: Term;
  readonly proofName: string | undefined;
  readonly span: Span;
}

/** What an extension asks of a query's answers, beyond a proof. */
export interface Restriction {
  /** The goal as it was written, which says more than its type. */
  readonly goalText: string;
  /** Whether the values of the unknowns, and the `proofs` of the goals, can still meet it. */
  admits(proofs: () => readonly Term[]): boolean;
  /** What it leaves to be met by the unknowns of an answer. */
  conditions(proofs: () => readonly Term[], printer: Printer): string[];
}

/** For a query whose answers may be circular. */
export interface CircularAnswers {
  /** Throws if a solution breaks the prepattern restriction. */
  check(proofs: readonly Term[]): void;
  /** What `print` makes of the `values`, and the recursive definitions of the new names in that. */
  show<Text>(values: readonly Typed[], print: (terms: readonly Term[]) => Text, implicit?: boolean): [Text, string[]];
}

/** For one of a query's `variables`. */
export function typeOfVariable(variable: Term): Term {
  const { context, type } = (bodyOf(variable) as MetaRoot).head;
  return context.quantify(type);
}

export interface ElaboratedQuery extends ElaboratedGoal {
  readonly circular?: CircularAnswers;
  readonly restriction?: Restriction;
  /** The goal, and then the further ones that share its variables. */
  readonly goals: readonly ElaboratedGoal[];
  /** The free variables, in order of first occurrence. */
  readonly variables: ReadonlyMap<string, Term>;
  /** One for each `%define`. They share the goal's unknowns. */
  readonly defined: readonly Typed[];
  /** Its unifier holds the constraints that are left, and search goes on with it. */
  readonly reconstruction: Reconstruction;
}

interface WrittenGoal {
  readonly goal: Expression;
  readonly proofName?: Name;
}

export interface WrittenQuery extends WrittenGoal {
  readonly further?: readonly WrittenGoal[];
  readonly defines?: readonly Define[];
}

export function elaborateQuery(written: WrittenQuery, signature: Signature, source: Source): ElaboratedQuery {
  const { further = [], defines = [] } = written;
  const all = [written, ...further];
  const [{ types, defined, free }, reconstruction] = reconstruct(signature, source, true, (approximation, exact) => {
    const drafts = defines.map(({ type, value }) => {
      const typeDraft = type && approximation.typeOrKind(type);
      return { typeDraft, valueDraft: approximation.term(value, typeDraft ? denotation(typeDraft)! : unknownSimple()) };
    });
    // A later goal may tell the simple type of a variable of an earlier one.
    const types = all.map(({ goal }) => approximation.type(goal)).map((draft) => exact.classifier(draft));
    const defined = drafts.map(({ typeDraft, valueDraft }): Typed => {
      if (!typeDraft) return exact.infer(valueDraft, Context.EMPTY);
      const type = exact.classifier(typeDraft);
      return { term: exact.check(valueDraft, Context.EMPTY, type), type };
    });
    return { types, defined, free: approximation.freeVariables };
  });
  const proofNames = all.flatMap(({ proofName }) => proofName ?? []);
  for (const [i, proofName] of proofNames.entries()) {
    const variable = free.get(proofName.name);
    const clash = variable?.range ?? proofNames.slice(0, i).find(({ name }) => name === proofName.name);
    if (!clash) continue;
    const related = [{ message: 'it occurs here', span: source.span(clash) }];
    const message = `${proofName.name} names the proof, so it cannot ${variable ? 'occur in the goal' : 'name another'}`;
    throw new Problem('search/proof-name', message, source.span(proofName), { related });
  }
  const variables = new Map(
    [...free.values()]
      .sort((left, right) => left.range.start - right.range.start)
      .map(({ name, exact }) => [name, exact!.term]),
  );
  const goals = all.map(({ goal, proofName }, i) => ({
    goal: normalise(types[i]),
    proofName: proofName?.name,
    span: source.span(goal),
  }));
  return { ...goals[0], goals, variables, defined, reconstruction };
}
