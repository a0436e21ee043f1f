/**
 * In which directions a family can be searched. If its rules compute the unknown arguments from the known ones, as a
 * `%mode` would have it, a subgoal has few answers. Against that direction it mostly has no end of them.
 */
import type { Constant, Scheme } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import { forEachStrictSlot } from '../../language/lf/strictness.js';
import { familyOf, targetOf, type Term } from '../../language/lf/term.js';
import { findSlot } from '../../language/lf/traversal.js';

/** It keeps its answers, so it assumes that no family gets another constructor. */
export class Directions {
  private readonly answers = new Map<string, boolean>();

  /** Whether the arguments of `family` that are `known` determine the others. A question that recurs is taken to hold. */
  determines(family: Constant, known: readonly boolean[]): boolean {
    if (known.every((isKnown) => isKnown)) return true;
    const key = `${family.id} ${known.map(Number).join('')}`;
    if (!this.answers.has(key)) {
      this.answers.set(key, true);
      const isComputed = (constructor: Constant): boolean => this.computes(expandedType(constructor), known);
      this.answers.set(key, !family.primitive && family.constructors.every(isComputed));
    }
    return this.answers.get(key)!;
  }

  /** The premises may run in any order. */
  private computes({ binders, target }: Scheme, known: readonly boolean[]): boolean {
    const ground = new Set<number>();
    const learn = (term: Term): void => forEachStrictSlot(term, (slot) => ground.add(slot));
    const isGround = (term: Term): boolean => findSlot(term, (slot) => !ground.has(slot)) < 0;
    const canRun = (premise: Term): boolean => this.determines(familyOf(premise), premise.args.map(isGround));
    target.args.filter((_, position) => known[position]).forEach(learn);
    const waiting = binders.flatMap(({ type, unused }) => (unused ? [targetOf(type)] : []));
    for (let next = waiting.findIndex(canRun); next >= 0; next = waiting.findIndex(canRun))
      waiting.splice(next, 1).forEach(learn);
    return target.args.every(isGround);
  }
}
