/** Arranging hypotheses as a world wants them, and extending blocks with the entries that a theorem needs. */
import type { TotalityTheorem, World } from '../../totality/evidence.js';
import { sameSimpleType } from '../../totality/termination/subterm.js';
import { fitsInFull } from '../../totality/worlds/fit.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { equal } from '../../language/lf/equality.js';
import { Instance } from '../../language/lf/instance.js';
import { closedTermOf } from '../../language/lf/meta.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { familyOf, type Term } from '../../language/lf/term.js';
import { metasOf, normalise } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';
import { bind, substitution, termsOf, Variable, variablesFor, variablesIn } from './variable.js';

/** Some term of a closed type, for a some-variable that nothing determines. */
export type Inhabit = (type: Term) => Term | undefined;

/** For each entry of a block, the hypothesis that is to be it; undefined where one has to be added. */
type Assignment = readonly (Variable | undefined)[];

/** The ways to pick entries from `free`, the fullest first. */
function* assignments(entries: readonly Binder[], free: readonly Variable[]): Generator<Assignment> {
  if (entries.length === 0) return yield [];
  const family = familyOf(entries[0].type);
  for (const choice of [...free.filter((local) => local.family === family), undefined]) {
    const others = free.filter((local) => local !== choice);
    for (const rest of assignments(entries.slice(1), others)) yield [choice, ...rest];
  }
}

/** The entries of an instance of `block`, if the assigned hypotheses have the right types. */
function instanceOf(block: Block, assignment: Assignment, inhabit: Inhabit): Variable[] | undefined {
  const unifier = new Unifier();
  const instance = new Instance(block.binders, Context.EMPTY);
  const someValues = block.binders.slice(0, block.some).map((_, slot) => instance.at(slot));
  const entries: Variable[] = [];
  for (const [i, assigned] of assignment.entries()) {
    const type = instance.typeAt(block.some + i);
    if (assigned && !(sameSimpleType(type, assigned.type) && unifier.unify(type, assigned.type))) return undefined;
    entries.push(assigned ?? new Variable(block.binders[block.some + i].name, type));
    instance.values[block.some + i] = entries[i].term;
  }
  for (const meta of metasOf(
    entries.map(({ type }) => type),
    true,
  )) {
    if (meta.value) continue;
    const value = inhabit(normalise(meta.context.quantify(meta.type)));
    if (!value || !unifier.unify(closedTermOf(meta), value)) return undefined;
  }
  const isCaptured = variablesIn(someValues.map(normalise)).some((variable) => entries.includes(variable));
  if (unifier.hasConstraints || isCaptured) return undefined;
  // An added entry was made before the some-variables were known.
  const remade = new Map<Constant, Term>();
  return entries.map((entry, i) => {
    if (assignment[i]) return entry;
    const variable = new Variable(entry.hint, substitution(remade)(normalise(entry.type)));
    remade.set(entry, variable.term);
    return variable;
  });
}

/**
 * A sequence of whole blocks of `world` that has all the `needed` hypotheses. Their other entries are `available`
 * ones where those fit, and otherwise new. Both lists are in order of scope, and `available` includes `needed`.
 */
export function arrange(
  needed: readonly Variable[],
  available: readonly Variable[],
  world: World,
  inhabit: Inhabit,
): Variable[] | undefined {
  if (needed.length === 0) return [];
  const free = [...needed, ...available.filter((local) => !needed.includes(local))];
  const added = (assignment: Assignment): number => assignment.filter((local) => !local).length;
  const choices = world
    .flatMap((block) =>
      [...assignments(block.binders.slice(block.some), free)].map((assignment) => ({ block, assignment })),
    )
    .filter(({ assignment }) => assignment.includes(needed[0]))
    .sort((left, right) => added(left.assignment) - added(right.assignment));
  for (const { block, assignment } of choices) {
    const entries = instanceOf(block, assignment, inhabit);
    if (!entries) continue;
    const isLeft = (local: Variable): boolean => !entries.includes(local);
    const left = available.filter(isLeft);
    if (variablesIn(termsOf(entries)).some((variable) => left.includes(variable))) continue;
    const rest = arrange(needed.filter(isLeft), left, world, inhabit);
    if (rest) return [...entries, ...rest];
  }
  return undefined;
}

/** More entries for some blocks. Each is a type over the slots of its block. */
export type Extension = ReadonlyMap<Block, readonly Term[]>;

/** New entries go last, in the order of their families, so that the blocks of a lemma and its user agree. */
export function extendBlock(block: Block, types: readonly Term[]): Block {
  const distinct = types.filter((type, i) => !types.slice(0, i).some((earlier) => equal(earlier, type)));
  const entries = distinct
    .sort((left, right) => familyOf(left).id - familyOf(right).id)
    .map((type): Binder => ({ name: undefined, type, unused: true, range: undefined }));
  if (entries.length === 0) return block;
  return { ...block, binders: [...block.binders, ...entries], written: block.written ?? block.binders.length };
}

/** Whether a term of `family` can occur in an argument of `theorem`. */
export function occursInArguments(family: Constant, theorem: Constant, subordination: Subordination): boolean {
  return theorem.binders.some(({ type }) => subordination.isSubordinate(family, familyOf(type)));
}

/**
 * What the blocks of `world` lack for `lemma` to be called in it; undefined if no entries would do.
 * Only an entry that cannot occur in an argument of `families` is added, so their statements keep their meaning.
 */
export function extensionFor(
  world: World,
  lemma: Pick<TotalityTheorem, 'family' | 'world'>,
  families: readonly Constant[],
  subordination: Subordination,
): Extension | undefined {
  const fits = ({ binders, some }: Block): boolean =>
    fitsInFull(binders, some, lemma.world, lemma.family, subordination);
  const isInStatement = ({ family }: Variable): boolean =>
    families.some((theorem) => occursInArguments(family, theorem, subordination));
  const extension = new Map<Block, Term[]>();
  for (const block of world) {
    if (lemma.world.includes(block) || fits(block)) continue;
    const variables = variablesFor(block.binders);
    const entries = variables.slice(block.some);
    const needed = entries.filter(({ family }) => subordination.isSubordinate(family, lemma.family));
    const inhabit: Inhabit = (type) => variables.slice(0, block.some).find((some) => equal(some.type, type))?.term;
    const added = arrange(needed, entries, lemma.world, inhabit)?.filter((entry) => !entries.includes(entry));
    if (!added || added.some(isInStatement)) return undefined;
    const types = added.map(({ type }) => type);
    if (variablesIn(types).some((variable) => added.includes(variable))) return undefined;
    extension.set(block, types.map(bind(variables).close));
    if (!fits(extendBlock(block, extension.get(block)!))) return undefined;
  }
  return extension;
}
