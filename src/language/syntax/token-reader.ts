/** The small steps that every part of the grammar uses. */
import { Problem } from '../diagnostics/problem.js';
import { isUpperCase, Lexer, type Token } from './lexer.js';
import type { Name } from './surface.js';

export class TokenReader extends Lexer {
  /** A method, since the type checker would take the field to be unchanged by `advance`. */
  at(token: Token): boolean {
    return this.token === token;
  }

  atWord(word: string): boolean {
    return this.token === 'identifier' && this.word === word;
  }

  /** Plain Twelf never has two colons in a row. */
  atDoubleColon(): boolean {
    return this.token === ':' && this.source.text[this.end] === ':';
  }

  /** `::`, `<<` or `<:`. */
  atSignOfSorts(): boolean {
    return this.atDoubleColon() || this.atWord('<<') || (this.atWord('<') && this.source.text[this.end] === ':');
  }

  acceptDoubleColon(): boolean {
    return this.atDoubleColon() && this.accept(':') && this.accept(':');
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  acceptWord(word: string): boolean {
    return this.atWord(word) && this.accept('identifier');
  }

  expect(token: Token): void {
    if (!this.accept(token)) throw this.unexpected(`\`${token}\``);
  }

  expectWord(word: string): void {
    if (!this.acceptWord(word)) throw this.unexpected(`\`${word}\``);
  }

  name(expected: string): Name {
    if (this.token !== 'identifier') throw this.unexpected(expected);
    const name = { name: this.word, start: this.start, end: this.end };
    this.advance();
    return name;
  }

  variableName(): Name {
    const expected = 'a variable that starts with a capital letter';
    if (!isUpperCase(this.word)) throw this.unexpected(expected);
    return this.name(expected);
  }

  natural(expected: string): number {
    if (this.token !== 'identifier' || !/^\d{1,15}$/.test(this.word)) throw this.unexpected(expected);
    return Number(this.name(expected).name);
  }

  /** Reads items for as long as they start with `first`. */
  many<Item>(first: Token, item: () => Item): Item[] {
    const items: Item[] = [];
    while (this.token === first) items.push(item());
    return items;
  }

  parenthesised<Item>(item: () => Item): Item {
    this.expect('(');
    const result = item();
    this.expect(')');
    return result;
  }

  unexpected(expected: string, ...notes: string[]): Problem {
    if (this.token !== 'end') {
      const found = this.source.text.slice(this.start, this.end);
      return this.problem('syntax/unexpected-token', `expected ${expected}, found \`${found}\``, ...notes);
    }
    const lastCharacter = this.source.span({ start: Math.max(this.previousEnd - 1, 0), end: this.previousEnd });
    return new Problem('syntax/unexpected-token', `expected ${expected}, found the end of the file`, lastCharacter);
  }
}
