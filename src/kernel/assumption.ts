// The kernel proves and uses theorems up to the subordination of the whole certificate, which can say more than
// their statements do. For an assumption nothing proves the surplus, so it is printed, or the assumption is not used.
import { step } from './failure.js';
import type { Theorem } from './format.js';
import type { Signature } from './signature.js';
import { Subordination } from './subordination.js';
import { familyOf, Tag, telescope, type Term } from './term.js';
import type { RestrictedBlock, World } from './world.js';

/** The some-variables that restriction drops. A theorem is used even where they have no values. */
export function droppedVariables({ block, some }: RestrictedBlock): number[] {
  step(block.someCount);
  const kept = new Set(some);
  return [...Array(block.someCount).keys()].filter((position) => !kept.has(position));
}

/** Why the assumption `theorem` cannot be used, if it cannot. */
export function objectionTo(signature: Signature, theorem: Theorem, world: World): string | undefined {
  const blocks = [...new Set(theorem.world)].map((index) => signature.blocks[index]);
  const entries = new Set(blocks.flatMap(({ types, someCount }) => types.slice(someCount).map(familyOf)));
  const isEmpty = (type: Term): boolean =>
    type.tag !== Tag.Pi &&
    !entries.has(familyOf(type)) &&
    !signature.isOpen(familyOf(type)) &&
    signature.constructorsFor(type).length === 0;
  for (const restricted of world.blocks) {
    if (droppedVariables(restricted).some((position) => isEmpty(restricted.block.types[position])))
      return `block ${restricted.index} has no instance, and the assumption would be used as if it had`;
  }
  if (theorem.reductions.every(({ relation }) => relation === '=')) return undefined;
  const roots = blocks.flatMap(({ types }) => types);
  if (hasOwnOrder(signature, theorem, roots)) return undefined;
  return 'subordination from outside its statement changes what its reductions mean';
}

/** Whether the declarations that `family` and `types` lead to give the same wildcards and the same well-founded
 *  families as the whole certificate. */
function hasOwnOrder(signature: Signature, { family, reductions }: Theorem, types: readonly Term[]): boolean {
  const own = new Subordination();
  const families = new Set([family]);
  const visit = (type: Term, upper = familyOf(type)): void => {
    step();
    families.add(upper);
    for (const domain of telescope(type).domains) {
      own.add(familyOf(domain), upper);
      visit(domain);
    }
  };
  for (const type of types) visit(type);
  for (const reached of families) {
    visit(signature.types[reached], reached);
    for (const { type } of signature.constructorsOf(reached)) visit(type);
  }
  const domainsOf = (type: Term): readonly Term[] => telescope(type).domains;
  // Up to instances, a parameter of any family that can occur may be a wildcard.
  const isLoose = reductions.some(({ upToInstances }) => upToInstances);
  return [...families].every((parent) => {
    const isCircular = signature.cotypes.some((cotype) => own.holds(cotype, parent) && own.holds(parent, cotype));
    if (!isCircular && !signature.isWellFounded(parent)) return false;
    const binders = signature.constructorsOf(parent).flatMap(({ type }) => domainsOf(type).flatMap(domainsOf));
    const lower = isLoose ? [...families].filter((other) => own.holds(other, parent)) : binders.map(familyOf);
    return lower.every((other) => signature.subordinate(parent, other) === own.holds(parent, other));
  });
}
