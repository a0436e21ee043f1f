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
}

export class Signature {
  private readonly types = new Map<string, Term>();
  private readonly byFamily = new Map<string, string[]>();
  private readonly definitions: Substitution = new Map();

  add({ name, type, value }: Constant): void {
    this.types.set(name, this.unfold(type));
    if (value) this.definitions.set(name, this.unfold(value));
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
