/** Narrowing builds only finite terms, so circular inputs and outputs start from recursion constants. */
import type { Constant } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import { familyOf } from '../../language/lf/term.js';
import type { Claim } from './claim.js';

/** Whether a circular term can occur in an input of the claim, or in its contexts. */
export function hasCircularInputs({ family, mode, world }: Claim, { subordination }: Signature): boolean {
  const binders = [...family.binders.filter((_, at) => mode[at] === '+'), ...world.flatMap((block) => block.binders)];
  return subordination.cotypes.some((cotype) =>
    binders.some(({ type }) => subordination.isSubordinate(cotype, familyOf(type))),
  );
}

/** The recursion constants that take no argument. Any other takes only variables. */
export function circularTermsOf(signature: Signature): Constant[] {
  if (signature.subordination.cotypes.length === 0) return [];
  return signature.constants.filter(({ recursion, binders }) => recursion?.body && binders.length === 0);
}
