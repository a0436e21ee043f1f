/** Runs proof terms on closed inputs. It follows the case trees by looking at values, and never unifies. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Call, Head, Leaf, SubProof, Tree } from '../../kernel/format.js';
import { match } from '../../kernel/match.js';
import { headKey, type Theory } from '../../kernel/proof.js';
import type { Signature } from '../../kernel/signature.js';
import { select, type Statement } from '../../kernel/statement.js';
import {
  apply,
  binders,
  bodyOf,
  bound,
  familyOf,
  freshParameter,
  freshVariable,
  instantiate,
  lambdas,
  resolve,
  Tag,
  telescope,
  type Term,
  unfold,
  variableOf,
  variablesIn,
  withArgs,
} from '../../kernel/term.js';
import { assign, tentatively } from '../../kernel/unify.js';
import { matchBlock, type RestrictedBlock } from '../../kernel/world.js';

/** All the arguments of a family, inputs and outputs, and a derivation of it. */
export interface Answer {
  readonly args: readonly Term[];
  readonly derivation: Term;
}

interface Hypothesis {
  readonly parameter: Term;
  readonly type: Term;
}

/** Some hypotheses, read as an instance of a block. `values` has a term for each of the block's types. */
interface Instance {
  readonly block: RestrictedBlock;
  readonly values: readonly Term[];
}

/** The value of a numbered variable. Of the types, only the simple types are read. */
interface Value {
  readonly context: readonly Term[];
  readonly term: Term;
  readonly type: Term;
}

/** One application of a theorem, in the context of `hypotheses`. */
interface Frame {
  readonly statement: Statement;
  readonly hypotheses: readonly Hypothesis[];
  instances?: readonly Instance[];
}

/** The kernel's checks rule this out. */
function stuck(why: string): never {
  throw new Error(`the proof is stuck: ${why}`);
}

/** Replaces variables by their values, and `parameters` by bound variables, the last of them innermost. */
function close(term: Term, parameters: readonly Term[] = [], depth = 0): Term {
  if (!term.schematic) return term;
  term = resolve(term);
  const { tag, owner } = term;
  const args = term.args.map((arg, position) => close(arg, parameters, depth + binders(tag, position)));
  const found = tag === Tag.Parameter ? parameters.findIndex((parameter) => parameter.owner === owner) : -1;
  return found < 0 ? withArgs(term, args) : bound(depth + parameters.length - 1 - found, args);
}

function parse(
  signature: Signature,
  blocks: readonly RestrictedBlock[],
  hypotheses: readonly Hypothesis[],
): Instance[] {
  const parses = new Map<number, Instance[]>([[0, []]]);
  for (const [start, instances] of parses) {
    if (start === hypotheses.length) return instances;
    for (const block of blocks) {
      const next = hypotheses.slice(start, start + block.entries.length);
      const parameters = next.map(({ parameter }) => parameter);
      const types = next.map(({ type }, count) => close(type, parameters.slice(0, count)));
      const someValues = tentatively(() =>
        matchBlock(signature, block, types)?.someValues.map((value) => close(value)),
      );
      if (!someValues || parses.has(start + next.length)) continue;
      const values = block.block.types.map(() => freshVariable());
      block.some.forEach((position, at) => (values[position] = someValues[at]));
      block.entries.forEach((position, at) => (values[position] = parameters[at]));
      parses.set(start + next.length, [...instances, { block, values }]);
    }
  }
  return stuck('the hypotheses do not fit the world');
}

export class Evaluator {
  constructor(private readonly theory: Theory) {}

  /** `args` has a closed, well-typed term at each input of the theorem. */
  run(statement: Statement, args: readonly Term[], hypotheses: readonly Hypothesis[] = []): Answer {
    const { proof, modes, domains, family } = statement;
    if (proof.by === 'assumption') {
      const { name } = this.theory.signature.certificate.constants[family];
      throw new Problem('certificate/assumption', `${name} is assumed, so it has no proof to run`);
    }
    const frame = { statement, hypotheses };
    const values = domains.map((type, position) => ({ context: [], term: args[position], type }));
    const instances: Instance[] = [];
    const leaf = this.leaf(frame, proof.tree, values, instances);
    if (leaf.rule !== 'jump') stuck('a case ends in no jump');
    const instance = leaf.blockVariable === undefined ? undefined : instances[leaf.blockVariable];
    return tentatively(() => this.subproof(frame, proof.subproofs[leaf.subproof], instance, select(args, modes, '+')));
  }

  private subproof(frame: Frame, source: SubProof, instance: Instance | undefined, inputs: readonly Term[]): Answer {
    const { signature } = this.theory;
    const { domains, target } = telescope(signature.term(source.type));
    const outer = instance?.values.map((value) => (value.tag === Tag.Variable ? freshVariable() : value)) ?? [];
    const own = domains.map(() => freshVariable());
    const slots = [...outer, ...own];
    const types = [...(instance?.block.block.types ?? []), ...domains];
    const conclusion = instantiate(target, slots);
    this.bind(select(conclusion.args, frame.statement.modes, '+'), inputs);
    for (const call of source.calls) {
      const values = slots.map((term, position) => ({ context: [], term, type: types[position] }));
      const type = instantiate(types[call.slot], slots, call.slot);
      assign(variableOf(slots[call.slot]), this.call(frame, call, type, values, instance ? [instance] : []));
    }
    const derivation = close(apply(instantiate(signature.term(source.witness), outer), own));
    return { args: close(conclusion).args, derivation };
  }

  /** Gives values to the slots in the outputs of the call, and returns its derivation. */
  private call(frame: Frame, call: Call, type: Term, values: Value[], instances: Instance[]): Term {
    const callee = this.theory.statements[call.theorem];
    const { domains: context, target } = telescope(type);
    const parameters: Term[] = [];
    const locals = context.map((domain) => {
      const local = close(instantiate(domain, parameters));
      parameters.push(freshParameter(local));
      return { parameter: parameters[parameters.length - 1], type: local };
    });
    const answer = this.run(callee, close(instantiate(target, parameters)).args, [...frame.hypotheses, ...locals]);
    const args = parameters.length === 0 ? answer.args : answer.args.map((arg) => close(arg, parameters));
    values.push(...args.map((term, position) => ({ context, term, type: callee.domains[position] })));
    if (this.leaf(frame, call.tree, values, instances).rule !== 'continue') stuck('a case does not continue');
    this.bind(select(target.args, callee.modes, '-'), select(args, callee.modes, '-'));
    return lambdas(parameters.length, close(answer.derivation, parameters));
  }

  private bind(patterns: readonly Term[], terms: readonly Term[]): void {
    if (!match(patterns, terms, variablesIn(patterns))) stuck('a pattern does not match');
  }

  /** Follows `tree`, adding to the numbered variables and block variables as the kernel does. */
  private leaf(frame: Frame, tree: Tree | undefined, values: Value[], instances: Instance[]): Leaf {
    while (tree?.rule === 'split' || tree?.rule === 'unique') {
      if (tree.rule === 'unique') {
        tree = tree.tree;
        continue;
      }
      const key = headKey(this.takeApart(frame, values[tree.variable], values, instances));
      tree = tree.branches.find(({ head }) => headKey(head) === key)?.tree;
    }
    return tree ?? stuck('a case is missing');
  }

  private takeApart(frame: Frame, value: Value, values: Value[], instances: Instance[]): Head {
    const { domains } = telescope(value.type);
    const context = [...value.context, ...domains];
    let term = resolve(domains.reduce((fn) => bodyOf(resolve(fn)), value.term));
    while (term.tag === Tag.Recursive) term = resolve(unfold(term));
    let head: Head = { kind: term.tag === Tag.Constant ? 'constant' : 'local', index: term.index };
    let headType = term.tag === Tag.Constant ? this.theory.signature.types[term.index] : context.at(-1 - term.index)!;
    if (term.tag === Tag.Parameter) {
      const [instance, position] = this.locate(frame, term);
      const { types, someCount } = instance.block.block;
      for (let at = 0; at < someCount; at++) values.push({ context: [], term: instance.values[at], type: types[at] });
      instances.push(instance);
      head = { kind: 'entry', block: instance.block.index, index: position - someCount };
      headType = types[position];
    } else if (term.tag === Tag.Variable) stuck('a variable has no value');
    telescope(headType).domains.forEach((type, position) => values.push({ context, term: term.args[position], type }));
    return head;
  }

  private locate(frame: Frame, { owner }: Term): [Instance, number] {
    const { family, world } = frame.statement;
    const relevant = ({ type }: Hypothesis): boolean => this.theory.signature.subordinate(familyOf(type), family);
    for (const instance of (frame.instances ??= parse(
      this.theory.signature,
      world.blocks,
      frame.hypotheses.filter(relevant),
    ))) {
      const position = instance.block.entries.find((at) => instance.values[at].owner === owner);
      if (position !== undefined) return [instance, position];
    }
    return stuck('a parameter belongs to no block');
  }
}
