/** Which declarations the meaning of a theorem depends on. */
import type { TotalityTheorem, World } from '../../totality/evidence.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { familyOf, Has, pisOf, Tag, type Term } from '../../language/lf/term.js';
import { positionsOf } from '../../reasoning/prover/induction.js';

export interface Reach {
  readonly declared: ReadonlySet<Constant>;
  /** The families among them whose constructors all count. */
  readonly closed: ReadonlySet<Constant>;
}

/** Where a variable of `variable` is bound under a constructor of `under`, `<` lets any term stand for it. */
export interface Wildcard {
  readonly variable: Constant;
  readonly under: Constant;
}

export function termsOf({ binders, target, value, recursion }: Constant): Term[] {
  const body = value ?? recursion?.body;
  return [...binders.map(({ type }) => type), target, ...(body ? [body] : [])];
}

export function constantsIn(terms: readonly Term[]): Set<Constant> {
  const constants = new Set<Constant>();
  const seen = new Set(terms);
  for (const term of seen) {
    if (term.tag === Tag.Constant) constants.add(term.head);
    for (const part of term.args) seen.add(part);
  }
  return constants;
}

const knownMentions = new WeakMap<Constant, readonly Constant[]>();

export function mentions(constant: Constant): readonly Constant[] {
  // The body of a definition that looks ahead arrives later, and may be undone.
  if (constant.flags & Has.Recursion) return [...constantsIn(termsOf(constant))];
  if (!knownMentions.has(constant)) knownMentions.set(constant, [...constantsIn(termsOf(constant))]);
  return knownMentions.get(constant)!;
}

export function someTypes(world: World): Term[] {
  return world.flatMap(({ binders, some }) => binders.slice(0, some).map(({ type }) => type));
}

export function entryTypes(world: World): Term[] {
  return world.flatMap(({ binders, some }) => binders.slice(some).map(({ type }) => type));
}

/** `roots`, what they mention, and what builds their terms: constructors and `entries`. All that in turn. */
export function closure(roots: Iterable<Constant>, entries: readonly Term[]): Set<Constant> {
  const reached = new Set(roots);
  for (const constant of reached) {
    const parameters = entries.filter((entry) => familyOf(entry) === constant);
    for (const other of [...mentions(constant), ...constant.constructors, ...constantsIn(parameters)])
      reached.add(other);
  }
  return reached;
}

/**
 * All that the statement and its blocks mention counts with its constructors. The exception is a lemma that has a case
 * in a block, and of which no other term can hold a derivation: its clauses are proof.
 */
export function reachOf({ family, world }: TotalityTheorem, lemmas: ReadonlySet<Constant>): Reach {
  const entries = entryTypes(world);
  const inEntries = [...constantsIn(entries)];
  const deep = closure(
    [
      ...mentions(family),
      ...constantsIn(someTypes(world)),
      ...inEntries.flatMap((constant) => (lemmas.has(constant) ? mentions(constant) : [constant])),
    ],
    entries,
  );
  return reachWith(deep, inEntries, family);
}

/** `shallow` counts without constructors. The theorem's own kind is in its statement. */
export function reachWith(deep: ReadonlySet<Constant>, shallow: readonly Constant[], theorem: Constant): Reach {
  return {
    declared: new Set([...deep, ...shallow.filter((constant) => constant !== theorem)]),
    closed: new Set([...deep].filter(({ isFamily }) => isFamily)),
  };
}

/** All that subordination adds to the meaning of the theorem's `%reduces`. Any declaration can change it. */
export function wildcardsOf({ family, world, reductions }: TotalityTheorem, subordination: Subordination): Wildcard[] {
  const compared = reductions.flatMap(({ relation, larger }) => (relation === '=' ? [] : positionsOf(larger)));
  const parts = closure(constantsIn(compared.map((position) => family.binders[position].type)), entryTypes(world));
  // Up to instances, any parameter of a strictly lower family is one.
  const families = reductions.some(({ upToInstances }) => upToInstances)
    ? [...parts].filter(({ isFamily }) => isFamily)
    : [];
  const ofParameters = families.flatMap((under) =>
    families
      .filter((variable) => subordination.isStrictlyBelow(variable, under))
      .map((variable) => ({ variable, under })),
  );
  return [...parts]
    .flatMap(({ constructors }) => constructors)
    .flatMap(({ binders, family: under }) =>
      binders.flatMap(({ type }) => pisOf(type).map(({ args }) => ({ variable: familyOf(args[0]), under }))),
    )
    .filter(({ variable, under }) => !subordination.isSubordinate(under, variable))
    .concat(ofParameters);
}
