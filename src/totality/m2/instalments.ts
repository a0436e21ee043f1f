/** Extraction in instalments, for the ledger: each theorem is written once, and again only if it has changed. */
import type { Theorem } from '../evidence.js';
import type * as format from '../../kernel/format.js';
import type { Constant } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import { Declarations } from './declarations.js';
import type { Balance, Closing, Instalment } from './ledger.js';
import { TheoremWriter } from './theorem-writer.js';
import { Uncertifiable } from './uncertifiable.js';

class GrowingDeclarations extends Declarations {
  private readonly sentBelow = new Map<Constant, Set<Constant>>();
  private readonly edges: Constant[][] = [];
  private sentBlocks = 0;

  /** What is new since the last call, without hints for printing. */
  take(): Omit<Instalment, 'groups' | 'firsts'> {
    const constants = this.place().map((constant) => {
      if (constant.coinductive || constant.recursion) throw new Uncertifiable('circular terms are certified whole');
      const open = constant.isFamily && constant.primitive ? (true as const) : undefined;
      return { name: constant.name, type: this.typeOf(constant), open };
    });
    const blocks = this.blocks.slice(this.sentBlocks);
    this.sentBlocks = this.blocks.length;
    const subordination = this.edges.splice(0).map((edge) => edge.map(this.numberOf));
    return { terms: this.table.take(this.finalNumbers), constants, blocks, subordination };
  }

  /** Adds what the families have gained since they were sent. Returns the constants that `signature` has lost. */
  review(signature: Signature): Constant[] {
    const declared = new Set(signature.constants);
    const isPresent = (family: Constant): boolean => family.isInternal || declared.has(family);
    const families = [...this.sentBelow.keys()];
    const lost = new Set(this.constants.slice(0, this.finalNumbers.length));
    for (const family of families.filter(isPresent)) {
      this.addSupport(family);
      lost.delete(family);
      for (const constructor of family.constructors) lost.delete(constructor);
    }
    return [...lost].filter(({ id, family }) => id >= 0 || !isPresent(family));
  }

  protected override addSupport(family: Constant): void {
    if (!family.primitive) for (const constructor of family.constructors) this.number(constructor);
    const sent = this.sentBelow.get(family) ?? new Set();
    this.sentBelow.set(family, sent);
    for (const lower of this.subordination.directlyBelow(family)) {
      if (sent.has(lower)) continue;
      sent.add(lower);
      this.number(lower);
      this.edges.push([lower, family]);
    }
  }
}

interface SentGroup {
  readonly first: number;
  readonly size: number;
  /** Of its theorems, as they were written. */
  readonly state: readonly unknown[];
  /** The theorems that its proofs use, with the numbers that these had. */
  readonly uses: ReadonlyMap<Theorem, number>;
}

/** After an `Uncertifiable`, it is of no further use. */
export class Instalments {
  private readonly declarations: GrowingDeclarations;
  private readonly writer: TheoremWriter;
  /** By the first theorem. */
  private readonly sent = new WeakMap<Theorem, SentGroup>();
  private readonly numbers = new WeakMap<Theorem, number>();
  private count = 0;
  private readonly started = new Set<Theorem>();
  /** The groups of this pass, each after all that it uses. */
  private finished: (readonly Theorem[])[] = [];
  private lost: readonly Constant[] = [];
  private readonly unsent: [first: number, group: format.Theorem[]][] = [];
  /** Of the group that is being written. */
  private uses = new Set<Theorem>();

  constructor(private readonly signature: Signature) {
    this.declarations = new GrowingDeclarations(signature.subordination);
    this.writer = new TheoremWriter(this.declarations, (used) => {
      this.uses.add(used);
      this.add(used);
    });
  }

  /** How many terms have been written. */
  get size(): number {
    return this.declarations.table.size;
  }

  /** What these theorems need beyond the earlier instalments. */
  next(theorems: readonly Theorem[]): Instalment {
    for (const theorem of theorems) this.add(theorem);
    const part = this.declarations.take();
    this.writer.renumber((theorem) => this.numbers.get(theorem)!);
    const unsent = this.unsent.splice(0);
    return { ...part, firsts: unsent.map(([first]) => first), groups: unsent.map(([, group]) => group) };
  }

  /** Starts a pass, which looks at each theorem again. The development must not change until its `closing`. */
  review(): void {
    this.started.clear();
    this.finished = [];
    this.lost = this.declarations.review(this.signature);
  }

  /** The certificate for exactly the theorems of this pass. */
  closing(): Closing {
    const firsts = this.finished.map(([first]) => this.numbers.get(first)!);
    return { absent: this.lost.map(this.declarations.numberOf), firsts };
  }

  /** The assumptions of each theorem of the last closing, in the order that a whole certificate has them. */
  assumptionsIn(balance: Balance): Map<Theorem, Theorem[]> {
    const theorems = this.finished.flat();
    const places = new Map(theorems.map((theorem, place) => [this.numbers.get(theorem)!, place]));
    const assumptionsOf = (theorem: Theorem): Theorem[] =>
      balance
        .get(this.numbers.get(theorem)!)!
        .map((number) => places.get(number)!)
        .sort((one, other) => one - other)
        .map((place) => theorems[place]);
    return new Map(theorems.map((theorem) => [theorem, assumptionsOf(theorem)]));
  }

  private add(theorem: Theorem): void {
    if (this.started.has(theorem)) return;
    const group: readonly Theorem[] = theorem.group;
    for (const member of group) this.started.add(member);
    const sent = this.sent.get(group[0]);
    const state = group.flatMap((member) => this.stateOf(member));
    const isInPlace = sent && group.every((member, at) => this.numbers.get(member) === sent.first + at);
    if (!isInPlace || !this.isCurrent(sent, state)) this.write(group, state, sent);
    this.finished.push(group);
  }

  /** The statement is compared in full. Evidence that changed unseen would only leave the kernel an older proof of it. */
  private stateOf(theorem: Theorem): unknown[] {
    const calls = theorem.kind === 'totality' ? theorem.calls : undefined;
    return [theorem, JSON.stringify(this.writer.statement(theorem)), theorem.assumption, theorem.cases, calls];
  }

  private isCurrent(sent: SentGroup, state: readonly unknown[]): boolean {
    if (state.length !== sent.state.length || state.some((part, at) => part !== sent.state[at])) return false;
    for (const [used, number] of sent.uses) {
      this.add(used);
      if (this.numbers.get(used) !== number) return false;
    }
    return true;
  }

  /** A group keeps its numbers if it can, so that those which use it need not be written again. */
  private write(group: readonly Theorem[], state: readonly unknown[], sent: SentGroup | undefined): void {
    const outer = this.uses;
    const used = (this.uses = new Set());
    const written = group.map((member) => this.writer.theorem(member));
    this.uses = outer;
    for (const member of group) used.delete(member);
    const uses = new Map([...used].map((theorem) => [theorem, this.numbers.get(theorem)!]));
    const stays = sent?.size === group.length && [...uses.values()].every((number) => number < sent.first);
    const first = stays ? sent.first : this.count;
    if (!stays) this.count += group.length;
    group.forEach((member, at) => this.numbers.set(member, first + at));
    this.sent.set(group[0], { first, size: group.length, state, uses });
    this.unsent.push([first, written]);
  }
}
