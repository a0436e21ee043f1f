/** The types of canonical terms that have no unknowns. */
import type { Binder, Scheme } from './constant.js';
import { Context } from './context.js';
import { equal } from './equality.js';
import { instantiate, substitute } from './substitution.js';
import { newStamp, Tag, type Term, TYPE } from './term.js';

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

/** The bound variables in scope, and the stamp under which the types of open roots are remembered there. */
interface Scope {
  readonly context: Context;
  readonly stamp: number;
}

type Judgment = readonly [term: Term, type: Term];

/**
 * Checks the indices of terms that are simply typed, as all canonical terms are. A shared root is checked once,
 * and what is left to check is a list, since proofs that search finds are very deep.
 */
function allHold(judgments: readonly Judgment[], slots: readonly Binder[]): boolean {
  const outermost: Scope = { context: Context.EMPTY, stamp: newStamp() };
  const pending = judgments.map(([term, type]) => ({ term, type, scope: outermost }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { term, type, scope } = next;
    if (term.tag === Tag.Lambda || term.tag === Tag.Pi) {
      const binder = term.tag === Tag.Pi ? term : type;
      if (binder.tag !== Tag.Pi) return false;
      const inner = { context: scope.context.extend(term.head, binder.args[0]), stamp: newStamp() };
      if (term.tag === Tag.Lambda) pending.push({ term: term.args[0], type: type.args[1], scope: inner });
      else pending.push({ term: term.args[0], type: TYPE, scope }, { term: term.args[1], type, scope: inner });
      continue;
    }
    if (term.tag !== Tag.Constant && term.tag !== Tag.Slot && term.tag !== Tag.Bound) return false;
    const { stamp } = term.loose === 0 ? outermost : scope;
    if (term.stamp !== stamp) {
      const { argumentTypes, type: found } = signatureOfRoot(term, slots, scope.context);
      if (argumentTypes.length !== term.args.length) return false;
      argumentTypes.forEach((expected, i) => pending.push({ term: term.args[i], type: expected, scope }));
      term.stamp = stamp;
      term.memo = found;
    }
    if (!equal(term.memo!, type)) return false;
  }
  return true;
}

function areTypes(types: readonly Term[]): Judgment[] {
  return types.map((type) => [type, TYPE]);
}

/** Whether `type`, and the types of the `slots` that it is over, are well-formed types. */
export function isWellFormed(type: Term, slots: readonly Binder[]): boolean {
  return allHold(areTypes([...slots.map((slot) => slot.type), type]), slots);
}

/** Whether a constant's type or kind is well formed, and its value has it. */
export function isWellTyped({ binders, target, value }: Scheme & { readonly value?: Term }): boolean {
  const judgments = areTypes(binders.map(({ type }) => type).concat(target.tag === Tag.Type ? [] : [target]));
  return allHold(value ? [...judgments, [value, target]] : judgments, binders);
}
