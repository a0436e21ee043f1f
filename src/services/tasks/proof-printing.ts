/** Chooses how a certificate's proofs are shown. What knows sorts is loaded only for a certificate that has some. */
import type { Constant } from '../../kernel/format.js';
import type { Theory } from '../../kernel/proof.js';
import type { ProofPrinter } from '../../totality/m2/show.js';

/** Whether it is the family that states a conjunct of a sorted theorem. No name of the user's has a `%`. */
export function isSortedTheorem({ variables }: Constant): boolean {
  return variables?.endsWith('%evidence') ?? false;
}

/** What the sources call the theorem that a family states. The conjuncts of a sort are `s^1`, `s^2` and so on. */
export function theoremName(family: Constant): string {
  return isSortedTheorem(family) ? family.name.replace(/\^\d+$/, '') : family.name;
}

export function isPredicateOfSort({ variables }: Constant): boolean {
  return variables?.endsWith('%subject') ?? false;
}

export async function proofPrinterFor(theory: Theory): Promise<ProofPrinter> {
  if (theory.signature.certificate.constants.some(isPredicateOfSort))
    return new (await import('../../extensions/sorts/certificates/show.js')).SortedProofPrinter(theory);
  return new (await import('../../totality/m2/show.js')).ProofPrinter(theory);
}
