/** Reads Bull's commands, and finds the next one after an error. */
import type { Span } from '../../language/diagnostics/source.js';
import { suggestionsFor } from '../../language/diagnostics/spelling.js';
import { COMMANDS, Lexer } from './lexer.js';
import type { Command, Group } from './syntax.js';
import { bindAll, TermParser } from './term-parser.js';

/** What a command that cannot be read may have been meant to declare. */
export interface Lost {
  readonly names: readonly string[];
  /** Set if there is no telling, as for a `Load`. */
  readonly isOpen: boolean;
}

export class Parser extends TermParser {
  private start = 0;

  get isAtEnd(): boolean {
    return this.token.kind === 'end';
  }

  /** The first token of the next command. */
  get upcoming(): Span {
    return this.token.span;
  }

  /** As much of the present command as has been read. */
  get span(): Span {
    return this.spanFrom(this.start);
  }

  next(): Command {
    this.start = this.token.span.start;
    const command = this.command();
    this.expect('.');
    return command;
  }

  /** Skips to the next word that starts a command. Those words are reserved, so none is inside a term. */
  recover(): Lost {
    const isUsedAsName = (): boolean =>
      /^\s*:/.test(this.source.text.slice(this.token.span.end, this.token.span.end + 9));
    if (this.token.span.start === this.start) this.advance();
    while (!this.isAtEnd && (!COMMANDS.has(this.token.text) || isUsedAsName())) this.advance();

    const lexer = new Lexer(this.source, this.start);
    const first = lexer.next();
    const names: string[] = [];
    let isOpen = false;
    for (let token = first; token.span.start < this.token.span.start; token = lexer.next()) {
      if (token.kind === 'name') names.push(token.text);
      isOpen ||= token.kind === 'string' || token.text === 'Load';
    }
    if (first.text === 'Definition') return { names: names.slice(0, 1), isOpen };
    return { names: first.text === 'Compute' || first.text === 'Print' ? [] : names, isOpen };
  }

  private command(): Command {
    const { text } = this.token;
    if (!COMMANDS.has(text)) throw this.unexpected('a command', suggestionsFor(text, COMMANDS));
    const kind = this.advance().text as Command['kind'];
    switch (kind) {
      case 'Axiom':
      case 'Lemma':
        return { kind, groups: this.groups() };
      case 'Definition':
        return { kind, defined: this.defined() };
      case 'Compute':
        return { kind, term: this.term() };
      case 'Print':
        return { kind, names: this.names() };
      case 'Load': {
        if (this.token.kind !== 'string') throw this.unexpected('a path in double quotes');
        const path = this.advance();
        return { kind, path: { name: path.text.slice(1, -1), span: path.span } };
      }
      case 'Add': {
        const context = this.parameters(false);
        this.expect('|-');
        return { kind, goal: bindAll('product', context, this.term()) };
      }
      case 'Unify': {
        const left = this.term();
        this.expect('with');
        return { kind, left, right: this.term() };
      }
      default:
        return { kind };
    }
  }

  private groups(): Group[] {
    if (!this.at('(')) return [this.group()];
    const groups: Group[] = [];
    while (this.accept('(')) {
      groups.push(this.group());
      this.expect(')');
    }
    return groups;
  }

  private group(): Group {
    const names = this.names();
    this.expect(':');
    return { names, type: this.term() };
  }
}
