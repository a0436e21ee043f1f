/** Tells a definition, whose meaning is in its clauses, from a theorem, whose meaning is in its outputs' types. */
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { Constant } from '../../language/lf/constant.js';
import { familyOf } from '../../language/lf/term.js';
import { initialGoal, withOpenOutputs } from './goal.js';
import { variablesIn } from './variable.js';

export interface SignOfDefinition {
  readonly reason: string;
  /** Whether the sign is an output that could be any of several terms. */
  readonly free: boolean;
}

/** Whether some term of `family` has a choice of heads. `passed` are the families on the way to it. */
function hasSeveralTerms(family: Constant, passed: readonly Constant[] = []): boolean {
  const parts = family.constructors.flatMap(({ binders }) => binders.map(({ type }) => familyOf(type)));
  return (
    family.primitive ||
    family.constructors.length > 1 ||
    parts.some((part) => !passed.includes(part) && hasSeveralTerms(part, [...passed, part]))
  );
}

function hasConstant({ constructors }: Constant): boolean {
  return constructors.some(({ binders }) => binders.length === 0);
}

/** Undefined if it claims something, and an index ties each output that has a choice to the other arguments. */
export function signOfDefinition(theorem: TotalityTheorem): SignOfDefinition | undefined {
  const { name } = theorem.family;
  const goal = initialGoal(theorem);
  const { outputs } = withOpenOutputs(goal);
  const indices = variablesIn(outputs.map(({ type }) => type));
  const untied = outputs.filter((output) => output.target.args.length === 0 && !indices.includes(output));
  const free = untied.find(({ family }) => hasSeveralTerms(family));
  if (free) return { reason: `any ${free.family.name} would do as an output of ${name}`, free: true };
  if (!outputs.every((output) => untied.includes(output) && hasConstant(output.family))) return undefined;
  // Such a lemma draws an order fact from a derivation.
  if (theorem.reductions.length > 0 && goal.variables.some(({ target }) => target.args.length > 0)) return undefined;
  return { reason: `${name} has no output${outputs.length > 0 ? ' that claims anything' : ''}`, free: false };
}
