/** The constants of an export: those of the certificate, and then the families that package results. */
import type { Signature } from '../../kernel/signature.js';
import { constant, familyOf, telescope, type Term, TYPE } from '../../kernel/term.js';
import { opened, quantified, valuesOf } from './binders.js';
import { Names } from './names.js';

export interface Entry {
  readonly name: string;
  readonly type: Term;
  readonly hints: readonly string[];
  /** How many arguments the expected type gives. Only added constants have any. */
  readonly indices: number;
  /** Whether Beluga infers those. It goes wrong on parameters, and for a user's constant could infer another type. */
  readonly areImplicit: boolean;
}

export class Vocabulary {
  readonly names = new Names();
  readonly entries: Entry[];
  /** By family, what `namingOf` has made. */
  readonly namings = new Map<number, number>();

  constructor(
    readonly signature: Signature,
    /** The families whose constructors are not exported. */
    readonly lemmas: ReadonlySet<number>,
  ) {
    const { constants } = signature.certificate;
    const names = this.names.takeAll(constants.map(({ name }) => name));
    this.entries = constants.map(({ variables }, index) => ({
      name: names[index],
      type: signature.types[index],
      hints: variables?.split(' ') ?? [],
      indices: 0,
      areImplicit: false,
    }));
  }

  add(name: string, type: Term, hints: readonly (string | undefined)[], indices = 0, areImplicit = false): number {
    return (
      this.entries.push({
        name: this.names.take(name),
        type,
        hints: hints.map((hint) => hint ?? 'X'),
        indices,
        areImplicit,
      }) - 1
    );
  }

  /** The only constructor of a family that is indexed by a term of `family`. Matching on it names that term. */
  namingOf(family: number): number {
    if (!this.namings.has(family)) {
      const { name, type, hints } = this.entries[family];
      const indices = opened(telescope(type).domains);
      const all = [...indices, ...opened([constant(family, valuesOf(indices))])];
      const named = this.add(`${name}-named`, quantified(all, TYPE), hints);
      this.namings.set(family, this.add(`${name}-is`, quantified(all, constant(named, valuesOf(all))), hints));
    }
    return this.namings.get(family)!;
  }

  /** An added family has one constructor, which follows it. */
  constructorsFor(type: Term): number[] {
    if (familyOf(type) >= this.signature.types.length) return [familyOf(type) + 1];
    return this.signature
      .constructorsFor(telescope(type).target)
      .map(({ index }) => index)
      .sort((first, second) => first - second);
  }

  /** Whether a term of `type` can mention a hypothesis of the type `hypothesis`. */
  canOccur(hypothesis: Term, type: Term): boolean {
    return !this.lemmas.has(familyOf(hypothesis)) && this.signature.subordinate(familyOf(hypothesis), familyOf(type));
  }
}
