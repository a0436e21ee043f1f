import { blanks } from './arrays.js';
import { expandBound, shift } from './substitution.js';
import { lambda, NO_TERMS, pi, Tag, type Term, TYPE } from './term.js';

/** The bound variables in scope, as a list that shares its outer part. A node is its innermost entry. */
export class Context {
  static readonly EMPTY: Context = new Context(undefined, undefined, TYPE);

  readonly length: number;
  /** An entry further out, chosen so that any is reached in a logarithmic number of steps (Myers, 1983). */
  private readonly jump: Context;
  private identity: readonly Term[] | undefined;

  /** `type` lives in `outer`. */
  private constructor(
    readonly outer: Context | undefined,
    readonly name: string | undefined,
    readonly type: Term,
  ) {
    this.length = outer ? outer.length + 1 : 0;
    const far = outer?.jump;
    this.jump = far && outer.length - far.length === far.length - far.jump.length ? far.jump : (outer ?? this);
    this.identity = outer ? undefined : NO_TERMS;
  }

  extend(name: string | undefined, type: Term): Context {
    return new Context(this, name, type);
  }

  /** The context that the target of `type` lives in. */
  extendWithPis(type: Term): Context {
    return type.tag === Tag.Pi ? this.extend(type.head, type.args[0]).extendWithPis(type.args[1]) : this;
  }

  /** The entry with this de Bruijn index. */
  at(index: number): Context {
    if (index === 0) return this;
    const skipped = this.length - this.jump.length;
    return skipped > 1 && skipped <= index ? this.jump.at(index - skipped) : this.outer!.at(index - 1);
  }

  /** The type of a variable, moved into this context. */
  typeAt(index: number): Term {
    return shift(this.at(index).type, index + 1);
  }

  /** Outermost first. */
  entries(): Context[] {
    const entries = blanks<Context>(this.length);
    if (this.length > 0) entries[this.length - 1] = this;
    for (let i = this.length - 1; i > 0; i--) entries[i - 1] = entries[i].outer!;
    return entries;
  }

  /** Each variable in η-long form, outermost first. */
  variables(): readonly Term[] {
    if (this.identity) return this.identity;
    const variables = blanks<Term>(this.length);
    for (let index = 0, entry = this.at(0); entry.outer; entry = entry.outer, index++)
      variables[this.length - 1 - index] = expandBound(index, entry.type);
    return (this.identity = variables);
  }

  /** Binds, with Πs, the entries beyond the first `keep`. */
  quantify(type: Term, keep = 0): Term {
    return this.length > keep ? this.outer!.quantify(pi(this.name, this.type, type), keep) : type;
  }

  /** Binds, with λs, the entries beyond the first `keep`. */
  abstract(term: Term, keep = 0): Term {
    return this.length > keep ? this.outer!.abstract(lambda(this.name, term), keep) : term;
  }
}
