/** Terms, by precedence climbing. From tight to loose: application, user operators, arrows, `:`, binders. */
import { Problem } from '../diagnostics/problem.js';
import { isQualified, isUpperCase } from './lexer.js';
import { SortParser } from './sort-parser.js';
import type { Binding, Expression, Fixity, Identifier, SortExpression } from './surface.js';
import type { TokenReader } from './token-reader.js';

/** How deep parentheses, binders and operators may nest. */
export const NESTING_LIMIT = 100_000;

/** `signature` is given inside a view: the name of its codomain, whose operators the terms use. */
export type FixityLookup = (name: string, signature?: string) => Fixity | undefined;

const ARROW: Fixity = { kind: 'infix', precedence: -1, associativity: 'right' };
const BACK_ARROW: Fixity = { kind: 'infix', precedence: -1, associativity: 'left' };
const COLON: Fixity = { kind: 'infix', precedence: -2, associativity: 'left' };
const OUTERMOST: Fixity = { kind: 'infix', precedence: -3, associativity: 'none' };

/** Applications are flat. A nested `head` is the parser's own, so its arguments can be extended in place. */
function apply(head: Expression, argument: Expression, start: number, end: number): Expression {
  if (head.kind !== 'apply') return { kind: 'apply', head, args: [argument], start, end };
  const growing = head as { args: readonly Expression[]; start: number; end: number };
  (growing.args as Expression[]).push(argument);
  growing.start = start;
  growing.end = end;
  return head;
}

export class TermParser {
  constructor(
    private readonly tokens: TokenReader,
    private readonly fixityOf: FixityLookup,
  ) {}

  term(): Expression {
    return this.operand(OUTERMOST, '', 0);
  }

  /** `{x:A}`; the range is that of its content. */
  bracedBinding(): Binding {
    this.tokens.expect('{');
    const binding = this.binding(0);
    this.tokens.expect('}');
    return binding;
  }

  /** Reads what belongs to the right of the operator `outerName`, whose fixity is `outer`. */
  private operand(outer: Fixity, outerName: string, outerDepth: number): Expression {
    const tokens = this.tokens;
    const start = tokens.start;
    let depth = outerDepth;
    let left: Expression | undefined = undefined;
    for (;;) {
      if (depth > NESTING_LIMIT) {
        throw tokens.problem('limit/nesting', `this term is nested more than ${NESTING_LIMIT} deep`);
      }
      const fixity = this.fixity();
      if (fixity === undefined || fixity.kind === 'prefix') {
        const atom = fixity === undefined ? this.atom(depth) : this.prefixed(fixity, depth);
        if (atom === undefined) break;
        left = left === undefined ? atom : apply(left, atom, start, tokens.previousEnd);
      } else if (left !== undefined && this.bindsTighter(fixity, outer, outerName)) {
        left = this.operation(left, fixity, start, ++depth);
      } else {
        break;
      }
    }
    if (left === undefined) throw this.missingTerm(outerName);
    return left;
  }

  private fixity(): Fixity | undefined {
    switch (this.tokens.token) {
      case 'identifier':
        return this.fixityOf(this.tokens.word);
      case '->':
        return ARROW;
      case '<-':
        return BACK_ARROW;
      case ':':
        return COLON;
      default:
        return undefined;
    }
  }

  private bindsTighter(fixity: Fixity, outer: Fixity, outerName: string): boolean {
    if (fixity.precedence !== outer.precedence) return fixity.precedence > outer.precedence;
    if (fixity.kind === 'infix' && outer.kind === 'infix' && fixity.associativity === outer.associativity) {
      if (fixity.associativity !== 'none') return fixity.associativity === 'right';
    }
    const name = this.tokens.word;
    throw this.tokens.problem(
      'syntax/ambiguous-operators',
      name === outerName
        ? `\`${name}\` is not associative: add parentheses`
        : `\`${outerName}\` and \`${name}\` have the same precedence and do not associate: add parentheses`,
    );
  }

  /** Reads an infix or postfix operator, and what follows it. */
  private operation(left: Expression, fixity: Fixity, start: number, depth: number): Expression {
    const tokens = this.tokens;
    const token = tokens.token;
    if (token === 'identifier') {
      const head = this.identifier();
      const args = fixity.kind === 'postfix' ? [left] : [left, this.operand(fixity, head.name, depth)];
      return { kind: 'apply', head, args, start, end: tokens.previousEnd };
    }
    if (tokens.atDoubleColon()) {
      if (left.kind !== 'identifier' || !left.upperCase)
        throw tokens.problem('syntax/unexpected-token', 'within a term, `::` can only follow a free variable');
      return { kind: 'sorted', term: left, sort: this.sort(), start, end: tokens.previousEnd };
    }
    tokens.advance();
    const right = this.operand(fixity, token, depth);
    const end = tokens.previousEnd;
    if (token === ':') return { kind: 'ascription', term: left, type: right, start, end };
    return token === '->'
      ? { kind: 'arrow', domain: left, codomain: right, start, end }
      : { kind: 'arrow', domain: right, codomain: left, start, end };
  }

  private prefixed(fixity: Fixity, depth: number): Expression {
    const head = this.identifier();
    const args = [this.operand(fixity, head.name, depth + 1)];
    return { kind: 'apply', head, args, start: head.start, end: this.tokens.previousEnd };
  }

  /** Undefined when the present token starts no term. */
  private atom(depth: number): Expression | undefined {
    const tokens = this.tokens;
    const { start, end } = tokens;
    switch (tokens.token) {
      case 'identifier':
      case 'string':
        return this.identifier();
      case '(': {
        tokens.advance();
        const content = this.operand(OUTERMOST, '', depth + 1);
        this.close('(', ')', start);
        return content;
      }
      case '_':
        tokens.advance();
        return { kind: 'hole', start, end };
      case '{':
        return this.binder('pi', '{', '}', depth + 1);
      case '[':
        return this.binder('lambda', '[', ']', depth + 1);
      case 'type':
        tokens.advance();
        return { kind: 'type', start, end };
      default:
        return undefined;
    }
  }

  private identifier(): Identifier {
    const { word: name, start, end } = this.tokens;
    this.tokens.advance();
    return { kind: 'identifier', name, upperCase: isUpperCase(name), start, end };
  }

  private binder(kind: 'pi' | 'lambda', opening: '{' | '[', closing: '}' | ']', depth: number): Expression {
    const start = this.tokens.start;
    this.tokens.advance();
    const binding = this.binding(depth);
    this.close(opening, closing, start);
    const body = this.operand(OUTERMOST, '', depth);
    return { kind, binding, body, start, end: this.tokens.previousEnd };
  }

  private binding(depth: number): Binding {
    const tokens = this.tokens;
    const start = tokens.start;
    const name = tokens.token === 'identifier' ? tokens.word : undefined;
    if (name === undefined && tokens.token !== '_') throw tokens.unexpected('a variable to bind');
    if (name !== undefined && isQualified(name))
      throw tokens.unexpected('a variable to bind', 'A qualified name is never a variable.');
    if (name !== undefined && this.fixityOf(name) !== undefined) {
      throw tokens.problem('syntax/unexpected-token', `\`${name}\` is an operator, and cannot be bound as a variable`);
    }
    tokens.advance();
    if (tokens.atDoubleColon()) return { name, type: undefined, sort: this.sort(), start, end: tokens.previousEnd };
    const type = tokens.accept(':') ? this.operand(OUTERMOST, '', depth) : undefined;
    return { name, type, start, end: tokens.previousEnd };
  }

  /** `:: S` */
  private sort(): SortExpression {
    this.tokens.acceptDoubleColon();
    return new SortParser(this.tokens, this).sort();
  }

  private close(opening: string, closing: ')' | '}' | ']', start: number): void {
    if (this.tokens.accept(closing)) return;
    const { code, message, span } = this.tokens.unexpected(`\`${closing}\``);
    const opened = this.tokens.source.span({ start, end: start + 1 });
    throw new Problem(code, message, span, { related: [{ message: `to close this \`${opening}\``, span: opened }] });
  }

  private missingTerm(outerName: string): Problem {
    const expected = outerName === '' ? 'a term' : `a term after \`${outerName}\``;
    if (!this.tokens.at('identifier')) return this.tokens.unexpected(expected);
    return this.tokens.unexpected(expected, `\`${this.tokens.word}\` is an operator, and needs a term on its left.`);
  }
}
