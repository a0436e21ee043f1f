/** The family and the mode that a `%theorem` stands for. */
import { Problem } from '../diagnostics/problem.js';
import type { Source } from '../diagnostics/source.js';
import type { Binder } from '../lf/constant.js';
import { expandSlot, instantiate } from '../lf/substitution.js';
import { findSlot } from '../lf/traversal.js';
import type { DeclarationOf, Polarity } from '../syntax/surface.js';
import type { Elaborated, Elaborator } from './elaborator.js';

/** Implicit arguments come first in a family, so those of `exists*` move in front of those of `forall`. */
export function elaborateStatement(
  declaration: DeclarationOf<'theorem'>,
  elaborator: Elaborator,
  source: Source,
): Elaborated & { mode: Polarity[] } {
  const { implicit, forall, implicitExists, exists } = declaration;
  const bindings = [...implicit, ...forall, ...implicitExists, ...exists];
  const { binders, target } = elaborator.telescope(bindings, declaration);
  const inputs = implicit.length + forall.length;
  for (const [i, binding] of implicitExists.entries()) {
    const explicit = findSlot(binders[inputs + i].type, (slot) => slot >= implicit.length && slot < inputs);
    if (explicit < 0) continue;
    const [own, other] = [binding.name ?? '_', bindings[explicit].name ?? '_'];
    const message = `${own} cannot be implicit, since its type mentions the explicit argument ${other}`;
    const notes = [`Bind ${other} with forall*, or ${own} with exists.`];
    throw new Problem('mode/invalid', message, source.span(binding), { notes });
  }
  const order = [...implicit, ...implicitExists, ...forall, ...exists].map((binding) => bindings.indexOf(binding));
  const moved = binders.map(({ type }, slot) => expandSlot(order.indexOf(slot), type));
  return {
    binders: order.map((slot): Binder => ({ ...binders[slot], type: instantiate(binders[slot].type, moved) })),
    target,
    implicit: implicit.length + implicitExists.length,
    mode: order.map((slot) => (slot < inputs ? '+' : '-')),
  };
}
