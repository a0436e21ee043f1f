import { Problem } from '../diagnostics/problem.js';
import { blanks } from './arrays.js';
import type { Binder, Block } from './constant.js';
import type { BlockVariable, Meta } from './meta.js';
import { resolve, substitute } from './substitution.js';
import { Has, newStamp, slotRoot, Tag, type Term, variableOf, withArgs } from './term.js';

/** An instance of `block` among generalised binders: its entries are the slots from `first` on. */
export interface BlockInstance {
  readonly block: Block;
  readonly someValues: readonly Term[];
  readonly first: number;
}

const IN_PROGRESS = -1;

const isVariable = (term: Term): boolean => variableOf(term) >= 0;

/**
 * Turns the unknowns of terms into binders, in order of first occurrence and each after those in its type.
 * The results mention no unknown, so they outlive backtracking. Nothing may be solved while it is in use.
 */
export class Generalisation {
  readonly binders: Binder[] = blanks(0);
  /** The unknowns that became binders, in their order. */
  readonly metas: Meta[] = blanks(0);
  readonly blocks: BlockInstance[] = [];
  private firstEntries: Map<BlockVariable, number> | undefined = undefined;
  private readonly stamp = newStamp();

  readonly close = (term: Term): Term => this.closed(term);

  /** Visits a shared subterm once. */
  private closed(term: Term): Term {
    if ((term.flags & Has.Meta) === 0) return term;
    if (term.stamp === this.stamp) return term.memo!;
    let result: Term;
    if (term.tag === Tag.Meta && term.head.value) result = this.closedValue(term, term.head.value);
    else if (term.tag === Tag.Meta) result = slotRoot(this.slotOf(term.head), this.allClosed(term.args));
    else if (term.tag !== Tag.Entry) result = withArgs(term, this.allClosed(term.args));
    else result = slotRoot(this.firstEntry(term.head.representative) + term.index, this.allClosed(term.args));
    term.stamp = this.stamp;
    return (term.memo = result);
  }

  /** Variables discard nothing, so a value is closed once for all the renamings of it. */
  private closedValue(root: Term, value: Term): Term {
    return root.args.every(isVariable) ? substitute(this.closed(value), root.args) : this.closed(resolve(root));
  }

  private allClosed(terms: readonly Term[]): readonly Term[] {
    let closed: Term[] | undefined;
    for (let i = 0; i < terms.length; i++)
      if (terms[i].flags & Has.Meta) (closed ??= terms.slice())[i] = this.closed(terms[i]);
    return closed ?? terms;
  }

  slotOf(meta: Meta): number {
    if (meta.stamp !== this.stamp) {
      meta.stamp = this.stamp;
      meta.slot = IN_PROGRESS;
      const type = this.closed(meta.context.quantify(meta.type));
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
    const known = this.firstEntries?.get(variable);
    if (known !== undefined) return known;
    const { block } = variable;
    const someValues = variable.someValues.map(this.close);
    const first = this.binders.length;
    (this.firstEntries ??= new Map()).set(variable, first);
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
