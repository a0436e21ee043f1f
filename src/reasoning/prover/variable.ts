/** The variables of a proof goal are constants, so that search treats hypotheses and constructors alike. */
import { type Binder, Constant, type Scheme } from '../../language/lf/constant.js';
import { closeTerm, closeType, openType } from '../../language/lf/scheme.js';
import { apply, expand, expandSlot, instantiate, substitute } from '../../language/lf/substitution.js';
import { constantRoot, mapTerms, newStamp, Tag, type Term, withArgs } from '../../language/lf/term.js';

const NOT_IN_SIGNATURE = -1;

export class Variable extends Constant {
  /** A variable is younger than those in its type. */
  readonly serial = newStamp();
  /** The variable in η-long form. */
  readonly term: Term;

  /** `type` is closed. `generation` counts the splits that led to the variable. */
  constructor(
    readonly hint: string | undefined,
    readonly type: Term,
    readonly generation = 0,
  ) {
    const { binders, target } = openType(type);
    super(NOT_IN_SIGNATURE, { name: hint ?? '_', implicit: 0, binders, target });
    this.term = expand(type, (args) => constantRoot(this, args));
  }
}

export function headVariable(term: Term): Variable | undefined {
  while (term.tag === Tag.Lambda) term = term.args[0];
  return term.head instanceof Variable ? term.head : undefined;
}

/** The variables of `terms` and of their types, oldest first. Assumes that `terms` have no solved unknowns. */
export function variablesIn(terms: readonly Term[]): Variable[] {
  const stamp = newStamp();
  const found = new Set<Variable>();
  const visit = (term: Term): void => {
    if (term.stamp === stamp) return;
    term.stamp = stamp;
    if (term.head instanceof Variable && !found.has(term.head)) {
      found.add(term.head);
      visit(term.head.type);
    }
    for (let i = 0; i < term.args.length; i++) visit(term.args[i]);
  };
  terms.forEach(visit);
  return [...found].sort((left, right) => left.serial - right.serial);
}

export function termsOf(variables: readonly Variable[]): Term[] {
  return variables.map(({ term }) => term);
}

/** Replaces variables by closed `values`. A value must be added before the first term that needs it is seen. */
export function substitution(values: ReadonlyMap<Constant, Term>): (term: Term) => Term {
  const done = new Map<Term, Term>();
  const replace = (term: Term): Term => {
    let result = term.args.length > 0 ? done.get(term) : undefined;
    if (result) return result;
    const args = mapTerms(term.args, replace);
    const value = term.tag === Tag.Constant ? values.get(term.head) : undefined;
    result = value ? apply(value, args) : withArgs(term, args);
    if (args.length > 0) done.set(term, result);
    return result;
  };
  return replace;
}

/** `variables` as binders, and the function that puts their slots in their place. */
export function bind(variables: readonly Variable[]): { binders: Binder[]; close: (term: Term) => Term } {
  const close = substitution(new Map(variables.map((variable, slot) => [variable, expandSlot(slot, variable.type)])));
  const binders = variables.map(({ hint, type }) => ({
    name: hint,
    type: close(type),
    unused: false,
    range: undefined,
  }));
  return { binders, close };
}

export function schemeOver(variables: readonly Variable[], target: Term): Scheme {
  const { binders, close } = bind(variables);
  return { binders, target: close(target) };
}

/** `{variables} type`. */
export function quantify(variables: readonly Variable[], type: Term): Term {
  return variables.length === 0 ? type : closeType(schemeOver(variables, type));
}

/** `[variables] term`. */
export function abstract(variables: readonly Variable[], term: Term): Term {
  if (variables.length === 0) return term;
  const { binders, target } = schemeOver(variables, term);
  return closeTerm(binders, target);
}

/** A new variable for each binder. */
export function variablesFor(binders: readonly Binder[], generationOf?: (slot: number) => number): Variable[] {
  const terms: Term[] = [];
  return binders.map(({ name, type }, slot) => {
    const variable = new Variable(name, instantiate(type, terms), generationOf?.(slot));
    terms.push(variable.term);
    return variable;
  });
}

/** A new variable for each leading Π of a closed type. */
export function openPis(type: Term): { locals: Variable[]; target: Term } {
  const locals: Variable[] = [];
  for (; type.tag === Tag.Pi; type = type.args[1])
    locals.push(new Variable(type.head, substitute(type.args[0], termsOf(locals))));
  return { locals, target: substitute(type, termsOf(locals)) };
}
