/** What the HTML report shows of each theorem, read from the analyses' evidence. */
import { deflateSync } from 'node:zlib';
import type { Clause } from '../analysis/clause.js';
import type { CaseTree, Head, MissingCase } from '../analysis/evidence.js';
import type { Facts } from '../analysis/facts.js';
import { Printer } from '../lf/printer.js';
import type { Signature } from '../lf/signature.js';
import { familyOf } from '../lf/term.js';
import type { SplitNode, TheoremDetail } from '../page/model.js';
import type { TheoremResult } from '../pipeline/theorems.js';
import type { TheoremSheet } from './html.js';
import { statementText, worldText } from './statement.js';

function headText(head: Head): string {
  switch (head.kind) {
    case 'constant':
      return head.constant.name;
    case 'local':
      return 'a bound variable';
    case 'entry':
      return `${head.block.binders[head.block.some + head.entry].name ?? 'a parameter'} of ${head.block.name}`;
  }
}

function clauseText(clause: Clause): string {
  const { origin, span } = clause;
  if (origin.kind !== 'constant' || !span) return clause.describe();
  const { name } = origin.constant;
  const line = span.source.position(span.start).line;
  return name === '-' ? `the clause at line ${line}` : `${name} (line ${line})`;
}

function goalText(signature: Signature, { binders, goal }: MissingCase): string {
  return new Printer(signature, { slots: binders }).term(goal);
}

function splitNode(signature: Signature, tree: CaseTree): SplitNode {
  switch (tree.kind) {
    case 'split': {
      const cases = tree.branches.map(({ head, tree }) => ({ head: headText(head), ...splitNode(signature, tree) }));
      const by = `a variable of ${tree.family.name}`;
      return cases.length > 0 ? { outcome: 'split', by, cases } : { outcome: 'impossible', by: `${by} has no case` };
    }
    case 'unique':
      return tree.then
        ? splitNode(signature, tree.then)
        : { outcome: 'impossible', by: `${tree.theorem.family.name} is unique` };
    case 'missing':
      return { outcome: 'missing', goal: tree.case && goalText(signature, tree.case) };
    default:
      return { outcome: 'covered', by: tree.kind === 'jump' ? clauseText(tree.clause) : undefined };
  }
}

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
      tree: theorem?.cases && splitNode(facts.signature, theorem.cases),
      proof: proofs[position],
    };
    return {
      statement: statementOf(facts, result),
      uses: [...uses],
      parts: family ? [family, ...family.clauses].flatMap(({ span }) => span ?? []) : [],
      detail: deflateSync(JSON.stringify(detail)).toString('base64'),
    };
  });
}
