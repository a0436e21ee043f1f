/** Queries with sorts. Their answers are those of the erased goals whose variables and proofs can have their sorts. */
import { Blocked, Problem } from '../../../language/diagnostics/problem.js';
import type { Source } from '../../../language/diagnostics/source.js';
import { Generalisation } from '../../../language/lf/generalisation.js';
import { closeType } from '../../../language/lf/scheme.js';
import { bodyOf, familyOf, type MetaRoot, type Term } from '../../../language/lf/term.js';
import { normalise } from '../../../language/lf/traversal.js';
import type { DevelopmentState } from '../../../pipeline/state.js';
import { type ElaboratedQuery, elaborateQuery, type WrittenQuery } from '../../../reasoning/search/query.js';
import { type Engine, type SolutionOptions, wholeUnknown } from '../../../reasoning/search/solutions.js';
import { BoundSorts } from '../checker.js';
import type { SortedVariable } from '../erasure.js';
import { reconstructSort, type Setting } from '../reconstruction.js';
import { conjunctsOf, piShape, type Shape } from '../shape.js';
import type { Sort } from '../sort.js';
import { SortStore } from '../store.js';
import { conditionTexts } from './answer-text.js';
import { ConditionFinder } from './conditions.js';
import { GoalErasure, shapeOf, shapeOfGoal } from './goal.js';
import { ProofBuildingMachine } from './machine.js';
import { type Obligation, obligationFor, Propagation, viableChoices } from './propagation.js';

/** A query as search takes it. */
export interface PreparedQuery {
  readonly query: ElaboratedQuery;
  readonly options: SolutionOptions;
}

const NO_SOLUTION: Engine = { next: () => false, proofs: () => [] };

interface Ascribed {
  readonly term: Term;
  readonly shape: Shape;
}

function ascribed({ term: name, sort }: SortedVariable, query: ElaboratedQuery, { store, source }: Setting): Ascribed {
  const term = query.variables.get(name.name);
  if (!term) {
    const message = `${name.name} is not a free variable, so it cannot be given a sort here`;
    throw new Problem('sort/misplaced', message, source.span(name));
  }
  const { context, type } = (bodyOf(term) as MetaRoot).head;
  return { term, shape: shapeOf(sort, normalise(context.quantify(type)), store, source) };
}

/** The goal must be well formed as the sort of a constant would be, with its unknowns as implicit variables. */
function requireWellFormed(goal: Term, shape: Shape, variables: readonly Ascribed[], setting: Setting): void {
  const { binders, metas, close } = new Generalisation();
  const target = close(goal);
  for (const { term } of variables) close(term);
  const domains = metas.map((meta): Shape => {
    const parts = variables.filter(({ term }) => wholeUnknown(term) === meta).map((variable) => variable.shape);
    return parts.length > 0 ? { kind: 'intersection', parts } : { kind: 'omitted' };
  });
  reconstructSort(piShape(domains, shape), closeType({ binders, target }), setting);
}

/** A table or a saturation keeps one proof of each answer, and another might have the sort. */
function requireEveryProof({ staging, engine }: SolutionOptions, { span }: ElaboratedQuery['goals'][number]): void {
  if (!staging && !engine) return;
  const message = `${staging ? 'tabled' : 'forward'} search cannot solve a goal that is a sort`;
  throw new Problem('sort/misplaced', message, span, {
    notes: ['It keeps one derivation for each answer. Use plain or fair search, or give sorts only to variables.'],
  });
}

/** Undefined if the query mentions no sort. */
export function prepareQuery(
  { signature, facts, program }: DevelopmentState,
  written: WrittenQuery,
  source: Source,
  options: SolutionOptions,
): PreparedQuery | undefined {
  const store = SortStore.of(signature);
  const erasure = new GoalErasure(store);
  const writtenGoals = [written, ...(written.further ?? [])];
  const [first, ...further] = writtenGoals.map(({ goal, proofName }) => ({ goal: erasure.goal(goal), proofName }));
  if (!erasure.hasSorts) return undefined;
  const erased = elaborateQuery({ ...written, ...first, further }, signature, source);
  const setting = { store, source, checkpoint: facts.checkpoint };
  const variables = erasure.sortedVariables.map((variable) => ascribed(variable, erased, setting));
  const sorts = erased.goals.map((elaborated, i) => {
    const { goal } = elaborated;
    if ([...store.incomplete].some((family) => facts.subordination.isSubordinate(family, familyOf(goal))))
      throw new Blocked();
    const shape = shapeOfGoal(writtenGoals[i].goal, goal, store, source);
    requireWellFormed(goal, shape, variables, setting);
    const sort = conjunctsOf(shape) as Sort;
    if (sort.length > 0) requireEveryProof(options, elaborated);
    return sort;
  });

  const hasSortedGoal = sorts.some((sort) => sort.length > 0);
  const ofVariables = variables.map(({ term, shape }) =>
    obligationFor(term, conjunctsOf(shape) as Sort, BoundSorts.of()),
  );
  const ofProofs = (proofs: () => readonly Term[]): Obligation[] =>
    hasSortedGoal ? proofs().map((proof, i) => obligationFor(proof, sorts[i], BoundSorts.of())) : [];
  const query: ElaboratedQuery = {
    ...erased,
    restriction: {
      goalText: source.text.slice(written.goal.start, written.goal.end),
      admits: (proofs) => [...ofVariables, ...ofProofs(proofs)].every((one) => viableChoices(one, store).length > 0),
      conditions: (proofs, printer) =>
        conditionTexts(new ConditionFinder(store).of([...ofVariables, ...ofProofs(proofs)])!, store, printer),
    },
  };
  // A table or a saturation is shared among goals, so the sorts of one must not cut it short.
  if (options.staging || options.engine) return { query, options };
  const propagation = new Propagation(store, query.reconstruction.unifier);
  const machine = hasSortedGoal && !options.fair ? new ProofBuildingMachine(program, query, options) : undefined;
  const early = [...ofVariables, ...(machine ? ofProofs(() => machine.proofs()) : [])];
  const engine = early.every((obligation) => propagation.require(obligation)) ? machine : NO_SOLUTION;
  return { query, options: engine ? { ...options, engine: () => engine } : options };
}
