/** A clause without its outputs, and case analysis on its variables. */
import type { Builder } from './builder.js';
import type { Block, Relation } from './development.js';
import { holesFor } from './search.js';
import type { Signature } from './signature.js';
import {
  apply,
  copies,
  familyOf,
  type Head,
  isGround,
  isUnknown,
  mentions,
  open,
  pi,
  resolve,
  type Root,
  root,
  roots,
  substitute,
  type Substitution,
  telescope,
  type Term,
  type Typed,
  typedArguments,
  unknown,
  Variable,
} from './terms.js';
import { patternOf, Unifier } from './unifier.js';

export interface Draft {
  readonly relation: Relation;
  readonly variables: readonly Variable[];
  readonly inputs: readonly Term[];
  readonly premises: readonly Term[];
  /** The block whose entries it mentions. */
  readonly block?: Block;
}

export function scopeOf({ block, variables }: Pick<Draft, 'block' | 'variables'>): Variable[] {
  return [...(block?.some ?? []), ...(block?.entries ?? []), ...variables];
}

export function mostGeneral(relation: Relation): Draft {
  const variables = copies(relation.inputs, new Map());
  return { relation, variables, inputs: roots(variables), premises: [] };
}

/** Assigns a new variable to each unknown that `types` have in a pattern, with the type that it has there. */
function generalise(types: readonly Term[], signature: Signature, unifier: Unifier): Variable[] {
  const found: Variable[] = [];
  const inTerm = ({ term, type }: Typed, outer: readonly Variable[]): void => {
    const { variables, target } = open(type, 'local');
    const locals = [...outer, ...variables];
    const body = resolve(apply(term, roots(variables))) as Root;
    if (!isUnknown(body.head)) return inArguments(body, locals);
    const pattern = patternOf(body);
    const own = pattern && substitute(pi(pattern, target));
    if (!own || !isGround(own) || locals.some((local) => mentions(own, local))) return;
    found.push(new Variable(body.head.name.toUpperCase(), own));
    unifier.assign(body.head, root(found.at(-1)));
  };
  const inArguments = ({ head, args }: Root, locals: readonly Variable[]): void =>
    typedArguments(signature.typeOf(head), args).forEach((arg) => inTerm(arg, locals));
  const inType = (type: Term, outer: readonly Variable[]): void => {
    const { variables, target } = open(type, 'local');
    variables.forEach((variable, i) => inType(variable.type, [...outer, ...variables.slice(0, i)]));
    inArguments(target, [...outer, ...variables]);
  };
  for (const type of types) inType(type, []);
  return found;
}

/** The most general instance of `draft` that `constrain` allows. Undefined if there is none, or none is found. */
export function refine(
  draft: Draft,
  { signature }: Builder,
  constrain: (unknowns: Substitution, unifier: Unifier) => boolean,
): Draft | undefined {
  const unknowns: Substitution = new Map();
  const unifier = new Unifier(signature);
  holesFor(draft.variables, unknowns);
  if (!constrain(unknowns, unifier) || unifier.waiting.length > 0) return undefined;
  const types = [root(draft.relation.name, draft.inputs), ...draft.premises].map((type) => substitute(type, unknowns));
  const variables = generalise(types, signature, unifier);
  if (!types.every(isGround)) return undefined;
  const [head, ...premises] = types.map((type) => substitute(type));
  return { ...draft, variables, inputs: (head as Root).args, premises };
}

/** Ways to solve `Fn M = N` over the naturals: so many imitations, and then perhaps a projection. */
const BINDINGS = [0, 1, 2].flatMap((count) => [[false], [true]].map((last) => [...Array(count).fill(false), ...last]));

/** Gives a head to the function of the first equation that waits, if it is one of those called `Fn`. */
function bindFunction(projects: boolean, unifier: Unifier): boolean {
  const sides = (unifier.waiting[0] ?? []).map(resolve) as Root[];
  const flexible = sides.find(({ head, args }) => isUnknown(head) && head.name === 'Fn' && args.length === 1);
  const rigid = sides.find(({ head }) => head === 'z' || head === 's');
  if (!flexible || !rigid) return false;
  const local = root(new Variable('x', undefined, 'local'));
  const imitation = root(
    rigid.head,
    rigid.args.map(() => root(unknown('Fn'), [local])),
  );
  return unifier.unify(root(flexible.head, [local]), projects ? local : imitation);
}

/** One draft for each head that `variable` can have. A draft has the parameters of one block at most. */
export function split(draft: Draft, variable: Variable, builder: Builder): Draft[] {
  const family = familyOf(variable.type);
  const withHead = (choose: (locals: Variable[]) => Head, block = draft.block, bindings = []): Draft | undefined =>
    refine({ ...draft, block }, builder, (unknowns, unifier) => {
      const { variables: locals, target } = open(substitute(variable.type, unknowns), 'local');
      const head = choose(locals);
      const constructor = telescope(builder.signature.typeOf(head));
      const values: Substitution = new Map();
      const args = constructor.variables.map((argument) => {
        values.set(argument, root(unknown(argument.name), roots(builder.relevant(locals, argument.type))));
        return values.get(argument);
      });
      return (
        unifier.unify(substitute(constructor.target, values), target) &&
        unifier.unify(apply(unknowns.get(variable), roots(locals)), root(head, args)) &&
        bindings.every((projects) => bindFunction(projects, unifier))
      );
    });
  const isOfFamily = ({ type }: Variable): boolean => familyOf(type) === family;
  return [
    ...builder.signature.constructors(family).map((name) => withHead(() => name)),
    ...(family === 'maps' ? BINDINGS : []).map((bindings) => withHead(() => 'maps/i', draft.block, bindings)),
    ...telescope(variable.type).variables.map((local, i) =>
      isOfFamily(local) ? withHead((locals) => locals[i]) : undefined,
    ),
    ...(draft.block ? [draft.block] : draft.relation.world).flatMap((block) =>
      block.entries.filter(isOfFamily).map((entry) => withHead(() => entry, block)),
    ),
  ].filter(Boolean);
}
