/** The declarations of the module system. The two braces of a `%sig` are declarations of their own. */
import { isQualified } from './lexer.js';
import type { Assignment, ModuleDeclaration, Name, Opening, WithoutRange } from './surface.js';
import { type FixityLookup, TermParser } from './term-parser.js';
import type { TokenReader } from './token-reader.js';

export const MODULE_KEYWORDS = ['include', 'read', 'sig', 'struct', 'view'] as const;

export type ModuleKeyword = (typeof MODULE_KEYWORDS)[number];

/** What is known of a module declaration that does not parse. */
export interface ModuleHeading {
  readonly kind: ModuleDeclaration['kind'];
  label?: Name;
}

export class ModuleParser {
  constructor(
    private readonly tokens: TokenReader,
    private readonly fixityOf: FixityLookup,
    private readonly heading: ModuleHeading,
  ) {}

  /** From its first token to its last, which is not consumed. */
  declaration(): WithoutRange<ModuleDeclaration> {
    const { tokens } = this;
    const { kind } = this.heading;
    tokens.advance();
    switch (kind) {
      case 'close':
        return { kind };
      case 'read':
        return { kind, path: this.path() };
      case 'include':
        return { kind, signature: tokens.name('the name of a signature'), opened: this.opening() };
      case 'sig': {
        const label = this.label('signature');
        tokens.expect('=');
        if (!tokens.at('{')) throw tokens.unexpected('`{`');
        return { kind, label };
      }
      case 'struct':
        return this.structure();
      case 'view':
        return this.view();
    }
  }

  private acceptKeyword(keyword: string): boolean {
    return this.tokens.word === keyword && this.tokens.accept('keyword');
  }

  private plainName(expected: string): Name {
    if (isQualified(this.tokens.word)) throw this.tokens.unexpected(expected, 'A qualified name cannot be declared.');
    return this.tokens.name(expected);
  }

  private label(sort: string): Name {
    return (this.heading.label = this.plainName(`the name of the ${sort}`));
  }

  private path(): Name {
    const { word, start, end } = this.tokens;
    if (!this.tokens.accept('string')) throw this.tokens.unexpected('a path in double quotes');
    return { name: word.slice(1, -1), start, end };
  }

  private structure(): WithoutRange<ModuleDeclaration> {
    const { tokens } = this;
    const start = {
      kind: 'struct',
      isImplicit: this.acceptKeyword('%implicit'),
      label: this.label('structure'),
    } as const;
    if (tokens.accept('=')) return { ...start, body: { morphism: this.morphism() }, opened: this.opening() };
    if (!tokens.accept(':')) throw tokens.unexpected('`:` or `=`');
    const domain = tokens.name('the name of a signature');
    const assignments = tokens.accept('=') ? this.assignments(this.fixityOf) : [];
    return { ...start, body: { domain, assignments }, opened: this.opening() };
  }

  private view(): WithoutRange<ModuleDeclaration> {
    const { tokens } = this;
    const isImplicit = this.acceptKeyword('%implicit');
    const label = this.label('view');
    tokens.expect(':');
    const domain = tokens.name('the name of a signature');
    tokens.expect('->');
    const codomain = tokens.name('the name of a signature');
    tokens.expect('=');
    const assignments = this.assignments((name) => this.fixityOf(name, codomain.name));
    return { kind: 'view', isImplicit, label, domain, codomain, assignments };
  }

  private assignments(fixityOf: FixityLookup): Assignment[] {
    const { tokens } = this;
    const terms = new TermParser(tokens, fixityOf);
    const assignments: Assignment[] = [];
    tokens.expect('{');
    while (!tokens.accept('}')) {
      const { start } = tokens;
      const body = this.assignment(terms);
      if (!tokens.accept('.')) throw tokens.unexpected('`.` to end the assignment');
      assignments.push({ ...body, start, end: tokens.previousEnd });
    }
    return assignments;
  }

  private assignment(terms: TermParser): WithoutRange<Assignment> {
    const { tokens } = this;
    if (this.acceptKeyword('%include')) return { kind: 'include', morphism: this.morphism() };
    const isStructure = this.acceptKeyword('%struct');
    const target = tokens.name(isStructure ? 'the name of a structure' : 'an assignment, or `}`');
    if (!tokens.accept(':') || !tokens.accept('=')) throw tokens.unexpected('`:=`, with a space after it');
    return isStructure
      ? { kind: 'structure', target, morphism: this.morphism() }
      : { kind: 'constant', target, value: terms.term() };
  }

  private morphism(): Name[] {
    const link = (): Name => this.tokens.name('the name of a view or a structure');
    return [link(), ...this.tokens.many('identifier', link)];
  }

  private opening(): Opening[] | undefined {
    if (!this.acceptKeyword('%open')) return undefined;
    return this.tokens.many('identifier', () => ({
      name: this.tokens.name('a name to open'),
      alias: this.acceptKeyword('%as') ? this.plainName('a new name') : undefined,
    }));
  }
}
