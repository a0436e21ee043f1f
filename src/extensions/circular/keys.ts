import { resolve } from '../../language/lf/substitution.js';
import { bindsAround, Tag, type Term } from '../../language/lf/term.js';

function numberIn<Key>(numbers: Map<Key, number>, key: Key): number {
  let number = numbers.get(key);
  if (number === undefined) numbers.set(key, (number = numbers.size));
  return number;
}

/** Numbers terms as they are written, up to the renaming of free variables. A rational term has finitely many parts so. */
export class Keys {
  private readonly shapes = new Map<string, number>();
  private readonly heads = new Map<unknown, number>();
  private readonly closed = new Map<Term, number>();

  /** Terms that share `variables` are renamed together. */
  of(whole: Term, variables = new Map<number, number>(), depth = 0): number {
    const known = this.closed.get(whole);
    if (known !== undefined) return known;
    const term = resolve(whole);
    let shape = this.headOf(term, variables, depth);
    for (const [i, arg] of term.args.entries()) shape += ` ${this.of(arg, variables, depth + bindsAround(term, i))}`;
    const key = numberIn(this.shapes, shape);
    if (whole.loose === 0) this.closed.set(whole, key);
    return key;
  }

  private headOf({ tag, head, index }: Term, variables: Map<number, number>, depth: number): string {
    if (tag === Tag.Bound && index >= depth) return `free${numberIn(variables, index - depth)}`;
    return `${tag}:${index}:${typeof head === 'object' ? numberIn(this.heads, head) : ''}`;
  }
}
