/** Narrowing builds only finite terms, so circular inputs and outputs start from recursion constants. */
import type { Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { inhabitant } from '../../language/lf/inhabitation.js';
import { freshMeta } from '../../language/lf/meta.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import type { Signature } from '../../language/lf/signature.js';
import { constantRoot, familyOf, Has, Tag, type Term } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';
import type { Claim } from './claim.js';

/** In constructors. */
const LONGEST_CYCLE = 3;
const MOST_CYCLES_OF_A_FAMILY = 3;

/** The cotypes whose terms can occur in an input of the claim, or in its contexts. */
export function cotypesInInputs({ family, mode, world }: Claim, { subordination }: Signature): Constant[] {
  const binders = [...family.binders.filter((_, at) => mode[at] === '+'), ...world.flatMap((block) => block.binders)];
  return subordination.cotypes.filter((cotype) =>
    binders.some(({ type }) => subordination.isSubordinate(cotype, familyOf(type))),
  );
}

/** Terms of `family` with `hole`, a term of `cotype`, under `length` constructors. Other arguments are as plain as can be. */
function* around(hole: Term, cotype: Constant, family: Constant, length: number): Generator<Term> {
  if (family === cotype && length === 0) yield hole;
  if (length === 0 || family.binders.length > 0 || isWellFounded(family)) return;
  for (const constructor of family.constructors) {
    const types = constructor.binders.map(({ type }) => type);
    if (types.some(({ flags }) => flags & Has.Slot)) continue;
    const others = types.map((type) => inhabitant(type) ?? (type.head === cotype ? hole : undefined));
    for (const [at, type] of types.entries()) {
      if (type.tag !== Tag.Constant || (length > 1 && familyOf(type) === cotype)) continue;
      for (const inner of around(hole, cotype, familyOf(type), length - 1)) {
        const args = others.with(at, inner);
        if (args.every((arg) => arg !== undefined)) yield constantRoot(constructor, args);
      }
    }
  }
}

/** Declares a recursion constant for each of the shortest cycles through `cotype` that are guarded. */
function declareCycles(cotype: Constant, { cycleSolver, admission }: Signature): void {
  const target = constantRoot(cotype);
  let count = 0;
  for (let length = 1; length <= LONGEST_CYCLE; length++) {
    const [hole, unifier] = [freshMeta(Context.EMPTY, target), new Unifier()];
    unifier.cycleSolver = cycleSolver;
    for (const term of around(hole, cotype, cotype, length)) {
      if (unifier.unify(hole, term) && !unifier.hasConstraints) {
        admission?.prepare({ binders: [], target, value: normalise(hole), implicit: 0 });
        if (++count === MOST_CYCLES_OF_A_FAMILY) return;
      }
      unifier.undo(0);
    }
  }
}

/**
 * The recursion constants that take no argument; any other takes only variables. A cotype of the inputs that has none
 * gets some, which the caller undoes.
 */
export function circularTermsFor(claim: Claim, signature: Signature): Constant[] {
  if (signature.subordination.cotypes.length === 0) return [];
  const declared = (): Constant[] =>
    signature.constants.filter(({ recursion, binders }) => recursion?.body && binders.length === 0);
  const provided = new Set(declared().map(({ family }) => family));
  for (const cotype of cotypesInInputs(claim, signature))
    if (cotype.binders.length === 0 && !provided.has(cotype)) declareCycles(cotype, signature);
  return declared();
}

/** The recursion constants of `terms` that no source declares. */
export function inventedIn(terms: readonly Term[]): Constant[] {
  const invented = new Set<Constant>();
  const parts = new Set(terms);
  for (const part of parts) {
    if ((part.flags & Has.Recursion) === 0) continue;
    for (const arg of part.args) parts.add(arg);
    if (part.tag !== Tag.Constant || !part.head.recursion?.body || part.head.span) continue;
    invented.add(part.head);
    parts.add(part.head.recursion.body);
  }
  return [...invented];
}
