import { Blocked, Problem } from '../diagnostics/problem.js';
import type { Range, Source, Span } from '../diagnostics/source.js';
import { SpellingIndex } from '../diagnostics/spelling.js';
import type { Fixity, Name } from '../syntax/surface.js';
import { gathered } from './arrays.js';
import { type Block, Constant, type ConstantDescription } from './constant.js';
import { Generated, howToWriteOut, whereProved } from './generated.js';
import type { Journal } from './journal.js';
import { hasEntry, hasProperty } from './recording.js';
import type { Admission, CycleSolver } from './recursion.js';
import { type Scope, spellingsOf } from './scope.js';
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

/** What an extension has declared under a name. No term mentions it. */
export abstract class ExtensionName {
  /** As in "a sort". */
  abstract readonly description: string;
  readonly fixity: undefined = undefined;
  /** The internal family under which the analyses keep what they know of it. */
  judgment: Constant | undefined = undefined;

  constructor(
    readonly name: string,
    readonly span: Span | undefined,
  ) {}
}

export type Meaning = Constant | BlockLabel | FailedName | ExtensionName;

/** A name in a directive that a structure replays. It keeps its meaning, whatever is in scope. */
export class ResolvedName implements Name {
  readonly name: string;
  readonly start: number;
  readonly end: number;

  constructor(
    readonly meaning: Constant | BlockLabel,
    { start, end }: Range,
  ) {
    [this.name, this.start, this.end] = [meaning.name, start, end];
  }
}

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
  /** Undefined until there is a module: every name is then its own full name. */
  scope: Scope | undefined = undefined;
  /** Told of each change of scope. */
  onEnter: ((scope: Scope | undefined) => void) | undefined = undefined;
  /** For the unifiers of reconstruction and search. Undefined until there is a cotype. */
  cycleSolver: CycleSolver | undefined = undefined;
  admission: Admission | undefined = undefined;
  private readonly blockPositions = new WeakMap<Block, number>();
  /** By full name. */
  private readonly meanings = new Map<string, Meaning>();
  /** Of `meanings`, from the first misspelling on. */
  private spellingIndex: SpellingIndex | undefined = undefined;
  private readonly isDeclared = (fullName: string): boolean => this.meanings.has(fullName);

  constructor(readonly journal: Journal) {
    this.subordination = new Subordination(journal);
  }

  get restrictions(): Admission['restrictions'] | undefined {
    return this.admission?.restrictions;
  }

  /** Assumes that it is well typed. Search tries a definition only if it is declared `asClause`. */
  declare(description: ConstantDescription, asClause = false): Constant {
    const fresh = this.newConstant(description);
    const constant = this.journal.recording?.declare(fresh) ?? fresh;
    this.journal.atomic(() => this.append(constant, asClause));
    return constant;
  }

  private append(constant: Constant, asClause: boolean): void {
    const { journal, subordination } = this;
    const { family, value, binders, isDefined } = constant;
    if (constant.timesAdded++ > 0) constant.id = this.constants.length;
    if (!constant.isFamily && (!isDefined || asClause)) {
      if (!isDefined && subordination.isClosed(family)) {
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
      if (!isDefined) journal.push(family.constructors, constant);
    }
    if (constant.coinductive) subordination.addCotype(constant);
    subordination.addBinders(binders, family);
    if (value && constant.isFamily) subordination.addType(value);
    this.admission?.admit(constant);
    journal.push(this.constants, constant);
    this.bind(constant.name, constant);
  }

  /** For the value of an assignment. No term mentions the name, so it subordinates nothing. */
  abbreviate(description: ConstantDescription): Constant {
    const constant = this.newConstant({ ...description, abbreviation: true });
    this.admission?.admit(constant);
    this.journal.push(this.constants, constant);
    this.bind(constant.name, constant);
    return constant;
  }

  private newConstant(description: ConstantDescription): Constant {
    if (this.admission) description = this.admission.prepare(description);
    const named = this.scope ? { ...description, name: this.qualify(description.name) } : description;
    const constant = new Constant(this.constants.length, named);
    constant.subordination = this.subordination;
    return constant;
  }

  /** Says which of the constructors and clauses of `family` are not visible from now on. */
  hide(family: Constant, hidden: readonly Constant[]): void {
    this.journal.set(family, 'hidden', hidden.length > 0 ? new Set(hidden) : undefined);
    this.journal.put(this.subordination.partlyHidden, family, hidden.at(0));
  }

  enter(scope: Scope | undefined): void {
    this.journal.set(this as Signature, 'scope', scope);
    this.onEnter?.(scope);
  }

  /** The full name that a declaration of `name` gets here. */
  qualify(name: string): string {
    return this.scope ? this.scope.qualify(name) : name;
  }

  declareBlock(block: Block): void {
    this.journal.atomic(() => {
      this.admission?.admitBlock(block);
      for (const { type } of block.binders) this.subordination.addType(type);
      this.journal.push(this.blocks, block);
      this.blockPositions.set(block, this.constants.length);
    });
    this.bind(block.name, new BlockLabel(block.name, [block], block.span));
  }

  /** How many constants were declared before `block`. */
  constantsBefore(block: Block): number {
    return this.blockPositions.get(block) ?? 0;
  }

  bind(name: string, meaning: Meaning): void {
    const fullName = this.qualify(name);
    this.journal.atomic(() => {
      if (!this.meanings.has(fullName)) {
        this.addSpellings(fullName);
        this.journal.record(() => this.spellingIndex?.remove(fullName));
      }
      this.journal.put(this.meanings, fullName, meaning);
      this.scope?.noteBound(fullName);
      this.onBind?.(fullName, meaning);
    });
  }

  /** Whether or not it is visible here. */
  lookUpFull(fullName: string): Meaning | undefined {
    const meaning = this.meanings.get(fullName);
    // The constant's own copy of the name is found faster, and takes no further memory.
    this.journal.recording?.read(
      hasEntry,
      this.meanings,
      meaning instanceof Constant && meaning.name === fullName ? meaning.name : fullName,
      meaning,
    );
    return meaning;
  }

  private find(name: string): Meaning | undefined {
    return this.lookUpFull(this.scope ? (this.scope.resolve(name, this.isDeclared) ?? '') : name);
  }

  lookUp(name: string): Meaning | undefined {
    const meaning = this.find(name);
    if (meaning) return meaning;
    for (const read of this.literalReaders) {
      const literal = read(name);
      if (literal) return literal;
    }
    return undefined;
  }

  /** The name in scope that `name` is most likely a slip for. */
  nearestName(name: string): string | undefined {
    return this.spellings().nearest(name, ({ text, name: fullName }) =>
      this.scope
        ? !text.endsWith('.') && this.spelling(fullName, this.meanings.get(fullName)!) === text
        : text === fullName,
    );
  }

  private spellings(): SpellingIndex {
    this.journal.recording?.spoil();
    if (!this.spellingIndex) {
      this.spellingIndex = new SpellingIndex();
      for (const fullName of this.meanings.keys()) this.addSpellings(fullName);
    }
    return this.spellingIndex;
  }

  private addSpellings(fullName: string): void {
    if (this.spellingIndex) for (const text of new Set(spellingsOf(fullName))) this.spellingIndex.add(text, fullName);
  }

  /** The shortest part of its full name that means it here; or else all of it. */
  nameOf(constant: Constant): string {
    return (this.scope && this.spelling(constant.name, constant)) ?? constant.name;
  }

  private spelling(fullName: string, meaning: Meaning): string | undefined {
    return spellingsOf(fullName).find((name) => this.lookUp(name) === meaning);
  }

  /** Whether its signature is this one, lies around it or is included. A shadowed constant is visible. */
  isVisible(constant: Constant): boolean {
    return !this.scope || this.lookUp(constant.name) !== undefined;
  }

  isShadowed(constant: Constant): boolean {
    const meaning = this.find(constant.name);
    return meaning !== undefined && meaning !== constant && !constant.isInternal;
  }

  fixityOf(name: string): Fixity | undefined {
    const meaning = this.find(name);
    if (!meaning || meaning instanceof BlockLabel) return undefined;
    this.journal.recording?.read(hasProperty, meaning, 'fixity' as const, meaning.fixity);
    return meaning.fixity;
  }

  /** `bound` is given within a term: the bound variables, for the suggestion if the name is unknown. */
  resolve(name: Name, source: Source, bound?: Iterable<string>): Constant | BlockLabel {
    const meaning = name instanceof ResolvedName ? name.meaning : this.lookUp(name.name);
    if (meaning instanceof FailedName) throw new Blocked();
    if (meaning instanceof ExtensionName) {
      const message = `${name.name} is ${meaning.description}, which cannot stand here`;
      const related = meaning.span ? [{ message: 'it is declared here', span: meaning.span }] : [];
      throw new Problem('name/wrong-sort', message, source.span(name), { related });
    }
    if (!meaning)
      throw this.outOfScope(name, source) ?? undeclaredName(name, source, this.nearestName(name.name), bound);
    if (this.generated.declarations.size > 0) this.requireWritten(meaning, name, source);
    return meaning;
  }

  /** The error for a name that some signature declares. */
  private outOfScope(name: Name, source: Source): Problem | undefined {
    const fullName = this.scope && this.spellings().latestSpelt(name.name);
    if (!fullName) return undefined;
    const note = this.lookUp(fullName)
      ? `Write ${fullName}, or name it after %open.`
      : `There is ${fullName}, but it is not visible here.${fullName.includes('..') ? ' Its signature must be included.' : ''}`;
    return new Problem('name/undeclared', `${name.name} is not in scope`, source.span(name), {
      notes: [note],
      cause: name.name,
    });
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
    const blocks = gathered(names, (name) => {
      const meaning = this.resolve(name, source);
      if (meaning instanceof BlockLabel) return meaning.blocks;
      throw new Problem('name/wrong-sort', `${name.name} is a constant, but a block is needed here`, source.span(name));
    });
    return [...new Set(blocks)];
  }
}
