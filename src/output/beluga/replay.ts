/**
 * A checked proof as the body of a function. It follows the proof's trees as the kernel does, but on terms that may be
 * more specific than the kernel's: a caller's block, or the arguments of a call that is unfolded. So a split of a term
 * whose head is known writes nothing, and only picks a branch.
 */
import type { Call, Head, Jump, Leaf, Proof, Split, SubProof, Tree, Unique } from '../../kernel/format.js';
import { match } from '../../kernel/match.js';
import { headKey } from '../../kernel/proof.js';
import { select, type Statement } from '../../kernel/statement.js';
import { apply, freshVariable, instantiate, lambdas, pi, resolve, Tag, telescope } from '../../kernel/term.js';
import { type Term, variableOf, variablesIn } from '../../kernel/term.js';
import { argumentsOf, boundVariables, type Judgment, lowered, underBinders } from './binders.js';
import type { Calls } from './calls.js';
import type { Cases, Lines } from './cases.js';
import { Inexpressible } from './inexpressible.js';
import type { Context } from './notation.js';
import { hypothesesOf, type Instance, instancesIn } from './schemas.js';
import type { Scope } from './scope.js';
import type { Vocabulary } from './vocabulary.js';

const MOST_STEPS = 50_000;

/** A theorem's proof, run in `context`. `variables` and `instances` have the kernel's numbers. */
interface Goal {
  readonly statement: Statement;
  readonly context: Context;
  readonly variables: readonly (Judgment | undefined)[];
  readonly instances: readonly Instance[];
  readonly leaf: (leaf: Leaf, goal: Goal) => Lines;
}

/** Goes on with the outputs of a theorem, and after them its derivation if that is exported. */
export type Continuation = (outputs: readonly Term[]) => Lines;

/** A sub-proof whose slots have values as far as its calls have been made. */
interface Clause {
  readonly goal: Goal;
  readonly source: SubProof;
  readonly slots: readonly Judgment[];
  readonly ownSlots: readonly Term[];
  readonly finish: () => Lines;
}

function diverged(): Error {
  return new Inexpressible('a case of its proof cannot be followed in the terms of Beluga');
}

function matchSlots(patterns: readonly Term[], terms: readonly Term[], slots: readonly Term[]): void {
  const mentioned = variablesIn(patterns);
  if (!match(patterns, terms, new Set(slots.map(variableOf).filter((slot) => mentioned.has(slot))))) throw diverged();
}

export class Replay {
  private steps = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly scope: Scope,
    private readonly cases: Cases,
    private readonly calls: Calls,
  ) {}

  totality(statement: Statement, context: Context, inputs: readonly Term[], rest: Continuation): Lines {
    const { modes, domains } = statement;
    const given = [...inputs];
    const args = domains.map((_, at) => (modes[at] === '+' ? given.shift()! : freshVariable()));
    const variables = this.argumentsOf(statement, context, args);
    const leaf = (jump: Leaf, goal: Goal): Lines => this.jump(goal, jump as Jump, inputs, rest);
    return this.tree({ statement, context, variables, instances: [], leaf }, (statement.proof as Proof).tree);
  }

  uniqueness(statement: Statement, context: Context, parameters: readonly Judgment[], leaf: () => Lines): Lines {
    const others = parameters.slice(statement.domains.length);
    const second = statement.domains.map((_, at) => (statement.modes[at] === '+' ? undefined : others.shift()));
    const variables = [...parameters.slice(0, second.length), ...second, ...others];
    return this.tree({ statement, context, variables, instances: [], leaf }, (statement.proof as Proof).tree);
  }

  private argumentsOf({ family }: Statement, { types }: Context, args: readonly Term[]): Judgment[] {
    return argumentsOf(types, this.vocabulary.entries[family].type, args);
  }

  private tree(goal: Goal, tree: Tree): Lines {
    if (++this.steps > MOST_STEPS) throw new Inexpressible('its function would be too large');
    if (tree.rule === 'split') return this.split(goal, tree);
    return tree.rule === 'unique' ? this.unique(goal, tree) : goal.leaf(tree, goal);
  }

  private split(goal: Goal, split: Split): Lines {
    const { context, value } = lowered(goal.variables[split.variable]!);
    if (value.tag === Tag.Variable) return this.cases.split(this.scope.meta(value), () => this.split(goal, split));
    const variables = [...goal.variables];
    const instances = [...goal.instances];
    let head: Head = { kind: value.tag === Tag.Constant ? 'constant' : 'local', index: value.index };
    const entry = this.entryAt(goal, context, value);
    if (entry) {
      const { restricted, values } = entry.instance;
      const { types, someCount } = restricted.block;
      head = { kind: 'entry', block: restricted.index, index: entry.position - someCount };
      instances.push(entry.instance);
      for (let at = 0; at < someCount; at++)
        variables.push({ context: goal.context.types, value: values[at], type: instantiate(types[at], values, at) });
    }
    variables.push(...argumentsOf(context, this.scope.headType(value, context), value.args));
    const branch = split.branches.find((one) => headKey(one.head) === headKey(head));
    if (!branch) throw diverged();
    return this.tree({ ...goal, variables, instances }, branch.tree);
  }

  /** What the head of `value` is to the goal's world, if it belongs to a block. */
  private entryAt(
    goal: Goal,
    context: readonly Term[],
    value: Term,
  ): { instance: Instance; position: number } | undefined {
    const isParameter = value.tag === Tag.Parameter;
    const place = isParameter ? value.index : context.length - 1 - value.index;
    if (!isParameter && (value.tag !== Tag.Bound || place >= goal.context.types.length)) return undefined;
    const parameter = isParameter ? this.scope.parameter(value) : undefined;
    const hypotheses = parameter
      ? parameter.element.entries.map((at) => {
          const type = instantiate(parameter.element.block.types[at], parameter.values, at);
          return { place: at, value: parameter.values[at], type, scope: [] };
        })
      : hypothesesOf(goal.context.types, 0);
    const instance = instancesIn(this.vocabulary, goal.statement, hypotheses).find(({ places }) =>
      places.includes(place),
    );
    if (!instance) throw diverged();
    return { instance, position: instance.restricted.entries[instance.places.indexOf(place)] };
  }

  private unique(goal: Goal, { theorem, left, right, tree }: Unique): Lines {
    const [first, second] = [left, right].map((number) => this.strengthened(goal, goal.variables[number]!));
    const context = this.calls.contextFor(theorem, goal.context, first.context.slice(goal.context.types.length));
    return this.calls.compare(theorem, context, first, second, () => {
      if (!tree) throw diverged();
      return this.tree(goal, tree);
    });
  }

  /** At an atomic type, without those of its own hypotheses that cannot occur in it. */
  private strengthened({ context: { types } }: Goal, judgment: Judgment): Judgment {
    const { context, ...body } = lowered(judgment);
    const closed = context.slice(types.length).reduceRight(({ value, type }, local) => {
      if (this.vocabulary.canOccur(local, type)) return { value: lambdas(1, value), type: pi(local, type) };
      const unused = [freshVariable()];
      return { value: instantiate(value, unused), type: instantiate(type, unused) };
    }, body);
    return lowered({ context: types, ...closed });
  }

  private jump(goal: Goal, jump: Jump, inputs: readonly Term[], rest: Continuation): Lines {
    const { signature, lemmas } = this.vocabulary;
    const { modes, family, proof } = goal.statement;
    const source = (proof as Proof).subproofs[jump.subproof];
    const instance = jump.blockVariable === undefined ? undefined : goal.instances[jump.blockVariable];
    const { domains, target } = telescope(signature.term(source.type));
    const context = goal.context.types;
    const ownSlots = domains.map(() => freshVariable(boundVariables(context.length), true));
    const values = [...(instance?.values ?? []), ...ownSlots];
    const types = [...(instance?.restricted.block.types ?? []), ...domains];
    const slots = values.map((value, at) => ({ context, value, type: instantiate(types[at], values, at) }));
    const { args } = instantiate(target, values);
    matchSlots(select(args, modes, '+'), inputs, ownSlots);
    const witness = apply(instantiate(signature.term(source.witness), instance?.values ?? []), ownSlots);
    const finish = (): Lines => rest([...select(args, modes, '-'), ...(lemmas.has(family) ? [] : [witness])]);
    return this.callsFrom({ goal, source, slots, ownSlots, finish }, 0);
  }

  private callsFrom(clause: Clause, position: number): Lines {
    const { goal, source, slots, ownSlots } = clause;
    const call: Call | undefined = source.calls[position];
    if (!call) return clause.finish();
    const { statement: callee, derives } = this.calls.heading(call.theorem);
    const { domains: locals, target } = telescope(slots[call.slot].type);
    const context = this.calls.contextFor(call.theorem, goal.context, locals);
    const inputs = select(target.args, callee.modes, '+');
    const patterns = select(target.args, callee.modes, '-');
    if (derives) patterns.push(underBinders(slots[call.slot].value, locals.length));
    const rest: Continuation = (outputs) => {
      const found = [...outputs];
      const args = target.args.map((arg, at) => (callee.modes[at] === '+' ? arg : found.shift()!));
      const leaf = (): Lines => {
        matchSlots(patterns, outputs, ownSlots);
        return this.callsFrom(clause, position + 1);
      };
      return this.tree({ ...goal, variables: [...slots, ...this.argumentsOf(callee, context, args)], leaf }, call.tree);
    };
    const site = { caller: goal.statement, source, position };
    const written = this.calls.call(site, context, inputs, this.namesOf(clause, patterns), rest);
    return written ?? this.totality(callee, context, inputs, rest);
  }

  /** The author's name for each pattern that is a variable. */
  private namesOf({ source, slots }: Clause, patterns: readonly Term[]): (string | undefined)[] {
    const witness = this.vocabulary.signature.term(source.witness);
    const hints =
      source.variables?.split(' ') ??
      (witness.tag === Tag.Constant ? this.vocabulary.entries[witness.index].hints : []);
    return patterns.map((pattern) => {
      while (pattern.tag === Tag.Lambda) pattern = resolve(pattern.args[0]);
      return pattern.tag === Tag.Variable
        ? hints[slots.findIndex(({ value }) => value.owner === pattern.owner)]
        : undefined;
    });
  }
}
