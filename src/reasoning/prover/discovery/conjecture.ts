/** A statement that may become a lemma, and the family that states it. */
import type { Order } from '../../../totality/evidence.js';
import type { Span } from '../../../language/diagnostics/source.js';
import { Constant } from '../../../language/lf/constant.js';
import { expandedType } from '../../../language/lf/expansion.js';
import type { Signature } from '../../../language/lf/signature.js';
import { familyOf, targetOf, type Term, TYPE } from '../../../language/lf/term.js';
import { declareFamily, movedOrder } from '../auxiliary.js';
import { type Goal, withOpenOutputs } from '../goal.js';
import { positionsOf } from '../induction.js';
import { indicesOf, type Statement } from '../orders.js';
import { bind, Variable, variablesFor, variablesIn } from '../variable.js';

const NOT_IN_SIGNATURE = -1;

/** For all its other variables: from terms of the `given` types follow values for `exists`, and terms of the `wanted`. */
export interface Conjecture {
  /** What the lemma is called, after the name of the theorem. */
  readonly kind: 'lemma' | 'unique' | 'inversion' | 'impossible' | 'exists';
  readonly given: readonly Term[];
  readonly exists: readonly Variable[];
  readonly wanted: readonly Term[];
}

export type Conclusion = Pick<Conjecture, 'exists' | 'wanted'>;

/** The variables of `types` but those that `exist`. */
export function universalsIn(types: readonly Term[], exist: readonly Variable[] = []): Variable[] {
  return variablesIn(types).filter((variable) => !exist.includes(variable));
}

/** What `goal` claims, from the derivations at hand, the newest first. */
export function conjectureOf(goal: Goal, isAllowed: (family: Constant) => boolean): Conjecture {
  const { outputs } = withOpenOutputs(goal);
  const indices = new Set(variablesIn([...goal.variables, ...outputs].map(({ type }) => type)));
  const isHypothesis = (variable: Variable): boolean =>
    !indices.has(variable) && variable.target.args.length > 0 && isAllowed(variable.family);
  return {
    kind: 'lemma',
    given: goal.variables
      .filter(isHypothesis)
      .map(({ type }) => type)
      .reverse(),
    exists: outputs.filter((output) => indices.has(output)),
    wanted: outputs.filter((output) => !indices.has(output)).map(({ type }) => type),
  };
}

/** The variables of `types` in order of occurrence, each after those in its type. */
function byOccurrence(types: readonly Term[]): Variable[] {
  const found = new Set<Variable>();
  const visit = ({ head, args }: Term): void => {
    if (head instanceof Variable && !found.has(head)) {
      visit(head.type);
      found.add(head);
    }
    args.forEach(visit);
  };
  types.forEach(visit);
  return [...found];
}

/** The same text for types that differ only in their variables. */
function shapeOf({ head, args }: Term): string {
  return `${head instanceof Constant && !(head instanceof Variable) ? head.id : ''}(${args.map(shapeOf).join()})`;
}

function byShape(types: readonly Term[]): Term[] {
  const shaped = types.map((type) => ({ type, shape: shapeOf(type) }));
  return shaped
    .sort((left, right) => Number(left.shape > right.shape) - Number(left.shape < right.shape))
    .map(({ type }) => type);
}

/** Its family is in no signature. Conjectures that differ only in their variables mostly get equal kinds. */
export function statementOf({ kind, given, exists, wanted }: Conjecture): Statement {
  const [hypotheses, conclusions] = [byShape(given), byShape(wanted)];
  const indices = byOccurrence([...hypotheses, ...conclusions]);
  const inputs = [
    ...indices.filter((index) => !exists.includes(index)),
    ...hypotheses.map((type) => new Variable('D', type)),
  ];
  const outputs = [
    ...indices.filter((index) => exists.includes(index)),
    ...conclusions.map((type) => new Variable('E', type)),
  ];
  const variables = [...inputs, ...outputs];
  const binders = bind(variables).binders.map((binder, slot) => ({
    ...binder,
    unused: !indices.includes(variables[slot]),
  }));
  return {
    family: new Constant(NOT_IN_SIGNATURE, { name: kind, implicit: 0, binders, target: TYPE }),
    mode: variables.map((variable) => (inputs.includes(variable) ? '+' : '-')),
  };
}

/**
 * Declares a family for `statement`, with `translate` applied to its types. An input is implicit if a hypothesis
 * mentions it, and `order` does not. Returns the order for the new positions.
 */
export function declareStatement(
  { family, mode }: Statement,
  order: Order,
  { stem, translate }: { readonly stem: string; readonly translate: (type: Term) => Term },
  signature: Signature,
  span: Span,
): Statement & { readonly order: Order } {
  const binders = expandedType(family).binders.map((binder) => ({ ...binder, type: translate(binder.type) }));
  const variables = variablesFor(binders);
  const inputs = variables.filter((_, position) => mode[position] === '+');
  const indices = new Set([...indicesOf({ family, mode })].map((position) => variables[position]));
  for (const position of positionsOf(order)) indices.delete(variables[position]);
  const implicit: Variable[] = [];
  for (const input of inputs)
    if (indices.has(input) && variablesIn([input.type]).every((other) => implicit.includes(other)))
      implicit.push(input);
  const sorted = [...new Set([...implicit, ...inputs, ...variables])];
  return {
    family: declareFamily(stem, sorted, implicit.length, signature, span),
    mode: sorted.map((variable) => (inputs.includes(variable) ? '+' : '-')),
    order: movedOrder(order, (position) => sorted.indexOf(variables[position])),
  };
}

/** The families that `family` takes arguments of, if none of those is indexed or a function. */
export function plainArgumentsOf(family: Constant): Constant[] | undefined {
  const types = expandedType(family).binders.map(({ type }) => type);
  return types.every((type) => type === targetOf(type) && type.args.length === 0) ? types.map(familyOf) : undefined;
}
