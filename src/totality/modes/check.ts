/** Mode checking: given ground inputs, each premise gets ground inputs, and the outputs come out ground. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import { forEachStrictSlot } from '../../language/lf/strictness.js';
import { type ConstantRoot, newStamp } from '../../language/lf/term.js';
import { findSlot } from '../../language/lf/traversal.js';
import type { Polarity } from '../../language/syntax/surface.js';
import type { Clause } from '../clause.js';
import type { Mode } from '../evidence.js';
import type { Facts } from '../facts.js';
import { inputNotGround, outputNotGround } from './report.js';
import { isInput, isOutput } from './specification.js';

/** The modes in which a family may be called. Its own clauses must have the first. It throws if there are none. */
export type ModeLookup = (family: Constant, span: Span | undefined) => readonly Mode[];

/** Which slots of a clause are ground at some point of its execution. */
export class Groundness {
  private readonly ground: Uint8Array;

  /** What a block supplies is ground. A local clause starts from the state of the `outer` one. */
  constructor(
    private readonly clause: Clause,
    outer?: Groundness,
  ) {
    this.ground = new Uint8Array(clause.binders.length).fill(1, 0, clause.own);
    if (outer) this.ground.set(outer.ground);
  }

  has(slot: number): boolean {
    return this.ground[slot] === 1;
  }

  add(slot: number): void {
    this.ground[slot] = 1;
  }

  /** The `selected` arguments of `atom` have been matched against ground terms. */
  learn(atom: ConstantRoot, mode: Mode, selected: (polarity: Polarity) => boolean): void {
    const stamp = newStamp();
    const add = (slot: number): void => this.add(slot);
    for (let i = 0; i < mode.length; i++)
      if (selected(mode[i])) forEachStrictSlot(atom.args[i], add, this.clause.isParameter, stamp);
  }

  /** A slot in the `selected` arguments that is not ground, or -1. Explicit arguments are looked at first. */
  unground(atom: ConstantRoot, mode: Mode, selected: (polarity: Polarity) => boolean): number {
    const stamp = newStamp();
    const lacks = (slot: number): boolean => this.ground[slot] === 0;
    for (let i = 0; i < mode.length; i++) {
      const position = (atom.head.implicit + i) % mode.length;
      const slot = selected(mode[position]) ? findSlot(atom.args[position], lacks, stamp) : -1;
      if (slot >= 0) return slot;
    }
    return -1;
  }
}

export function checkModes(
  clause: Clause,
  facts: Facts,
  modesOf: ModeLookup = (family, span) => facts.modesOf(family, span),
): void {
  const check = (current: Clause, outer?: Groundness): void => {
    const [mode] = modesOf(current.family, current.headSpan);
    const state = new Groundness(current, outer);
    state.learn(current.head, mode, isInput);
    for (const premise of current.premises) {
      for (const local of current.localClauses(premise)) check(local, state);
      const modes = modesOf(premise.goal.head, current.spanOf(premise));
      const usable = modes.filter((candidate) => state.unground(premise.goal, candidate, isInput) < 0);
      if (usable.length === 0) throw inputNotGround({ clause: current, mode, state, facts }, premise, modes[0]);
      for (const candidate of usable) state.learn(premise.goal, candidate, isOutput);
    }
    if (state.unground(current.head, mode, isOutput) >= 0)
      throw outputNotGround({ clause: current, mode, state, facts });
  };
  facts.timings.measure('modes', () => check(clause));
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
