/** A split tree with its goals. The evidence keeps no goals, so the splits are made again. */
import type { Clause } from '../../totality/clause.js';
import { inputGoal } from '../../totality/coverage/inputs.js';
import type { CaseTree, Head, TotalityTheorem } from '../../totality/evidence.js';
import type { Facts } from '../../totality/facts.js';
import { argumentsIn } from '../../totality/modes/specification.js';
import type { GoalVariable, Meta } from '../../language/lf/meta.js';
import { Printer } from '../../language/lf/printer.js';
import type { ConstantRoot } from '../../language/lf/term.js';
import { metasOf } from '../../language/lf/traversal.js';
import type { SplitNode } from '../page/model.js';
import { isByProver } from '../../totality/provenance.js';

const LONGEST_TEXT = 400;

type Named = ReadonlyMap<Meta, string>;

function cut(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)} …` : text;
}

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
  if (isByProver(span)) return name === '-' ? clause.describe() : `${name} (by the prover)`;
  return name === '-' ? `the clause at line ${line}` : `${name} (line ${line})`;
}

export function splitTreeOf({ family, world, cases }: TotalityTheorem, facts: Facts): SplitNode | undefined {
  const { splitter, type } = inputGoal(family, world, facts);
  splitter.keepsEquations = true;

  /** A variable keeps the name that it has in the goal above. */
  function describe(tree: CaseTree, above: Named): SplitNode {
    const metas = metasOf([type], true);
    const printer = new Printer(facts.signature);
    for (const [meta, name] of above) if (!meta.value) printer.reserve(name, meta);
    const named = new Map(metas.map((meta) => [meta, printer.metaName(meta)]));
    const numbered = (number: number): Meta => metas.find(({ origin }) => origin?.number === number) as Meta;
    const goal = cut(printer.term(type));

    switch (tree.kind) {
      case 'split': {
        const meta = numbered(tree.variable);
        const by = cut(`${named.get(meta)} : ${printer.term(meta.context.quantify(meta.type))}`);
        if (tree.branches.length === 0) return { goal, outcome: 'impossible', by: `there is no ${by}` };
        const below: SplitNode[] = [];
        splitter.forEachCase(meta.origin as GoalVariable, ({ head }) => {
          below.push({ head: headText(head), ...describe(tree.branches[below.length].tree, named) });
          return true;
        });
        return { goal, outcome: 'split', by, cases: below };
      }
      case 'unique': {
        const [left, right] = [numbered(tree.left), numbered(tree.right)];
        const reason = `%unique ${tree.theorem.family.name} on ${named.get(left)} and ${named.get(right)}`;
        if (!tree.then) return { goal, outcome: 'impossible', by: reason };
        const [ours, theirs] = [left, right].map((one) =>
          argumentsIn(one.type as ConstantRoot, tree.theorem.mode, '-1'),
        );
        const mark = splitter.unifier.mark();
        if (splitter.unifier.equateAll(ours, theirs)) splitter.unifier.wake();
        const merged = describe(tree.then, named);
        splitter.unifier.undo(mark);
        return { goal, outcome: 'merged', by: reason, cases: [merged] };
      }
      case 'missing':
        return { goal, outcome: 'missing' };
      default:
        return { goal, outcome: 'covered', by: tree.kind === 'jump' ? clauseText(tree.clause) : undefined };
    }
  }

  return cases && describe(cases, new Map());
}
