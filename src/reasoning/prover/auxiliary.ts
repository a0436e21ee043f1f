/** The families of the auxiliary lemmas that factoring calls for. */
import type { Mode, Order, Reduction } from '../../totality/evidence.js';
import { isVariant, tryReading } from '../../language/elaborate/clause-text.js';
import type { Binder, Constant, Scheme } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Names } from '../../language/lf/names.js';
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { forEachStrictSlot } from '../../language/lf/strictness.js';
import { expandSlot } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, type Term, TYPE } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import type { Span } from '../../language/diagnostics/source.js';
import { type FactoredLeaf, outputsOf, withOpenOutputs } from './goal.js';
import { measuresOf, needsBundle } from './measures.js';
import { bind, headVariable, substitution, termsOf, Variable, variablesFor, variablesIn } from './variable.js';
import { clauseScheme } from './vetting.js';

export interface AuxiliaryStatement {
  readonly family: Constant;
  readonly mode: Mode;
  /** If it is measured by more than variables: the family, with one constructor, that carries the passed ones. */
  readonly bundle: Constant | undefined;
  readonly reductions: readonly Reduction[];
}

export interface Auxiliary extends AuxiliaryStatement {
  /** Its goal, given the arguments of the theorem and what has become of each passed variable. */
  atom(args: readonly Term[], image: (variable: Variable) => Term): Term;
  /** Where it has an output of the theorem, or its measure for an input. */
  readonly positionOf: (position: number) => number;
}

type Shape = Omit<Auxiliary, 'reductions'>;

export function movedOrder(order: Order, positionOf: Auxiliary['positionOf']): Order {
  return order.kind === 'argument'
    ? { kind: 'argument', position: positionOf(order.position) }
    : { kind: order.kind, parts: order.parts.map((part) => movedOrder(part, positionOf)) };
}

/** Up to `most` of the first variables are left out, if the others determine them and the declaration reads back. */
export function declareFamily(
  stem: string,
  variables: readonly Variable[],
  most: number,
  signature: Signature,
  span: Span,
): Constant {
  const names = new Names(signature);
  const name = names.universal(undefined, stem);
  const mentioned = new Set<number>();
  const { binders: unnamed } = bind(variables);
  for (const { type } of unnamed) forEachSlot(type, (slot) => mentioned.add(slot));
  const strict = new Set<number>();
  for (const { type } of unnamed) forEachStrictSlot(type, (slot) => strict.add(slot));
  let implicit = 0;
  while (implicit < most && strict.has(implicit)) implicit++;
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

function stemOf({ goal, cases }: FactoredLeaf): string {
  return `${goal.theorem.family.name}/${cases.length === 0 ? 'absurd' : 'cases'}`;
}

/** Its inputs are the passed variables, and its outputs those of the theorem. */
function declarePlain(leaf: FactoredLeaf, signature: Signature, span: Span): Shape {
  const { goal, passed } = leaf;
  const { args: open, outputs } = withOpenOutputs(goal);
  const [indices, derivations] = byDependency(passed, []);
  const inputs = [...indices, ...derivations];
  const variables = [...inputs, ...outputs];
  const measures = measuresOf(leaf);
  const positionOf = (position: number): number =>
    variables.indexOf(headVariable(measures.get(position) ?? open[position])!);
  // Reconstruction could not find the value of an implicit argument that has no strict occurrence.
  const strict = new Set<number>();
  for (const { type } of bind(variables).binders) forEachStrictSlot(type, (slot) => strict.add(slot));
  const inferable = indices.every((_, slot) => strict.has(slot)) ? indices.length : 0;
  const implicit = Math.min(inferable, ...[...measures.keys()].map(positionOf));
  const family = declareFamily(stemOf(leaf), variables, implicit, signature, span);
  return {
    family,
    mode: [...inputs.map(() => '+' as const), ...outputs.map(() => '-' as const)],
    bundle: undefined,
    atom: (args, image) => constantRoot(family, [...inputs.map(image), ...outputsOf(args, goal.theorem.mode)]),
    positionOf,
  };
}

/**
 * It has the theorem's own arguments and one for each stand-in, so that an order can name them, and one more input.
 * The only constructor of that input's type says what the caller knew of the others.
 */
function declareBundled(leaf: FactoredLeaf, signature: Signature, span: Span): Shape {
  const { goal, passed, measuring } = leaf;
  const { family: theorem, mode } = goal.theorem;
  const general = variablesFor(expandedType(theorem).binders);
  const standIns = [...measuring.standIns].map(([position, { term, type }]) => {
    const indices = variablesFor(expandedType(familyOf(type)).binders);
    const variable = new Variable(headVariable(term)?.hint, constantRoot(familyOf(type), termsOf(indices)));
    return { position, indices, variable, values: [...type.args, term] };
  });
  const moreIndices = standIns.flatMap(({ indices }) => indices);
  const implicit = [...general.slice(0, theorem.implicit), ...moreIndices];
  const all = [...implicit, ...general.slice(theorem.implicit), ...standIns.map(({ variable }) => variable)];
  const polarityOf = (variable: Variable): Mode[number] => mode[general.indexOf(variable)] ?? '+';
  const isInput = (variable: Variable): boolean => polarityOf(variable) === '+';
  const inputs = all.filter(isInput);
  const bundle = declareFamily(`${theorem.name}/known`, inputs, implicit.filter(isInput).length, signature, span);

  const standing = new Map(
    standIns.flatMap(({ indices, variable, values }) =>
      [...indices, variable].map((own, i) => [own, values[i]] as const),
    ),
  );
  const conclusion = constantRoot(
    bundle,
    inputs.map((variable) => standing.get(variable) ?? goal.args[general.indexOf(variable)]),
  );
  const [indices, derivations] = byDependency(passed, [conclusion]);
  const { binders, target } = clauseScheme(
    conclusion,
    derivations.map(({ type }) => type),
    indices,
  );
  const name = new Names(signature).universal(undefined, `${bundle.name}/i`);
  const constructor = signature.declare({ name, binders, target, implicit: indices.length, span });
  const fields = [...indices, ...derivations.toReversed()];

  const known = new Variable('Known', constantRoot(bundle, termsOf(inputs)));
  const family = declareFamily(stemOf(leaf), [...all, known], implicit.length, signature, span);
  return {
    family,
    mode: [...all.map(polarityOf), '+'],
    bundle,
    atom(args, image) {
      const refine = substitution(new Map(passed.map((variable) => [variable, image(variable)])));
      const valueOf = (variable: Variable): Term =>
        standing.has(variable) ? refine(standing.get(variable)!) : args[general.indexOf(variable)];
      return constantRoot(family, [...all.map(valueOf), constantRoot(constructor, fields.map(image))]);
    },
    positionOf: (position) =>
      all.indexOf(standIns.find((standIn) => standIn.position === position)?.variable ?? general[position]),
  };
}

export function declareAuxiliary(leaf: FactoredLeaf, signature: Signature, span: Span): Auxiliary {
  const shape = (needsBundle([...measuresOf(leaf).values()]) ? declareBundled : declarePlain)(leaf, signature, span);
  const reductions = leaf.measuring.reductions.map((reduction) => ({
    ...reduction,
    smaller: movedOrder(reduction.smaller, shape.positionOf),
    larger: movedOrder(reduction.larger, shape.positionOf),
  }));
  return { ...shape, reductions };
}
