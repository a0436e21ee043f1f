/** The constants that a source shows, with definitions unfolded. */
import { constantsIn } from './notation.js';
import {
  copies,
  familyOf,
  type Head,
  isBinding,
  substitute,
  type Substitution,
  type Term,
  type Variable,
} from './terms.js';

export interface Constant {
  readonly name: string;
  /** A kind ends in the constant `type`. */
  readonly type: Term;
  readonly value?: Term;
  /** A family that the source ends in `cotype`. */
  readonly isCoinductive?: boolean;
  /** Makes it a recursion constant, which takes no argument and is never unfolded away. */
  readonly body?: Term;
}

export class Signature {
  private readonly types = new Map<string, Term>();
  private readonly byFamily = new Map<string, string[]>();
  private readonly definitions: Substitution = new Map();
  private readonly priorities = new Map<string, number>();
  private readonly cotypes = new Set<string>();
  private readonly bodies = new Map<Head, Term>();

  add({ name, type, value, isCoinductive, body }: Constant): void {
    this.types.set(name, this.unfold(type));
    this.priorities.set(name, this.types.size);
    if (isCoinductive) this.cotypes.add(name);
    if (body) this.bodies.set(name, this.unfold(body));
    else if (value) this.definitions.set(name, this.unfold(value));
    else this.byFamily.set(familyOf(type), [...this.constructors(familyOf(type)), name]);
  }

  /** Copies of `variables`, with `substitution` applied to their unfolded types. */
  unfoldedCopies(variables: readonly Variable[], substitution: Substitution): Variable[] {
    return copies(variables, new Map([...this.definitions, ...substitution]));
  }

  unfold(term: Term): Term {
    return this.definitions.size === 0 ? term : substitute(term, this.definitions);
  }

  typeOf(head: Head): Term {
    return typeof head === 'string' ? this.types.get(head) : head.type;
  }

  constructors(family: string): readonly string[] {
    return this.byFamily.get(family) ?? [];
  }

  bodyOf(head: Head): Term | undefined {
    return this.bodies.get(head);
  }

  /** The recursion constants of `family`. */
  circularTerms(family: string): string[] {
    return ([...this.bodies.keys()] as string[]).filter((name) => familyOf(this.types.get(name)) === family);
  }

  /** Whether a valid term may have a cycle through constructors of just these families. */
  guards(families: readonly string[]): boolean {
    const highest = Math.max(...families.map((family) => this.priorities.get(family)));
    return families.some((family) => this.cotypes.has(family) && this.priorities.get(family) === highest);
  }

  get hasCotypes(): boolean {
    return this.cotypes.size > 0;
  }

  /** False only if no cycle of a valid term passes through `family`. */
  mayBeCircular(family: string): boolean {
    const isBelow = (lower: string, upper: string): boolean => this.familiesBelow(upper).has(lower);
    return [...this.cotypes].some((cotype) => isBelow(cotype, family) && isBelow(family, cotype));
  }

  /** `family`, and each family that its kind or its constructors mention, directly or not. */
  familiesBelow(family: string): Set<string> {
    const found = new Set([family]);
    for (const name of found) {
      for (const constant of [name, ...this.constructors(name)]) {
        for (const used of constantsIn(this.types.get(constant))) if (this.isFamily(used)) found.add(used);
      }
    }
    return found;
  }

  private isFamily(name: string): boolean {
    let type = this.types.get(name);
    while (type && isBinding(type)) type = type.body;
    return type?.head === 'type';
  }
}
