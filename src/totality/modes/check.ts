/** Mode checking: given ground inputs, each premise gets ground inputs, and the outputs come out ground. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import { forEachStrictSlot } from '../../language/lf/strictness.js';
import { type ConstantRoot, newStamp } from '../../language/lf/term.js';
import type { Polarity } from '../../language/syntax/surface.js';
import type { Clause, ModesOfFamily } from '../clause.js';
import type { Mode } from '../evidence.js';
import type { Facts } from '../facts.js';
import { SlotSet } from '../slot-set.js';
import { inputNotGround, outputNotGround } from './report.js';
import { isInput, isOutput } from './specification.js';

/** The modes in which a family may be called. Its own clauses must have the first. It throws if there are none. */
export type ModeLookup = (family: Constant, span: Span | undefined) => readonly Mode[];

/** Which slots of a clause are ground at some point of its execution. */
export class Groundness extends SlotSet {
  private readonly ground = (slot: number): void => this.add(slot);

  /** What a block supplies is ground. A local clause starts from the state of the `outer` one, and has its parameters. */
  constructor(
    private readonly clause: Clause,
    outer?: Groundness,
  ) {
    super(clause.binders.length);
    if (outer) for (const slot of outer.members) this.add(slot);
    for (let slot = outer ? outer.clause.binders.length : 0; slot < clause.own; slot++) this.add(slot);
  }

  /** The `selected` arguments of `atom` have been matched against ground terms. */
  learn(atom: ConstantRoot, mode: Mode, selected: (polarity: Polarity) => boolean): void {
    const stamp = newStamp();
    for (let i = 0; i < mode.length; i++)
      if (selected(mode[i])) forEachStrictSlot(atom.args[i], this.ground, this.clause.isParameter, stamp);
  }

  /** A slot in the `selected` arguments that is not ground, or -1. Explicit arguments are looked at first. */
  unground(atom: ConstantRoot, mode: Mode, selected: (polarity: Polarity) => boolean): number {
    for (let i = 0; i < mode.length; i++) {
      const position = (atom.head.implicit + i) % mode.length;
      const slot = selected(mode[position]) ? this.firstOutside(atom.args[position]) : -1;
      if (slot >= 0) return slot;
    }
    return -1;
  }
}

/** With the declared modes. A clause that has passed is checked again only if one that it relied on was replaced. */
export function checkModes(clause: Clause, facts: Facts): void {
  if (clause.checkedWith?.every(({ family, modes }) => facts.modes.get(family) === modes)) return;
  const used: ModesOfFamily[] = [];
  checkModesBy(clause, facts, (family, span) => {
    const modes = facts.modesOf(family, span);
    if (used.at(-1)?.family !== family) used.push({ family, modes });
    return modes;
  });
  clause.checkedWith = used.slice();
}

export function checkModesBy(clause: Clause, facts: Facts, modesOf: ModeLookup): void {
  facts.timings.measure('modes', () => checkClause(clause, facts, modesOf));
}

function checkClause(clause: Clause, facts: Facts, modesOf: ModeLookup, outer?: Groundness): void {
  const mode = modesOf(clause.family, clause.headSpan)[0];
  const state = new Groundness(clause, outer);
  state.learn(clause.head, mode, isInput);
  for (const premise of clause.premises) {
    for (const local of clause.localClauses(premise)) checkClause(local, facts, modesOf, state);
    const modes = modesOf(premise.goal.head, clause.spanOf(premise));
    const usable = modes.filter((candidate) => state.unground(premise.goal, candidate, isInput) < 0);
    if (usable.length === 0) throw inputNotGround({ clause, mode, state, facts }, premise, modes[0]);
    for (const candidate of usable) state.learn(premise.goal, candidate, isOutput);
  }
  if (state.unground(clause.head, mode, isOutput) >= 0) throw outputNotGround({ clause, mode, state, facts });
}

/** The one mode of a family whose arguments are all inputs or outputs. */
export function definiteMode(family: Constant, facts: Facts, span: Span | undefined): Mode {
  const [mode] = facts.modesOf(family, span);
  if (!mode.includes('*')) return mode;
  throw new Problem(
    'totality/indefinite-mode',
    `${family.name} has an argument of mode *, so it states no theorem`,
    span,
    {
      notes: ['Give each argument the mode + or -.'],
    },
  );
}
