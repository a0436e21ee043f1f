/** A certificate's names as sources spell them. Two of these may look alike, unlike those that `check` prints. */
import { distinctNames } from '../../kernel/print.js';

const IDENTIFIER = /^[^:.()[\]{}%"\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]+$/u;
const RESERVED = new Set(['type', '->', '<-', '_', '=']);

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name) && !RESERVED.has(name);
}

/** An identifier, or one that is qualified, as `s.c` and `S..c` are. */
export function isName(name: string): boolean {
  return name.replace('..', '.').split('.').every(isIdentifier);
}

export function sourceNames(declarations: readonly { readonly name: string }[]): string[] {
  return distinctNames(declarations, isName);
}
