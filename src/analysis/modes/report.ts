/** Mode errors: which variable is not ground, and what could have made it so. */
import { type Explanation, Problem } from '../../diagnostics/problem.js';
import type { Printer } from '../../lf/printer.js';
import { forEachStrictSlot } from '../../lf/strictness.js';
import type { ConstantRoot } from '../../lf/term.js';
import { findSlot } from '../../lf/traversal.js';
import type { Polarity } from '../../syntax/surface.js';
import type { Clause, Premise } from '../clause.js';
import type { Mode } from '../evidence.js';
import type { Facts } from '../facts.js';
import { isOutput } from './specification.js';

/** A clause being checked in one `mode` of its family. */
export interface ModeCheck {
  readonly clause: Clause;
  readonly mode: Mode;
  readonly facts: Facts;
}

export function inputNotGround(check: ModeCheck, premise: Premise, slot: number): Problem {
  const { clause } = check;
  const printer = clause.printer(check.facts.signature);
  const message = `${printer.slotName(slot)} is an input of this call to ${premise.goal.head.name}, but may not be ground yet`;
  const later = clause.premises.slice(clause.premises.indexOf(premise) + 1);
  return new Problem(
    'mode/input-not-ground',
    message,
    clause.spanOf(premise),
    explain(check, printer, slot, premise.goal, later),
  );
}

export function outputNotGround(check: ModeCheck, slot: number): Problem {
  const { clause } = check;
  const printer = clause.printer(check.facts.signature);
  const owner = clause.origin.kind === 'constant' ? 'this clause' : `the hypothesis ${printer.term(clause.head)}`;
  const message = `${printer.slotName(slot)} is an output of ${owner}, but may not be ground`;
  return new Problem(
    'mode/output-not-ground',
    message,
    clause.headSpan,
    explain(check, printer, slot, clause.head, []),
  );
}

function explain(
  check: ModeCheck,
  printer: Printer,
  slot: number,
  atom: ConstantRoot,
  later: readonly Premise[],
): Explanation {
  const { clause, mode, facts } = check;
  const name = printer.slotName(slot);
  const details = { variable: name };
  const mentions = (args: readonly ConstantRoot['args'][number][]): boolean =>
    args.some((arg) => findSlot(arg, (other) => other === slot) >= 0);
  const select = (
    { head, args }: ConstantRoot,
    test: (polarity: Polarity) => boolean,
    own = facts.modes.get(head)?.[0],
  ): typeof args => args.filter((_, i) => own && test(own[i]));
  const notes: string[] = [];
  if (!mentions(atom.args.slice(atom.head.implicit)) || !clause.binders[slot].name) {
    notes.push(
      `With implicit arguments shown, this is: ${clause.printer(facts.signature, true).term(atom, clause.premises.find(({ goal }) => goal === atom)?.locals)}`,
    );
  }

  const grounding = later.find(({ goal }) => {
    let strict = false;
    for (const arg of select(goal, isOutput))
      forEachStrictSlot(arg, (other) => (strict ||= other === slot), clause.isParameter);
    return strict;
  });
  const span = grounding && clause.spanOf(grounding);
  if (grounding && span) {
    notes.push('Premises run from the conclusion outwards: top to bottom with <-, right to left with ->.');
    return {
      notes,
      details,
      related: [{ message: `this call to ${grounding.goal.head.name} would ground ${name}, but runs later`, span }],
    };
  }
  const given = [
    ...select(clause.head, (polarity) => polarity === '+', mode),
    ...clause.premises.flatMap(({ goal }) => (goal === atom ? [] : select(goal, isOutput))),
  ];
  notes.push(
    mentions(given)
      ? `${name} occurs in an input or a result, but only as an argument of a variable or applied to more than distinct bound variables. Matching does not determine it there.`
      : `${name} occurs neither in an input of the conclusion nor in an output of ${atom === clause.head ? 'a' : 'an earlier'} premise.`,
  );
  return { notes, details };
}
