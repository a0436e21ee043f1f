/** The part of a signature that a certificate needs: what it mentions, and all constructors of each family in that. */
import { variableOnCycle } from '../../kernel/circular.js';
import {
  type BlockDeclaration,
  type Certificate,
  type Constant as Declaration,
  FORMAT,
  VERSION,
} from '../../kernel/format.js';
import { Signature as KernelSignature } from '../../kernel/signature.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { familyOf, type Term } from '../../language/lf/term.js';
import { afterTheirNeeds } from './declaration-order.js';
import { TermTable } from './term-table.js';
import { Uncertifiable } from './uncertifiable.js';

type Parts = Pick<Certificate, 'terms' | 'constants' | 'blocks' | 'subordination'>;

/** The kernel would refuse the whole certificate for such a variable. */
function refuseVariableOnCycle(parts: Parts): void {
  if (!parts.constants.some(({ cotype }) => cotype)) return;
  const family = variableOnCycle(new KernelSignature({ format: FORMAT, version: VERSION, ...parts, groups: [] }));
  if (family === undefined) return;
  const { name } = parts.constants[family];
  throw new Uncertifiable(`it depends on a bound function into ${name}, which can lie on a cycle of a circular term`);
}

type Names = readonly (string | undefined)[];

/** Names for printing. A premise gets the name that its family prefers. */
export function binderNames(binders: readonly Binder[], preferred: Names = []): string | undefined {
  const nameOf = ({ name, type }: Binder, position: number): string => {
    name = preferred[position] ?? name;
    if (name !== undefined) return name;
    const family = familyOf(type);
    return family.names?.existential[0] ?? (family.binders.length > 0 ? 'D' : 'X');
  };
  return binders.length === 0 ? undefined : binders.map(nameOf).join(' ');
}

export class Declarations {
  readonly table = new TermTable((constant) => this.number(constant));
  readonly argumentNames = new Map<Constant, Names | undefined>();
  /** By provisional number, which is the order of first mention. */
  protected readonly constants: Constant[] = [];
  private readonly types: number[] = [];
  private readonly bodies = new Map<Constant, number>();
  private readonly numbers = new Map<Constant, number>();
  private readonly blockNumbers = new Map<Block, number>();
  protected readonly blocks: BlockDeclaration[] = [];
  protected readonly finalNumbers: number[] = [];
  private completed = 0;

  constructor(protected readonly subordination: Subordination) {}

  /** The provisional number. */
  number(constant: Constant): number {
    let number = this.numbers.get(constant);
    if (number === undefined) {
      // The kernel knows no arithmetic: it would take `X + 1` and `2` for a clash.
      if (constant.theory)
        throw new Uncertifiable(`it depends on ${constant.name}, which a constraint domain interprets`);
      this.numbers.set(constant, (number = this.constants.push(constant) - 1));
    }
    return number;
  }

  typeOf(constant: Constant): number {
    return (this.types[this.number(constant)] ??= this.table.quantify(constant.binders, constant.target));
  }

  block(block: Block): number {
    let number = this.blockNumbers.get(block);
    if (number === undefined) {
      const types = block.binders.map(({ type }, slot) => this.table.add(type, slot));
      const [some, entries] = [types.slice(0, block.some), types.slice(block.some)];
      number = this.blocks.push({ name: block.name, some, entries, variables: binderNames(block.binders) }) - 1;
      this.blockNumbers.set(block, number);
    }
    return number;
  }

  /** Adds those of `recursive` that belong to its families and that the kernel can take, for the inputs of `run`. */
  offer(recursive: readonly Constant[]): void {
    this.complete();
    const wanted = recursive.filter((constant) => this.numbers.has(constant.family) && !this.numbers.has(constant));
    const taken = this.canDeclare(wanted) ? wanted : wanted.filter((constant) => this.canDeclare([constant]));
    for (const constant of taken) this.number(constant);
  }

  /** The final number, once the constant is placed. */
  readonly numberOf = (constant: Constant): number => this.finalNumbers[this.numbers.get(constant)!];

  /** Nothing may be added afterwards. */
  finish(): Parts & { numberOf: (constant: Constant) => number } {
    const sorted = this.place();
    const { numberOf, finalNumbers } = this;
    const parts = {
      constants: sorted.map((constant) => this.declaration(constant)),
      terms: this.table.finish(finalNumbers),
      blocks: this.blocks,
      subordination: sorted.flatMap((upper) => this.extraEdges(upper).map((lower) => [lower, upper].map(numberOf))),
    };
    refuseVariableOnCycle(parts);
    return { ...parts, numberOf };
  }

  /** Gives the constants that have no final number the next ones, in the order of the sources, and returns them. */
  protected place(): Constant[] {
    this.complete();
    const first = this.finalNumbers.length;
    // A literal of a constraint domain has no place in the sources, and goes right after its family.
    const place = ({ id, family }: Constant): number => (id < 0 ? family.id + 0.5 : id);
    let sorted = this.constants.slice(first).sort((one, other) => place(one) - place(other));
    if (this.bodies.size > 0) sorted = afterTheirNeeds(sorted, (constant) => this.needs(constant));
    while (this.finalNumbers.length < this.constants.length) this.finalNumbers.push(0);
    sorted.forEach((constant, at) => (this.finalNumbers[this.number(constant)] = first + at));
    return sorted;
  }

  /** Adds all that the constants so far lead to. */
  private complete(): void {
    for (; this.completed < this.constants.length; this.completed++) {
      const constant = this.constants[this.completed];
      this.typeOf(constant);
      if (constant.recursion) this.define(constant, constant.recursion.body);
      if (constant.isFamily) this.addSupport(constant);
    }
  }

  protected addSupport(family: Constant): void {
    if (!family.primitive) for (const constructor of family.constructors) this.number(constructor);
    for (const lower of this.subordination.directlyBelow(family)) this.number(lower);
  }

  private define(constant: Constant, body: Term | undefined): void {
    if (!body) throw new Uncertifiable(`it depends on ${constant.name}, whose definition is incomplete`);
    this.bodies.set(constant, this.table.abstract(constant.binders, body));
  }

  private canDeclare(constants: readonly Constant[]): boolean {
    const trial = new Declarations(this.subordination);
    try {
      for (const constant of constants) trial.number(constant);
      trial.finish();
      return true;
    } catch (error) {
      if (error instanceof Uncertifiable) return false;
      throw error;
    }
  }

  /** What the kernel wants declared before `constant`. */
  private needs(constant: Constant): Constant[] {
    const mentioned = (position: number): Constant[] =>
      this.table.constantsIn(position).map((at) => this.constants[at]);
    const body = this.bodies.get(constant);
    const inBody = body === undefined ? [] : mentioned(body).filter(({ recursion }) => !recursion);
    return [...mentioned(this.typeOf(constant)), ...inBody];
  }

  private declaration(constant: Constant): Declaration {
    const { name, implicit, fixity, binders } = constant;
    return {
      name,
      type: this.typeOf(constant),
      open: constant.isFamily && constant.primitive ? true : undefined,
      cotype: constant.coinductive || undefined,
      body: this.bodies.get(constant),
      implicit: implicit || undefined,
      fixity: fixity?.kind === 'infix' ? fixity.associativity : fixity?.kind,
      precedence: fixity?.precedence,
      variables: binderNames(binders, this.argumentNames.get(constant)),
    };
  }

  /** Both sides must strengthen alike. The kernel finds the edges from arguments to their family by itself. */
  private extraEdges(upper: Constant): Constant[] {
    if (!upper.isFamily) return [];
    const extra = new Set(this.subordination.directlyBelow(upper));
    for (const { binders } of [upper, ...(upper.primitive ? [] : upper.constructors)]) {
      for (const { type } of binders) extra.delete(familyOf(type));
    }
    return [...extra];
  }
}
