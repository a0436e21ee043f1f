// The terms, constants and blocks of a certificate, with what the kernel derives from them:
// subordination, the well-founded families, and the constructors of each family.
import { demand, Failure, lookUp, step } from './failure.js';
import type { Certificate } from './format.js';
import { entryOf, Subordination } from './subordination.js';
import type { Block, Definition, Term } from './term.js';
import { bound, constant, familyOf, lambdas, pi, resolve, Tag, telescope, TYPE } from './term.js';

function decodeTerm(code: readonly number[], earlier: readonly Term[], definitions: Map<number, Definition>): Term {
  const tag: Tag = code[0];
  const args = code.slice(tag >= Tag.Constant ? 2 : 1).map((position) => {
    if (position < earlier.length) return earlier[position];
    throw new Failure('malformed', `term ${earlier.length} contains term ${position}, which does not precede it`);
  });
  if (tag === Tag.Type && args.length === 0) return TYPE;
  if (tag === Tag.Pi && args.length === 2) return pi(args[0], args[1]);
  if (tag === Tag.Lambda && args.length === 1) return lambdas(1, args[0]);
  if (tag === Tag.Constant && code.length >= 2) return constant(code[1], args, definitions.get(code[1]));
  if (tag === Tag.Bound && code.length >= 2) return bound(code[1], args);
  throw new Failure('malformed', `term ${earlier.length} has an unknown tag or the wrong number of parts`);
}

export type Constructor = Readonly<{ index: number; type: Term; target: Term }>;

const NOT_A_CONSTANT = -1;
const STEPS_PER_INDEX_ENTRY = 4;

/** A family's constructors, indexed by the constructor that heads each argument of their targets. */
class Constructors {
  readonly all: Constructor[] = [];
  private readonly byHead: Map<number, Constructor[]>[] = [];

  add(index: number, type: Term): void {
    const { target } = telescope(type);
    const added = { index, type, target };
    this.all.push(added);
    step(STEPS_PER_INDEX_ENTRY * target.args.length);
    target.args.forEach((arg, position) => {
      const key = arg.tag === Tag.Constant ? arg.index : NOT_A_CONSTANT;
      entryOf((this.byHead[position] ??= new Map()), key, () => []).push(added);
    });
  }

  /** Omits only constructors whose target has another constructor than `type` at the head of some argument. */
  candidates(type: Term): readonly Constructor[] {
    let [same, other]: Constructor[][] = [this.all, []];
    this.byHead.forEach((byHead, position) => {
      const arg = resolve(type.args[position]);
      if (arg.tag !== Tag.Constant) return;
      const [equal, unknown] = [byHead.get(arg.index) ?? [], byHead.get(NOT_A_CONSTANT) ?? []];
      if (equal.length + unknown.length < same.length + other.length) [same, other] = [equal, unknown];
    });
    step(same.length + other.length);
    return other.length === 0 ? same : same.concat(other);
  }
}

export class Signature {
  /** The kind or type of each constant. */
  readonly types: Term[] = [];
  readonly blocks: Block[] = [];
  readonly terms: Term[] = [];
  readonly cotypes: number[] = [];
  /** By recursion constant, in their order. */
  readonly definitions = new Map<number, Definition>();
  private readonly wellFounded = new Map<number, boolean>();
  protected readonly constructors = new Map<number, Constructors>();
  private readonly subordination = new Subordination();

  constructor(readonly certificate: Certificate) {
    certificate.constants.forEach(({ cotype }, index) => cotype && this.cotypes.push(index));
    certificate.constants.forEach(({ body }, at) => body !== undefined && this.definitions.set(at, { body: TYPE }));
    this.extend(certificate);
    this.definitions.forEach((found, index) => (found.body = this.term(certificate.constants[index].body as number)));
  }

  protected extend(part: Pick<Certificate, 'terms' | 'constants' | 'blocks' | 'subordination'>): void {
    for (const code of part.terms) {
      const term = decodeTerm(code, this.terms, this.definitions);
      this.terms.push(term);
      // Every Pi in the table counts, so all types anywhere in the certificate respect subordination.
      if (term.tag === Tag.Pi) this.subordination.add(familyOf(term.args[0]), familyOf(term));
    }
    for (const { type } of part.constants) this.declare(this.types.push(this.term(type)) - 1);
    for (const { some, entries } of part.blocks)
      this.blocks.push({ types: [...some, ...entries].map((type) => this.term(type)), someCount: some.length });
    for (const edge of part.subordination) {
      demand(edge.length === 2 && edge.every((end) => this.isFamily(end)), 'subordination must relate two families');
      this.subordination.add(edge[0], edge[1]);
    }
  }

  term(position: number): Term {
    return lookUp(this.terms, position, 'term');
  }

  isFamily(index: number): boolean {
    return index < this.types.length && familyOf(this.types[index]) < 0;
  }

  isOpen(family: number): boolean {
    return this.certificate.constants[family].open === true;
  }

  isCotype(family: number): boolean {
    return this.certificate.constants[family]?.cotype === true;
  }

  /** If true, no cycle of a valid term passes through `family`. */
  isWellFounded(family: number): boolean {
    if (this.cotypes.length === 0) return true;
    return entryOf(this.wellFounded, family, () =>
      this.cotypes.every((cotype) => !this.subordinate(cotype, family) || !this.subordinate(family, cotype)),
    );
  }

  constructorsOf(family: number): readonly Constructor[] {
    return this.constructors.get(family)?.all ?? [];
  }

  /** Includes every constructor whose target unifies with the atomic `type`. */
  constructorsFor(type: Term): readonly Constructor[] {
    return this.constructors.get(familyOf(type))?.candidates(type) ?? [];
  }

  /** Reflexive and transitive. If false, no object of `lower` occurs in an object or a type of `upper`. */
  subordinate(lower: number, upper: number): boolean {
    return this.subordination.holds(lower, upper);
  }

  protected declare(index: number, type = this.types[index]): void {
    if (this.definitions.has(index)) return;
    if (familyOf(type) >= 0) entryOf(this.constructors, familyOf(type), () => new Constructors()).add(index, type);
    else for (; type.tag === Tag.Pi; type = type.args[1]) this.subordination.add(familyOf(type.args[0]), index);
  }
}
