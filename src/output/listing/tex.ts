/** Printed declarations as TeX, for the `bigcode` environment and the macros of Twelf's style files. */
import type { Signature } from '../../language/lf/signature.js';

const TOKEN = /"[^"]*"|%[^\s%]+%|%?[^\s:.()[\]{}%"]+|%%|\S/g;

const SYMBOLS = new Map([
  ['->', '$\\rightarrow$'],
  ['<-', '$\\leftarrow$'],
  ['type', '{\\Type}'],
  ['{', '$\\Pi$'],
  ['[', '$\\lambda$'],
  ['}', '.'],
  [']', '.'],
  ...['(', ')', ':', '.', '='].map((symbol) => [symbol, symbol] as const),
]);

const NAMED = new Map([
  ['\\', 'textbackslash'],
  ['~', 'textasciitilde'],
  ['^', 'textasciicircum'],
  ['<', 'textless'],
  ['>', 'textgreater'],
  ['|', 'textbar'],
]);

/** Pairs that a font would join into another character. */
const LIGATURE = /([-',`])(?=\1)|[!?](?=`)/g;

/** For text mode. Characters beyond ASCII stay as they are. */
export function escapeTeX(text: string): string {
  const escaped = text.replace(/[\\~^<>|{}$&#_%]/g, (character) => {
    const name = NAMED.get(character);
    return name ? `\\${name}{}` : `\\${character}`;
  });
  return escaped.replace(LIGATURE, '$&{}');
}

/** Assumes that no variable has the name of a constant, as the printer ensures. */
export function toTeX(text: string, signature: Signature): string {
  const isBlock = text.startsWith('%block');
  return text.replace(TOKEN, (token) => {
    const symbol = SYMBOLS.get(token);
    if (symbol) return symbol;
    if (signature.lookUp(token) || /^%.+%$/.test(token)) return `\\Const{${escapeTeX(token)}}`;
    const isKeyword = token.startsWith('%') || (isBlock && ['some', 'block', '|'].includes(token));
    return isKeyword ? escapeTeX(token) : `\\BVar{${escapeTeX(token)}}`;
  });
}
