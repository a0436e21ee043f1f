/** The families of the auxiliary lemmas that factoring calls for. */
import type { Mode } from '../../totality/evidence.js';
import { isVariant, tryReading } from '../../language/elaborate/clause-text.js';
import type { Binder, Constant, Scheme } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Names } from '../../language/lf/names.js';
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { expandSlot } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, type Term, TYPE } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import type { Span } from '../../language/diagnostics/source.js';
import { isRecursive, type Leaf, outputsOf, withOpenOutputs } from './goal.js';
import { bind, termsOf, Variable, variablesFor, variablesIn } from './variable.js';
import { clauseScheme } from './vetting.js';

type FactoredLeaf = Leaf & { readonly kind: 'factored' };

export interface AuxiliaryStatement {
  readonly family: Constant;
  readonly mode: Mode;
  /** If it uses the induction hypothesis: the family, with one constructor, that carries the passed variables. */
  readonly bundle: Constant | undefined;
}

export interface Auxiliary extends AuxiliaryStatement {
  /** Its goal, given the arguments of the theorem and what has become of each passed variable. */
  atom(args: readonly Term[], image: (variable: Variable) => Term): Term;
}

/** The first `implicit` variables are left out, if the declaration then still reads back as it is. */
export function declareFamily(
  stem: string,
  variables: readonly Variable[],
  implicit: number,
  signature: Signature,
  span: Span,
): Constant {
  const names = new Names(signature);
  const name = names.universal(undefined, stem);
  const mentioned = new Set<number>();
  const { binders: unnamed } = bind(variables);
  for (const { type } of unnamed) forEachSlot(type, (slot) => mentioned.add(slot));
  const binders = unnamed.map((binder, slot): Binder => ({
    ...binder,
    name: names.existential(familyOf(binder.type), binder.name),
    unused: slot >= implicit && !mentioned.has(slot),
  }));
  const mark = signature.journal.mark();
  const family = signature.declare({ name, binders, target: TYPE, implicit, span });
  const text = Printer.declaration(signature, family);
  const read = tryReading(signature, text, (declaration, elaborator) =>
    declaration.kind === 'constant' ? elaborator.classifier(declaration.type) : undefined,
  );
  const explicitPart = (scheme: Scheme & { implicit: number }): Scheme => {
    const parts = scheme.binders.map(({ type }, slot) => [expandSlot(slot, type), type]);
    return { binders: [], target: constantRoot(family, parts.slice(scheme.implicit).flat()) };
  };
  if (implicit === 0 || (read?.implicit === implicit && isVariant(explicitPart(read), explicitPart(family))))
    return family;
  signature.journal.cutBack(mark);
  return declareFamily(stem, variables, 0, signature, span);
}

/** The variables that the types of others mention, and the rest. */
function byDependency(variables: readonly Variable[], others: readonly Term[]): [Variable[], Variable[]] {
  const indices = new Set(variablesIn([...variables.map(({ type }) => type), ...others]));
  return [
    variables.filter((variable) => indices.has(variable)),
    variables.filter((variable) => !indices.has(variable)),
  ];
}

/** Its inputs are the passed variables, and its outputs those of the theorem. */
function declarePlain({ goal, passed, cases }: FactoredLeaf, signature: Signature, span: Span): Auxiliary {
  const { outputs } = withOpenOutputs(goal);
  const [indices, derivations] = byDependency(passed, []);
  const inputs = [...indices, ...derivations];
  const stem = `${goal.theorem.family.name}/${cases.length === 0 ? 'absurd' : 'cases'}`;
  const family = declareFamily(stem, [...inputs, ...outputs], indices.length, signature, span);
  return {
    family,
    mode: [...inputs.map(() => '+' as const), ...outputs.map(() => '-' as const)],
    bundle: undefined,
    atom: (args, image) => constantRoot(family, [...inputs.map(image), ...outputsOf(args, goal.theorem.mode)]),
  };
}

/**
 * It has the theorem's own arguments, so that it can have the same order, and one more input. The only constructor
 * of that input's type says what the caller knew of the others.
 */
function declareRecursive({ goal, passed }: FactoredLeaf, signature: Signature, span: Span): Auxiliary {
  const { family: theorem, mode } = goal.theorem;
  const inputsAmong = <Item>(items: readonly Item[]): Item[] => items.filter((_, position) => mode[position] === '+');
  const general = variablesFor(expandedType(theorem).binders);
  const implicitInputs = inputsAmong(general.slice(0, theorem.implicit)).length;
  const bundle = declareFamily(`${theorem.name}/known`, inputsAmong(general), implicitInputs, signature, span);

  const conclusion = constantRoot(bundle, inputsAmong(goal.args));
  const [indices, derivations] = byDependency(passed, [conclusion]);
  const { binders, target } = clauseScheme(
    conclusion,
    derivations.map(({ type }) => type),
    indices,
  );
  const name = new Names(signature).universal(undefined, `${bundle.name}/i`);
  const constructor = signature.declare({ name, binders, target, implicit: indices.length, span });
  const fields = [...indices, ...derivations.toReversed()];

  const known = new Variable('Known', constantRoot(bundle, termsOf(inputsAmong(general))));
  const family = declareFamily(`${theorem.name}/cases`, [...general, known], theorem.implicit, signature, span);
  return {
    family,
    mode: [...mode, '+'],
    bundle,
    atom: (args, image) => constantRoot(family, [...args, constantRoot(constructor, fields.map(image))]),
  };
}

export function declareAuxiliary(leaf: FactoredLeaf, signature: Signature, span: Span): Auxiliary {
  return (isRecursive(leaf.cases) ? declareRecursive : declarePlain)(leaf, signature, span);
}
