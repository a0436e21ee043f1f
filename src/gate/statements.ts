/** What the required theorems of a checked development say, in the form that pins are compared with. */
import type { TotalityTheorem } from '../analysis/evidence.js';
import { isOutput } from '../analysis/modes/specification.js';
import type { Signature } from '../lf/signature.js';
import type { TheoremResult } from '../pipeline/theorems.js';
import { reductionText, statementText, worldText } from '../report/statement.js';
import { type Claim, fingerprints } from './fingerprint.js';
import type { Statements } from './pins.js';

function claimOf({ family, mode, reductions, world }: TotalityTheorem): Claim {
  const signs = mode.map((polarity) => (isOutput(polarity) ? '-' : '+')).join('');
  const promises = new Set(reductions.map((reduction) => reductionText(reduction, String)));
  return { family, contract: [signs, ...[...promises].sort()].join('; '), blocks: world };
}

/** Of theorems with one name, the last counts. A name with no proved theorem is left out. */
export function statementsOf(
  signature: Signature,
  results: readonly TheoremResult[],
  names: readonly string[],
): Statements {
  const byName = new Map(results.map(({ name, theorem, failure }) => [name, failure ? undefined : theorem]));
  const theorems = [...new Set(names)].flatMap((name) => byName.get(name) ?? []);
  const prints = fingerprints(theorems.map(claimOf));
  const all = [...new Set(prints.flatMap(({ declarations }) => declarations))];
  all.sort((left, right) => left.constant.id - right.constant.id);
  const positions = new Map(all.map((declaration, position) => [declaration, position]));
  return {
    theorems: theorems.map((theorem, index) => {
      const { digest, statement, worlds, declarations, closedFamilies } = prints[index];
      return {
        name: theorem.family.name,
        digest,
        statement: { text: statementText(signature, theorem), digest: statement },
        worlds: { text: worldText(signature, theorem.world), digest: worlds },
        span: theorem.family.span ?? theorem.span,
        declarations: declarations.flatMap((declaration) => positions.get(declaration) ?? []).sort((a, b) => a - b),
        closedFamilies: [...closedFamilies],
      };
    }),
    declarations: all.map(({ constant, ...print }) => ({ ...print, span: constant.span })),
  };
}
