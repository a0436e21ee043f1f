/**
 * A clause proves its conclusion only if every one of its variables has a value when it is needed. Modes do not show
 * that: a variable may occur only in a hypothesis, in the type of another, or in the value of a `%clause`, and its
 * type may be empty.
 */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Term } from '../../language/lf/term.js';
import { forEachSlot } from '../../language/lf/traversal.js';
import type { Clause, Premise } from '../clause.js';
import type { Facts } from '../facts.js';
import type { Mode } from '../evidence.js';
import { SlotSet } from '../slot-set.js';

/** What needs the value of a variable. `local` counts the premise's hypotheses, from the outermost. */
type Need =
  | { readonly kind: 'hypothesis'; readonly premise: Premise; readonly local: number }
  | { readonly kind: 'input'; readonly premise: Premise }
  | { readonly kind: 'type'; readonly premise: Premise | undefined; readonly carrier: number }
  | { readonly kind: 'derivation'; readonly premise?: undefined };

/** A variable that has no value when it is needed. */
export interface Undetermined {
  readonly slot: number;
  readonly need: Need;
  /** The slots that matching has met by then. */
  readonly met: readonly number[];
}

export interface Execution {
  /** In the order of their needs. */
  readonly faults: readonly Undetermined[];
  /** Whether the slot has a value in the end. */
  readonly isKnown: (slot: number) => boolean;
}

/**
 * Follows the values through `clause`. All that its inputs and its premises' outputs mention counts as known, since
 * coverage lets a case reach the clause, or go on after a premise, only if matching has determined those slots.
 */
export function execute(clause: Clause, facts: Facts): Execution {
  const { binders, own } = clause;
  const met = new SlotSet(binders.length);
  const derived = new SlotSet(binders.length);
  const isKnown = (slot: number): boolean => slot < own || met.has(slot) || derived.has(slot);
  const faults: Undetermined[] = [];
  const require = (slot: number, need: Need): unknown =>
    isKnown(slot) || faults.push({ slot, need, met: met.members.slice() });
  const requireSlots = (term: Term, need: Need): void => forEachSlot(term, (slot) => require(slot, need));
  const requireAll = (term: Term, need: Need): unknown => met.firstOutside(term) < 0 || requireSlots(term, need);
  /** Matches the inputs of the head, or the outputs of a premise. */
  const learn = ({ args }: Term, mode: Mode, premise?: Premise): void => {
    const { members } = met;
    let next = members.length;
    for (let i = 0; i < args.length; i++) if ((mode[i] === '+') === !premise) met.addSlotsOf(args[i]);
    while (next < members.length) {
      const carrier = members[next++];
      if (carrier >= own) requireAll(binders[carrier].type, { kind: 'type', premise, carrier });
    }
  };

  learn(clause.head, facts.modesOf(clause.family)[0]);
  for (const premise of clause.premises) {
    const { goal, locals } = premise;
    // A callee without a mode is an error of its own.
    const mode = facts.modes.get(goal.head)?.[0] ?? [];
    let local = 0;
    for (const { type } of locals.entries()) requireAll(type, { kind: 'hypothesis', premise, local: local++ });
    for (let i = 0; i < mode.length; i++) if (mode[i] === '+') requireAll(goal.args[i], { kind: 'input', premise });
    learn(goal, mode, premise);
    derived.add(premise.slot);
  }
  for (let slot = own; slot < binders.length; slot++) require(slot, { kind: 'derivation' });
  return { faults, isKnown };
}

/** A variable that never gets a value goes first: the derivation needs it even if its hypothesis is dropped. */
export function firstFault({ faults, isKnown }: Execution): Undetermined | undefined {
  return faults.find(({ slot }) => !isKnown(slot)) ?? faults.at(0);
}

export function checkDeterminacy(clause: Clause, facts: Facts): void {
  const execution = execute(clause, facts);
  const fault = firstFault(execution);
  if (!fault) return;
  const { slot, need } = fault;
  const { premise } = need;
  const printer = clause.printer(facts.signature);
  const name = printer.slotName(slot);
  const place =
    need.kind === 'type'
      ? `the type of ${printer.slotName(need.carrier)}`
      : {
          hypothesis: 'a hypothesis of this premise',
          input: 'an input of this premise',
          derivation: 'the derivation that this clause builds',
        }[need.kind];
  const isLate = execution.isKnown(slot);
  const message = `${name} occurs in ${place}, but has no value ${isLate ? 'until a premise has run' : 'anywhere'}`;
  const advice = isLate
    ? `Compute ${name} in an earlier premise.`
    : `Write some term in place of {${printer.typing(slot)}}: none was found, and the type may be empty.`;
  throw new Problem('totality/undetermined-variable', message, premise ? clause.spanOf(premise) : clause.span, {
    notes: [...(premise ? [`The premise is: ${printer.term(clause.binders[premise.slot].type)}`] : []), advice],
  });
}
