// Bidirectional type checking of normal LF terms.
import { demand, lookUp, step } from './failure.js';
import type { Signature } from './signature.js';
import { equal } from './equality.js';
import { instantiate, shift, Tag, type Term } from './term.js';

export class TypeChecker {
  /** Outermost first. */
  private context: Term[] = [];
  /** The types of closed applications and the closed Pis that were checked. Both hold in every context. */
  private readonly inferred = new Map<Term, Term>();
  private readonly wellFormed = new Set<Term>();

  /** Constants from `horizon` on are not declared yet. It may only grow, since what was checked is remembered.
   *  A checker for the bodies of definitions `looksAhead` to recursion constants. */
  constructor(
    private readonly signature: Signature,
    public horizon: number = signature.types.length,
    private readonly looksAhead = false,
  ) {}

  /** Constants must be checked in order, and before anything else. */
  constant(index: number): void {
    [this.context, this.horizon] = [[], index];
    const type = this.signature.types[index];
    if (this.signature.isFamily(index)) this.kind(type);
    else this.type(type);
    this.horizon = this.signature.types.length;
  }

  /** ⊢ types ctx */
  declarations(types: readonly Term[]): void {
    this.context = [];
    for (const type of types) {
      this.type(type);
      this.context.push(type);
    }
  }

  /** context ⊢ type : type, and context ⊢ term : type, for a context that was checked. */
  judgment(context: readonly Term[], term: Term, type: Term): void {
    step(context.length);
    this.context = [...context];
    this.type(type);
    this.object(term, type);
  }

  private kind(kind: Term): void {
    if (kind.tag === Tag.Type) return;
    demand(kind.tag === Tag.Pi, 'a kind must end in type');
    this.type(kind.args[0]);
    this.context.push(kind.args[0]);
    this.kind(kind.args[1]);
  }

  private type(type: Term): void {
    step();
    if (type.tag !== Tag.Pi) {
      demand(this.infer(type).tag === Tag.Type, 'a type must end in a family with all its arguments');
    } else if (!this.wellFormed.has(type)) {
      this.type(type.args[0]);
      this.context.push(type.args[0]);
      this.type(type.args[1]);
      this.context.pop();
      if (type.loose === 0) this.wellFormed.add(type);
    }
  }

  private object(term: Term, type: Term): void {
    step();
    if (term.tag !== Tag.Lambda) return demand(equal(this.infer(term), type), 'a term has the wrong type');
    demand(type.tag === Tag.Pi, 'a lambda stands where no function is expected');
    this.context.push(type.args[0]);
    this.object(term.args[0], type.args[1]);
    this.context.pop();
  }

  private infer(term: Term): Term {
    if (term.loose > 0 || term.args.length === 0) return this.spine(this.head(term), term.args);
    let type = this.inferred.get(term);
    if (type === undefined) this.inferred.set(term, (type = this.spine(this.head(term), term.args)));
    return type;
  }

  private head({ tag, index }: Term): Term {
    if (tag === Tag.Bound) {
      demand(index < this.context.length, 'a variable is not bound');
      return shift(this.context[this.context.length - 1 - index], index + 1);
    }
    if (tag === Tag.Recursive && this.looksAhead) return this.signature.types[index];
    demand(
      tag === Tag.Constant || tag === Tag.Recursive,
      'a kind, a Pi or a lambda stands where an application is expected',
    );
    const type = lookUp(this.signature.types, index, 'constant');
    demand(index < this.horizon, 'a constant is used before its declaration');
    return type;
  }

  /** Arguments are substituted only after they are checked, so substitution terminates. */
  private spine(type: Term, args: readonly Term[]): Term {
    for (let position = 0; position < args.length; position++) {
      demand(type.tag === Tag.Pi, 'a head has too many arguments');
      this.object(args[position], instantiate(type.args[0], args, position));
      type = type.args[1];
    }
    return instantiate(type, args);
  }
}
