/** A development's signature as text that loads to the same signature. */
import { Source } from '../../language/diagnostics/source.js';
import { ascribeAsNeeded } from '../../language/elaborate/clause-text.js';
import { type Block, Constant, internalId } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import { constantRoot, mapTerms, newStamp, Tag, type Term, withArgs } from '../../language/lf/term.js';
import { editedText } from '../../pipeline/edit.js';
import { sortsOf } from '../../pipeline/extensions.js';
import type { Step } from '../../pipeline/step.js';
import type { Declaration, DeclarationOf, Fixity, Name } from '../../language/syntax/surface.js';
import { blockText, constantText, placeholder, type TextOptions } from './declaration-text.js';
import { flatName, FlatNames } from './flat-names.js';
import { readsBack } from './read-back.js';
import { sourceText } from './source-text.js';

/** Their own text cannot stand in for the constants that they add: it brings a mode or needs one, and none is printed. */
const DERIVED = new Set<Declaration['kind']>(['theorem', 'prove', 'establish']);

function mayLookAhead({ recursion, looksAhead }: Constant): boolean {
  return recursion !== undefined || looksAhead;
}

function styleOf({ target }: Constant): TextOptions {
  return { program: target.args.length > 0, flat: true };
}

/** With the ascriptions that it needs. Undefined if none are enough. */
function ascribedText(constant: Constant, signature: Signature): string | undefined {
  for (const mayPostpone of [false, true]) {
    const { text, fidelity } = ascribeAsNeeded(
      signature,
      { slots: constant.binders },
      (printer) => constantText(signature, constant, styleOf(constant), printer),
      (candidate) => (readsBack(candidate, constant, signature, mayPostpone) ? 'exact' : 'unreadable'),
    );
    if (fidelity === 'exact') return text;
  }
  return undefined;
}

function derivedText(constant: Constant, signature: Signature): string {
  return (
    ascribedText(constant, signature) ?? constantText(signature, constant, { ...styleOf(constant), quantifiers: true })
  );
}

function fixityText(name: string, fixity: Fixity): string {
  return `%${fixity.kind} ${fixity.kind === 'infix' ? `${fixity.associativity} ` : ''}${fixity.precedence} ${name}.`;
}

/** The directive as it is written, but for its `names`. */
function withFlatNames(declaration: Declaration, names: readonly Name[], { signature, source }: Step): string {
  const edits = names.map((name) => ({ ...source.span(name), text: flatName(signature.resolve(name, source).name) }));
  const text = editedText(source, declaration, edits);
  return sourceText(new Source(source.path, text).span({ start: 0, end: text.length }));
}

/** It is given each declaration just after it ran, when names and operators mean what they did there. */
export class Listing {
  /** For each declaration, its own lines and then the aliases of what it declares. */
  private readonly paragraphs: string[][] = [];
  private readonly paragraphOf: string[][] = [];
  private readonly aliases = new Map<Constant, Constant>();
  /** From the first module on. */
  private flat: FlatNames | undefined = undefined;
  private blockCount = 0;
  /** For those lines: each fixity that an operator has had, after how many constants. */
  private readonly fixities = new Map<Constant, { readonly from: number; readonly fixity: Fixity }[]>();
  /** The definitions that may look ahead, whose lines are written last, and the signature that has them. */
  private readonly unwritten = new Map<Constant, Signature>();
  /** Set if a declaration among modules can only be written with its implicit arguments. */
  needsImplicit = false;

  constructor(private readonly implicit: boolean) {}

  get lines(): string[] {
    for (const [constant, signature] of this.unwritten)
      this.paragraphOf[constant.id].unshift(this.lateText(constant, this.flat ?? signature));
    this.unwritten.clear();
    return this.paragraphs.flat();
  }

  add(declaration: Declaration, step: Step): void {
    const constants = step.signature.constants.slice(this.paragraphOf.length);
    const blocks = step.signature.blocks.slice(this.blockCount);
    this.blockCount += blocks.length;
    if (declaration.kind === 'fixity' && this.implicit) this.noteFixity(declaration, step);
    const ofSorts = this.sortLines(declaration, step);
    if (ofSorts) return void this.paragraphs.push(ofSorts);
    const isCircular = constants.some(mayLookAhead);
    for (const constant of this.implicit ? constants : [])
      if (mayLookAhead(constant)) this.unwritten.set(constant, step.signature);
    this.needsImplicit ||= isCircular && !this.implicit && (!!step.signature.scope || DERIVED.has(declaration.kind));
    if (step.signature.scope) return this.addFlat(declaration, constants, blocks, step);
    if (isCircular && this.implicit) return this.addEach(constants, step.signature);
    const paragraph: string[] = [];
    this.paragraphOf.push(...constants.map(() => paragraph));
    this.paragraphs.push(paragraph);
    paragraph.unshift(
      ...(isCircular ? [sourceText(step.source.span(declaration))] : this.describe(declaration, constants, step)),
    );
  }

  private noteFixity({ name, fixity }: DeclarationOf<'fixity'>, { signature, source }: Step): void {
    const operator = signature.resolveConstant(name, source);
    this.fixities.set(operator, [...(this.fixities.get(operator) ?? []), { from: signature.constants.length, fixity }]);
  }

  private addEach(constants: readonly Constant[], signature: Signature): void {
    for (const constant of constants) {
      const paragraph = this.flatConstant(constant, signature);
      this.paragraphOf.push(paragraph);
      this.paragraphs.push(paragraph);
    }
  }

  /** Written when its body is known. By then, a name in it may have become an operator, or have been shadowed. */
  private lateText(constant: Constant, signature: Signature): string {
    const spelt = (head: Constant): Constant => {
      if (head.id < constant.id && signature.isShadowed(head)) return this.aliasOf(head, signature);
      const history = head.implicit === 0 ? this.fixities.get(head) : undefined;
      if (!history && !signature.isShadowed(head)) return head;
      const fixity = history?.findLast(({ from }) => from <= constant.id)?.fixity;
      return Object.assign(new Constant(internalId(), { ...head, name: flatName(head.name) }), { fixity });
    };
    return constantText(signature, constant, {
      implicit: true,
      flat: true,
      adjust: this.nameShadowed(signature, spelt),
    });
  }

  /** Undefined unless the declaration is one of sorts. Its own text will do while names and arguments stay as they are. */
  private sortLines(declaration: Declaration, { signature, source, span }: Step): string[] | undefined {
    while (declaration.kind === 'trustme') declaration = declaration.declaration;
    const sorts = sortsOf(signature);
    if (!sorts?.declaresSorts(declaration)) return undefined;
    this.needsImplicit ||= !this.implicit && this.flat !== undefined;
    if (!this.implicit) return [sourceText(source.span(declaration))];
    const names = this.flat ?? signature;
    const spelling = {
      names,
      adjust: this.nameShadowed(names),
      nameOf: (constant: Constant) => this.declaredName(constant, names),
    };
    return sorts.explicitLines(declaration, span, signature, spelling);
  }

  /** A sort is given to a constant, and not to an alias. So one that is shadowed trades places with its alias. */
  private declaredName(constant: Constant, signature: Signature): string {
    const name = flatName(constant.name);
    if (!signature.isShadowed(constant)) return name;
    const alias = this.aliasOf(constant, signature).name;
    const paragraph = this.paragraphOf[constant.id];
    const [declared, abbreviated] = [`${name} : `, `%abbrev ${alias} = `].map((start) =>
      paragraph.findIndex((line) => line.startsWith(start)),
    );
    if (abbreviated < 0) return alias;
    paragraph.splice(abbreviated, 1);
    paragraph.splice(declared, 1, alias + paragraph[declared].slice(name.length), `%abbrev ${name} = ${alias}.`);
    return alias;
  }

  /** The source's own text would not do here, and a structure's constants may shadow each other. */
  private addFlat(
    declaration: Declaration,
    constants: readonly Constant[],
    blocks: readonly Block[],
    step: Step,
  ): void {
    const { signature } = step;
    while (declaration.kind === 'trustme') declaration = declaration.declaration;
    if (!this.flat) {
      this.flat = new FlatNames();
      for (const constant of signature.constants.slice(0, this.paragraphOf.length)) this.flat.add(constant);
    }
    const { flat } = this;
    flat.literalReaders.splice(0, Infinity, ...signature.literalReaders);
    const directive = this.flatDirective(declaration, step);
    if (directive !== undefined) this.paragraphs.push([directive]);
    for (const constant of constants) {
      const paragraph = declaration.kind === 'use' ? [] : this.flatConstant(constant, flat);
      this.paragraphOf.push(paragraph);
      this.paragraphs.push(paragraph);
      flat.add(constant);
    }
    for (const block of declaration.kind === 'block' || declaration.kind === 'struct' ? blocks : []) {
      const text = blockText(flat, block, { ...this.optionsFor(flat), flat: true });
      this.needsImplicit ||= !this.implicit && !readsBack(text, block, flat);
      this.paragraphs.push([text]);
    }
  }

  private flatConstant(constant: Constant, flat: Signature): string[] {
    if (mayLookAhead(constant)) return [];
    const { implicit } = this;
    const { name, fixity } = constant;
    const plain = constantText(flat, constant, { ...this.optionsFor(flat), ...styleOf(constant) });
    const text = implicit || readsBack(plain, constant, flat) ? plain : ascribedText(constant, flat);
    this.needsImplicit ||= text === undefined;
    const isOperator = fixity && !(implicit && constant.implicit > 0);
    return [text ?? plain, ...(isOperator ? [fixityText(flatName(name), fixity)] : [])];
  }

  private flatDirective(declaration: Declaration, step: Step): string | undefined {
    const { signature, source } = step;
    switch (declaration.kind) {
      case 'use':
        return withFlatNames(declaration, [], step);
      case 'fixity':
        if (this.implicit && signature.resolveConstant(declaration.name, source).implicit > 0) return undefined;
        return withFlatNames(declaration, [declaration.name], step);
      case 'name':
        return withFlatNames(declaration, [declaration.family], step);
      case 'union': {
        const labels = signature.resolveBlocks([declaration.name], source).map(({ name }) => flatName(name));
        return `%block ${flatName(signature.qualify(declaration.name.name))} = (${labels.join(' | ')}).`;
      }
      case 'deterministic':
      case 'tabled':
      case 'keepTable':
        return withFlatNames(declaration, declaration.families, step);
      default:
        return undefined;
    }
  }

  private optionsFor(signature: Signature): TextOptions {
    return this.implicit ? { implicit: true, adjust: this.nameShadowed(signature) } : {};
  }

  private describe(declaration: Declaration, constants: readonly Constant[], step: Step): string[] {
    const { signature, source } = step;
    const written = (): string[] => [sourceText(source.span(declaration))];
    switch (declaration.kind) {
      case 'trustme':
        return this.describe(declaration.declaration, constants, step);
      case 'fixity':
        // With its implicit arguments, an operator has too many.
        return this.implicit && signature.resolveConstant(declaration.name, source).implicit > 0 ? [] : written();
      case 'use':
      case 'name':
      case 'union':
      case 'deterministic':
      case 'tabled':
      case 'keepTable':
        return written();
    }
    if (!this.implicit && DERIVED.has(declaration.kind))
      return constants.map((constant) => derivedText(constant, signature));
    const entries: readonly (Constant | Block)[] =
      declaration.kind === 'block' ? signature.blocks.slice(-1) : constants;
    const options = this.optionsFor(signature);
    const lines = entries.map((entry) =>
      'some' in entry
        ? blockText(signature, entry, options)
        : constantText(signature, entry, { ...options, ...styleOf(entry) }),
    );
    return this.implicit || entries.every((entry, i) => readsBack(lines[i], entry, signature)) ? lines : written();
  }

  /** Puts aliases for shadowed constants. The constants of a domain are not printed, so they keep their implicit arguments hidden. */
  private nameShadowed(
    signature: Signature,
    spelt = (head: Constant): Constant => (signature.isShadowed(head) ? this.aliasOf(head, signature) : head),
  ): (term: Term) => Term {
    const stamp = newStamp();
    const adjust = (term: Term): Term => {
      if (term.stamp === stamp) return term.memo!;
      const args = mapTerms(term.args, adjust);
      let adjusted = withArgs(term, args);
      if (term.tag === Tag.Constant && term.head.id >= 0) {
        const { head } = term;
        const shown = head.span ? args : args.slice(head.implicit);
        adjusted = constantRoot(spelt(head), shown);
      }
      term.stamp = stamp;
      return (term.memo = adjusted);
    };
    return adjust;
  }

  private aliasOf(constant: Constant, signature: Signature): Constant {
    let alias = this.aliases.get(constant);
    if (!alias) {
      let name = `${flatName(constant.name)}#${constant.id}`;
      while (signature.lookUp(name)) name += "'";
      this.aliases.set(constant, (alias = placeholder(name)));
      const written = constant.fixity && !constant.span ? `(${constant.name})` : flatName(constant.name);
      this.paragraphOf[constant.id].push(`%abbrev ${name} = ${written}.`);
    }
    return alias;
  }
}
