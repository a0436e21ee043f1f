/** Gives a draft its premises and its outputs. */
import type { Builder, Clause } from './builder.js';
import type { Block, Relation } from './development.js';
import { type Draft, scopeOf } from './drafts.js';
import { type Hole, holesFor } from './search.js';
import {
  apply,
  copies,
  familyOf,
  isBinding,
  lambda,
  mentions,
  open,
  pi,
  replacing,
  type Root,
  root,
  roots,
  substitute,
  telescope,
  type Term,
  typed,
  type Typed,
  typedArguments,
  Variable,
} from './terms.js';
import type { Unifier } from './unifier.js';

/** The value to give an argument, by its position. */
type Presets = Map<number, Typed>;

function typedInputs({ relation, inputs }: Draft, { signature }: Builder): Typed[] {
  return typedArguments(signature.typeOf(relation.name), inputs);
}

/** Each is a function of the variables that are bound on the way to it. */
function properSubterms({ term, type }: Typed, draft: Draft, builder: Builder): Typed[] {
  const { variables } = open(type);
  const { head, args } = apply(term, roots(variables)) as Root;
  if (draft.variables.includes(head as Variable)) return [];
  return typedArguments(builder.signature.typeOf(head), args).flatMap((arg) => {
    const used = variables.some((variable) => mentions(arg.term, variable)) ? variables : [];
    const part = { term: lambda(used, arg.term), type: pi(used, arg.type) };
    return [part, ...properSubterms(part, draft, builder)];
  });
}

/** What the premises so far have computed, where a `%reduces` may make it small. */
function reducedOutputs(draft: Draft, { relations }: Builder): Typed[] {
  const reducing = draft.premises.filter((premise) =>
    [...relations, draft.relation].some(({ name, reduction }) => reduction && name === familyOf(premise)),
  );
  const isOutput = (variable: Variable): boolean =>
    !draft.inputs.some((input) => mentions(input, variable)) && reducing.some((premise) => mentions(premise, variable));
  return draft.variables.filter(isOutput).map(typed);
}

/** A preset function with more variables than its hole has is applied to `locals`, or else to any terms. */
function withPresets(
  presets: Presets,
  locals: readonly Variable[] = [],
): (holes: Hole[], unifier: Unifier) => Hole[] | undefined {
  return (holes, unifier) => {
    const all = [...holes];
    for (const [position, { term, type }] of presets) {
      const { variables } = telescope(type);
      const excess = Math.max(0, variables.length - telescope(holes[position].type).variables.length);
      const extra = holesFor(variables.slice(0, excess));
      const args = extra.map((hole) => hole.term);
      for (const hole of extra) {
        const local = locals.find(({ type }) => familyOf(type) === familyOf(hole.type));
        if (local && !(unifier.unify(hole.type, local.type) && unifier.unify(hole.term, root(local)))) return undefined;
      }
      if (!unifier.unify(apply(type, args), holes[position].type)) return undefined;
      if (!unifier.unify(apply(term, args), holes[position].term)) return undefined;
      all.push(...extra);
    }
    return all;
  };
}

/** Makes one part of the measure smaller, and keeps those that the order needs kept. */
function smallerMeasure(draft: Draft, callee: Relation, mayStay: boolean, builder: Builder): Presets | undefined {
  const { random } = builder;
  const { relation } = draft;
  const inputs = typedInputs(draft, builder);
  const presets: Presets = new Map();
  const part = random.below(relation.measure.length);
  for (const [i, position] of callee.measure.entries()) {
    const own = inputs[relation.measure[i]];
    const hasFamily = ({ type }: Typed): boolean => familyOf(type) === familyOf(callee.inputs[position].type);
    const reduced = reducedOutputs(draft, builder).filter(hasFamily);
    const smaller = [...properSubterms(own, draft, builder), ...reduced, ...(mayStay ? [own] : [])].filter(hasFamily);
    if (i === part && smaller.length === 0) return undefined;
    if (i === part) presets.set(position, random.pick(smaller));
    else if (i < part || relation.features.has('simultaneous order')) presets.set(position, own);
    if (reduced.includes(presets.get(position))) relation.features.add('recursion on a result');
  }
  if (builder.wants('call that is not smaller', 0.4)) {
    relation.features.add('call that is not smaller');
    const spoilt = random.below(callee.measure.length);
    if (random.chance(0.5)) presets.delete(callee.measure[spoilt]);
    else presets.set(callee.measure[spoilt], inputs[random.pick(relation.measure)]);
  }
  return presets;
}

/** Passes the caller's own inputs to a lemma that reduces them. */
function reducedInputs(draft: Draft, callee: Relation, builder: Builder): Presets {
  const presets: Presets = new Map();
  for (const position of callee.reduction?.larger ?? []) {
    const family = familyOf(callee.inputs[position].type);
    const own = builder.random.pick(typedInputs(draft, builder).filter(({ type }) => familyOf(type) === family));
    if (own && builder.random.chance(0.85)) presets.set(position, own);
  }
  return presets;
}

/** A some-variable that is given no value becomes a variable of the clause. */
function instantiate(block: Block, draft: Draft, builder: Builder): { locals: Variable[]; hidden: Variable[] } {
  const values = builder.wants('variable hidden in a hypothesis', 0.5)
    ? undefined
    : builder.sample(block.some, scopeOf(draft));
  const some = values ? replacing(block.some, values) : new Map();
  const unset = values ? [] : copies(block.some, some);
  const locals = copies(block.entries, some);
  const isUsed = (variable: Variable): boolean => locals.some(({ type }) => mentions(type, variable));
  return { locals, hidden: unset.some(isUsed) ? unset : [] };
}

/** Appends a premise whose outputs are new variables. */
function withPremise(
  draft: Draft,
  callee: Relation,
  inputs: readonly Term[],
  locals: readonly Variable[],
  builder: Builder,
): { draft: Draft; outputs: Term[] } {
  const values = replacing(callee.inputs, inputs);
  const results = callee.outputs.map((output) => {
    const raised = builder.relevant(locals, output.type);
    const result = new Variable(output.name, pi(raised, substitute(output.type, values)));
    values.set(output, root(result, roots(raised)));
    return result;
  });
  const outputs = callee.outputs.map((output) => values.get(output));
  const premises = [...draft.premises, pi(locals, root(callee.name, [...inputs, ...outputs]))];
  return { draft: { ...draft, variables: [...draft.variables, ...results], premises }, outputs };
}

/** A hypothesis that nothing mentions is a clause, and needs a mode. A lemma is frozen, so it must know of each. */
function isAdmissible(premise: Term, group: readonly Relation[], builder: Builder): boolean {
  const { variables, target } = telescope(premise);
  const isRelation = (family: string): boolean => [...builder.relations, ...group].some(({ name }) => name === family);
  const hasMode = ({ type }: Variable): boolean => builder.moded.has(familyOf(type)) || isRelation(familyOf(type));
  const isFrozen = !group.some(({ name }) => name === target.head);
  if (isFrozen && builder.relevant(variables, target).length < variables.length) return false;
  return variables.every((local, i) => hasMode(local) || mentions(pi(variables.slice(i + 1), target), local));
}

/** Calls a lemma, or one of the mutually recursive `group`. Undefined if no inputs for it are found. */
export function withCall(
  draft: Draft,
  callee: Relation,
  group: readonly Relation[],
  builder: Builder,
): Draft | undefined {
  const { random } = builder;
  const { relation } = draft;
  const isRecursive = group.includes(callee);
  if (isRecursive && relation.measure.length === 0) return undefined;
  const presets: Presets | undefined = isRecursive
    ? smallerMeasure(draft, callee, group.indexOf(callee) < group.indexOf(relation), builder)
    : reducedInputs(draft, callee, builder);
  if (!presets) return undefined;
  const needsHypotheses = [...presets].some(
    ([position, { type }]) => isBinding(type) && !isBinding(callee.inputs[position].type),
  );
  // The blocks of the group are not finished while their own clauses are being written.
  const mayAssume = callee.world.length > 0 && !(isRecursive && draft.block);
  const { locals, hidden } =
    mayAssume && random.chance(needsHypotheses ? 0.9 : 0.3)
      ? instantiate(random.pick(callee.world), draft, builder)
      : { locals: [], hidden: [] };
  if (needsHypotheses && locals.length === 0 && random.chance(0.75)) return undefined;
  const inputs = builder.sample(
    callee.inputs,
    [...scopeOf(draft), ...locals],
    withPresets(presets, random.chance(0.9) ? locals : []),
  );
  if (!inputs) return undefined;
  const called = withPremise(
    { ...draft, variables: [...hidden, ...draft.variables] },
    callee,
    inputs,
    locals,
    builder,
  ).draft;
  if (!isAdmissible(called.premises.at(-1), group, builder)) return undefined;
  if (hidden.length > 0) relation.features.add('variable hidden in a hypothesis');
  return called;
}

function withOutputs({ relation, inputs, ...rest }: Draft, outputs: readonly Term[]): Clause {
  return { ...rest, head: root(relation.name, [...inputs, ...outputs]) };
}

/** Finds outputs, which respect the relation's reduction if that is easy. */
export function conclude(draft: Draft, builder: Builder): Clause | undefined {
  const { inputs, outputs, reduction } = draft.relation;
  const presets: Presets = new Map();
  for (const [i, position] of reduction?.smaller.entries() ?? []) {
    const larger = typedInputs(draft, builder)[reduction.larger[i]];
    const reduced = reducedOutputs(draft, builder);
    const choices = [
      ...(reduction.relation === '=' ? [] : properSubterms(larger, draft, builder)),
      ...(reduction.relation === '<' ? [] : [larger]),
      ...reduced,
      ...reduced,
    ].filter(({ type }) => familyOf(type) === familyOf(outputs[position - inputs.length].type));
    if (choices.length > 0) presets.set(position - inputs.length, builder.random.pick(choices));
  }
  const wanted = copies(outputs, replacing(inputs, draft.inputs));
  const values =
    builder.sample(wanted, scopeOf(draft), withPresets(presets)) ??
    (presets.size > 0 ? builder.sample(wanted, scopeOf(draft)) : undefined);
  return values && withOutputs(draft, values);
}

/** The clause that calls itself on its own inputs. */
export function circular(draft: Draft, builder: Builder): Clause {
  const call = withPremise(draft, draft.relation, draft.inputs, [], builder);
  return withOutputs(call.draft, call.outputs);
}

/** The clause whose outputs are variables that nothing computes. */
export function guessing(draft: Draft): Clause {
  const outputs = copies(draft.relation.outputs, replacing(draft.relation.inputs, draft.inputs));
  return withOutputs({ ...draft, variables: [...draft.variables, ...outputs] }, roots(outputs));
}
