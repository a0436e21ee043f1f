/**
 * The texts in a pins file without what a pin leaves free: layout, the names of variables and of blocks, and the order
 * of blocks and of `%reduces`. Two texts say the same if their shapes are equal. Any string has a shape.
 */
import { isIdentifierCharacter } from '../../language/syntax/lexer.js';

const TOKEN = /"[^"\n]*"|[:()[\]{}]|[^ \n:()[\]{}]+/g;
const RESERVED = ['->', '<-', '=', '_', 'type'];
const [OPENING, CLOSING] = [Array.from('([{'), Array.from(')]}')];

/** A variable is the number of its binder. */
type Token = string | number;

function isName(token: string | undefined): token is string {
  if (token === undefined || RESERVED.includes(token)) return false;
  return Array.from(token).every((character) => isIdentifierCharacter(character.charCodeAt(0)));
}

/** Version 1 writes `%c%` for a constant that a later declaration shadows, which changes nothing that is pinned. */
function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).map((token) => token.replace(/^%(.+)%$/su, '$1'));
}

/** A binder's scope starts at its closing bracket, and ends with the brackets around it. */
class Scopes {
  private readonly open: { readonly variables: Map<string, number>; readonly binds?: string }[] = [
    { variables: new Map() },
  ];
  private binders = 0;

  resolve(token: string): Token {
    return this.open.findLast(({ variables }) => variables.has(token))?.variables.get(token) ?? token;
  }

  read(tokens: readonly string[]): Token[] {
    const shape: Token[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const [token, name, after] = tokens.slice(at, at + 3);
      shape.push(this.resolve(token));
      if (OPENING.includes(token)) {
        const isBinder = isName(name) && ((token === '{' && after === ':') || (token === '[' && after === ']'));
        this.open.push({ variables: new Map(), binds: isBinder ? name : undefined });
        if (isBinder) at++;
      } else if (CLOSING.includes(token) && this.open.length > 1) {
        const { binds } = this.open.pop()!;
        if (binds !== undefined) this.open.at(-1)!.variables.set(binds, this.binders++);
      }
    }
    return shape;
  }
}

function asSet(shapes: readonly (readonly Token[])[]): string[] {
  return [...new Set(shapes.map((shape) => JSON.stringify(shape)))].sort();
}

/** Each part starts a line with its keyword, and goes on in indented lines. */
export function statementShape(text: string): string {
  const scopes = new Scopes();
  const [parts, reductions]: Token[][][] = [[], []];
  for (const [keyword, ...tokens] of text.split(/\n(?! )/).map(tokensOf)) {
    if (keyword === 'and') reductions.push(tokens.map((token) => scopes.resolve(token)));
    else parts.push([keyword, ...scopes.read(tokens)]);
  }
  return JSON.stringify([parts, asSet(reductions)]);
}

/** After the first line, each is `name : block`. */
export function worldsShape(text: string): string {
  const [heading, ...lines] = text.split('\n');
  const blocks = lines
    .map(tokensOf)
    .map((tokens) => new Scopes().read(tokens.slice(isName(tokens[0]?.replaceAll('.', '')) ? 1 : 0)));
  return JSON.stringify([heading, asSet(blocks)]);
}
