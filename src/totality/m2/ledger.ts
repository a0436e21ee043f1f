/**
 * The kernel's check of a certificate that comes in instalments, and may be revised. It imports only the kernel, and
 * believes nothing of what it is given. docs/certificates.md says why a result that it keeps is still right.
 */
import { checkConstant, checkProof, metered, type ProofResult, verdicts } from '../../kernel/check.js';
import { demand, lookUp } from '../../kernel/failure.js';
import { type Certificate, type Constant, FORMAT, type Theorem, validate, VERSION } from '../../kernel/format.js';
import { type Constructor, Signature } from '../../kernel/signature.js';
import { type Statement, stateTheorem } from '../../kernel/statement.js';
import { entryOf } from '../../kernel/subordination.js';
import { familyOf, Tag, type Term } from '../../kernel/term.js';
import { TypeChecker } from '../../kernel/typing.js';

/** Its terms, constants and blocks follow those that came before. */
export interface Instalment extends Pick<Certificate, 'constants' | 'blocks' | 'subordination' | 'groups'> {
  /** Each as the length of its code, and then that. */
  readonly terms: Int32Array;
  /** The number of each group's first theorem: the next one, or that of a group which it replaces. */
  readonly firsts: readonly number[];
}

/** Which part of all instalments is the certificate to be judged. */
export interface Closing {
  /** The constants that are no part of it. */
  readonly absent: readonly number[];
  /** Its groups, by their first theorems. */
  readonly firsts: readonly number[];
}

/** For each theorem of the certificate, the assumptions that it rests on. All are proved from those. */
export type Balance = Map<number, readonly number[]>;

export function codesIn(packed: Int32Array): number[][] {
  const codes: number[][] = [];
  for (let at = 0; at < packed.length;) {
    const length = packed[at++];
    demand(length > 0 && at + length <= packed.length, 'a term is cut off');
    const code = new Array<number>(length);
    for (let part = 0; part < length; part++) demand((code[part] = packed[at++]) >= 0, 'a term has a negative number');
    codes.push(code);
  }
  return codes;
}

/** Notes each answer that could change. Subordination only grows, and without cotypes every family is well founded. */
class WatchedSignature extends Signature {
  declare readonly certificate: Omit<Certificate, 'terms' | 'constants' | 'groups'> & {
    /** Only counted, by the meter. */
    terms: never[];
    constants: Constant[];
    groups: Certificate['groups'];
  };
  /** Counts the changes to the constructors of each family. */
  readonly revisions: number[] = [];
  /** The families whose constructors the present proof has split on, with their revisions. */
  split: Map<number, number> | undefined;
  /** The other answers. Worlds and objections remember what follows from them, so they count for every proof. */
  private readonly searched = new Map<number, number>();
  private readonly denied = new Map<number, Set<number>>();
  private absent: ReadonlySet<number> = new Set();

  constructor() {
    super({ format: FORMAT, version: VERSION, terms: [], constants: [], blocks: [], subordination: [], groups: [] });
  }

  grow(part: Certificate): void {
    const first = this.types.length;
    for (const constant of part.constants) {
      demand(!constant.cotype && constant.body === undefined, 'circular terms cannot come in instalments');
      this.certificate.constants.push(constant);
      this.revisions.push(0);
    }
    this.extend(part);
    this.certificate.terms.length = this.terms.length;
    for (const type of this.types.slice(first)) if (familyOf(type) >= 0) this.revisions[familyOf(type)]++;
  }

  /** From now on, exactly these constants are no constructors. */
  leaveOut(absent: ReadonlySet<number>): void {
    const moved = [...absent, ...this.absent].filter((index) => absent.has(index) !== this.absent.has(index));
    const families = new Set(moved.map((index) => familyOf(lookUp(this.types, index, 'constant'))));
    families.delete(-1);
    this.absent = absent;
    for (const family of families) {
      this.constructors.delete(family);
      this.revisions[family]++;
    }
    this.types.forEach((type, index) => families.has(familyOf(type)) && !absent.has(index) && this.declare(index));
  }

  isUnrevised(families: ReadonlyMap<number, number>): boolean {
    for (const [family, revision] of families) if (this.revisions[family] !== revision) return false;
    return true;
  }

  /** Whether the answers that count for every proof still hold. If not, they are forgotten. */
  confirmAnswers(): boolean {
    const isDenied = ([lower, uppers]: [number, Set<number>]): boolean =>
      [...uppers].every((upper) => !super.subordinate(lower, upper));
    if (this.isUnrevised(this.searched) && [...this.denied].every(isDenied)) return true;
    this.searched.clear();
    this.denied.clear();
    return false;
  }

  override subordinate(lower: number, upper: number): boolean {
    if (super.subordinate(lower, upper)) return true;
    entryOf(this.denied, lower, () => new Set()).add(upper);
    return false;
  }

  override constructorsOf(family: number): readonly Constructor[] {
    this.note(this.searched, family);
    return super.constructorsOf(family);
  }

  override constructorsFor(type: Term): readonly Constructor[] {
    this.note(this.split ?? this.searched, familyOf(type));
    return super.constructorsFor(type);
  }

  private note(families: Map<number, number>, family: number): void {
    if (!families.has(family)) families.set(family, this.revisions[family]);
  }
}

interface Entry extends ProofResult {
  readonly split: ReadonlyMap<number, number>;
  /** What each of the `used` theorems claimed. */
  readonly claims: readonly string[];
}

/** Each method throws a `Failure` if anything is wrong, and the ledger is then of no further use. */
export class Ledger {
  /** How many times a proof has been checked. */
  checks = 0;
  private readonly signature = new WatchedSignature();
  private readonly typing = new TypeChecker(this.signature);
  /** By their first theorems. That number also stands for the group, since it orders the groups alike. */
  private readonly groups: (readonly Theorem[] | undefined)[] = [];
  private readonly statements: Statement[] = [];
  /** All that a proof in another group reads of each statement. */
  private readonly claims: string[] = [];
  private readonly entries: (Entry | undefined)[] = [];

  /** Checks the new proofs at once, so that `close` may have little to do. */
  add({ terms, firsts, ...rest }: Instalment): void {
    const part = { ...validate({ format: FORMAT, version: VERSION, terms: [], ...rest }), terms: codesIn(terms) };
    const { signature, typing } = this;
    metered(part, () => {
      const [constants, blocks] = [signature.types.length, signature.blocks.length];
      signature.grow(part);
      for (let index = constants; index < signature.types.length; index++) checkConstant(signature, typing, index);
      for (const { types } of signature.blocks.slice(blocks)) typing.declarations(types);
      part.groups.forEach((group, at) => {
        const first = firsts[at];
        const fits = first === this.statements.length || this.groups[first]?.length === group.length;
        demand(Number.isInteger(first) && group.length > 0 && fits, 'a group has no place');
        this.state(first, (this.groups[first] = group));
      });
      for (const index of this.theoremsOf(firsts)) this.check(index);
    });
  }

  /** Further instalments may follow, and be closed in their turn. */
  close(closing: Closing): Balance {
    const { signature } = this;
    const firsts = [...new Set(closing.firsts)].sort((one, other) => one - other);
    const theorems = this.theoremsOf(firsts);
    const groups = (signature.certificate.groups = firsts.map((first) => lookUp(this.groups, first, 'group')));
    return metered(signature.certificate, () => {
      const absent = new Set(closing.absent);
      signature.leaveOut(absent);
      if (absent.size > 0) this.demandUnmentioned(absent, groups.flat());
      if (!signature.confirmAnswers()) this.groups.forEach((group, first) => this.state(first, group!));
      for (const index of theorems) if (!this.stands(this.entries[index])) this.check(index);
      return this.balance(theorems);
    });
  }

  private theoremsOf(firsts: readonly number[]): number[] {
    return firsts.flatMap((first) => lookUp(this.groups, first, 'group').map((_, at) => first + at));
  }

  private state(first: number, group: readonly Theorem[]): void {
    group.forEach((theorem, at) => {
      const statement = (this.statements[first + at] = stateTheorem(this.signature, theorem, first + at, first));
      const { claim, family, modes, blocks, reductions, objection } = statement;
      this.claims[first + at] = JSON.stringify([claim, family, modes, blocks, reductions, objection]);
      this.entries[first + at] = undefined;
    });
  }

  private check(index: number): void {
    const { signature, statements } = this;
    const split = (signature.split = new Map<number, number>());
    const result = checkProof({ signature, statements }, this.typing, statements[index]);
    signature.split = undefined;
    this.entries[index] = { ...result, split, claims: result.used.map((used) => this.claims[used]) };
    this.checks++;
  }

  private stands(entry: Entry | undefined): boolean {
    if (!entry || entry.fault !== undefined || !this.signature.isUnrevised(entry.split)) return false;
    return entry.used.every((used, at) => this.claims[used] === entry.claims[at]);
  }

  private demandUnmentioned(absent: ReadonlySet<number>, theorems: readonly Theorem[]): void {
    const { signature } = this;
    const mentioning = new Set<Term>();
    for (const term of signature.terms) {
      let mentions = term.tag === Tag.Constant && absent.has(term.index);
      if (mentioning.size > 0) for (const arg of term.args) mentions ||= mentioning.has(arg);
      if (mentions) mentioning.add(term);
    }
    const isClear = (term: Term): boolean => !mentioning.has(term);
    const isClearBlock = (block: number): boolean => lookUp(signature.blocks, block, 'block').types.every(isClear);
    const isClearTheorem = ({ family, world, proof }: Theorem): boolean =>
      !absent.has(family) &&
      world.every(isClearBlock) &&
      (proof.by === 'assumption' ? [] : proof.subproofs).every(
        ({ block, type, witness }) =>
          isClear(signature.term(type)) &&
          isClear(signature.term(witness)) &&
          (block === undefined || isClearBlock(block)),
      );
    const areConstantsClear = signature.types.every((type, index) => absent.has(index) || isClear(type));
    demand(areConstantsClear && theorems.every(isClearTheorem), 'an absent constant is mentioned');
  }

  /** The kernel's verdicts, for which the theorems are numbered without gaps. */
  private balance(theorems: readonly number[]): Balance {
    const places: (number | undefined)[] = [];
    theorems.forEach((index, place) => (places[index] = place));
    const statements = theorems.map((index, place) => ({ ...this.statements[index], index: place }));
    const results = theorems.map((index) => {
      const { used, fault } = this.entries[index]!;
      return { used: used.map((other) => lookUp(places, other, 'theorem')), fault };
    });
    const balance: Balance = new Map();
    verdicts({ signature: this.signature, statements }, results).forEach(({ status, assumptions, fault }, place) => {
      demand(status === 'certified' || status === 'assumed', fault ?? 'a proof is wrong');
      const assumed = assumptions.map((other) => theorems[other]);
      balance.set(theorems[place], assumed);
    });
    return balance;
  }
}
