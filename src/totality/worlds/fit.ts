/**
 * Whether hypotheses are instances of a world's blocks. Only hypotheses whose family is subordinate to the family
 * being called can matter to it, so the others are left out on both sides.
 */
import { blanks } from '../../language/lf/arrays.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { Instance } from '../../language/lf/instance.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { expandBound, instantiate } from '../../language/lf/substitution.js';
import { familyOf, pi, Tag, type Term, TYPE } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import { Unifier } from '../../language/lf/unifier.js';
import type { World } from '../evidence.js';

/** Some of the binders, by slot. */
export interface Hypotheses {
  readonly binders: readonly Binder[];
  readonly slots: readonly number[];
}

/** Those of the binders from `first` on that can occur in a term of `family`. */
export function relevant(
  binders: readonly Binder[],
  first: number,
  family: Constant,
  subordination: Subordination,
): Hypotheses {
  const slots: number[] = [];
  for (let slot = first; slot < binders.length; slot++) {
    if (subordination.isSubordinate(familyOf(binders[slot].type), family)) slots.push(slot);
  }
  return { binders, slots };
}

export function restrict(block: Block, family: Constant, subordination: Subordination): Hypotheses {
  return relevant(block.binders, block.some, family, subordination);
}

function slotsFrom(first: number, end: number): number[] {
  const slots: number[] = [];
  for (let slot = first; slot < end; slot++) slots.push(slot);
  return slots;
}

/** `{x1:A1} … {xn:An} type`. Other binders stay slots, so a value that is matched under it cannot capture an `xi`. */
function quantify({ binders, slots }: Hypotheses): Term {
  return slots.reduceRight((body, slot, count) => {
    const values = blanks<Term>(binders.length);
    for (let i = 0; i < count; i++) values[slots[i]] = expandBound(count - 1 - i, binders[slots[i]].type);
    return pi(undefined, instantiate(binders[slot].type, values), body);
  }, TYPE);
}

/**
 * Whether `type` has a term that needs no family with indices. The kernel makes the same search.
 * `scope` has the types of the bound variables, and `sought` the families that this search is part of.
 */
function hasPlainTerm(type: Term, scope: readonly Term[] = [], sought: readonly Constant[] = []): boolean {
  if (type.tag === Tag.Pi) return hasPlainTerm(type.args[1], [...scope, type.args[0]], sought);
  const family = familyOf(type);
  if (type.args.length > 0) return false;
  if (scope.some(({ head }) => head === family)) return true;
  if (family.primitive || sought.includes(family)) return false;
  return family.constructors.some((constant) =>
    expandedType(constant).binders.every((binder) => hasPlainTerm(binder.type, scope, [...sought, family])),
  );
}

/** Values for the block's some-variables that make its entries the hypotheses, whose slots are rigid. */
export function matchEntries(hypotheses: Hypotheses, block: Hypotheses): Instance | undefined {
  const sameFamilies = block.slots.every(
    (slot, i) => familyOf(block.binders[slot].type) === familyOf(hypotheses.binders[hypotheses.slots[i]].type),
  );
  if (!sameFamilies) return undefined;
  const [instance, unifier] = [new Instance(block.binders, Context.EMPTY), new Unifier()];
  const unifies = unifier.unify(instance.apply(quantify(block)), quantify(hypotheses));
  return unifies && !unifier.hasConstraints ? instance : undefined;
}

export function isInstance(hypotheses: Hypotheses, block: Hypotheses): boolean {
  const instance = matchEntries(hypotheses, block);
  if (!instance) return false;
  // A function may discard a some-variable, and a sum may cancel it. The callee can still rely on its having a value.
  const undetermined = metasOf(instance.values.filter((value) => value !== undefined));
  return undetermined.every(({ context, type }) => hasPlainTerm(context.quantify(type)));
}

/** How many of the hypotheses, from the first on, can be read as a sequence of instances of the world's blocks. */
export function longestFit(
  { binders, slots }: Hypotheses,
  world: World,
  family: Constant,
  subordination: Subordination,
): number {
  if (slots.length === 0) return 0;
  const blocks = world.map((block) => restrict(block, family, subordination));
  const reached = new Set([0]);
  for (const start of reached) {
    for (const block of blocks) {
      const end = start + block.slots.length;
      if (end > slots.length || reached.has(end) || !isInstance({ binders, slots: slots.slice(start, end) }, block))
        continue;
      if (end === slots.length) return end;
      reached.add(end);
    }
  }
  return Math.max(...reached);
}

/**
 * Twelf's stricter rule, for the binders from `first` on: hypotheses that cannot matter to `family` may be passed
 * over, but each block must be there in full.
 */
export function fitsInFull(
  binders: readonly Binder[],
  first: number,
  world: World,
  family: Constant,
  subordination: Subordination,
): boolean {
  const familyAt = (slot: number): Constant => familyOf(binders[slot].type);
  const canSkip = (slot: number): boolean => !subordination.isSubordinate(familyAt(slot), family);
  const reached = new Set([first]);
  const extend = (block: Hypotheses, slots: readonly number[], next: number): void => {
    if (slots.length === block.slots.length) {
      if (!reached.has(next) && isInstance({ binders, slots }, block)) reached.add(next);
    } else if (next < binders.length) {
      if (familyAt(next) === familyOf(block.binders[block.slots[slots.length]].type))
        extend(block, [...slots, next], next + 1);
      if (slots.length > 0 && canSkip(next)) extend(block, slots, next + 1);
    }
  };
  for (const start of reached) {
    if (start === binders.length) return true;
    if (canSkip(start)) reached.add(start + 1);
    const opening = familyAt(start);
    for (const { binders: entries, some } of world) {
      if (some < entries.length && familyOf(entries[some].type) === opening)
        extend({ binders: entries, slots: slotsFrom(some, entries.length) }, [], start);
    }
  }
  return false;
}

/** A block of `inner` that `outer` does not allow, as far as `family` can tell. */
export function unsubsumedBlock(
  inner: World,
  outer: World,
  family: Constant,
  subordination: Subordination,
): Block | undefined {
  return inner.find((block) => {
    if (outer.includes(block)) return false;
    const hypotheses = restrict(block, family, subordination);
    return longestFit(hypotheses, outer, family, subordination) < hypotheses.slots.length;
  });
}
