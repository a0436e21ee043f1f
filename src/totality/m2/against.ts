/** Whether a certificate speaks of given sources: the same constants, all constructors, and the same statements. */
import { quote } from '../../kernel/failure.js';
import type { Theory } from '../../kernel/proof.js';
import type { Signature } from '../../kernel/signature.js';
import type { Statement } from '../../kernel/statement.js';
import { pairwise } from '../../kernel/equality.js';
import { bodyOf, familyOf, Tag, type Term } from '../../kernel/term.js';

class Difference extends Error {}

function constructorsByFamily({ types, definitions }: Signature, end?: number): number[][] {
  const constructors = types.map((): number[] => []);
  types.slice(0, end).forEach((type, index) => {
    if (!definitions.has(index)) constructors[familyOf(type)]?.push(index);
  });
  return constructors;
}

/** The part of a signature that its claims speak of. */
interface Scope {
  /** Of a disproof: the certificate's constants from this one on are its own. */
  readonly end?: number;
  /** Whether the claim ranges over terms of this family of the sources. The clauses of any other are only proofs. */
  readonly hasTerms: (family: number) => boolean;
}

/** A one-to-one map from the certificate's constants to those of the sources. Names alone are ambiguous. */
export class Correspondence {
  /** In the order that they were found. */
  private readonly pairs: [number, number][] = [];
  private readonly forward = new Map<number, number>();
  private readonly backward = new Set<number>();
  private readonly equalTerms = new Map<Term, Term>();
  private readonly constructors: readonly number[][][];

  constructor(
    private readonly given: Signature,
    private readonly expected: Signature,
    private readonly scope: Scope,
  ) {
    this.constructors = [constructorsByFamily(given, scope.end), constructorsByFamily(expected)];
  }

  has(index: number): boolean {
    return this.forward.has(index);
  }

  /** The differences that lie in no one declaration. */
  betweenFamilies(): string[] {
    const families = this.pairs.filter(([given]) => this.given.isFamily(given));
    return [...this.openFamilies(families), ...this.circularFamilies(families)];
  }

  private readonly nameOf = (given: number): string => quote(this.given.certificate.constants[given].name);

  /** Which cycles are valid depends on the order of the families that they pass, and on all that an open one hides. */
  private circularFamilies(families: readonly [number, number][]): string[] {
    const { given, expected, nameOf } = this;
    const circular = families.filter(([, family]) => !expected.isWellFounded(family));
    return circular.flatMap(([own, family]) => {
      if (given.isOpen(own) && given.isWellFounded(own))
        return `only in the sources can a term of ${nameOf(own)} be circular`;
      return circular
        .filter(([otherOwn, other]) => own < otherOwn && other < family)
        .filter(([, other]) => expected.subordinate(other, family) && expected.subordinate(family, other))
        .map(([otherOwn]) => `in the sources, ${nameOf(own)} has a higher priority than ${nameOf(otherOwn)}`);
    });
  }

  /** A certificate omits the constructors of an open family, so its subordination must allow for their arguments. */
  private openFamilies(families: readonly [number, number][]): string[] {
    const { nameOf } = this;
    return families
      .filter(([given]) => this.given.isOpen(given))
      .flatMap(([upper, expectedUpper]) =>
        families
          .filter(([, expectedLower]) => this.expected.subordinate(expectedLower, expectedUpper))
          .filter(([lower]) => !this.given.subordinate(lower, upper))
          .map(([lower]) => `only in the sources can a term of ${nameOf(upper)} contain one of ${nameOf(lower)}`),
      );
  }

  /** Runs `relate`, and compares the declarations of all that it leads to. On a difference, nothing is kept. */
  attempt(relate: () => void): string | undefined {
    const mark = this.pairs.length;
    try {
      relate();
      for (let next = mark; next < this.pairs.length; next++) this.declarations(...this.pairs[next]);
      return undefined;
    } catch (error) {
      if (!(error instanceof Difference)) throw error;
      for (const [given, expected] of this.pairs.splice(mark)) {
        this.forward.delete(given);
        this.backward.delete(expected);
      }
      this.equalTerms.clear();
      return error.message;
    }
  }

  constants(given: number, expected: number): boolean {
    if (this.forward.has(given) || this.backward.has(expected)) return this.forward.get(given) === expected;
    if (this.given.certificate.constants[given].name !== this.expected.certificate.constants[expected].name)
      return false;
    this.forward.set(given, expected);
    this.backward.add(expected);
    this.pairs.push([given, expected]);
    return true;
  }

  /** `siblings` are the certificate's theorems that differ from `given` at most in their reductions. */
  statements(given: Statement, expected: Statement, siblings: readonly Statement[]): void {
    if (!this.constants(given.family, expected.family)) throw new Difference('it is about another family');
    if (given.modes !== expected.modes) throw new Difference('its mode is different');
    if (!hasReductions(given, expected, siblings)) throw new Difference('its reductions are different');
    const sameWorld =
      given.blocks.length === expected.blocks.length &&
      given.blocks.every((block, position) => this.blocks(block, expected.blocks[position]));
    if (!sameWorld) throw new Difference('its world is different');
  }

  private blocks(given: number, expected: number): boolean {
    const [first, second] = [this.given.blocks[given], this.expected.blocks[expected]];
    const sameName = this.given.certificate.blocks[given].name === this.expected.certificate.blocks[expected].name;
    return sameName && first.someCount === second.someCount && pairwise(first.types, second.types, this.terms);
  }

  private declarations(given: number, expected: number): void {
    const name = this.nameOf(given);
    const isOpen = this.given.isOpen(given);
    if (
      isOpen !== this.expected.isOpen(expected) ||
      this.given.isCotype(given) !== this.expected.isCotype(expected) ||
      !this.terms(this.given.types[given], this.expected.types[expected])
    ) {
      throw new Difference(`${name} is declared differently`);
    }
    const [body, expectedBody] = [
      this.given.definitions.get(given)?.body,
      this.expected.definitions.get(expected)?.body,
    ];
    if (body && expectedBody ? !this.terms(body, expectedBody) : body !== expectedBody) {
      throw new Difference(`${name} is defined differently`);
    }
    if (!this.scope.hasTerms(expected)) return;
    const [first, second] = [this.constructors[0][given], this.constructors[1][expected]];
    // The inputs of a disproof may use any constant that it lists.
    const isDisproof = this.scope.end !== undefined;
    if (isOpen && isDisproof && !first.every((index) => second.some((other) => this.constants(index, other)))) {
      throw new Difference(`${name} has a constant that the sources lack`);
    }
    if (!isOpen && (first.length !== second.length || !first.every((index, at) => this.constants(index, second[at])))) {
      throw new Difference(`${name} has other constructors`);
    }
  }

  private readonly terms = (given: Term, expected: Term): boolean => {
    if (this.equalTerms.get(given) === expected) return true;
    const isEqual =
      given.tag === Tag.Lambda || expected.tag === Tag.Lambda
        ? this.terms(bodyOf(given), bodyOf(expected))
        : this.heads(given, expected) && pairwise(given.args, expected.args, this.terms);
    if (isEqual) this.equalTerms.set(given, expected);
    return isEqual;
  };

  private heads({ tag, index }: Term, expected: Term): boolean {
    if (tag !== expected.tag) return false;
    if (tag === Tag.Constant || tag === Tag.Recursive) return this.constants(index, expected.index);
    return tag !== Tag.Bound || index === expected.index;
  }
}

function describeReductions(reductions: Statement['reductions']): string {
  return JSON.stringify(reductions, ['left', 'relation', 'right', 'upToInstances', 'tuple', 'parts']);
}

/** Release 1.0 gave a `%reduces` only to the newest `%total` of its family, so an older one may lack the last few. */
function hasReductions({ reductions }: Statement, expected: Statement, siblings: readonly Statement[]): boolean {
  const all = describeReductions(expected.reductions);
  return (
    describeReductions(reductions) === describeReductions(expected.reductions.slice(0, reductions.length)) &&
    siblings.some((sibling) => describeReductions(sibling.reductions) === all)
  );
}

function groupByName<Item>(items: readonly Item[], nameOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    if (!groups.get(nameOf(item))?.push(item)) groups.set(nameOf(item), [item]);
  }
  return groups;
}

export interface Comparison {
  readonly differences: readonly string[];
  /** The theorems of the sources that the certificate has. */
  readonly matched: readonly Statement[];
  /** The certificate's theorems that are only steps of another proof of what `%prove` proves. */
  readonly otherLemmas: readonly string[];
}

/** Another release may find other proofs. They are sealed, so no statement depends on which. */
export interface FoundProofs {
  /** The families of `expected` for which the prover wrote clauses. */
  readonly families: ReadonlySet<number>;
  /** Whether the text of the sources gives this name a meaning. */
  isWritten(name: string): boolean;
}

const NONE_FOUND: FoundProofs = { families: new Set(), isWritten: () => true };

/** Whether a constant of the certificate belongs to the proof of one of the `proved` families. */
function isPartOfProofs(
  { types, certificate }: Signature,
  index: number,
  proved: readonly number[],
  found: FoundProofs,
): boolean {
  const nameOf = (constant: number): string => certificate.constants[constant].name;
  const family = familyOf(types[index]) < 0 ? index : familyOf(types[index]);
  const isAuxiliary = proved.some((theorem) => nameOf(family).startsWith(`${nameOf(theorem)}/`));
  return (family !== index && proved.includes(family)) || (isAuxiliary && !found.isWritten(nameOf(family)));
}

/** `expected` is what the sources give. Both signatures must be well formed. */
export function compare(given: Theory, expected: Theory, found: FoundProofs = NONE_FOUND): Comparison {
  const hasTerms = (family: number): boolean => !found.families.has(family);
  const correspondence = new Correspondence(given.signature, expected.signature, { hasTerms });
  const nameIn = ({ signature }: Theory, index: number): string => quote(signature.certificate.constants[index].name);
  const theorems = groupByName(expected.statements, ({ claim, family }) => claim + nameIn(expected, family));
  const keyOf = ({ claim, family, modes, blocks }: Statement): string => [claim, family, modes, ...blocks].join();
  const alike = groupByName(given.statements, keyOf);
  const matched = new Set<Statement>();
  const proved: number[] = [];
  const unmatched: [number, string][] = [];
  for (const statement of given.statements) {
    const siblings = alike.get(keyOf(statement))!;
    let difference: string | undefined = 'the sources have no such theorem';
    const match = theorems.get(statement.claim + nameIn(given, statement.family))?.find((candidate) => {
      if (matched.has(candidate)) return false;
      difference = correspondence.attempt(() => correspondence.statements(statement, candidate, siblings));
      return difference === undefined;
    });
    if (match) matched.add(match);
    else unmatched.push([statement.family, difference]);
    if (match && !hasTerms(match.family)) proved.push(statement.family);
  }
  const isOwn = (index: number): boolean => isPartOfProofs(given.signature, index, proved, found);
  const otherLemmas = unmatched.filter(([family]) => isOwn(family)).map(([family]) => nameIn(given, family));
  const differences = unmatched
    .filter(([family]) => !isOwn(family))
    .map(([family, difference]) => `the theorem ${nameIn(given, family)} is not that of the sources: ${difference}`);
  if (differences.length === 0) {
    const constants = groupByName([...expected.signature.types.keys()], (index) => nameIn(expected, index));
    for (const index of given.signature.types.keys()) {
      if (correspondence.has(index) || isOwn(index)) continue;
      const relate = (candidate: number): boolean =>
        correspondence.attempt(() => correspondence.constants(index, candidate)) === undefined &&
        correspondence.has(index);
      if (!constants.get(nameIn(given, index))?.some(relate)) {
        differences.push(`the constant ${nameIn(given, index)} is not one that the theorems of the sources use`);
      }
    }
  }
  return { differences: differences.concat(correspondence.betweenFamilies()), matched: [...matched], otherLemmas };
}
