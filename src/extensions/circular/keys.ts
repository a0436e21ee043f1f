import { Problem } from '../../language/diagnostics/problem.js';
import { resolve } from '../../language/lf/substitution.js';
import { bindsAround, Tag, type Term } from '../../language/lf/term.js';

/** A recursion constant that permutes n arguments has up to n! parts. */
const MOST_OPEN_PARTS = 100_000;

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
  private readonly open = new Set<number>();

  /** Terms that share `variables` are renamed together. */
  of(whole: Term, variables = new Map<number, number>(), depth = 0): number {
    const known = this.closed.get(whole);
    if (known !== undefined) return known;
    const term = resolve(whole);
    let shape = this.headOf(term, variables, depth);
    for (const [i, arg] of term.args.entries()) shape += ` ${this.of(arg, variables, depth + bindsAround(term, i))}`;
    const key = numberIn(this.shapes, shape);
    if (whole.loose === 0) this.closed.set(whole, key);
    else if (this.open.add(key).size > MOST_OPEN_PARTS)
      throw new Problem(
        'limit/unfolding',
        `a circular term here has more than ${MOST_OPEN_PARTS} parts with variables`,
      );
    return key;
  }

  private headOf({ tag, head, index }: Term, variables: Map<number, number>, depth: number): string {
    if (tag === Tag.Bound && index >= depth) return `free${numberIn(variables, index - depth)}`;
    return `${tag}:${index}:${typeof head === 'object' ? numberIn(this.heads, head) : ''}`;
  }
}
