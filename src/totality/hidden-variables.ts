import { Printer } from '../language/lf/printer.js';
import type { ConstantRoot, Term } from '../language/lf/term.js';
import { visibleSlots } from '../language/lf/traversal.js';
import type { Clause } from './clause.js';
import type { Facts } from './facts.js';

/**
 * Says where `slot` is, when it occurs in `atom` only within implicit arguments: if possible in the type of a
 * variable that is written in `parts`.
 */
export function whereHidden(
  clause: Clause,
  slot: number,
  atom: ConstantRoot,
  parts: readonly Term[],
  printer: Printer,
  facts: Facts,
): string {
  const name = printer.slotName(slot);
  const written = parts.flatMap((part) => [...visibleSlots(part)]);
  const carrier = written.find((other) => visibleSlots(clause.binders[other].type).has(slot));
  if (carrier !== undefined)
    return `${name} comes from the type of ${printer.slotName(carrier)}, which is: ${printer.term(clause.binders[carrier].type)}`;
  const slots = clause.binders.map((binder, other) => (other === slot ? { ...binder, name } : binder));
  const explicit = new Printer(facts.signature, { slots, isParameter: clause.isParameter, implicit: true });
  const locals = clause.premises.find(({ goal }) => goal === atom)?.locals;
  return `With implicit arguments shown, this is: ${explicit.term(atom, locals)}`;
}
