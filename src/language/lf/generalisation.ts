import { Problem } from '../diagnostics/problem.js';
import type { Binder, Block } from './constant.js';
import type { BlockVariable, Meta } from './meta.js';
import { resolve } from './substitution.js';
import { Has, mapTerms, newStamp, slotRoot, Tag, type Term, withArgs } from './term.js';
import { rewriter } from './traversal.js';

/** An instance of `block` among generalised binders: its entries are the slots from `first` on. */
export interface BlockInstance {
  readonly block: Block;
  readonly someValues: readonly Term[];
  readonly first: number;
}

const IN_PROGRESS = -1;

/**
 * Turns the unknowns of terms into binders, in order of first occurrence and each after those in its type.
 * The results mention no unknown, so they outlive backtracking. Nothing may be solved while it is in use.
 */
export class Generalisation {
  readonly binders: Binder[] = [];
  /** The unknowns that became binders, in their order. */
  readonly metas: Meta[] = [];
  readonly blocks: BlockInstance[] = [];
  private readonly firstEntries = new Map<BlockVariable, number>();
  private readonly stamp = newStamp();

  readonly close: (term: Term) => Term = rewriter(Has.Meta, (term, close) => {
    if (term.tag === Tag.Meta) {
      return term.head.value ? close(resolve(term)) : slotRoot(this.slotOf(term.head), mapTerms(term.args, close));
    }
    if (term.tag !== Tag.Entry) return withArgs(term, mapTerms(term.args, close));
    return slotRoot(this.firstEntry(term.head.representative) + term.index, mapTerms(term.args, close));
  });

  slotOf(meta: Meta): number {
    if (meta.stamp !== this.stamp) {
      meta.stamp = this.stamp;
      meta.slot = IN_PROGRESS;
      const type = this.close(meta.context.quantify(meta.type));
      meta.slot = this.binders.push({ name: meta.name, type, unused: false, range: meta.range }) - 1;
      this.metas.push(meta);
    } else if (meta.slot === IN_PROGRESS) {
      throw new Problem(
        'type/mismatch',
        `the type of ${meta.name ?? 'an omitted term'} would have to mention that term itself`,
      );
    }
    return meta.slot;
  }

  private firstEntry(variable: BlockVariable): number {
    const known = this.firstEntries.get(variable);
    if (known !== undefined) return known;
    const { block } = variable;
    const someValues = variable.someValues.map(this.close);
    const first = this.binders.length;
    this.firstEntries.set(variable, first);
    this.blocks.push({ block, someValues, first });
    for (const [index, entry] of block.binders.slice(block.some).entries()) {
      this.binders.push({
        name: entry.name,
        type: this.close(variable.entryType(index)),
        unused: false,
        range: undefined,
      });
    }
    return first;
  }
}
