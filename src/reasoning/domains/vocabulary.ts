/** How a domain adds its families, constants and literals to a signature. */
import type { Facts } from '../../totality/facts.js';
import type { Mode } from '../../totality/evidence.js';
import { type Binder, Constant, type ConstantDescription } from '../../language/lf/constant.js';
import { type ConstantRoot, constantRoot, Tag, type Term, TYPE } from '../../language/lf/term.js';
import type { Solver, Theory } from '../../language/lf/theory.js';
import type { Fixity } from '../../language/syntax/surface.js';

export function variable(name: string, type: Term): Binder {
  return { name, type, unused: false, range: undefined };
}

export function premise(type: Term): Binder {
  return { name: undefined, type, unused: true, range: undefined };
}

export function infix(associativity: 'left' | 'right' | 'none', precedence: number): Fixity {
  return { kind: 'infix', associativity, precedence };
}

/** How the values of one infinite set of constants are written, and what type each has. */
export interface Notation<Value> {
  parse(text: string): Value | undefined;
  print(value: Value): string;
  typeOf(value: Value): Term;
}

/** One constant for each value, made when it is first needed. */
export class Literals<Value> {
  private readonly terms = new Map<string, ConstantRoot>();
  private readonly values = new Map<Constant, Value>();

  constructor(
    private readonly notation: Notation<Value>,
    private readonly newId: () => number,
  ) {}

  term(value: Value): ConstantRoot {
    const name = this.notation.print(value);
    let term = this.terms.get(name);
    if (!term) {
      const target = this.notation.typeOf(value);
      term = constantRoot(new Constant(this.newId(), { name, implicit: 0, binders: [], target }));
      this.terms.set(name, term);
      this.values.set(term.head, value);
    }
    return term;
  }

  /** Assumes a term in head normal form. */
  valueOf(term: Term): Value | undefined {
    return term.tag === Tag.Constant ? this.values.get(term.head) : undefined;
  }

  read(text: string): Constant | undefined {
    const value = this.notation.parse(text);
    return value === undefined ? undefined : this.term(value).head;
  }
}

export class Vocabulary {
  private lastLiteralId = -1;

  constructor(private readonly facts: Facts) {}

  constant(description: ConstantDescription, fixity?: Fixity): Constant {
    const constant = this.facts.signature.declare(description);
    constant.fixity = fixity;
    return constant;
  }

  /** A type of values. A goal of this type has the solutions `nth(0)`, `nth(1)`, … */
  carrier(name: string, nth: (index: number) => Term | undefined): Term {
    const solver: Solver = { enumerates: true, solve: (_goal, _context, _unifier, attempt) => nth(attempt) };
    return constantRoot(this.constant({ name, implicit: 0, binders: [], target: TYPE, primitive: true, solver }));
  }

  /** A family whose goals `solver` decides. Its arguments have the type `carrier`, one for each polarity of a mode. */
  relation(name: string, carrier: Term, modes: readonly Mode[], solver: Solver, fixity?: Fixity): Constant {
    const binders = modes[0].map(() => premise(carrier));
    const family = this.constant({ name, implicit: 0, binders, target: TYPE, primitive: true, solver }, fixity);
    this.facts.journal.put(this.facts.modes, family, modes);
    return family;
  }

  operator(name: string, carrier: Term, fixity: Fixity, theory: Theory): Constant {
    const binders = fixity.kind === 'infix' ? [premise(carrier), premise(carrier)] : [premise(carrier)];
    return this.constant({ name, implicit: 0, binders, target: carrier, theory }, fixity);
  }

  literals<Value>(notation: Notation<Value>): Literals<Value> {
    const literals = new Literals(notation, () => --this.lastLiteralId);
    this.facts.journal.push(this.facts.signature.literalReaders, (text) => literals.read(text));
    return literals;
  }
}
