/** Inversion: the splits that have at most one case, and so are made without a choice. */
import { equal } from '../../language/lf/equality.js';
import { bodyOf, type Term } from '../../language/lf/term.js';
import { type Goal, inputsOf, producers, valuesOf } from './goal.js';
import type { Setting } from './setting.js';
import { type Case, OpenedGoal } from './splitting.js';
import { headVariable, type Variable, variablesIn } from './variable.js';
import { placeClause } from './vetting.js';

/** A variable that so many splits led to is not split again. */
export const LAST_GENERATION = 8;

export interface Inverted {
  readonly goal: Goal;
  /** A hypothesis that has no cases. */
  readonly absurd: Variable | undefined;
}

/** The variables that a clause can tell cases of: those in its head, and the results of its calls. */
export function splittable(goal: Goal): Variable[] {
  const visible = variablesIn([...inputsOf(goal), ...goal.calls.map(({ type }) => type)]);
  const hidden = new Set(variablesIn(goal.blocks.flatMap(valuesOf)));
  for (const variable of variablesIn(inputsOf(goal))) hidden.delete(variable);
  for (const { entries } of goal.blocks) for (const entry of entries) hidden.add(entry);
  return visible.filter((variable) => !hidden.has(variable));
}

function sizeOf(term: Term): number {
  return term.args.reduce((size, arg) => size + sizeOf(arg), 1);
}

/** Whether the case leaves `variables` distinct variables. */
function keepsGeneral({ images }: Case, variables: readonly Variable[]): boolean {
  const heads = variables.map((variable) => headVariable(images.get(variable)!));
  return heads.every((head, i) => head && heads.indexOf(head) === i && equal(head.term, images.get(variables[i])!));
}

/** Whether the only case of a call's result can be written as a pattern in that premise. */
export function fitsInPremise(
  goal: Goal,
  variable: Variable,
  only: Case,
  { facts, ownsDeclarations }: Setting,
): boolean {
  const produced = producers(goal);
  const earlier = goal.variables.filter((other) => (produced.get(other) ?? -1) < produced.get(variable)!);
  if (only.goal.blocks.length > goal.blocks.length || !keepsGeneral(only, earlier)) return false;
  const needed = [only.images.get(variable)!];
  return placeClause({ ...only.goal }, needed, ownsDeclarations, facts) !== undefined;
}

/** Inverting `lt N N`, say, only gives another such hypothesis. */
export function makesProgress(variable: Variable, { images }: Case): boolean {
  const parts = bodyOf(images.get(variable)!).args.flatMap((arg) => headVariable(arg) ?? []);
  return parts.every((part) => part.family !== variable.family || sizeOf(part.target) < sizeOf(variable.target));
}

/** With `isThorough` unset, it only looks for a hypothesis that has no cases. */
export function invert(goal: Goal, setting: Setting, isThorough: boolean): Inverted {
  const opened = new OpenedGoal(goal, setting.facts, setting.budget);
  const counted = splittable(goal).map((variable) => ({ variable, cases: opened.countCases(variable, 1) }));
  const absurd = counted.find(({ cases }) => cases === 0)?.variable;
  if (absurd || !isThorough) return { goal, absurd };
  const produced = producers(goal);
  for (const { variable, cases } of counted) {
    if (cases !== 1 || variable.generation >= LAST_GENERATION) continue;
    const [only] = opened.split(variable)!;
    const isFirstDerivation = variable.generation === 0 && variable.target.args.length > 0;
    if (!isFirstDerivation && !makesProgress(variable, only)) continue;
    if (!produced.has(variable) || fitsInPremise(goal, variable, only, setting))
      return invert(only.goal, setting, true);
  }
  return { goal, absurd: undefined };
}
