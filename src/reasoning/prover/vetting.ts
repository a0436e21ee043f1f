/** Puts a candidate clause through the analyses while the search can still look for another. */
import { Clause } from '../../totality/clause.js';
import type { Facts } from '../../totality/facts.js';
import { checkModes, Groundness } from '../../totality/modes/check.js';
import { isInput, isOutput } from '../../totality/modes/specification.js';
import { checkReductions, checkTermination } from '../../totality/termination/check.js';
import { checkCalls } from '../../totality/total/calls.js';
import { Blocked, Problem, Problems } from '../../language/diagnostics/problem.js';
import { type Binder, Constant, type Scheme } from '../../language/lf/constant.js';
import { equal } from '../../language/lf/equality.js';
import { type ConstantRoot, constantRoot, Tag, type Term } from '../../language/lf/term.js';
import { findSlot } from '../../language/lf/traversal.js';
import { isWellTyped } from '../../language/lf/typing.js';
import { type Call, type Goal, inputsOf, type Parameters, valuesOf } from './goal.js';
import { bind, headVariable, type Variable, variablesIn } from './variable.js';

/** `head <- premises`, over its variables. Those of `first` come first, in their order. */
export function clauseScheme(
  head: Term,
  premises: readonly Term[],
  first: readonly Variable[] = [],
  others: readonly Term[] = [],
): Scheme & { readonly close: (term: Term) => Term } {
  const own = variablesIn([head, ...premises, ...others]).filter((variable) => !first.includes(variable));
  const { binders, close } = bind([...first, ...own]);
  const subgoals = premises.map((type): Binder => ({
    name: undefined,
    type: close(type),
    unused: true,
    range: undefined,
  }));
  return { binders: [...binders, ...subgoals.reverse()], target: close(head), close };
}

/** The binders of the block, if this instance is the general one. Only then can a clause for it be an entry. */
export function generalInstance(parameters: Parameters): Variable[] | undefined {
  const variables = valuesOf(parameters).map(headVariable);
  const isGeneral = parameters.someValues.every(
    (value, i) => variables[i] && variables.indexOf(variables[i]) === i && equal(value, variables[i].term),
  );
  return isGeneral ? (variables as Variable[]) : undefined;
}

/** `head <- premises`, as the analyses see a clause for `goal`. Undefined if it cannot be an entry of `block`. */
export function clauseOfGoal(
  { given }: Goal,
  head: Term,
  premises: readonly Term[],
  block: Parameters | undefined,
  others: readonly Term[] = [],
): { clause: Clause; scheme: ReturnType<typeof clauseScheme> } | undefined {
  const first = block ? generalInstance(block) : variablesIn(given ?? []);
  if (!first) return undefined;
  const scheme = clauseScheme(head, premises, first, others);
  const constant = new Constant(-1, { ...scheme, name: '-', implicit: 0 });
  const parameters = new Set(block?.entries.map((entry) => first.indexOf(entry)));
  const origin = { kind: 'constant', constant } as const;
  return {
    clause: new Clause(origin, scheme.binders, scheme.target as ConstantRoot, first.length, parameters),
    scheme,
  };
}

/** Whether the goal's calls can run, and leave `needed` ground. With a `block`, its parameters are at hand. */
function passes(
  goal: Goal,
  needed: readonly Term[],
  block: Parameters | undefined,
  facts: Facts,
  isComplete: boolean,
): boolean {
  const { theorem, args, calls, earlierCalls } = goal;
  const { family, mode } = theorem;
  const withPremises = (made: readonly Call[]): ReturnType<typeof clauseOfGoal> =>
    clauseOfGoal(
      goal,
      constantRoot(family, args),
      made.map(({ type }) => type),
      block,
      needed,
    );
  const candidate = withPremises(calls);
  if (!candidate) return false;
  const { clause, scheme } = candidate;

  // Most candidates that fail do so here, where no message has to be built.
  const ground = new Groundness(clause);
  ground.learn(clause.head, mode, isInput);
  for (const [i, premise] of clause.premises.entries()) {
    if (ground.unground(premise.goal, calls[i].theorem.mode, isInput) >= 0) return false;
    ground.learn(premise.goal, calls[i].theorem.mode, isOutput);
  }
  const mentioned = [
    clause.head,
    ...needed.map(scheme.close),
    ...clause.premises.map(({ slot }) => clause.binders[slot].type),
  ];
  if (mentioned.some((term) => findSlot(term, (slot) => !ground.has(slot)) >= 0)) return false;
  // Search takes a call under a binder to agree with its instances, but as separate premises they need not.
  if (isComplete && !isWellTyped(scheme)) return false;
  const mark = facts.journal.mark();
  try {
    // Declaring the clause must not give a frozen family a new dependency.
    for (const { type } of scheme.binders) facts.subordination.addType(type);
    checkModes(clause, facts);
    // Most candidates are wrong, and a deeper search would be spent on each.
    checkCalls(clause, theorem, facts, false);
    // Factoring looks for a measure that keeps what a lemma's callers knew about sizes.
    const ordering = earlierCalls.filter((call) => facts.reductions.has(call.theorem.family));
    const informed = ordering.length > 0 ? withPremises([...ordering, ...calls])!.clause : clause;
    checkTermination(informed, facts);
    if (isComplete && facts.reductions.has(family)) checkReductions(informed, facts);
    return true;
  } catch (error) {
    if (error instanceof Problem || error instanceof Problems || error instanceof Blocked) return false;
    throw error;
  } finally {
    facts.journal.cutBack(mark);
  }
}

/** The blocks that the goal's clause could be an entry of. */
function hostBlocks(goal: Goal, mayExtendBlocks: boolean): Parameters[] {
  // An entry that made a call under a block would have to contain itself.
  const isFinite = goal.calls.every(({ theorem, type }) => theorem.group !== goal.theorem.group || type.tag !== Tag.Pi);
  return mayExtendBlocks && !goal.given && isFinite ? goal.blocks.filter(generalInstance) : [];
}

/** The hypotheses that the goal's clause can mention. The rest of a parameter's block is in scope only for an entry. */
export function usableVariables(goal: Goal, mayExtendBlocks: boolean): readonly Variable[] {
  if (goal.blocks.length === 0) return goal.variables;
  const hosts = hostBlocks(goal, mayExtendBlocks);
  return variablesIn([...inputsOf(goal), ...goal.calls.map(({ type }) => type), ...hosts.flatMap(valuesOf)]);
}

/**
 * Where the goal's clause can stand: by itself, which is best, or else as an entry of one of its blocks.
 * Only a clause that `isComplete` has to satisfy the family's `%reduces`.
 */
export function placeClause(
  goal: Goal,
  needed: readonly Term[],
  mayExtendBlocks: boolean,
  facts: Facts,
  isComplete = false,
): { block: Parameters | undefined } | undefined {
  const blocks = hostBlocks(goal, mayExtendBlocks);
  return [undefined, ...blocks]
    .map((block) => ({ block }))
    .find(({ block }) => passes(goal, needed, block, facts, isComplete));
}
