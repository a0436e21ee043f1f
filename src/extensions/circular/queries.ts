/** Queries that may meet circular terms. */
import { Problem } from '../../language/diagnostics/problem.js';
import { generalise } from '../../language/elaborate/elaborator.js';
import type { Typed } from '../../language/elaborate/exact.js';
import { Constant } from '../../language/lf/constant.js';
import { Generalisation } from '../../language/lf/generalisation.js';
import { closedTermOf } from '../../language/lf/meta.js';
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { instantiate } from '../../language/lf/substitution.js';
import { familyOf, Has, newStamp, pisOf, type Term } from '../../language/lf/term.js';
import { type CircularAnswers, type ElaboratedQuery, typeOfVariable } from '../../reasoning/search/query.js';
import { settle } from '../../reasoning/search/settle.js';
import type { SolutionOptions } from '../../reasoning/search/solutions.js';
import { Circularity } from './circularity.js';

/** A cotype whose terms can occur in those of `type`. */
function cotypeIn(type: Term, subordination: Subordination): Constant | undefined {
  let cotype = subordination.cotypes.find((lower) => subordination.isSubordinate(lower, familyOf(type)));
  for (const { args } of pisOf(type)) cotype ??= cotypeIn(args[0], subordination);
  return cotype;
}

/** Runs `work`, and then takes back what it has declared or inferred. */
export function tentatively<Result>({ journal }: Signature, work: () => Result): Result {
  const mark = journal.mark();
  try {
    return work();
  } finally {
    journal.cutBack(mark);
  }
}

/** Checks a term, or only a type, as a definition of it would be. */
export function checkAsDefinition(name: string, type: Term, term: Term | undefined, circularity: Circularity): void {
  const stamp = newStamp();
  const definition = generalise(settle(type, stamp), term && settle(term, stamp));
  const isCircular = (definition.target.flags | (definition.value?.flags ?? 0)) & Has.Recursion;
  if (!isCircular && !circularity.restrictions.isInUse) return;
  tentatively(circularity.signature, () => {
    const prepared = circularity.prepare(definition);
    circularity.restrictions.add(new Constant(-1, { ...prepared, name }));
  });
}

class Answers implements CircularAnswers {
  /** No two answers share a name, so that all can be read back together. */
  private lastNumber = 0;

  constructor(
    private readonly query: ElaboratedQuery,
    private readonly circularity: Circularity,
  ) {}

  check(proofs: readonly Term[]): void {
    for (const [i, { goal }] of this.query.goals.entries())
      checkAsDefinition('the solution', goal, proofs[i], this.circularity);
  }

  show<Text>(values: readonly Typed[], print: (terms: readonly Term[]) => Text, implicit?: boolean): [Text, string[]] {
    const { circularity } = this;
    const { signature } = circularity;
    const settled = values.map(({ term, type }) => ({ term: settle(term), type: settle(type) }));
    const { binders, metas, close } = new Generalisation();
    const parts = settled.map(({ term, type }) => ({ term: close(term), type: close(type) }));
    return tentatively(signature, () => {
      signature.journal.set(circularity, 'lastNumber', Math.max(circularity.lastNumber, this.lastNumber));
      const { terms, constants } = circularity.fold(binders, parts, undefined);
      this.lastNumber = circularity.lastNumber;
      const unknowns = metas.map(closedTermOf);
      return [
        print(terms.map((term) => instantiate(term, unknowns))),
        constants.map((constant) => Printer.declaration(signature, constant, implicit)),
      ];
    });
  }
}

/** These compare terms as they are written, or take them apart until they end. */
function unsuitedSearch({ staging, fair, engine, preUnifySteps }: SolutionOptions): string | undefined {
  if (staging) return 'tabled search';
  if (fair) return 'fair search';
  if (engine) return 'forward search';
  return preUnifySteps ? 'pre-unification' : undefined;
}

/** Undefined if no term of the query can be circular. */
export function circularAnswers(
  query: ElaboratedQuery,
  options: SolutionOptions,
  signature: Signature,
): CircularAnswers | undefined {
  const types = [...query.goals.map(({ goal }) => goal), ...[...query.variables.values()].map(typeOfVariable)];
  const [cotype] = types.flatMap((type) => cotypeIn(type, signature.subordination) ?? []);
  if (!cotype) return undefined;
  const search = unsuitedSearch(options);
  if (search) {
    const message = `${search} cannot handle circular terms, and this goal may hold terms of the cotype ${cotype.name}`;
    throw new Problem('circular/unsupported', message, query.span, { notes: ['Depth-first search handles them.'] });
  }
  const circularity = Circularity.of(signature)!;
  for (const { goal } of query.goals) checkAsDefinition('the goal', goal, undefined, circularity);
  return new Answers(query, circularity);
}
