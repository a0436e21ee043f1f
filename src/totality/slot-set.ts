import { blanks } from '../language/lf/arrays.js';
import { Has, newStamp, Tag, type Term } from '../language/lf/term.js';

/** Some slots of a clause. It only grows, so a subterm that is once found to lie within it is not visited again. */
export class SlotSet {
  /** In the order in which they were added. */
  readonly members: number[] = [];
  private readonly isMember: (true | undefined)[];
  private readonly within = newStamp();

  /** Of `size` slots, it starts with the `first` ones. */
  constructor(size: number, first = 0) {
    this.isMember = blanks(size);
    for (let slot = 0; slot < first; slot++) this.add(slot);
  }

  has(slot: number): boolean {
    return this.isMember[slot] === true;
  }

  add(slot: number): void {
    if (this.has(slot)) return;
    this.isMember[slot] = true;
    this.members.push(slot);
  }

  addSlotsOf(term: Term): void {
    if ((term.flags & Has.Slot) === 0 || term.stamp === this.within) return;
    term.stamp = this.within;
    if (term.tag === Tag.Slot) this.add(term.index);
    for (let i = 0; i < term.args.length; i++) this.addSlotsOf(term.args[i]);
  }

  /** The first slot of `term` that is no member, or -1. */
  firstOutside(term: Term): number {
    if ((term.flags & Has.Slot) === 0 || term.stamp === this.within) return -1;
    if (term.tag === Tag.Slot && !this.has(term.index)) return term.index;
    for (let i = 0; i < term.args.length; i++) {
      const slot = this.firstOutside(term.args[i]);
      if (slot >= 0) return slot;
    }
    term.stamp = this.within;
    return -1;
  }
}
