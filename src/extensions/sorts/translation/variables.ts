/**
 * Variables as rigid unknowns. A term over them has no loose index and no slot, so it can be moved under any binder,
 * and matched by any clause.
 */
import type { Binder, Scheme } from '../../../language/lf/constant.js';
import { Context } from '../../../language/lf/context.js';
import { Generalisation } from '../../../language/lf/generalisation.js';
import { Instance } from '../../../language/lf/instance.js';
import { closedTermOf, freshMeta, type Meta } from '../../../language/lf/meta.js';
import { resolve, substitute } from '../../../language/lf/substitution.js';
import {
  bindsAround,
  bodyOf,
  boundRoot,
  type ConstantRoot,
  Has,
  lambda,
  type MetaRoot,
  pi,
  Tag,
  type Term,
  withArgs,
} from '../../../language/lf/term.js';

/** A closed η-long term, and its type. */
export interface Typed {
  readonly term: Term;
  readonly type: Term;
}

export interface Variable extends Typed {
  readonly meta: Meta;
}

export function newVariable(name: string | undefined, type: Term): Variable {
  const term = freshMeta(Context.EMPTY, type);
  const meta = (bodyOf(term) as MetaRoot).head;
  meta.rigid = true;
  meta.name = name;
  return { term, type, meta };
}

export function asVariable(meta: Meta): Variable {
  return { term: closedTermOf(meta), type: meta.context.quantify(meta.type), meta };
}

export function termsOf(typed: readonly Typed[]): Term[] {
  return typed.map(({ term }) => term);
}

/** A new variable for each Π of `type`, and what lies under them. */
export function openVariables(type: Term): { variables: Variable[]; target: ConstantRoot } {
  const variables: Variable[] = [];
  for (; type.tag === Tag.Pi; type = type.args[1])
    variables.push(newVariable(type.head, substitute(type.args[0], termsOf(variables))));
  return { variables, target: substitute(type, termsOf(variables)) as ConstantRoot };
}

/** Gives a slot a new variable when it needs a value, and adds that to `variables`. */
export class VariableInstance extends Instance {
  constructor(
    binders: readonly Binder[],
    readonly variables: Variable[] = [],
    values: readonly (Term | undefined)[] = [],
  ) {
    super(binders, Context.EMPTY);
    values.forEach((value, slot) => (this.values[slot] = value));
  }

  protected override create(slot: number, type: Term): Term {
    const variable = newVariable(this.binders[slot].name, type);
    this.variables.push(variable);
    return variable.term;
  }
}

/** A new variable for each of `binders`. */
export function variablesFor(binders: readonly Binder[]): Variable[] {
  const instance = new VariableInstance(binders);
  instance.all();
  return instance.variables;
}

/** Turns the first `count` of `variables` into the innermost bound variables. */
function bind(variables: readonly Variable[], count: number, term: Term, depth = 0): Term {
  if ((term.flags & Has.Meta) === 0) return term;
  const root = resolve(term);
  const args = root.args.map((arg, i) => bind(variables, count, arg, depth + bindsAround(root, i)));
  const at = root.tag === Tag.Meta ? variables.findIndex(({ meta }) => meta === root.head) : -1;
  return at < 0 || at >= count ? withArgs(root, args) : boundRoot(depth + count - 1 - at, args);
}

/** `{variables} type` */
export function quantify(variables: readonly Variable[], type: Term): Term {
  if (variables.length === 0) return type;
  return variables.reduceRight(
    (body, { meta, type: domain }, count) => pi(meta.name, bind(variables, count, domain), body),
    bind(variables, variables.length, type),
  );
}

/** `[variables] term` */
export function abstract(variables: readonly Variable[], term: Term): Term {
  if (variables.length === 0) return term;
  return variables.reduceRight((body, { meta }) => lambda(meta.name, body), bind(variables, variables.length, term));
}

/** With `variables` as its first binders, if each comes after those in its type. */
export function generalised(variables: readonly Variable[]): Generalisation {
  const generalisation = new Generalisation();
  for (const { meta } of variables) generalisation.slotOf(meta);
  return generalisation;
}

export function schemeOver(variables: readonly Variable[], target: Term): Scheme {
  const { binders, close } = generalised(variables);
  return { binders, target: close(target) };
}
