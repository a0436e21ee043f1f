import type { Constant } from '../../language/lf/constant.js';
import { Tag, type Term } from '../../language/lf/term.js';

/** Names terms up to the names of their bound variables. Assumes that unknowns have been generalised to slots. */
export class Keys {
  private readonly ofGround = new WeakMap<Term, string>();
  private readonly abbreviations = new Map<string, string>();
  /** Numbers for the constants that are in no signature. */
  private readonly outsiders = new Map<Constant, number>();

  of(term: Term): string {
    if (term.args.length === 0) return this.head(term);
    if (term.flags !== 0) return this.spell(term);
    let key = this.ofGround.get(term);
    if (key === undefined) {
      const spelled = this.spell(term);
      key = this.abbreviations.get(spelled);
      if (key === undefined) this.abbreviations.set(spelled, (key = `#${this.abbreviations.size}`));
      this.ofGround.set(term, key);
    }
    return key;
  }

  ofAll(terms: readonly Term[]): string {
    let key = '';
    for (let i = 0; i < terms.length; i++) key += `${this.of(terms[i])} `;
    return key;
  }

  private spell(term: Term): string {
    return `${this.head(term)}(${this.ofAll(term.args)})`;
  }

  private head({ tag, head, index }: Term): string {
    if (tag !== Tag.Constant)
      return tag === Tag.Bound ? `b${index}` : tag === Tag.Slot ? `s${index}` : tag === Tag.Pi ? 'P' : 'L';
    if (head.id >= 0) return `c${head.id}`;
    if (!this.outsiders.has(head)) this.outsiders.set(head, this.outsiders.size);
    return `v${this.outsiders.get(head)}`;
  }
}
