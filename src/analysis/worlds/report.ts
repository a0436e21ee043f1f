/** World errors: the hypotheses that do not fit, beside the block that comes nearest. */
import { type Explanation, Problem } from '../../diagnostics/problem.js';
import type { Block, Constant } from '../../lf/constant.js';
import { Printer } from '../../lf/printer.js';
import { familyOf } from '../../lf/term.js';
import type { Clause, Premise } from '../clause.js';
import type { Facts } from '../facts.js';
import { type Hypotheses, longestFit, restrict } from './fit.js';

export function worldViolation(
  clause: Clause,
  premise: Premise,
  hypotheses: Hypotheses,
  fitting: number,
  facts: Facts,
): Problem {
  const callee = premise.goal.head;
  const message = `the hypotheses of this call do not fit the world of ${callee.name}`;
  return new Problem('world/violation', message, clause.spanOf(premise), compare(hypotheses, fitting, callee, facts));
}

export function notSubsumed(clause: Clause, premise: Premise, block: Block, facts: Facts): Problem {
  const callee = premise.goal.head;
  const hypotheses = restrict(block, callee, facts.subordination);
  const fitting = longestFit(hypotheses, facts.worldOf(callee), callee, facts.subordination);
  const message = `${clause.family.name} may run under the block ${block.name}, which the world of ${callee.name} does not allow`;
  return new Problem(
    'world/not-subsumed',
    message,
    clause.spanOf(premise),
    compare(hypotheses, fitting, callee, facts),
  );
}

function show({ binders, slots }: Hypotheses, facts: Facts): string {
  const printer = new Printer(facts.signature, { slots: binders, isParameter: (slot) => slot >= slots[0] });
  return slots.map((slot) => `{${printer.typing(slot)}}`).join(' ');
}

function families({ binders, slots }: Hypotheses): Constant[] {
  return slots.map((slot) => familyOf(binders[slot].type));
}

function compare(hypotheses: Hypotheses, fitting: number, callee: Constant, facts: Facts): Explanation {
  const rest = families(hypotheses).slice(fitting);
  const distance = (block: Hypotheses): number => {
    const own = families(block);
    const unlike =
      own.filter((family) => !rest.includes(family)).length + rest.filter((family) => !own.includes(family)).length;
    return 2 * unlike + (own[0] === rest[0] ? 0 : 1);
  };
  const [nearest] = facts
    .worldOf(callee)
    .map((block) => ({ block, entries: restrict(block, callee, facts.subordination) }))
    .filter(({ entries }) => entries.slots.length > 0)
    .sort((a, b) => distance(a.entries) - distance(b.entries));
  const shown = show(hypotheses, facts);
  const why = `Hypotheses count here if their family can occur in a derivation of ${callee.name}.`;
  if (!nearest)
    return {
      notes: [`Hypotheses: ${shown}\nThe world of ${callee.name} allows none.`, why],
      details: { hypotheses: shown },
    };
  const { block, entries } = nearest;
  return {
    notes: [
      `Hypotheses:    ${shown}\nNearest block: ${show(entries, facts)}`,
      `${why} They must follow a block in order and in full.`,
    ],
    related: block.span ? [{ message: `the block ${block.name}`, span: block.span }] : [],
    details: { hypotheses: shown, nearestBlock: block.name },
  };
}
