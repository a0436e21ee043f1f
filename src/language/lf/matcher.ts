import { equal, sameHead } from './equality.js';
import { inverseOf, Inversion } from './inversion.js';
import { observe, recursionOf } from './recursion.js';
import { instantiate, resolve } from './substitution.js';
import { bindsAround, bodyOf, Has, lambda, slotOf, Tag, type Term } from './term.js';
import { findSlot } from './traversal.js';

/**
 * One-way matching. A slot of the pattern gets its value from a strict occurrence; its other occurrences are
 * compared at the end. Everything in the term is rigid, its own slots and unknowns too.
 * Neither side mentions a definition or a free de Bruijn index.
 */
export class Matcher {
  private readonly deferred: Term[] = [];

  /** `values` holds the slots that are fixed already, and receives the others. A parameter's value is an entry. */
  constructor(
    readonly values: (Term | undefined)[],
    private readonly isParameter?: (slot: number) => boolean,
  ) {}

  match(pattern: Term, term: Term, depth = 0): boolean {
    if ((pattern.flags & Has.Slot) === 0) return equal(pattern, term);
    const slot = depth === 0 ? slotOf(pattern) : -1;
    if (slot >= 0) return this.assign(slot, term);
    const isParameter = pattern.tag === Tag.Slot && this.isParameter?.(pattern.index);
    if (pattern.tag === Tag.Slot && !isParameter) {
      const renaming = this.values[pattern.index] ? undefined : inverseOf(pattern.args);
      if (!renaming) return this.defer(pattern, term);
      const body = new Inversion(renaming).apply(term);
      return (
        body !== undefined &&
        this.assign(
          pattern.index,
          pattern.args.reduce((inner) => lambda(undefined, inner), body),
        )
      );
    }
    if (pattern.tag === Tag.Constant && pattern.head.theory) return this.defer(pattern, term);
    if (recursionOf(pattern)) return this.defer(pattern, term);
    term = resolve(term);
    if (recursionOf(term)) term = observe(term);
    if (!sameHead(isParameter ? bodyOf(this.values[pattern.index]!) : pattern, term)) return false;
    for (let i = 0; i < pattern.args.length; i++) {
      if (!this.match(pattern.args[i], term.args[i], depth + bindsAround(pattern, i))) return false;
    }
    return true;
  }

  /** Checks the occurrences that were not strict. False too if one has a slot that nothing determined. */
  finish(): boolean {
    const { deferred, values } = this;
    for (let i = 0; i < deferred.length; i += 2) {
      if (findSlot(deferred[i], (slot) => !values[slot]) >= 0) return false;
      if (!equal(instantiate(deferred[i], values), deferred[i + 1])) return false;
    }
    return true;
  }

  private assign(slot: number, term: Term): boolean {
    const value = this.values[slot];
    if (value) return equal(value, term);
    this.values[slot] = term;
    return true;
  }

  private defer(pattern: Term, term: Term): true {
    this.deferred.push(pattern, term);
    return true;
  }
}
