import { blanks } from './arrays.js';
import type { Binder } from './constant.js';
import type { Context } from './context.js';
import { freshMeta } from './meta.js';
import { instantiate, resolve, type SlotSource } from './substitution.js';
import { Has, slotOf, Tag, type Term } from './term.js';
import { theoryOf } from './theory.js';
import type { Unifier } from './unifier.js';

/**
 * One use of a scheme in a context. A slot gets an unknown only when something needs it: most are filled by
 * `equate` with the term that stands opposite, which needs neither an allocation nor an occurs check.
 */
export class Instance implements SlotSource {
  readonly values: (Term | undefined)[];

  constructor(
    readonly binders: readonly Binder[],
    readonly context: Context,
  ) {
    this.values = blanks(binders.length);
  }

  at(slot: number): Term {
    return (this.values[slot] ??= this.create(slot, this.typeAt(slot)));
  }

  typeAt(slot: number): Term {
    return this.apply(this.binders[slot].type);
  }

  all(): Term[] {
    for (let slot = 0; slot < this.values.length; slot++) this.at(slot);
    return this.values as Term[];
  }

  apply(term: Term): Term {
    return instantiate(term, this.values, this);
  }

  /** Unifies a term over the slots with one in the context. The caller wakes the unifier afterwards. */
  equate(pattern: Term, term: Term, unifier: Unifier): boolean {
    if ((pattern.flags & Has.Slot) === 0) return unifier.equate(pattern, term);
    if (pattern.tag === Tag.Constant) {
      term = resolve(term);
      if (term.tag === Tag.Constant && term.head === pattern.head && !term.head.theory && !term.head.recursion) {
        for (let i = 0; i < pattern.args.length; i++)
          if (!this.equate(pattern.args[i], term.args[i], unifier)) return false;
        return true;
      }
    } else {
      const slot = slotOf(pattern);
      if (slot >= 0) {
        const value = this.values[slot];
        if (value) return unifier.equate(value, term);
        // Carrying out arithmetic here keeps a loop from piling up `N + 1 + 1 + …`.
        this.values[slot] = term.flags & Has.Theory ? (theoryOf(term)?.simplify(term) ?? term) : term;
        return true;
      }
    }
    return this.equateWhole(pattern, term, unifier);
  }

  /** For a part of a pattern that cannot be taken apart. */
  protected equateWhole(pattern: Term, term: Term, unifier: Unifier): boolean {
    return unifier.equate(this.apply(pattern), term);
  }

  protected create(_slot: number, type: Term): Term {
    return freshMeta(this.context, type);
  }
}

/** A cheap test that no instance of `pattern` unifies with `term`: different constants face each other. */
export function clashes(pattern: Term, term: Term): boolean {
  if (pattern.tag === Tag.Lambda) return clashes(pattern.args[0], term.args[0]);
  if (pattern.tag !== Tag.Constant || pattern.head.flags !== 0) return false;
  term = resolve(term);
  if (term.tag !== Tag.Constant) return term.tag !== Tag.Meta;
  if (term.head !== pattern.head) return term.head.flags === 0;
  for (let i = 0; i < pattern.args.length; i++) if (clashes(pattern.args[i], term.args[i])) return true;
  return false;
}
