/** The names of theorems that mean something else at the end of a development. */
import type { Span } from '../../language/diagnostics/source.js';
import { Constant } from '../../language/lf/constant.js';
import { BlockLabel, ExtensionName, type Signature } from '../../language/lf/signature.js';
import type { TheoremResult } from '../../pipeline/theorems.js';

export interface Shadowing {
  readonly name: string;
  /** What the name means now, such as `a block`. */
  readonly meaning: string;
  readonly span: Span | undefined;
}

function describe(meaning: Constant | BlockLabel): string {
  if (meaning instanceof BlockLabel) return 'a block';
  if (meaning.isDefined) return meaning.abbreviation ? 'an abbreviation' : 'a definition';
  return meaning.isFamily ? 'a family that is not proved' : 'an object';
}

export function shadowedTheorems(signature: Signature, results: readonly TheoremResult[]): Shadowing[] {
  const lastFamilies = new Map(results.map(({ name, family }) => [name, family]));
  return [...lastFamilies].flatMap(([name, family]) => {
    const meaning = signature.lookUpFull(name);
    if (!family || meaning === family) return [];
    if (meaning instanceof ExtensionName)
      return meaning.judgment === family ? [] : [{ name, meaning: meaning.description, span: meaning.span }];
    if (meaning instanceof Constant || meaning instanceof BlockLabel)
      return [{ name, meaning: describe(meaning), span: meaning.span }];
    return [{ name, meaning: 'a declaration that failed', span: undefined }];
  });
}
