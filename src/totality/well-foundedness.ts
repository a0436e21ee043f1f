/** What errors say where the rule of well-founded families refuses an induction or an occurs check. */
import type { Constant } from '../language/lf/constant.js';
import { flexibleRigid } from '../language/lf/flexible-rigid.js';
import { isWellFounded } from '../language/lf/recursion.js';
import { familyOf } from '../language/lf/term.js';
import { metasOf } from '../language/lf/traversal.js';
import type { Unifier } from '../language/lf/unifier.js';

/** The cotypes that are mutually subordinate with `family`, in order of declaration. */
export function cotypesBeside(family: Constant): Constant[] {
  const { subordination } = family;
  if (!subordination || isWellFounded(family)) return [];
  return subordination.cotypes.filter(
    (cotype) => subordination.isSubordinate(cotype, family) && subordination.isSubordinate(family, cotype),
  );
}

/** A sentence without its full stop. Assumes that `family` is not well-founded. */
export function notWellFounded(family: Constant): string {
  const reason = family.coinductive
    ? 'it is a cotype'
    : `it is mutually subordinate with the cotype ${cotypesBeside(family)[0].name}`;
  return `${family.name} is not well-founded, since ${reason}`;
}

/** A note for each of the measured `families` that allows no induction. */
export function noInductionNotes(families: readonly Constant[]): string[] {
  return [...new Set(families)]
    .filter((family) => !isWellFounded(family))
    .map((family) => `${notWellFounded(family)}. A term of it may lie inside itself, so its parts are not smaller.`);
}

/** A note for each family with an unknown that waits to equal a term that contains it. */
export function circularEquationNotes(unifier: Unifier): string[] {
  const families = [...flexibleRigid(unifier.unsolved())]
    .filter(({ flexible, rigid }) => metasOf([rigid]).includes(flexible.head))
    .map(({ flexible }) => familyOf(flexible.head.type));
  return [...new Set(families)]
    .filter((family) => !isWellFounded(family))
    .map(
      (family) => `${notWellFounded(family)}. A term of it may contain itself, so the occurs check rules nothing out.`,
    );
}
