/** The types of canonical terms that have no unknowns. */
import type { Binder, Constant } from './constant.js';
import { Context } from './context.js';
import { equal } from './equality.js';
import { instantiate, substitute } from './substitution.js';
import { Tag, type Term, TYPE } from './term.js';

export interface RootSignature {
  /** Shorter than the spine if the head does not take that many. */
  readonly argumentTypes: readonly Term[];
  readonly type: Term;
}

/** What the head of `root` asks of its arguments, and gives. Assumes a constant, a slot or a bound variable. */
export function signatureOfRoot(root: Term, slots: readonly Binder[], context: Context): RootSignature {
  const { args } = root;
  if (root.tag === Tag.Constant) {
    const { binders, target } = root.head;
    return { argumentTypes: binders.map(({ type }) => instantiate(type, args)), type: instantiate(target, args) };
  }
  let type = root.tag === Tag.Slot ? slots[root.index].type : context.typeAt(root.index);
  const argumentTypes: Term[] = [];
  for (; type.tag === Tag.Pi && argumentTypes.length < args.length; type = type.args[1])
    argumentTypes.push(substitute(type.args[0], args.slice(0, argumentTypes.length)));
  return { argumentTypes, type: substitute(type, args.slice(0, argumentTypes.length)) };
}

/** Assumes that `term` is simply typed, as every canonical term is, and checks the indices. */
function hasType(term: Term, type: Term, slots: readonly Binder[], context: Context): boolean {
  switch (term.tag) {
    case Tag.Lambda:
      return type.tag === Tag.Pi && hasType(term.args[0], type.args[1], slots, context.extend(term.head, type.args[0]));
    case Tag.Pi:
      return (
        hasType(term.args[0], TYPE, slots, context) &&
        hasType(term.args[1], type, slots, context.extend(term.head, term.args[0]))
      );
    case Tag.Constant:
    case Tag.Slot:
    case Tag.Bound: {
      const { argumentTypes, type: found } = signatureOfRoot(term, slots, context);
      return (
        argumentTypes.length === term.args.length &&
        term.args.every((arg, i) => hasType(arg, argumentTypes[i], slots, context)) &&
        equal(found, type)
      );
    }
    default:
      return false;
  }
}

/** Whether `type`, and the types of the `slots` that it is over, are well-formed types. */
export function isWellFormed(type: Term, slots: readonly Binder[]): boolean {
  return [...slots.map((slot) => slot.type), type].every((part) => hasType(part, TYPE, slots, Context.EMPTY));
}

/** Whether the classifier of `constant` is well formed, and its value has it. */
export function isWellTyped({ binders, target, value }: Constant): boolean {
  const types = binders.map(({ type }) => type).concat(target.tag === Tag.Type ? [] : [target]);
  return (
    types.every((type) => hasType(type, TYPE, binders, Context.EMPTY)) &&
    (!value || hasType(value, target, binders, Context.EMPTY))
  );
}
