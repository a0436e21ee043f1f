/** Whether a disproof refutes what given sources claim. */
import { quote } from '../../kernel/failure.js';
import type { Signature } from '../../kernel/signature.js';
import { select, type Statement } from '../../kernel/statement.js';
import { constant, familyOf, telescope, type Term } from '../../kernel/term.js';
import { Correspondence } from './against.js';

/** A statement, with the signature that it is about. */
export interface Stated {
  readonly signature: Signature;
  readonly claim: Statement;
}

function domainsOf(type: Term): readonly Term[] {
  return telescope(type).domains;
}

/**
 * An open family whose terms may mention a variable that a term of one of `types` binds. The sources may then have
 * such terms as `[x] [y] x + y`, which the kernel's unification overlooks.
 */
function openUnderBinder({ signature, claim }: Stated, types: readonly Term[]): number | undefined {
  const canOccur = (family: number): boolean => types.some((type) => signature.subordinate(family, familyOf(type)));
  const boundIn = (type: Term): number[] => domainsOf(type).flatMap((bound) => [familyOf(bound), ...boundBelow(bound)]);
  const boundBelow = (head: Term): number[] => domainsOf(head).flatMap(boundIn);
  const heads = [...signature.types, ...claim.blocks.flatMap((block) => signature.blocks[block].types)];
  const bound = [...types.flatMap(boundIn), ...heads.filter((head) => canOccur(familyOf(head))).flatMap(boundBelow)];
  return [...signature.types.keys()].find(
    (family) => signature.isOpen(family) && canOccur(family) && bound.some((one) => signature.subordinate(one, family)),
  );
}

/** The first difference, if there is one. `given` has been checked by the kernel. */
export function compareClaims(given: Stated, expected: Stated): string | undefined {
  const { firstParameter, lacks } = given.signature.certificate.refutation!;
  const { signature, claim } = expected;
  const derivation = lacks === 'derivation' ? [constant(claim.family, [])] : [];
  const someTypes = claim.blocks.flatMap((index) => {
    const { types, someCount } = signature.blocks[index];
    return types.slice(0, someCount);
  });
  const quantified = [...claim.domains, ...derivation, ...someTypes].map(familyOf);
  const correspondence = new Correspondence(given.signature, signature, {
    end: firstParameter,
    hasTerms: (family) => quantified.some((upper) => signature.subordinate(family, upper)),
  });
  const difference =
    correspondence.attempt(() => correspondence.statements(given.claim, claim, [given.claim])) ??
    correspondence.betweenFamilies().at(0);
  if (difference !== undefined) return difference;
  const open = openUnderBinder(expected, [...select(claim.domains, claim.modes, '-'), ...derivation]);
  if (open === undefined) return undefined;
  const name = quote(signature.certificate.constants[open].name);
  return `its conclusion can hold a function into ${name}, and the kernel knows none that calculates`;
}
