/** A development's signature as text that loads to the same signature. */
import { ascribeAsNeeded } from '../../language/elaborate/clause-text.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import { constantRoot, mapTerms, newStamp, Tag, type Term, withArgs } from '../../language/lf/term.js';
import type { Step } from '../../pipeline/step.js';
import type { Declaration } from '../../language/syntax/surface.js';
import { blockText, constantText, placeholder, type TextOptions } from './declaration-text.js';
import { readsBack } from './read-back.js';
import { sourceText } from './source-text.js';

/** Their own text cannot stand in for the constants that they add: it brings a mode or needs one, and none is printed. */
const DERIVED = new Set<Declaration['kind']>(['theorem', 'prove', 'establish']);

function styleOf({ target }: Constant): TextOptions {
  return { program: target.args.length > 0 };
}

/** With the ascriptions that it needs. If none are enough, with its quantifiers. */
function derivedText(constant: Constant, signature: Signature): string {
  for (const mayPostpone of [false, true]) {
    const { text, fidelity } = ascribeAsNeeded(
      signature,
      { slots: constant.binders },
      (printer) => constantText(signature, constant, styleOf(constant), printer),
      (candidate) => (readsBack(candidate, constant, signature, mayPostpone) ? 'exact' : 'unreadable'),
    );
    if (fidelity === 'exact') return text;
  }
  return constantText(signature, constant, { ...styleOf(constant), quantifiers: true });
}

/** It is given each declaration just after it ran, when names and operators mean what they did there. */
export class Listing {
  /** For each declaration, its own lines and then the aliases of what it declares. */
  private readonly paragraphs: string[][] = [];
  private readonly paragraphOf: string[][] = [];
  private readonly aliases = new Map<Constant, Constant>();

  constructor(private readonly implicit: boolean) {}

  get lines(): string[] {
    return this.paragraphs.flat();
  }

  add(declaration: Declaration, step: Step): void {
    const constants = step.signature.constants.slice(this.paragraphOf.length);
    const paragraph: string[] = [];
    this.paragraphOf.push(...constants.map(() => paragraph));
    this.paragraphs.push(paragraph);
    paragraph.unshift(...this.describe(declaration, constants, step));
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
    const options = this.implicit ? { implicit: true, adjust: this.nameShadowed(signature) } : {};
    const lines = entries.map((entry) =>
      'some' in entry
        ? blockText(signature, entry, options)
        : constantText(signature, entry, { ...options, ...styleOf(entry) }),
    );
    return this.implicit || entries.every((entry, i) => readsBack(lines[i], entry, signature)) ? lines : written();
  }

  /** Puts aliases for shadowed constants. The constants of a domain are not printed, so they keep their implicit arguments hidden. */
  private nameShadowed(signature: Signature): (term: Term) => Term {
    const stamp = newStamp();
    const adjust = (term: Term): Term => {
      if (term.stamp === stamp) return term.memo!;
      const args = mapTerms(term.args, adjust);
      let adjusted = withArgs(term, args);
      if (term.tag === Tag.Constant && term.head.id >= 0) {
        const { head } = term;
        const shown = head.span ? args : args.slice(head.implicit);
        adjusted = constantRoot(signature.isShadowed(head) ? this.aliasOf(head, signature) : head, shown);
      }
      term.stamp = stamp;
      return (term.memo = adjusted);
    };
    return adjust;
  }

  private aliasOf(constant: Constant, signature: Signature): Constant {
    let alias = this.aliases.get(constant);
    if (!alias) {
      let name = `${constant.name}#${constant.id}`;
      while (signature.lookUp(name)) name += "'";
      this.aliases.set(constant, (alias = placeholder(name)));
      const written = constant.fixity && !constant.span ? `(${constant.name})` : constant.name;
      this.paragraphOf[constant.id].push(`%abbrev ${name} = ${written}.`);
    }
    return alias;
  }
}
