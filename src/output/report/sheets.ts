/** What the HTML report shows of a development: its rules, its sources, and the analyses' evidence for each theorem. */
import type { Source } from '../../language/diagnostics/source.js';
import { Printer } from '../../language/lf/printer.js';
import type { Signature } from '../../language/lf/signature.js';
import { familyOf } from '../../language/lf/term.js';
import type { Development } from '../../pipeline/development.js';
import { sortsOf } from '../../pipeline/extensions.js';
import type { TheoremResult } from '../../pipeline/theorems.js';
import type { PageTheorem, TheoremDetail } from '../page/model.js';
import { rulebookOf, type Stated, statedBy } from '../rules/rulebook.js';
import type { Sheets, TheoremSheet } from './html.js';
import { packed } from './packing.js';
import { splitTreeOf } from './split-tree.js';
import { statementText, worldText } from './statement.js';

function statementOf({ family }: TheoremResult, stated: Stated | undefined, signature: Signature): string {
  if (!stated) return family ? Printer.declaration(signature, family) : '';
  const sorts = sortsOf(signature)?.SortDescriptions.of(signature);
  return [
    statementText(signature, stated, sorts),
    ...(stated.world ? [worldText(signature, stated.world, sorts)] : []),
  ].join('\n');
}

function linesOf({ family, span, theorem }: TheoremResult): PageTheorem['written'] {
  const { source, start, end } = family?.span ?? span;
  const ends = [theorem?.span ?? span, ...(family?.clauses ?? []).map((clause) => clause.span)];
  const last = ends.reduce((latest, part) => (part?.source === source ? Math.max(latest, part.end) : latest), end);
  return { file: source.path, first: source.position(start).line, last: source.position(last).line };
}

/** For each of the prover's own lemmas, the position of the theorem that it was written for. */
function servedTheorems(theorems: readonly TheoremResult[], { generated }: Signature): (number | undefined)[] {
  const positions = new Map(theorems.map(({ family }, position) => [family, position] as const).reverse());
  return theorems.map(({ family, span }) => {
    const origin = family && generated.declarations.get(family);
    if (!origin) return undefined;
    const position =
      (origin.theorem && positions.get(origin.theorem)) ??
      theorems.findIndex((other) => other.span === span && !!other.family && !generated.declarations.has(other.family));
    return position < 0 ? undefined : position;
  });
}

export function sheetsOf(
  { facts, signature, reading }: Development,
  theorems: readonly TheoremResult[],
  proofs: readonly (string | undefined)[],
  library: ReadonlySet<Source>,
): Sheets {
  const positions = new Map(theorems.map(({ family }, position) => [family, position]));
  const served = servedTheorems(theorems, signature);
  const statements: Stated[] = [];
  const sheets = theorems.map((result, position): TheoremSheet => {
    const { family, theorem } = result;
    // The premises say what a theorem uses even when its check failed, and left no evidence.
    const called = (family?.clauses ?? [])
      .flatMap(({ binders }) => binders.filter(({ unused }) => unused))
      .map(({ type }) => familyOf(type));
    const uses = new Set(called.flatMap((lemma) => positions.get(lemma) ?? []));
    uses.delete(position);
    const stated = statedBy(result, facts);
    return {
      written: linesOf(result),
      claim: stated && statements.push(stated) - 1,
      generatedFor: served[position],
      uses: [...uses],
      parts: family ? [family, ...family.clauses].flatMap(({ span }) => span ?? []) : [],
      detail: packed<TheoremDetail>({
        statement: statementOf(result, stated, signature),
        tree: theorem && splitTreeOf(theorem, facts),
        proof: proofs[position],
      }),
    };
  });
  const rulebook = rulebookOf(facts, theorems, {
    statements,
    wants: ({ span }) => !!span && !library.has(span.source),
  });
  return {
    theorems: sheets,
    rulebook: packed(rulebook),
    files: reading.sources.map((source) => ({ source, inLibrary: library.has(source) })),
  };
}
