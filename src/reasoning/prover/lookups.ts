/**
 * A clause that matches one parameter of a block cannot mention the others. Where only that parameter can have its
 * type, a lookup lemma leads from it to the rest. The lemma's whole proof is one more entry in the block.
 */
import type { World } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import { constantRoot, familyOf, Tag } from '../../language/lf/term.js';
import { type AuxiliaryStatement, declareFamily } from './auxiliary.js';
import { type Claim, NO_INDUCTION } from './claim.js';
import type { Leaf } from './goal.js';
import { bind, termsOf, type Variable, variablesFor, variablesIn } from './variable.js';
import { extendBlock } from './worlds.js';

export interface Lookup extends AuxiliaryStatement, Claim {
  /** The block of `world` that has the new entry. */
  readonly block: Block;
}

function isKey({ type, family }: Variable, world: World): boolean {
  const entries = world.flatMap(({ binders, some }) => binders.slice(some));
  return (
    type.tag !== Tag.Pi &&
    type.args.length > 0 &&
    family.constructors.length === 0 &&
    entries.filter((entry) => familyOf(entry.type) === family).length === 1
  );
}

/** Declares the families and blocks of the lookups that the worlds of `claims` allow. */
export function declareLookups(claims: readonly Claim[], { signature, subordination }: Facts, span: Span): Lookup[] {
  const world = [...new Set(claims.flatMap((claim) => claim.world))];
  const usesClaim = ({ family }: { family: Constant }): boolean =>
    claims.some((claim) => subordination.isSubordinate(claim.family, family));
  return world.flatMap((original) => {
    const variables = variablesFor(original.binders);
    if (variables.some(usesClaim)) return [];
    return variables.slice(original.some).flatMap((key): Lookup[] => {
      const inputs = variablesIn([key.term]);
      const outputs = variables.filter((variable) => !inputs.includes(variable));
      if (!isKey(key, world) || outputs.length === 0) return [];
      const args = [...inputs, ...outputs];
      const family = declareFamily(`${key.family.name}/lookup`, args, inputs.length - 1, signature, span);
      const block: Block = {
        ...extendBlock(original, [bind(variables).close(constantRoot(family, termsOf(args)))]),
        name: new Names(signature).universal(undefined, `${family.name}/block`),
        span,
      };
      signature.declareBlock(block);
      const mode = args.map((variable) => (inputs.includes(variable) ? '+' : '-'));
      const extended = world.map((other) => (other === original ? block : other));
      return [{ family, mode, bundle: undefined, reductions: [], block, world: extended, order: NO_INDUCTION }];
    });
  });
}

export function usesLookup(leaves: readonly Leaf[], lookups: readonly Lookup[]): boolean {
  return leaves.some(
    (leaf) =>
      leaf.goal.calls.some(({ theorem }) => lookups.some(({ family }) => family === theorem.family)) ||
      (leaf.kind === 'factored' && usesLookup(leaf.cases, lookups)),
  );
}
