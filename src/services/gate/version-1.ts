/** What a pins file of version 1 holds. It is only read, and must stay exactly as release 1.0 computed it. */
import type { Signature } from '../../language/lf/signature.js';
import { statementText, worldText } from '../../output/report/statement.js';
import type { PinVersion } from './fingerprint.js';
import { closure, constantsIn, entryTypes, mentions, reachWith, someTypes } from './reach.js';

export function version1(signature: Signature): PinVersion {
  return {
    // No family counts with its constructors merely because a block's entry mentions it.
    reachOf({ family, world }) {
      const inEntries = [...constantsIn(entryTypes(world))];
      const roots = [
        ...mentions(family),
        ...constantsIn(someTypes(world)),
        ...inEntries.flatMap((constant) => (constant.isFamily ? mentions(constant) : [constant])),
      ];
      return reachWith(closure(roots, []), inEntries, family);
    },
    wildcardsOf: () => [],
    builtinOf: () => undefined,
    numbered: (name, number) => `${name} (${number})`,
    statementText: (theorem) => statementText(signature, theorem),
    worldsText: ({ world }) => worldText(signature, world),
  };
}
