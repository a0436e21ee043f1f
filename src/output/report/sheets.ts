/** What the HTML report shows of each theorem, read from the analyses' evidence. */
import { strToU8, zlibSync } from 'fflate/browser';
import type { Facts } from '../../totality/facts.js';
import { Printer } from '../../language/lf/printer.js';
import { familyOf } from '../../language/lf/term.js';
import { decodeLatin1 } from '../../language/syntax/encodings.js';
import type { TheoremDetail } from '../page/model.js';
import type { TheoremResult } from '../../pipeline/theorems.js';
import type { TheoremSheet } from './html.js';
import { splitTreeOf } from './split-tree.js';
import { statementText, worldText } from './statement.js';

function statementOf(facts: Facts, { family, theorem }: TheoremResult): string {
  const { signature } = facts;
  if (!family) return '';
  const mode = theorem?.mode ?? facts.modes.get(family)?.[0];
  if (!mode) return Printer.declaration(signature, family);
  const reductions = theorem?.reductions ?? facts.reductions.get(family) ?? [];
  const world = theorem?.world ?? facts.worlds.get(family);
  return [statementText(signature, { family, mode, reductions }), ...(world ? [worldText(signature, world)] : [])].join(
    '\n',
  );
}

export function sheetsOf(
  facts: Facts,
  theorems: readonly TheoremResult[],
  proofs: readonly (string | undefined)[],
): TheoremSheet[] {
  const positions = new Map(theorems.map(({ family }, position) => [family, position]));
  return theorems.map((result, position) => {
    const { family, theorem } = result;
    // The premises say what a theorem uses even when its check failed, and left no evidence.
    const called = (family?.clauses ?? [])
      .flatMap(({ binders }) => binders.filter(({ unused }) => unused))
      .map(({ type }) => familyOf(type));
    const uses = new Set(called.flatMap((lemma) => positions.get(lemma) ?? []));
    uses.delete(position);
    const detail: TheoremDetail = {
      tree: theorem && splitTreeOf(theorem, facts),
      proof: proofs[position],
    };
    return {
      statement: statementOf(facts, result),
      uses: [...uses],
      parts: family ? [family, ...family.clauses].flatMap(({ span }) => span ?? []) : [],
      detail: btoa(decodeLatin1(zlibSync(strToU8(JSON.stringify(detail))))),
    };
  });
}
