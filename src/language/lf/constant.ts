import type { Range, Span } from '../diagnostics/source.js';
import type { Fixity } from '../syntax/surface.js';
import type { Recursion } from './recursion.js';
import type { SimpleType } from './simple-type.js';
import type { Subordination } from './subordination.js';
import { type ConstantRoot, familyOf, Has, Tag, type Term } from './term.js';
import type { Solver, Theory } from './theory.js';

/** A variable of a scheme. Its type refers to earlier binders as slots. */
export interface Binder {
  readonly name: string | undefined;
  readonly type: Term;
  /** Nothing later mentions it. In a clause, that makes it a premise. */
  readonly unused: boolean;
  /** Where its type, or for an implicit variable its first occurrence, was written. */
  readonly range: Range | undefined;
}

/** A type or kind with its leading Πs taken off: `target` is atomic, and refers to them as slots. */
export interface Scheme {
  readonly binders: readonly Binder[];
  readonly target: Term;
}

export interface ConstantDescription extends Scheme {
  readonly name: string;
  /** How many of the binders are left out in the source text. */
  readonly implicit: number;
  /** The body of a definition, over the same slots. */
  readonly value?: Term;
  /** Is replaced by its value as it is read. So is every name for a function type, which keeps Πs in plain sight. */
  readonly abbreviation?: boolean;
  readonly span?: Span;
  readonly targetRange?: Range;
  /** Set for a function symbol that a constraint domain interprets. */
  readonly theory?: Theory;
  /** A family of a constraint domain: it has more terms than its constructors build. */
  readonly primitive?: boolean;
  /** Set for a primitive family. */
  readonly solver?: Solver;
  /** A family whose kind ends in `cotype`. */
  readonly coinductive?: boolean;
  readonly recursion?: Recursion;
  /** A definition that looks ahead. It starts with a `recursion`, and has a `value` instead if it is on no cycle. */
  readonly looksAhead?: boolean;
  readonly isProvisional?: boolean;
}

/** What `%name` prefers for unknowns and for bound variables. */
export interface NamePreference {
  readonly existential: readonly string[];
  readonly universal: readonly string[];
}

/** The ids from here on are those of internal constants, in order of creation. */
const FIRST_INTERNAL_ID = 2 ** 28;
let internalCount = 0;

/** For a constant that an extension makes for its own use. No name means it, and no signature lists it. */
export function internalId(): number {
  return FIRST_INTERNAL_ID + internalCount++;
}

export class Constant implements Scheme {
  readonly name: string;
  readonly implicit: number;
  readonly binders: readonly Binder[];
  readonly target: Term;
  /** These three change only for a definition that looks ahead, once its body is known. */
  value: Term | undefined;
  abbreviation: boolean;
  recursion: Recursion | undefined;
  readonly looksAhead: boolean;
  readonly coinductive: boolean;
  readonly span: Span | undefined;
  readonly targetRange: Range | undefined;
  readonly theory: Theory | undefined;
  readonly primitive: boolean;
  /** Set for a functor's parameter while a proof is written: it may have terms, though it has no constructor. */
  isOpaque = false;
  readonly solver: Solver | undefined;
  /** The summary that a root with this head starts from. */
  readonly flags: number;

  /** That of its signature. */
  subordination: Subordination | undefined = undefined;
  fixity: Fixity | undefined = undefined;
  names: NamePreference | undefined = undefined;
  /** How often it has been added to its signature: after an edit it may come back behind other constants. */
  timesAdded = 0;
  private readonly constructorList: Constant[] = [];
  private readonly clauseList: Constant[] = [];
  /** Of a family: those of its constructors and clauses that lie in signatures which are not visible here. */
  hidden: ReadonlySet<Constant> | undefined = undefined;
  /** Cache for `constantRoot` with no arguments. */
  bare: ConstantRoot | undefined = undefined;
  /** Cache for `simpleTypeOf`. */
  simpleType: SimpleType | undefined = undefined;
  /** Of a family: the cache for `erase`. */
  erased: SimpleType | undefined = undefined;
  /** Cache for the analyses' `clauseOf`. */
  clause: object | undefined = undefined;
  /** Caches for `expandedType` and `expandedValue`. */
  expandedType: Scheme | undefined = undefined;
  expandedValue: Term | undefined = undefined;

  /** `id` is the position in the signature. A literal of a constraint domain is in none, and has a negative one. */
  constructor(
    public id: number,
    description: ConstantDescription,
  ) {
    this.name = description.name;
    this.implicit = description.implicit;
    this.binders = description.binders;
    this.target = description.target;
    this.value = description.value;
    this.abbreviation = description.abbreviation ?? false;
    this.span = description.span;
    this.targetRange = description.targetRange;
    this.theory = description.theory;
    this.primitive = description.primitive ?? false;
    this.solver = description.solver;
    this.looksAhead = description.looksAhead ?? false;
    this.coinductive = description.coinductive ?? false;
    this.recursion = description.recursion;
    this.flags =
      (this.value ? Has.Definition | (this.value.flags & Has.Recursion) : 0) |
      (this.looksAhead ? Has.Definition : 0) |
      (description.isProvisional ? Has.Provisional : 0) |
      (this.recursion ? Has.Recursion : 0) |
      (this.theory ? Has.Theory : 0);
  }

  /** Of a family: the undefined constants that build it. Case analysis ranges over these. */
  get constructors(): Constant[] {
    this.subordination?.journal.recording?.readList(this.constructorList);
    return this.constructorList;
  }

  /** Of a family: what search tries, in order. These are the constructors and `%clause`s that it is the `predicate` of. */
  get clauses(): Constant[] {
    this.subordination?.journal.recording?.readList(this.clauseList);
    return this.clauseList;
  }

  get isInternal(): boolean {
    return this.id >= FIRST_INTERNAL_ID;
  }

  /** A definition or a recursion constant, and so no constructor. */
  get isDefined(): boolean {
    return this.value !== undefined || this.recursion !== undefined;
  }

  get isFamily(): boolean {
    return this.target.tag === Tag.Type;
  }

  /** The declared family that an object builds, or that a family is or names. */
  get family(): Constant {
    if (!this.isFamily) return familyOf(this.target);
    return this.value ? familyOf(this.value) : this;
  }

  /** Of a family: those of `constants`, its constructors or clauses, that search may use. */
  visible(constants: readonly Constant[]): readonly Constant[] {
    const { hidden } = this;
    return hidden ? constants.filter((constant) => !hidden.has(constant)) : constants;
  }

  /** The family as an object's type has it. To search and to modes, a defined family is a predicate of its own. */
  get predicate(): Constant {
    return this.target.tag === Tag.Constant ? this.target.head : this;
  }
}

/** `some {…} block {…}`: the first `some` binders are its variables, the others its entries. */
export interface Block {
  readonly name: string;
  readonly binders: readonly Binder[];
  readonly some: number;
  /** Set if the prover has added entries: how many of the binders the source shows. */
  readonly written?: number;
  readonly span: Span | undefined;
}
