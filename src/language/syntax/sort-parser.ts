/** Sorts and their declarations. From tight to loose: application, arrows, `^`, binders. */
import { isUpperCase } from './lexer.js';
import type { Expression, Name, SortDeclaration, SortExpression, WithoutRange } from './surface.js';
import type { TermParser } from './term-parser.js';
import type { TokenReader } from './token-reader.js';

export class SortParser {
  constructor(
    private readonly tokens: TokenReader,
    private readonly terms: TermParser,
  ) {}

  /** What follows the `subject` of a declaration. Assumes that a sign of sorts comes next. */
  declaration(subject: Name): WithoutRange<SortDeclaration> {
    const { tokens } = this;
    if (tokens.acceptDoubleColon()) return { kind: 'sorting', subject, sort: this.sort() };
    if (tokens.acceptWord('<<')) {
      const family = tokens.name('a type family');
      const sortClass = tokens.acceptDoubleColon() ? this.sort() : undefined;
      return { kind: 'refinement', name: subject, family, sortClass };
    }
    tokens.expectWord('<');
    tokens.expect(':');
    return { kind: 'subsort', below: subject, above: tokens.name('a sort') };
  }

  sort(): SortExpression {
    const { tokens } = this;
    const { start } = tokens;
    const parts = [this.arrows()];
    while (tokens.acceptWord('^')) parts.push(this.arrows());
    return parts.length === 1 ? parts[0] : { kind: 'intersection', parts, start, end: tokens.previousEnd };
  }

  private arrows(): SortExpression {
    const { tokens } = this;
    const operands = [this.operand()];
    const arrow = tokens.at('<-') ? '<-' : '->';
    while (tokens.accept(arrow)) operands.push(this.operand());
    if (tokens.at('->') || tokens.at('<-')) {
      const message = '`->` and `<-` have the same precedence and do not associate: add parentheses';
      throw tokens.problem('syntax/ambiguous-operators', message);
    }
    return (arrow === '->' ? operands.reverse() : operands).reduce((codomain, domain) => {
      const [start, end] = [Math.min(domain.start, codomain.start), Math.max(domain.end, codomain.end)];
      return { kind: 'arrow', domain, codomain, start, end };
    });
  }

  private operand(): SortExpression {
    const { tokens } = this;
    const { start, end } = tokens;
    if (tokens.at('(')) return tokens.parenthesised(() => this.sort());
    if (tokens.accept('_')) return { kind: 'omitted', start, end };
    if (tokens.acceptWord('#')) return { kind: 'top', start, end };
    if (tokens.acceptWord('sort')) return { kind: 'class', start, end };
    if (tokens.at('{')) {
      const binding = this.terms.bracedBinding();
      return { kind: 'pi', binding, body: this.sort(), start, end: tokens.previousEnd };
    }
    if (tokens.at('type')) throw tokens.unexpected('a sort', 'A class ends in `sort`.');
    if (tokens.atWord('^')) throw tokens.unexpected('a sort');
    const head = tokens.name('a sort');
    const args: Expression[] = [];
    for (let arg = this.argument(); arg; arg = this.argument()) args.push(arg);
    return { kind: 'atomic', head, args, start, end: tokens.previousEnd };
  }

  private argument(): Expression | undefined {
    const { tokens } = this;
    const { start, end, word: name } = tokens;
    if (tokens.at('(')) return tokens.parenthesised(() => this.terms.term());
    if (tokens.accept('_')) return { kind: 'hole', start, end };
    if (tokens.at('[')) throw tokens.unexpected('an argument', 'In a sort, put parentheses around a function.');
    if (tokens.atWord('^') || !(tokens.accept('identifier') || tokens.accept('string'))) return undefined;
    return { kind: 'identifier', name, upperCase: isUpperCase(name), start, end };
  }
}
