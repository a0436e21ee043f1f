/** Mode errors: which variable is not ground, and what could have made it so. */
import { type Explanation, Problem } from '../../language/diagnostics/problem.js';
import type { Printer } from '../../language/lf/printer.js';
import { forEachStrictSlot } from '../../language/lf/strictness.js';
import { type ConstantRoot, familyOf, type Term } from '../../language/lf/term.js';
import { findSlot, visibleSlots } from '../../language/lf/traversal.js';
import type { Polarity } from '../../language/syntax/surface.js';
import type { Clause, Premise } from '../clause.js';
import type { Mode } from '../evidence.js';
import type { Facts } from '../facts.js';
import { whereHidden } from '../hidden-variables.js';
import { isByProver } from '../provenance.js';
import type { Groundness } from './check.js';
import { isInput, isOutput } from './specification.js';

/** A clause being checked in one `mode` of its family, and what is ground where the check fails. */
export interface ModeCheck {
  readonly clause: Clause;
  readonly mode: Mode;
  readonly state: Groundness;
  readonly facts: Facts;
}

/** The arguments of `atom` that should be ground, and a variable in them that is not. */
interface Fault {
  readonly atom: ConstantRoot;
  readonly written: readonly Term[];
  readonly slot: number;
  readonly isWritten: boolean;
}

function select(atom: ConstantRoot, mode: Mode | undefined, test: (polarity: Polarity) => boolean): Term[] {
  return atom.args.filter((_, i) => mode && test(mode[i]));
}

/** Blames a variable that the user wrote, if one is at fault. */
function faultIn(atom: ConstantRoot, mode: Mode, test: (polarity: Polarity) => boolean, state: Groundness): Fault {
  const written = atom.args.filter((_, i) => i >= atom.head.implicit && test(mode[i]));
  const visible = written.flatMap((arg) => [...visibleSlots(arg)]).find((slot) => !state.has(slot));
  return { atom, written, slot: visible ?? state.unground(atom, mode, test), isWritten: visible !== undefined };
}

export function inputNotGround(check: ModeCheck, premise: Premise, calleeMode: Mode): Problem {
  const { clause } = check;
  const printer = clause.printer(check.facts.signature);
  const fault = faultIn(premise.goal, calleeMode, isInput, check.state);
  const message = `${subject(check, fault, printer)} is an input of this call to ${premise.goal.head.name}, but may not be ground yet`;
  const later = clause.premises.slice(clause.premises.indexOf(premise) + 1);
  return new Problem('mode/input-not-ground', message, clause.spanOf(premise), explain(check, printer, fault, later));
}

export function outputNotGround(check: ModeCheck): Problem {
  const { clause } = check;
  const printer = clause.printer(check.facts.signature);
  const fault = faultIn(clause.head, check.mode, isOutput, check.state);
  const own = isByProver(clause.span) ? clause.describe() : 'this clause';
  const owner = clause.origin.kind === 'constant' ? own : `the hypothesis ${printer.term(clause.head)}`;
  const message = `${subject(check, fault, printer)} is an output of ${owner}, but may not be ground`;
  return new Problem('mode/output-not-ground', message, clause.headSpan, explain(check, printer, fault, []));
}

/** A variable with no name of its own was written as `_`, or not at all. */
function subject({ clause }: ModeCheck, { slot, isWritten }: Fault, printer: Printer): string {
  const name = printer.slotName(slot);
  return clause.binders[slot].name ? name : isWritten ? `an omitted term (${name})` : `an implicit variable (${name})`;
}

/** A ground variable of the right family that is written only once, so that its value is thrown away. */
function unusedValue({ clause, state }: ModeCheck, slot: number): number | undefined {
  const { binders, head, premises } = clause;
  const places = [head, ...premises.map(({ goal }) => goal)].flatMap((atom) => atom.args.slice(atom.head.implicit));
  const written = places.flatMap((arg) => [...visibleSlots(arg)]);
  const unused = written.filter(
    (other) =>
      state.has(other) &&
      binders[other].name &&
      familyOf(binders[other].type) === familyOf(binders[slot].type) &&
      written.indexOf(other) === written.lastIndexOf(other),
  );
  return unused.length === 1 ? unused[0] : undefined;
}

function explain(check: ModeCheck, printer: Printer, fault: Fault, later: readonly Premise[]): Explanation {
  const { clause, mode, facts } = check;
  const { atom, slot, isWritten } = fault;
  const name = printer.slotName(slot);
  const details = { variable: name };
  const outputsOf = ({ goal }: Premise): Term[] => select(goal, facts.modes.get(goal.head)?.[0], isOutput);
  const notes = isWritten ? [] : [whereHidden(clause, slot, atom, fault.written, printer, facts)];

  const grounding = later.find((premise) => {
    let strict = false;
    for (const arg of outputsOf(premise))
      forEachStrictSlot(arg, (other) => (strict ||= other === slot), clause.isParameter);
    return strict;
  });
  const span = grounding && clause.spanOf(grounding);
  if (grounding && span) {
    notes.push('Premises run from the conclusion outwards: top to bottom with <-, right to left with ->.');
    const message = `this call to ${grounding.goal.head.name} would ground ${name}, but runs later`;
    return { notes, details, related: [{ message, span }] };
  }
  const given = [
    ...select(clause.head, mode, isInput),
    ...clause.premises.filter((premise) => premise.goal !== atom && !later.includes(premise)).flatMap(outputsOf),
  ];
  if (given.some((arg) => findSlot(arg, (other) => other === slot) >= 0)) {
    notes.push(
      `${name} occurs in an input or a result, but only as an argument of a variable or applied to more than distinct bound variables. Matching does not determine it there.`,
    );
    return { notes, details };
  }
  notes.push(
    `${name} occurs neither in an input of the conclusion nor in an output of ${atom === clause.head ? 'a' : 'an earlier'} premise.`,
  );
  const unused = isWritten ? unusedValue(check, slot) : undefined;
  if (unused !== undefined) notes.push(`Did you mean ${printer.slotName(unused)}? It has a value, which nothing uses.`);
  return { notes, details };
}
