/** Identifiers for pdflatex: as text to typeset, and as the keys of macros. */
import { escapeTeX } from '../listing/tex.js';
import type { RuleSymbol } from '../rules/model.js';
import { ACCENTS, LETTERS, SYMBOLS } from './characters.js';

/** In characters. A longer name may be broken, after each piece. */
const [LONGEST_UNBROKEN, PIECE] = [32, 12];
const WIDTH_OF_CODE = 6;

function codeOf(character: string): string {
  return character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
}

function letterFor(character: string): string | undefined {
  const [base, mark, ...others] = character.normalize('NFD');
  const isAccented = /[A-Za-z]/.test(base) && ACCENTS.has(mark) && others.length === 0;
  if (!isAccented || character.normalize('NFC') !== character) return LETTERS.get(character);
  return `\\${ACCENTS.get(mark)}{${/[ij]/.test(base) && mark !== '\u0327' ? `\\${base}` : base}}`;
}

/** What has no glyph is shown by its code point. */
function beyondAscii(character: string): string {
  if (character === ' ') return '\\ ';
  const command = SYMBOLS.get(character);
  const code = codeOf(character);
  return command ? `\\tfsymbol{${code}}{${command}}` : (letterFor(character) ?? `\\tfunicode{${code}}`);
}

function textOf(name: string): string {
  return name.replace(/([!-~]+)|./gsu, (character, ascii?: string) =>
    ascii ? escapeTeX(ascii) : beyondAscii(character),
  );
}

function widthOf(character: string): number {
  return /[ -~]/.test(character) || SYMBOLS.has(character) || letterFor(character) ? 1 : WIDTH_OF_CODE;
}

/** `name` as the argument of `macro`, or of several with breaks between them. The result is ASCII. */
export function typeset(macro: string, name: string): string {
  const pieces = [''];
  let [width, total] = [0, 0];
  for (const character of name) {
    if (width >= PIECE) {
      pieces.push('');
      width = 0;
    }
    pieces[pieces.length - 1] += character;
    width += widthOf(character);
    total += widthOf(character);
  }
  return (total > LONGEST_UNBROKEN ? pieces : [name]).map((piece) => `\\${macro}{${textOf(piece)}}`).join('\\tfsplit');
}

/**
 * The name itself, but for what TeX would not pass on unchanged, which becomes `(code)`. Keys are only ever
 * detokenised. No two symbols have one key, since `(` is replaced too, and `:` is in no name that can be shadowed.
 */
export function keyOf({ name, version }: RuleSymbol): string {
  const key = name.replace(/[\\{}%#^"(\p{C}\p{Z}]/gu, (character) => `(${codeOf(character).replace(/^00/, '')})`);
  return version === undefined ? key : `${key}:${version}`;
}
