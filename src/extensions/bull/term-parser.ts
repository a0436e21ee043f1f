/** Reads Bull's terms, by recursive descent. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';
import { Lexer, type Token } from './lexer.js';
import { type Branch, type Defined, type Name, NAMELESS, type Parameter, type Syntax } from './syntax.js';

const ATOM_STARTS = new Set(['Type', '_', '(', '<', 'smatch', 'proj_l', 'proj_r', 'inj_l', 'inj_r', 'coe']);
const BINDER_STARTS = new Set(['fun', 'sfun', 'forall', 'sforall', 'let']);

/** If `isRelevant`, only the first parameter is, as in Bull. */
export function bindAll(
  kind: 'product' | 'lambda',
  parameters: readonly Parameter[],
  body: Syntax,
  isRelevant = false,
): Syntax {
  return parameters.reduceRight<Syntax>((inner, parameter, index) => {
    const span = { ...body.span, start: parameter.span.start };
    return { kind, isRelevant: isRelevant && index === 0, parameter, body: inner, span };
  }, body);
}

export class TermParser {
  private readonly lexer: Lexer;
  protected token: Token;
  protected previousEnd = 0;

  constructor(protected readonly source: Source) {
    this.lexer = new Lexer(source);
    this.token = this.lexer.next();
  }

  protected advance(): Token {
    const { token } = this;
    this.token = this.lexer.next();
    this.previousEnd = token.span.end;
    return token;
  }

  protected at(text: string): boolean {
    return this.token.kind === 'fixed' && this.token.text === text;
  }

  protected accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.advance();
    return true;
  }

  protected expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`\`${text}\``);
  }

  protected unexpected(wanted: string, notes: readonly string[] = this.advice()): Problem {
    const { kind, text, span, problem } = this.token;
    if (problem) return problem;
    if (kind !== 'end')
      return new Problem('syntax/unexpected-token', `expected ${wanted}, found \`${text}\``, span, { notes });
    const last = this.source.span({ start: this.previousEnd - 1, end: this.previousEnd });
    return new Problem('syntax/unexpected-token', `expected ${wanted}, found the end of the file`, last);
  }

  private advice(): string[] {
    if (this.at('>>')) return ['`>>` is the relevant arrow. To close two pairs, write `> >`.'];
    return BINDER_STARTS.has(this.token.text) ? ['As an operand or an argument, a binder needs parentheses.'] : [];
  }

  protected spanFrom(start: number): Span {
    return this.source.span({ start, end: this.previousEnd });
  }

  protected name(): Name {
    if (this.token.kind !== 'name') throw this.unexpected('a name', []);
    const { text, span } = this.advance();
    return { name: text, span };
  }

  protected names(): Name[] {
    const names = [this.name()];
    while (this.token.kind === 'name') names.push(this.name());
    return names;
  }

  /** Any mix of `x` and `(x y : T)`; or if `mayBeBare`, one group `x y : T`. */
  protected parameters(mayBeBare: boolean): Parameter[] {
    const parameters: Parameter[] = [];
    for (;;) {
      if (this.token.kind === 'name') parameters.push({ ...this.name(), type: undefined });
      else if (this.accept('(')) {
        const names = this.names();
        this.expect(':');
        const type = this.term();
        this.expect(')');
        for (const name of names) parameters.push({ ...name, type });
      } else break;
    }
    const type = mayBeBare && parameters.every((one) => !one.type) ? this.termAfter(':') : undefined;
    return type ? parameters.map((parameter) => ({ ...parameter, type })) : parameters;
  }

  /** `f x (y : T) [: U] := M` */
  protected defined(): Defined {
    const name = this.name();
    const parameters = this.parameters(false);
    const result = this.termAfter(':');
    this.expect(':=');
    const type = result && result.kind !== 'hole' ? bindAll('product', parameters, result) : undefined;
    return { ...name, type, value: bindAll('lambda', parameters, this.term()) };
  }

  protected term(): Syntax {
    const { text, span } = this.token;
    if (!BINDER_STARTS.has(text)) return this.arrow();
    this.advance();
    if (text === 'let') {
      const defined = this.defined();
      this.expect('in');
      return { kind: 'let', defined, body: this.term(), span: this.spanFrom(span.start) };
    }
    const kind = text.endsWith('fun') ? 'lambda' : 'product';
    if (this.token.kind !== 'name' && !this.at('(')) throw this.unexpected('a name');
    const parameters = this.parameters(true);
    this.expect(kind === 'lambda' ? '=>' : ',');
    return { ...bindAll(kind, parameters, this.term(), text.startsWith('s')), span: this.spanFrom(span.start) };
  }

  private termAfter(text: string): Syntax | undefined {
    return this.accept(text) ? this.term() : undefined;
  }

  private arrow(): Syntax {
    const { start } = this.token.span;
    const type = this.connective('|');
    const isRelevant = this.at('>>');
    if (!isRelevant && !this.at('->')) return type;
    const arrow = this.advance();
    if (isRelevant && !this.atAtom() && !BINDER_STARTS.has(this.token.text))
      throw new Problem('syntax/unexpected-token', 'the relevant arrow `>>` has no range', arrow.span, {
        notes: ['To close two pairs, write `> >`.'],
      });
    const parameter = { name: NAMELESS, span: type.span, type };
    return { kind: 'product', isRelevant, parameter, body: this.arrow(), span: this.spanFrom(start) };
  }

  private connective(kind: '|' | '&'): Syntax {
    const { start } = this.token.span;
    const left = kind === '|' ? this.connective('&') : this.application();
    return this.accept(kind) ? { kind, left, right: this.connective(kind), span: this.spanFrom(start) } : left;
  }

  private application(): Syntax {
    const { start } = this.token.span;
    let left = this.atom();
    while (this.atAtom()) left = { kind: 'apply', left, right: this.atom(), span: this.spanFrom(start) };
    return left;
  }

  private atAtom(): boolean {
    return this.token.kind === 'name' || ATOM_STARTS.has(this.token.text);
  }

  private atom(): Syntax {
    if (!this.atAtom()) throw this.unexpected('a term');
    const { text, span } = this.advance();
    switch (text) {
      case 'Type':
        return { kind: 'type', span };
      case '_':
        return { kind: 'hole', span };
      case '(': {
        const inner = this.term();
        this.expect(')');
        return inner;
      }
      case '<': {
        const left = this.term();
        this.expect(',');
        const right = this.term();
        this.expect('>');
        return { kind: 'pair', left, right, span: this.spanFrom(span.start) };
      }
      case 'proj_l':
      case 'proj_r':
        return { kind: text, operand: this.atom(), span: this.spanFrom(span.start) };
      case 'inj_l':
      case 'inj_r':
      case 'coe':
        return { kind: text, left: this.atom(), right: this.atom(), span: this.spanFrom(span.start) };
      case 'smatch':
        return this.match(span.start);
      default:
        return { kind: 'name', name: text, span };
    }
  }

  private match(start: number): Syntax {
    const subject = this.term();
    const alias = this.accept('as') ? this.name() : undefined;
    const result = this.termAfter('return');
    this.expect('with');
    const left = this.branch();
    this.expect(',');
    const right = this.branch();
    this.expect('end');
    return { kind: 'match', subject, alias, result, branches: [left, right], span: this.spanFrom(start) };
  }

  private branch(): Branch {
    const parameter = { ...this.name(), type: this.termAfter(':') };
    this.expect('=>');
    return { parameter, body: this.term() };
  }
}
