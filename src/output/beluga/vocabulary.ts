/** The constants of an export: those of the certificate, and then the families that package results. */
import type { Signature } from '../../kernel/signature.js';
import { familyOf, telescope, type Term } from '../../kernel/term.js';
import { Names } from './names.js';

export interface Entry {
  readonly name: string;
  readonly type: Term;
  readonly hints: readonly string[];
  /** How many arguments Beluga infers. Only added constants have any: elsewhere it could infer a more general type. */
  readonly implicit: number;
}

export class Vocabulary {
  readonly names = new Names();
  readonly entries: Entry[];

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
      implicit: 0,
    }));
  }

  add(name: string, type: Term, hints: readonly (string | undefined)[], implicit = 0): number {
    return this.entries.push({ name: this.names.take(name), type, hints: hints.map((hint) => hint ?? 'X'), implicit }) - 1;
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
