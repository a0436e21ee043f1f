import { Blocked, Problem } from '../diagnostics/problem.js';
import type { Source, Span } from '../diagnostics/source.js';
import type { Fixity, Name } from '../syntax/surface.js';
import { type Block, Constant, type ConstantDescription } from './constant.js';
import { Generated, howToWriteOut, whereProved } from './generated.js';
import type { Journal } from './journal.js';
import { Subordination } from './subordination.js';

import { undeclaredName } from './undeclared-name.js';

/** The name of a block, or of a union of blocks. */
export class BlockLabel {
  constructor(
    readonly name: string,
    readonly blocks: readonly Block[],
    readonly span: Span | undefined,
  ) {}
}

/** A name whose declaration failed. What uses it is blocked, rather than wrong. */
export class FailedName {
  fixity: Fixity | undefined = undefined;
}

export type Meaning = Constant | BlockLabel | FailedName;

/** Gives the constant for a literal of a constraint domain; always the same one for the same text. */
export type LiteralReader = (name: string) => Constant | undefined;

export class Signature {
  /** In order of declaration, the shadowed ones too. */
  readonly constants: Constant[] = [];
  readonly blocks: Block[] = [];
  readonly literalReaders: LiteralReader[] = [];
  readonly subordination: Subordination;
  readonly generated = new Generated();
  /** Told of each name as it gets a meaning. */
  onBind: ((name: string, meaning: Meaning) => void) | undefined = undefined;
  private readonly blockPositions = new WeakMap<Block, number>();
  private readonly meanings = new Map<string, Meaning>();

  constructor(readonly journal: Journal) {
    this.subordination = new Subordination(journal);
  }

  /** Assumes that it is well typed. Search tries a definition only if it is declared `asClause`. */
  declare(description: ConstantDescription, asClause = false): Constant {
    const { journal, subordination } = this;
    const constant = new Constant(this.constants.length, description);
    const { family, value, binders } = constant;
    if (!constant.isFamily && (!value || asClause)) {
      if (!value && subordination.isFrozen(family)) {
        throw new Problem(
          'freeze/extended',
          `${family.name} is frozen, so it cannot get the new clause ${constant.name}`,
          undefined,
          {
            notes: [
              `%worlds, %terminates, %reduces, %total and %freeze close a family and all that it depends on. Declare ${constant.name} before them.`,
            ],
            related: subordination.whereFrozen(family),
          },
        );
      }
      journal.push(constant.predicate.clauses, constant);
      if (!value) journal.push(family.constructors, constant);
    }
    subordination.addBinders(binders, family);
    if (value && constant.isFamily) subordination.addType(value);
    journal.push(this.constants, constant);
    this.bind(constant.name, constant);
    return constant;
  }

  declareBlock(block: Block): void {
    for (const { type } of block.binders) this.subordination.addType(type);
    this.journal.push(this.blocks, block);
    this.blockPositions.set(block, this.constants.length);
    this.bind(block.name, new BlockLabel(block.name, [block], block.span));
  }

  /** How many constants were declared before `block`. */
  constantsBefore(block: Block): number {
    return this.blockPositions.get(block) ?? 0;
  }

  bind(name: string, meaning: Meaning): void {
    this.journal.put(this.meanings, name, meaning);
    this.onBind?.(name, meaning);
  }

  lookUp(name: string): Meaning | undefined {
    const meaning = this.meanings.get(name);
    if (meaning) return meaning;
    for (const read of this.literalReaders) {
      const literal = read(name);
      if (literal) return literal;
    }
    return undefined;
  }

  /** The names in scope. */
  names(): IterableIterator<string> {
    return this.meanings.keys();
  }

  isShadowed(constant: Constant): boolean {
    const meaning = this.meanings.get(constant.name);
    return meaning !== undefined && meaning !== constant;
  }

  fixityOf(name: string): Fixity | undefined {
    const meaning = this.meanings.get(name);
    return meaning instanceof BlockLabel ? undefined : meaning?.fixity;
  }

  /** `bound` is given within a term: the bound variables, for the suggestion if the name is unknown. */
  resolve(name: Name, source: Source, bound?: Iterable<string>): Constant | BlockLabel {
    const meaning = this.lookUp(name.name);
    if (meaning instanceof FailedName) throw new Blocked();
    if (!meaning) throw undeclaredName(name, source, [...(bound ?? []), ...this.names()], bound !== undefined);
    if (this.generated.declarations.size > 0) this.requireWritten(meaning, name, source);
    return meaning;
  }

  /** Of what the prover declares, the source may name only the auxiliary lemmas, whose entries its blocks may need. */
  private requireWritten(meaning: Constant | BlockLabel, name: Name, source: Source): void {
    if (meaning instanceof Constant && meaning.isFamily) return;
    const origin = this.generated.declarations.get(meaning instanceof Constant ? meaning : meaning.blocks[0]);
    if (!origin) return;
    const message = `${name.name} is part of the proof of ${origin.theorem.name}, which the source does not show`;
    throw new Problem('prover/hidden-clauses', message, source.span(name), {
      notes: [howToWriteOut(origin)],
      related: [whereProved(origin)],
    });
  }

  resolveConstant(name: Name, source: Source, bound?: Iterable<string>): Constant {
    const meaning = this.resolve(name, source, bound);
    if (meaning instanceof Constant) return meaning;
    throw new Problem('name/wrong-sort', `${name.name} is a block, but a constant is needed here`, source.span(name));
  }

  /** A family that goals can have: a declared one, or a definition of an atomic type. */
  resolvePredicate(name: Name, source: Source): Constant {
    const constant = this.resolveConstant(name, source);
    return constant.isFamily && !constant.abbreviation ? constant : this.resolveFamily(name, source);
  }

  /** A family that is declared, not defined. */
  resolveFamily(name: Name, source: Source): Constant {
    const constant = this.resolveConstant(name, source);
    if (constant.isFamily && !constant.value) return constant;
    const sort = constant.isFamily ? 'a defined type' : 'an object';
    throw new Problem(
      'name/wrong-sort',
      `${name.name} is ${sort}, but a declared type family is needed here`,
      source.span(name),
    );
  }

  /** The blocks that the labels stand for, each once. */
  resolveBlocks(names: readonly Name[], source: Source): Block[] {
    const blocks = names.flatMap((name) => {
      const meaning = this.resolve(name, source);
      if (meaning instanceof BlockLabel) return meaning.blocks;
      throw new Problem('name/wrong-sort', `${name.name} is a constant, but a block is needed here`, source.span(name));
    });
    return [...new Set(blocks)];
  }
}
