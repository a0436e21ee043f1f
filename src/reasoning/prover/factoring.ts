/** A clause cannot tell cases of a premise's result. It passes the result to an auxiliary lemma, which can. */
import { equal } from '../../language/lf/equality.js';
import type { Term } from '../../language/lf/term.js';
import { factored, type Goal, inputsOf, type Leaf, outputsOf, statedVariables, withLiveCalls } from './goal.js';
import { callerKeepsOrder, measuresOf, measurings, needsBundle } from './measures.js';
import type { Setting } from './setting.js';
import { OpenedGoal } from './splitting.js';
import { headVariable, termsOf, type Variable, variablesIn } from './variable.js';
import { placeClause, usableVariables } from './vetting.js';

function termsUsedBy(leaf: Leaf): Term[] {
  if (leaf.kind === 'impossible') return [leaf.variable.term];
  const { args, theorem, calls } = leaf.goal;
  const results = leaf.kind === 'filled' ? outputsOf(args, theorem.mode) : termsOf(leaf.passed);
  return [...results, ...calls.map(({ type }) => type)];
}

/** The variables of `goal` that `leaf`, a case of its auxiliary lemma, splits or uses. */
function neededBy(leaf: Leaf, goal: Goal): Variable[] {
  const used = new Set(variablesIn(termsUsedBy(leaf)));
  return goal.variables.filter((_, i) => {
    const image = leaf.goal.given![i];
    const head = headVariable(image);
    return !head || used.has(head) || !equal(image, head.term);
  });
}

/** The variables from which a lemma sees that `variable` has no cases. It does not know which are parameters. */
function groundsOfAbsurdity(
  goal: Goal,
  variable: Variable,
  { facts, budget }: Setting,
): readonly Variable[] | undefined {
  if (goal.blocks.length === 0) return [variable];
  const passing = (variables: readonly Variable[]): boolean =>
    new OpenedGoal({ ...factored(goal), given: termsOf(variablesIn(termsOf(variables))) }, facts, budget).isVacuous();
  return [[variable], usableVariables(goal, false)].find(passing);
}

/** Ends `goal` with a call of the lemma that splits `variable` into `cases`. Undefined if no clause could make it. */
export function factoredLeaf(
  goal: Goal,
  variable: Variable,
  cases: readonly Leaf[],
  setting: Setting,
): Leaf | undefined {
  const { facts, ownsDeclarations } = setting;
  const grounds = cases.length === 0 ? groundsOfAbsurdity(goal, variable, setting) : [variable];
  if (!grounds) return undefined;
  const needed = [...grounds, ...statedVariables(goal), ...cases.flatMap((leaf) => neededBy(leaf, goal))];
  for (const measuring of measurings(goal, cases, facts)) {
    const measures = [...measuresOf({ goal, cases, measuring }).values()];
    const measured = needsBundle(measures) ? [...inputsOf({ ...goal, given: undefined }), ...measures] : measures;
    const passed = variablesIn([...termsOf(needed), ...measured]);
    const live = withLiveCalls(goal, termsOf(passed));
    // A call may be needed for the order that it promises, though not for its results.
    for (const caller of live.calls.length < goal.calls.length ? [live, goal] : [live]) {
      const place = placeClause(caller, termsOf(passed), ownsDeclarations, facts);
      if (!place) continue;
      const leaf = { kind: 'factored', goal: caller, passed, cases, measuring, ...place } as const;
      if (callerKeepsOrder(leaf, facts)) return leaf;
    }
  }
  return undefined;
}
