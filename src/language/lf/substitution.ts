/** Hereditary substitution: every result is canonical again. Subterms that do not change are shared. */
import { blanks } from './arrays.js';
import {
  arityOf,
  bindsAround,
  boundRoot,
  type ConstantRoot,
  Has,
  isIdentity,
  lambda,
  NO_TERMS,
  slotRoot,
  Tag,
  type Term,
  variableOf,
  withArgs,
} from './term.js';

/** Adds `by` to the indices that are free under `depth` binders. */
export function shift(term: Term, by: number, depth = 0): Term {
  if (term.loose <= depth || by === 0) return term;
  let args = term.args;
  if (args.length > 0) {
    const shifted = args.slice();
    for (let i = 0; i < args.length; i++) shifted[i] = shift(args[i], by, depth + bindsAround(term, i));
    args = shifted;
  }
  return term.tag === Tag.Bound && term.index >= depth ? boundRoot(term.index + by, args) : withArgs(term, args);
}

/** Renumbers the free variables, where `shift` would add the same to each. */
export function renumber(term: Term, renamed: (index: number) => number, depth = 0): Term {
  if (term.loose <= depth) return term;
  const args = term.args.slice();
  for (let i = 0; i < args.length; i++) args[i] = renumber(args[i], renamed, depth + bindsAround(term, i));
  const isFree = term.tag === Tag.Bound && term.index >= depth;
  return isFree ? boundRoot(renamed(term.index - depth) + depth, args) : withArgs(term, args);
}

/** Replaces the innermost variables by `values`, given outermost first, and renumbers the others. */
export function substitute(term: Term, values: readonly Term[]): Term {
  if (term.loose === 0 || values.length === 0) return term;
  return term.loose <= values.length && isIdentity(values) ? term : substituteUnder(term, values, 0);
}

function substituteUnder(term: Term, values: readonly Term[], depth: number): Term {
  if (term.loose <= depth) return term;
  let args = term.args;
  if (args.length > 0) {
    const replaced = args.slice();
    for (let i = 0; i < args.length; i++) replaced[i] = substituteUnder(args[i], values, depth + bindsAround(term, i));
    args = replaced;
  }
  if (term.tag !== Tag.Bound || term.index < depth) return withArgs(term, args);
  const position = values.length - 1 - (term.index - depth);
  return position < 0 ? boundRoot(term.index - values.length, args) : applyShifted(values[position], depth, args);
}

function applyShifted(value: Term, depth: number, args: readonly Term[]): Term {
  if (args.length === 0) return shift(value, depth);
  const variable = value.loose > 0 ? variableOf(value) : -1;
  return variable >= 0 ? boundRoot(variable + depth, args) : apply(shift(value, depth), args);
}

/** β-reduces. `fn` is η-long, so it has a λ for each argument. */
export function apply(fn: Term, args: readonly Term[]): Term {
  for (let i = 0; i < args.length; i++) fn = fn.args[0];
  return substitute(fn, args);
}

/** Makes the value of a slot when it is first needed. */
export interface SlotSource {
  at(slot: number): Term;
}

/** Replaces slots by their `values`. A slot with no value is taken from `source`, or else stays. */
export function instantiate(term: Term, values: readonly (Term | undefined)[], source?: SlotSource, depth = 0): Term {
  if ((term.flags & Has.Slot) === 0) return term;
  let args = term.args;
  let replaced: Term[] | undefined;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    if (arg.flags & Has.Slot)
      (replaced ??= args.slice())[i] = instantiate(arg, values, source, depth + bindsAround(term, i));
  }
  if (replaced) args = replaced;
  if (term.tag !== Tag.Slot) return withArgs(term, args);
  const value = values[term.index] ?? source?.at(term.index);
  return value ? applyShifted(value, depth, args) : withArgs(term, args);
}

/** Follows solved unification variables at the head. */
export function resolve(term: Term): Term {
  while (term.tag === Tag.Meta && term.head.value !== undefined) term = substitute(term.head.value, term.args);
  return term;
}

/** Assumes that the head is defined. */
export function unfold(term: ConstantRoot): Term {
  return instantiate(term.head.value!, term.args);
}

/** Follows solved variables and definitions at the head. */
export function headNormal(term: Term): Term {
  term = resolve(term);
  while (term.tag === Tag.Constant && term.head.value) term = resolve(unfold(term));
  return term;
}

/** The variables that the leading Πs of `type` bind, in η-long form. */
function parametersOf(type: Term): readonly Term[] {
  const parameters = blanks<Term>(arityOf(type));
  for (let i = 0; i < parameters.length; i++, type = type.args[1])
    parameters[i] = expandBound(parameters.length - 1 - i, type.args[0]);
  return parameters;
}

/** `body` under a λ for each leading Π of `type`. */
function abstractLike(type: Term, body: Term): Term {
  return type.tag === Tag.Pi ? lambda(type.head, abstractLike(type.args[1], body)) : body;
}

/** The η-long form of a head of `type`. `root` applies the head to `args`, under as many new binders. */
export function expand(type: Term, root: (args: readonly Term[]) => Term): Term {
  return abstractLike(type, root(type.tag === Tag.Pi ? parametersOf(type) : NO_TERMS));
}

export function expandBound(index: number, type: Term): Term {
  if (type.tag !== Tag.Pi) return boundRoot(index);
  return abstractLike(type, boundRoot(index + arityOf(type), parametersOf(type)));
}

export function expandSlot(index: number, type: Term): Term {
  return type.tag === Tag.Pi ? abstractLike(type, slotRoot(index, parametersOf(type))) : slotRoot(index);
}

/** Whether the variable with this de Bruijn index occurs. */
export function mentionsBound(term: Term, index: number): boolean {
  if (term.loose <= index) return false;
  term = resolve(term);
  if (term.tag === Tag.Bound && term.index === index) return true;
  for (let i = 0; i < term.args.length; i++) if (mentionsBound(term.args[i], index + bindsAround(term, i))) return true;
  return false;
}
