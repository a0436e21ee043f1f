/** Between the full names of theorems and the names that people write. */
import { Problem } from '../language/diagnostics/problem.js';
import { nearestName } from '../language/diagnostics/spelling.js';
import { lastPart, spellingsOf } from '../language/lf/scope.js';
import type { Signature } from '../language/lf/signature.js';

/** The last full name of which `name` is a shorter form. */
export function inFull(name: string, fullNames: readonly string[]): string | undefined {
  return fullNames.findLast((full) => full !== name && spellingsOf(full).includes(name));
}

/** What to suggest for a name that no theorem has. */
export function nearestTheorem(name: string, fullNames: readonly string[]): string | undefined {
  return inFull(name, fullNames) ?? nearestName(name, fullNames);
}

/** For a `--theorem` that names none of `fullNames`. */
export function noSuchTheorem(name: string, fullNames: readonly string[]): Problem {
  const nearest = nearestTheorem(name, fullNames);
  return new Problem('usage/invalid', `--theorem names ${name}, which is no theorem of these sources`, undefined, {
    notes: nearest === undefined ? [] : [`Did you mean ${nearest}?`],
  });
}

const QUALIFIED = /(?<![^\s:()[\]{}])[^\s:.()[\]{}%"]+(?:\.\.?[^\s:.()[\]{}%"]+)+/g;

/** `text` as it is written where `signature` stands. A name that means nothing yet is one that the text declares. */
export function withShortNames(text: string, signature: Signature): string {
  if (!signature.scope) return text;
  return text.replace(QUALIFIED, (name) => {
    const meaning = signature.lookUp(name);
    return meaning ? spellingsOf(name).find((short) => signature.lookUp(short) === meaning)! : lastPart(name);
  });
}
