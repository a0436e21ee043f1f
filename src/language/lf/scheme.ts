/** Between the two forms of a type: Πs with de Bruijn indices, and binders that are referred to as slots. */
import type { Range } from '../diagnostics/source.js';
import { blanks, joined } from './arrays.js';
import type { Binder, Scheme } from './constant.js';
import { Context } from './context.js';
import { expandBound, expandSlot, instantiate, substitute } from './substitution.js';
import { newStamp, Tag, type Term } from './term.js';
import { findSlot } from './traversal.js';

export interface OpenedType extends Scheme {
  /** The new slots in η-long form, outermost first. */
  readonly variables: readonly Term[];
}

type NewBinder = { -readonly [Key in keyof Binder]: Binder[Key] };

/** `binders` are those of the slots from `first` on. */
function markUsed(binders: readonly NewBinder[], first: number, target: Term): void {
  const stamp = newStamp();
  const mark = (slot: number): boolean => {
    if (slot >= first) binders[slot - first].unused = false;
    return false;
  };
  for (const { type } of binders) findSlot(type, mark, stamp);
  findSlot(target, mark, stamp);
}

/** Takes the Πs off `type`, as binders that follow the `outer` ones. `ranges` are where they were written. */
export function openType(
  type: Term,
  outer: readonly Binder[] = blanks(0),
  ranges: readonly Range[] = blanks(0),
): OpenedType {
  const opened = blanks<NewBinder>(0);
  const variables = blanks<Term>(0);
  let dependent = false;
  for (; type.tag === Tag.Pi; type = type.args[1]) {
    const domain = substitute(type.args[0], variables);
    variables.push(expandSlot(outer.length + opened.length, domain));
    opened.push({ name: type.head, type: domain, unused: true, range: ranges[opened.length] });
    dependent ||= type.args[1].loose > 0;
  }
  const target = substitute(type, variables);
  if (dependent) markUsed(opened, outer.length, target);
  return { binders: joined(outer, opened), target, variables };
}

/** The binders as a context. Its `variables()` are the values for their slots. */
export function contextOf(binders: readonly Binder[]): Context {
  let context = Context.EMPTY;
  for (const { name, type } of binders) {
    const { length } = context;
    const source = { at: (slot: number): Term => expandBound(length - 1 - slot, binders[slot].type) };
    context = context.extend(name, instantiate(type, [], source));
  }
  return context;
}

/** The closed type or kind that a scheme stands for. */
export function closeType({ binders, target }: Scheme): Term {
  const context = contextOf(binders);
  return context.quantify(instantiate(target, context.variables()));
}

/** A term over the slots of `binders`, as a closed function of them. */
export function closeTerm(binders: readonly Binder[], body: Term): Term {
  const context = contextOf(binders);
  return context.abstract(instantiate(body, context.variables()));
}
