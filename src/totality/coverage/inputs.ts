/** Input coverage: some clause matches every ground input. */
import { blanks, mapped } from '../../language/lf/arrays.js';
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Matcher } from '../../language/lf/matcher.js';
import { type ConstantRoot, constantRoot, NO_TERMS, type Term } from '../../language/lf/term.js';
import { type Clause, clausesFor } from '../clause.js';
import { type CaseTree, clausesUsed, isComplete, type MissingCase, type Mode, type World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { argumentsIn } from '../modes/specification.js';
import { candidateFor, paired } from './candidates.js';
import { findUncoveredInput } from './concrete.js';
import { cover } from './cover.js';
import { searchDeeper } from './deeper.js';
import { isRestricted, restrictedClause } from './restricted-clauses.js';
import { NumberedInstance, Splitter } from './splitting.js';

/** An uncovered input, if these steps find one, saves a deeper search that must fail. */
const INPUT_SEARCH_STEPS = 2000;

/** The family applied to a new goal variable for each argument. */
export function inputGoal(family: Constant, world: World, facts: Facts): { splitter: Splitter; type: ConstantRoot } {
  const { binders } = expandedType(family);
  const splitter = new Splitter(world, facts.subordination, binders.length);
  return { splitter, type: constantRoot(family, new NumberedInstance(binders, Context.EMPTY, splitter, 0).all()) };
}

/** The values of the slots by which the inputs of `clause` are those among `args`. Its first slots are `fixed`. */
export function matchInputs(
  { head, binders, isParameter }: Clause,
  mode: Mode,
  args: readonly (Term | undefined)[],
  fixed: readonly Term[],
): (Term | undefined)[] | undefined {
  const values = blanks<Term | undefined>(binders.length);
  for (let slot = 0; slot < fixed.length; slot++) values[slot] = fixed[slot];
  const matcher = new Matcher(values, isParameter);
  for (let i = 0; i < mode.length; i++) if (mode[i] === '+' && !matcher.match(head.args[i], args[i]!)) return undefined;
  return matcher.finish() ? values : undefined;
}

/** The split tree. It has `missing` leaves where coverage fails. */
export function coverInputs(
  family: Constant,
  mode: Mode,
  world: World,
  facts: Facts,
  clauses: readonly Clause[] = clausesFor(family, world),
): CaseTree {
  const general = clauses.filter((clause) => !isRestricted(clause, facts));
  const tree = coverBy(general, family, mode, world, facts);
  if (general.length === clauses.length || isComplete(tree)) return tree;
  const needed = [...clausesUsed(coverBy(clauses, family, mode, world, facts))].find((used) => !general.includes(used));
  if (needed) throw restrictedClause(needed);
  return tree;
}

function coverBy(clauses: readonly Clause[], family: Constant, mode: Mode, world: World, facts: Facts): CaseTree {
  const { splitter, type } = inputGoal(family, world, facts);
  const inputs = argumentsIn(type, mode, '+');

  const matches = (clause: Clause, fixed: readonly Term[]): boolean =>
    matchInputs(clause, mode, type.args, fixed) !== undefined;
  const match = ({ clause }: { clause: Clause }): CaseTree | undefined => {
    const { origin } = clause;
    if (origin.kind !== 'block')
      return matches(clause, NO_TERMS) ? { kind: 'jump', clause, blockVariable: undefined } : undefined;
    const variable = splitter.blockVariables.find(
      ({ block, values }) => block === origin.block && matches(clause, values),
    );
    return variable && { kind: 'jump', clause, blockVariable: variable.number };
  };

  const candidates = mapped(clauses, (clause) =>
    candidateFor(clause, paired(argumentsIn(clause.head, mode, '+'), inputs)),
  ).filter((candidate) => candidate !== undefined);
  const budget = { steps: INPUT_SEARCH_STEPS };
  const isReal = (missing: MissingCase): boolean =>
    findUncoveredInput(missing, { mode, world, clauses, facts }, budget) !== undefined;
  const goal = { splitter, type, matched: inputs, given: inputs, match, isReal };
  return facts.timings.measure('coverage', () => {
    const usual = cover(goal, candidates, facts);
    const plan = facts.splitPlans.get(family);
    if (plan?.mode.join() !== mode.join() || isComplete(usual)) return searchDeeper(usual, goal, candidates, facts);
    const planned = searchDeeper(cover(goal, candidates, facts, plan), goal, candidates, facts);
    return isComplete(planned) ? { ...planned, isDeeper: true } : searchDeeper(usual, goal, candidates, facts);
  });
}
