/** A context of the world that grows as the search for inputs asks for parameters. */
import { type Block, Constant } from '../../language/lf/constant.js';
import { Context } from '../../language/lf/context.js';
import { expandedType } from '../../language/lf/expansion.js';
import { openType } from '../../language/lf/scheme.js';
import { expand, instantiate } from '../../language/lf/substitution.js';
import { constantRoot, mapTerms, Tag, type Term, withArgs } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import type { World } from '../../totality/evidence.js';
import { type Narrowing, NO_RULES, type Rule, ruleFor, type Surroundings } from '../search/narrowing.js';
import type { BlockInstance, Candidate, Inputs } from './claim.js';

const NOT_IN_SIGNATURE = -1;

export type ParameterMaker = (type: Term, hint: string | undefined) => Constant;

export const unnamedParameter: ParameterMaker = (type, hint) =>
  new Constant(NOT_IN_SIGNATURE, { name: hint ?? 'x', implicit: 0, ...openType(type) });

function instanceOf(block: Block, someValues: readonly Term[], makeParameter: ParameterMaker): BlockInstance {
  const values = [...someValues];
  const entries = block.binders.slice(block.some).map(({ name, type: declared }) => {
    const type = instantiate(declared, values);
    const parameter = makeParameter(type, name);
    values.push(expand(type, (args) => constantRoot(parameter, args)));
    return parameter;
  });
  return { block, someValues, entries };
}

/**
 * `inputs` with new parameters, for those of `instances` that they lead to. Assumes that no unknown is left.
 * Undefined if the instances have no order, since one's some-values lead back to its own entries.
 */
export function withNewParameters(
  instances: readonly BlockInstance[],
  inputs: Inputs,
  makeParameter: ParameterMaker,
): Candidate | undefined {
  if (instances.length === 0) return { context: [], inputs: inputs.map((input) => input && normalise(input)) };
  const owners = new Map(instances.flatMap((instance) => instance.entries.map((entry) => [entry, instance])));
  const started = new Set<BlockInstance>();
  const renamed = new Map<Constant, Constant>();
  const context: BlockInstance[] = [];
  let isCircular = false;
  const add = (instance: BlockInstance): void => {
    if (started.has(instance)) return void (isCircular = true);
    started.add(instance);
    const copy = instanceOf(instance.block, instance.someValues.map(normalise).map(rename), makeParameter);
    instance.entries.forEach((entry, i) => renamed.set(entry, copy.entries[i]));
    context.push(copy);
  };
  const rename = (term: Term): Term => {
    const args = mapTerms(term.args, rename);
    const owner = term.tag === Tag.Constant && owners.get(term.head);
    if (!owner) return withArgs(term, args);
    if (!renamed.has(term.head)) add(owner);
    return constantRoot(renamed.get(term.head) ?? term.head, args);
  };
  const values = inputs.map((input) => input && rename(normalise(input)));
  return isCircular ? undefined : { context, inputs: values };
}

/** Each block has one spare instance. It joins the context when one of its entries is used. */
export class OpenContext implements Surroundings {
  readonly instances: BlockInstance[] = [];
  private readonly spares = new Map<Rule['head'], BlockInstance>();
  private readonly rules = new Map<Constant, readonly Rule[]>();

  constructor(
    world: World,
    given: readonly BlockInstance[],
    private readonly narrowing: Narrowing,
    circularTerms: readonly Constant[] = [],
  ) {
    this.offer(circularTerms);
    for (const { entries } of given) this.offer(entries);
    this.instances.push(...given);
    for (const block of world) this.addSpare(block);
  }

  rulesFor(family: Constant): readonly Rule[] {
    return this.rules.get(family) ?? NO_RULES;
  }

  onUse({ head }: Rule): void {
    const spare = this.spares.get(head);
    if (!spare || this.instances.includes(spare)) return;
    this.instances.push(spare);
    this.narrowing.unifier.record(() => this.instances.pop());
    this.addSpare(spare.block);
  }

  private addSpare(block: Block): void {
    const someValues = this.narrowing.instance(block.binders.slice(0, block.some), Context.EMPTY).all();
    const spare = instanceOf(block, someValues, unnamedParameter);
    for (const entry of spare.entries) this.spares.set(entry, spare);
    this.narrowing.unifier.record(() => spare.entries.forEach((entry) => this.spares.delete(entry)));
    this.offer(spare.entries);
  }

  private offer(heads: readonly Constant[]): void {
    for (const head of heads) {
      const earlier = this.rulesFor(head.family);
      this.rules.set(head.family, [...earlier, ruleFor(head, expandedType(head))]);
      this.narrowing.unifier.record(() => this.rules.set(head.family, earlier));
    }
  }
}
