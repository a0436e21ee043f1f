import { load } from '../search/support.js';

export const codesOf = (text: string) => load(text).codes;

/** The domain, with an equality `==` on its type. */
export const using = (domain: string, type: string) =>
  `%use ${domain}. == : ${type} -> ${type} -> type. %infix none 1 ==. refl : X == X.\n`;
