/** What `%` declarations are made of: modes, call patterns, orders, blocks and the statements of theorems. */
import { isUpperCase } from './lexer.js';
import type {
  Binding,
  BlockExpression,
  CallPattern,
  DeclarationOf,
  ModeSpecification,
  Name,
  OrderExpression,
  Polarity,
} from './surface.js';
import { NESTING_LIMIT, type TermParser } from './term-parser.js';
import type { TokenReader } from './token-reader.js';

/** `-1` comes before its prefix `-`. */
const POLARITIES: readonly Polarity[] = ['+', '-1', '-', '*'];

type Reduction = Pick<DeclarationOf<'reduces'>, 'smaller' | 'relation' | 'larger'>;
type ProofRequest = Pick<DeclarationOf<'prove'>, 'depth' | 'order' | 'patterns'>;
type Statement = Pick<DeclarationOf<'theorem'>, 'contexts' | 'implicit' | 'forall' | 'implicitExists' | 'exists'>;

export class SpecificationParser {
  constructor(
    private readonly tokens: TokenReader,
    private readonly terms: TermParser,
  ) {}

  /** One mode, or several in parentheses. */
  modes(): ModeSpecification[] {
    const tokens = this.tokens;
    return tokens.at('(') ? tokens.many('(', () => tokens.parenthesised(() => this.mode())) : [this.mode()];
  }

  callPatterns(): CallPattern[] {
    if (!this.tokens.at('(')) throw this.tokens.unexpected('a call pattern in parentheses');
    return this.tokens.many('(', () => this.callPattern());
  }

  order(depth = 0): OrderExpression {
    const tokens = this.tokens;
    const start = tokens.start;
    if (depth > NESTING_LIMIT) {
      throw tokens.problem('limit/nesting', `this order is nested more than ${NESTING_LIMIT} deep`);
    }
    if (tokens.at('{') || tokens.at('[')) {
      const [kind, closing] = tokens.at('{') ? (['lexicographic', '}'] as const) : (['simultaneous', ']'] as const);
      tokens.advance();
      const parts: OrderExpression[] = [];
      while (!tokens.accept(closing)) parts.push(this.order(depth + 1));
      return { kind, parts, start, end: tokens.previousEnd };
    }
    if (!tokens.at('(') && !tokens.at('identifier')) throw tokens.unexpected('an order, such as `N`, `{M N}` or `{}`');
    const names = tokens.at('(')
      ? tokens.parenthesised(() => tokens.many('identifier', () => tokens.variableName()))
      : [tokens.variableName()];
    return { kind: 'argument', names, start, end: tokens.previousEnd };
  }

  /** `BOUND ORDER PATTERNS`, where `_` may stand for the order; or only the names of the theorems. */
  proofRequest(): ProofRequest {
    const tokens = this.tokens;
    if (tokens.at('identifier') && !/^\d+$/.test(tokens.word) && ['identifier', '.'].includes(tokens.peek())) {
      const patterns = tokens.many('identifier', (): CallPattern => {
        const family = tokens.name('a type family');
        return { family, args: [], isNameOnly: true, start: family.start, end: family.end };
      });
      return { depth: undefined, order: undefined, patterns };
    }
    const depth = tokens.natural('a bound on the depth of search');
    return { depth, order: tokens.accept('_') ? undefined : this.order(), patterns: this.callPatterns() };
  }

  reduction(): Reduction {
    const tokens = this.tokens;
    const smaller = this.order();
    const relation = tokens.at('=') ? '=' : (['<', '<='] as const).find((word) => tokens.atWord(word));
    if (relation === undefined) throw tokens.unexpected('`<`, `<=` or `=`', 'The smaller side is written first.');
    tokens.advance();
    return { smaller, relation, larger: this.order() };
  }

  /** `(b1 | b2)`, or `()`. */
  blockNames(): Name[] {
    const tokens = this.tokens;
    tokens.expect('(');
    const names: Name[] = [];
    while (!tokens.accept(')')) {
      names.push(tokens.name('the name of a block'));
      if (!tokens.acceptWord('|') && !tokens.at(')')) throw tokens.unexpected('`|` or `)`');
    }
    return names;
  }

  /** `some {…} block {…}`; a theorem writes `pi` for `block`. */
  block(keyword: 'block' | 'pi'): BlockExpression {
    const some = this.bindingsAfter('some');
    this.tokens.expectWord(keyword);
    return { some, entries: this.bindings() };
  }

  statement(): Statement {
    const tokens = this.tokens;
    const contexts: BlockExpression[] = [];
    if (tokens.acceptWord('forallG')) {
      tokens.expect('(');
      do contexts.push(this.block('pi'));
      while (tokens.acceptWord('|'));
      tokens.expect(')');
    }
    const implicit = this.bindingsAfter('forall*');
    const forall = this.bindingsAfter('forall');
    const implicitExists = this.bindingsAfter('exists*');
    const exists = this.bindingsAfter('exists');
    if (!tokens.acceptWord('true')) {
      const order =
        'The parts of a theorem come in the order `forallG`, `forall*`, `forall`, `exists*`, `exists`, `true`.';
      throw tokens.unexpected('`true`', order);
    }
    return { contexts, implicit, forall, implicitExists, exists };
  }

  private bindings(): Binding[] {
    if (!this.tokens.at('{')) throw this.tokens.unexpected('a variable, such as `{x:A}`');
    return this.tokens.many('{', () => this.terms.bracedBinding());
  }

  private bindingsAfter(word: string): Binding[] {
    return this.tokens.acceptWord(word) ? this.bindings() : [];
  }

  private mode(): ModeSpecification {
    const tokens = this.tokens;
    const start = tokens.start;
    const bindings: (Binding & { polarity: Polarity })[] = [];
    while (tokens.at('identifier') && tokens.peek() === '{') {
      const polarity = POLARITIES.find((sign) => sign === tokens.word);
      if (polarity === undefined) throw tokens.unexpected('`+`, `-`, `-1` or `*`');
      tokens.advance();
      bindings.push({ ...this.terms.bracedBinding(), polarity });
    }
    if (bindings.length > 0) {
      return { form: 'full', bindings, target: this.terms.term(), start, end: tokens.previousEnd };
    }
    const family = tokens.name('a type family');
    const args = tokens.many('identifier', () => this.modeArgument());
    return { form: 'short', family, args, start, end: tokens.previousEnd };
  }

  private modeArgument(): Name & { polarity: Polarity } {
    const { word, start, end } = this.tokens;
    const polarity = POLARITIES.find((sign) => word.startsWith(sign));
    const name = word.slice(polarity?.length);
    if (polarity === undefined || !isUpperCase(name)) {
      throw this.tokens.unexpected('a sign joined to a capitalised name, such as `+N` or `-D`');
    }
    this.tokens.advance();
    return { name, polarity, start, end };
  }

  private callPattern(): CallPattern {
    const tokens = this.tokens;
    const start = tokens.start;
    tokens.expect('(');
    const family = tokens.name('a type family');
    const args: (Name | undefined)[] = [];
    while (tokens.at('_') || tokens.at('identifier')) args.push(tokens.accept('_') ? undefined : tokens.variableName());
    tokens.expect(')');
    return { family, args, start, end: tokens.previousEnd };
  }
}
