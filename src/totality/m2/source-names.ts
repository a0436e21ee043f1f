/** A certificate's names as sources spell them. Two of these may look alike, unlike those that `check` prints. */
import { distinctNames } from '../../kernel/print.js';

const IDENTIFIER = /^[^:.()[\]{}%"\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]+$/u;
const RESERVED = new Set(['type', '->', '<-', '_', '=']);

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name) && !RESERVED.has(name);
}

export function sourceNames(declarations: readonly { readonly name: string }[]): string[] {
  return distinctNames(declarations, isIdentifier);
}
