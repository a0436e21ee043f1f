/** Declarations, one at a time: each may change the fixities by which the next is read. */
import { type Diagnostic, type Problem, isStackOverflow } from '../diagnostics/problem.js';
import type { Source } from '../diagnostics/source.js';
import { nearestName } from '../diagnostics/spelling.js';
import { opensComment } from './foreign-notation.js';
import { isUpperCase } from './lexer.js';
import { MODULE_KEYWORDS, type ModuleHeading, type ModuleKeyword, ModuleParser } from './module-parser.js';
import { SortParser } from './sort-parser.js';
import { SpecificationParser } from './specification-parser.js';
import type {
  CoreDeclaration,
  Count,
  Declaration,
  Define,
  Expression,
  Fixity,
  Name,
  Query,
  WithoutRange,
} from './surface.js';
import { type FixityLookup, TermParser } from './term-parser.js';
import { TokenReader } from './token-reader.js';

// prettier-ignore
export const KEYWORDS = [
  'abbrev', 'assert', 'block', 'clause', 'compile', 'covers', 'define', 'deterministic', 'establish', 'freeze',
  'infix', 'keepTable', 'mode', 'name', 'postfix', 'prefix', 'prove', 'query', 'querytabled', 'reduces', 'refine',
  'reopen', 'solve', 'subord', 'tabled', 'terminates', 'thaw', 'theorem', 'total', 'trustme', 'unique', 'use', 'worlds',
  ...MODULE_KEYWORDS,
] as const;

type Keyword = (typeof KEYWORDS)[number];

const HIGHEST_PRECEDENCE = 9999;

type Body = WithoutRange<CoreDeclaration>;

const UNSUPPORTED_KEYWORDS = /^%(namespace$|rel$|meta$|where$|\*)/;

function isModuleKeyword(keyword: Keyword | undefined): keyword is ModuleKeyword {
  return MODULE_KEYWORDS.some((other) => other === keyword);
}

export class Parser {
  /** Where the declaration being read starts. */
  declarationStart: number;
  /** The name that the declaration being read would declare, once it is known. */
  declaredName: string | undefined = undefined;
  /** Set if the declaration being read belongs to the module system. */
  heading: ModuleHeading | undefined = undefined;
  readonly warnings: Diagnostic[];
  /** Whether it seems to be a comment in the syntax of another language. */
  private isComment = false;
  private readonly tokens: TokenReader;
  private readonly terms: TermParser;
  private readonly specifications: SpecificationParser;

  constructor(
    source: Source,
    private readonly fixityOf: FixityLookup,
    offset = 0,
  ) {
    this.tokens = new TokenReader(source, offset);
    this.terms = new TermParser(this.tokens, fixityOf);
    this.specifications = new SpecificationParser(this.tokens, this.terms);
    this.declarationStart = offset;
    this.warnings = this.tokens.warnings;
  }

  /** Where the search for the next declaration starts. */
  get offset(): number {
    return this.tokens.end;
  }

  /** Reads one declaration, and no token beyond its full stop. Undefined at the end of the text. */
  next(): Declaration | undefined {
    return this.sentence(() => this.moduleDeclaration() ?? this.declaration());
  }

  /** Reads a query that a full stop ends, as typed at the top level. Undefined at the end of the text. */
  query(): Query | undefined {
    return this.sentence(() => {
      const query = this.goal();
      this.requireFullStop();
      return query;
    });
  }

  /** Reads all the text as one query, whose full stop may be left out. Undefined if there is only layout. */
  wholeQuery(): Query | undefined {
    return this.sentence(() => {
      const query = this.goal();
      this.tokens.accept('.');
      if (!this.tokens.at('end')) throw this.tokens.unexpected('the end of the goal');
      return query;
    });
  }

  /** After a problem, skips to where the next declaration is likely to start. */
  recover(isInSignature = false): void {
    const tokens = this.tokens;
    const text = tokens.source.text;
    if (this.isComment) return tokens.seek(tokens.endOfLine(this.declarationStart));
    if (this.heading) return this.recoverFromModule(this.heading);
    const failedAtOnce = tokens.start === this.declarationStart;
    if (failedAtOnce && text[tokens.start] === '%' && tokens.end < text.length) {
      // An unknown keyword is most often a comment that lacks its space, unless an indented line continues it.
      const lineEnd = tokens.endOfLine(tokens.start);
      if (!/^(\r\n?|\n)[ \t]+\S/.test(text.slice(lineEnd, lineEnd + 200))) return tokens.seek(lineEnd);
    }
    const inSolve = text.startsWith('%define', this.declarationStart);
    while (!tokens.at('.') && !tokens.at('end')) {
      const keyword = tokens.start > this.declarationStart ? this.keyword() : undefined;
      const continuesSolve = inSolve && (keyword === 'define' || keyword === 'solve');
      if (keyword !== undefined && !continuesSolve) return tokens.seek(tokens.start);
      if (isInSignature && tokens.at('}') && tokens.peek() === '.' && this.openBraces() <= 0)
        return tokens.seek(tokens.start);
      tokens.advanceQuietly();
    }
  }

  /** How many braces of this declaration are open before the present token. */
  private openBraces(): number {
    const earlier = new TokenReader(this.tokens.source, this.declarationStart);
    let depth = 0;
    for (earlier.advanceQuietly(); earlier.start < this.tokens.start; earlier.advanceQuietly())
      depth += Number(earlier.at('{')) - Number(earlier.at('}'));
    return depth;
  }

  /** Skips the assignments of a structure or a view, but only the heading of a signature. */
  private recoverFromModule({ kind }: ModuleHeading): void {
    const tokens = this.tokens;
    if (kind === 'close') return tokens.seek(this.declarationStart + 1);
    for (let depth = this.openBraces(); !tokens.at('end'); tokens.advanceQuietly()) {
      const keyword = this.keyword();
      const isAssignment = depth > 0 && (keyword === 'struct' || keyword === 'include');
      if ((keyword && !isAssignment) || (tokens.at('}') && depth === 0)) return tokens.seek(tokens.start);
      if ((tokens.at('.') && depth === 0) || (tokens.at('{') && kind === 'sig')) return;
      depth += Number(tokens.at('{')) - Number(tokens.at('}'));
    }
  }

  private sentence<Result>(read: () => Result): Result | undefined {
    const tokens = this.tokens;
    this.declaredName = undefined;
    this.heading = undefined;
    this.isComment = false;
    try {
      tokens.advance();
    } finally {
      this.declarationStart = tokens.start;
    }
    if (tokens.at('end')) return undefined;
    try {
      return read();
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      throw tokens.problem('limit/nesting', 'this declaration is nested too deeply for the stack');
    }
  }

  private requireFullStop(): void {
    if (!this.tokens.at('.')) throw this.tokens.unexpected('`.` to end the declaration');
  }

  private moduleDeclaration(): Declaration | undefined {
    const tokens = this.tokens;
    const start = tokens.start;
    const kind = tokens.at('}') ? 'close' : this.keyword();
    if (kind === undefined || (kind !== 'close' && !isModuleKeyword(kind))) return undefined;
    const body = new ModuleParser(tokens, this.fixityOf, (this.heading = { kind })).declaration();
    if (kind !== 'sig') this.requireFullStop();
    return Object.assign(body, { start, end: tokens.end });
  }

  private declaration(): CoreDeclaration {
    const tokens = this.tokens;
    const start = tokens.start;
    const body = tokens.at('keyword') ? this.keywordDeclaration() : this.constant('plain');
    this.requireFullStop();
    return Object.assign(body, { start, end: tokens.end });
  }

  private keyword(): Keyword | undefined {
    if (!this.tokens.at('keyword')) return undefined;
    const word = this.tokens.word.slice(1);
    return KEYWORDS.find((keyword) => keyword === word);
  }

  private keywordDeclaration(): Body {
    const { tokens, specifications } = this;
    const kind = this.keyword();
    if (kind === undefined) throw this.unknownKeyword();
    if (isModuleKeyword(kind)) throw tokens.unexpected('a declaration of plain Twelf after `%trustme`');
    if (kind === 'define' || kind === 'solve') return this.solve();
    tokens.advance();
    switch (kind) {
      case 'abbrev':
        return this.constant('abbreviation');
      case 'clause':
        return this.constant('clause');
      case 'infix':
      case 'prefix':
      case 'postfix':
        return { kind: 'fixity', fixity: this.fixity(kind), name: tokens.name('the name of the operator') };
      case 'name':
        return this.namePreference();
      case 'mode':
      case 'unique':
      case 'covers':
        return { kind, modes: specifications.modes() };
      case 'block':
        return this.block();
      case 'worlds':
        return { kind, blocks: specifications.blockNames(), patterns: specifications.callPatterns() };
      case 'terminates':
      case 'total':
        return { kind, order: specifications.order(), patterns: specifications.callPatterns() };
      case 'reduces':
        return { kind, ...specifications.reduction(), patterns: specifications.callPatterns() };
      case 'freeze':
      case 'thaw':
      case 'reopen':
      case 'deterministic':
      case 'compile':
        return { kind, families: tokens.many('identifier', () => this.family()) };
      case 'tabled':
      case 'keepTable':
        return { kind, families: [this.family()] };
      case 'subord':
        return {
          kind,
          pairs: tokens.many('(', () => tokens.parenthesised(() => [this.family(), this.family()] as const)),
        };
      case 'trustme':
        return { kind, declaration: this.declaration() };
      case 'query':
      case 'querytabled':
        return { kind, expected: this.count(), tries: this.count(), query: this.goal() };
      case 'theorem':
        return this.theorem();
      case 'prove':
      case 'establish':
        return { kind, ...specifications.proofRequest() };
      case 'assert':
        return { kind, patterns: specifications.callPatterns() };
      case 'refine':
        return { kind, sorts: [tokens.name('a sort'), ...tokens.many('identifier', () => tokens.name('a sort'))] };
      case 'use':
        return { kind, domain: tokens.name('a constraint domain') };
    }
  }

  private unknownKeyword(): Problem {
    const word = this.tokens.word;
    if (word === '%open')
      return this.tokens.problem(
        'syntax/unknown-keyword',
        '`%open` is supported only at the end of an `%include` or a `%struct`',
      );
    if (UNSUPPORTED_KEYWORDS.test(word))
      return this.tokens.problem(
        'syntax/unknown-keyword',
        `\`${word}\` belongs to a dialect of the module system that is not supported`,
      );
    const meant = nearestName(word.slice(1), KEYWORDS);
    return this.tokens.problem(
      'syntax/unknown-keyword',
      `\`${word}\` is not a declaration`,
      meant === undefined ? 'To start a comment, put a space after `%`.' : `Did you mean \`%${meant}\`?`,
    );
  }

  private family(): Name {
    return this.tokens.name('a type family');
  }

  private declared(expected: string): Name {
    if (this.tokens.at('identifier')) this.declaredName = this.tokens.word;
    return this.tokens.name(expected);
  }

  private declaredOrAnonymous(expected: string): Name | undefined {
    return this.tokens.accept('_') ? undefined : this.declared(expected);
  }

  private constant(use: 'plain' | 'abbreviation' | 'clause'): Body {
    const tokens = this.tokens;
    if (tokens.start === this.declarationStart && tokens.at('identifier') && opensComment(tokens.word)) {
      this.isComment = tokens.peek() !== ':' && tokens.peek() !== '=' && !this.precedesSignOfSorts();
      if (this.isComment) throw tokens.unexpected('a declaration', 'A comment starts with `%` and a space.');
    }
    const name = this.declaredOrAnonymous(use === 'plain' ? 'a declaration' : 'a name to define');
    if (name && use === 'plain' && tokens.atSignOfSorts()) {
      if (!tokens.atWord('<<')) this.declaredName = undefined;
      return new SortParser(tokens, this.terms).declaration(name);
    }
    const type = this.declaredType();
    if (name !== undefined && type !== undefined && !tokens.at('=')) return { kind: 'constant', name, type };
    tokens.expect('=');
    return { kind: 'definition', use, name, type, value: this.terms.term() };
  }

  private precedesSignOfSorts(): boolean {
    const ahead = new TokenReader(this.tokens.source, this.tokens.end);
    ahead.advanceQuietly();
    return ahead.atSignOfSorts();
  }

  private declaredType(): Expression | undefined {
    if (this.tokens.accept(':')) return this.terms.term();
    if (!this.tokens.at('=')) throw this.tokens.unexpected('`:` or `=`');
    return undefined;
  }

  private fixity(kind: Fixity['kind']): Fixity {
    if (kind !== 'infix') return { kind, precedence: this.precedence() };
    const associativity = (['left', 'right', 'none'] as const).find((word) => this.tokens.acceptWord(word));
    if (associativity === undefined) throw this.tokens.unexpected('`left`, `right` or `none`');
    return { kind, precedence: this.precedence(), associativity };
  }

  private precedence(): number {
    const expected = `a precedence from 0 to ${HIGHEST_PRECEDENCE}`;
    if (Number(this.tokens.word) > HIGHEST_PRECEDENCE) throw this.tokens.unexpected(expected);
    return this.tokens.natural(expected);
  }

  private namePreference(): Body {
    const tokens = this.tokens;
    const preferred = (read: () => Name): string[] =>
      (tokens.at('(') ? tokens.parenthesised(() => tokens.many('identifier', read)) : [read()]).map(({ name }) => name);
    const family = this.family();
    const existential = preferred(() => tokens.variableName());
    const universal = tokens.at('.') ? [] : preferred(() => tokens.name('a name for parameters, or `.`'));
    return { kind: 'name', family, existential, universal };
  }

  private block(): Body {
    const name = this.declared('the name of the block');
    if (this.tokens.accept('=')) return { kind: 'union', name, blocks: this.specifications.blockNames() };
    if (!this.tokens.accept(':')) throw this.tokens.unexpected('`:` or `=`');
    return { kind: 'block', name, ...this.specifications.block('block') };
  }

  private theorem(): Body {
    const name = this.declared('the name of the theorem');
    this.tokens.expect(':');
    return { kind: 'theorem', name, ...this.specifications.statement() };
  }

  private count(): Count {
    return this.tokens.acceptWord('*') ? undefined : this.tokens.natural('a number or `*`');
  }

  private goal(): Query {
    const tokens = this.tokens;
    const start = tokens.start;
    const named = tokens.at('identifier') && isUpperCase(tokens.word) && tokens.peek() === ':';
    const proofName = named ? tokens.variableName() : undefined;
    if (named && !tokens.acceptDoubleColon()) tokens.advance();
    return { proofName, goal: this.terms.term(), start, end: tokens.previousEnd };
  }

  private solve(): Body {
    const tokens = this.tokens;
    const defines: Define[] = [];
    while (this.keyword() === 'define') {
      const start = tokens.start;
      tokens.advance();
      const name = this.declaredOrAnonymous('a name to define');
      const type = this.declaredType();
      tokens.expect('=');
      defines.push({ name, type, value: this.terms.term(), start, end: tokens.previousEnd });
    }
    if (this.keyword() !== 'solve') throw tokens.unexpected('`%define` or `%solve`');
    tokens.advance();
    const name = this.declaredOrAnonymous('a name for the proof, or `_`');
    tokens.expect(':');
    return { kind: 'solve', defines, name, goal: this.terms.term() };
  }
}
