/** The part of a signature that a certificate needs: what it mentions, and all constructors of each family in that. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { BlockDeclaration, Certificate, Constant as Declaration } from '../../kernel/format.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import type { Subordination } from '../../language/lf/subordination.js';
import { familyOf } from '../../language/lf/term.js';
import { TermTable } from './term-table.js';

/** The kernel knows no arithmetic: it would take `X + 1` and `2` for a clash. */
export class InterpretedSymbol extends Problem {
  constructor(readonly symbol: Constant) {
    super('certificate/not-certifiable', `it depends on ${symbol.name}, which a constraint domain interprets`);
  }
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
  private readonly constants: Constant[] = [];
  private readonly types: number[] = [];
  private readonly numbers = new Map<Constant, number>();
  private readonly blockNumbers = new Map<Block, number>();
  private readonly blocks: BlockDeclaration[] = [];

  constructor(private readonly subordination: Subordination) {}

  /** The provisional number. */
  number(constant: Constant): number {
    let number = this.numbers.get(constant);
    if (number === undefined) {
      if (constant.theory) throw new InterpretedSymbol(constant);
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

  /** Nothing may be added afterwards. Constants get their final numbers, in the order of the sources. */
  finish(): Pick<Certificate, 'terms' | 'constants' | 'blocks' | 'subordination'> & {
    numberOf: (constant: Constant) => number;
  } {
    for (const constant of this.constants) {
      this.typeOf(constant);
      if (!constant.isFamily) continue;
      if (!constant.primitive) for (const constructor of constant.constructors) this.number(constructor);
      for (const lower of this.subordination.directlyBelow(constant)) this.number(lower);
    }
    // A literal of a constraint domain has no place in the sources, and goes right after its family.
    const place = ({ id, family }: Constant): number => (id < 0 ? family.id + 0.5 : id);
    const sorted = this.constants.toSorted((first, second) => place(first) - place(second));
    const finalNumbers = new Array<number>(sorted.length).fill(0);
    sorted.forEach((constant, number) => (finalNumbers[this.number(constant)] = number));
    const numberOf = (constant: Constant): number => finalNumbers[this.numbers.get(constant)!];
    return {
      constants: sorted.map((constant) => this.declaration(constant)),
      terms: this.table.finish(finalNumbers),
      blocks: this.blocks,
      subordination: sorted.flatMap((upper) => this.extraEdges(upper).map((lower) => [lower, upper].map(numberOf))),
      numberOf,
    };
  }

  private declaration(constant: Constant): Declaration {
    const { name, implicit, fixity, binders } = constant;
    return {
      name,
      type: this.typeOf(constant),
      open: constant.isFamily && constant.primitive ? true : undefined,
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
