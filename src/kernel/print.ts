// Statements as the kernel prints them: every argument explicit, no operators, and no name with two meanings.
import { droppedVariables } from './assumption.js';
import { LEGIBLE, quote, step } from './failure.js';
import type { Order, Reduction, Refutation } from './format.js';
import type { Signature } from './signature.js';
import { select, type Statement } from './statement.js';
import { resolve, Tag, type Term } from './term.js';

const NOT_IN_IDENTIFIER = new RegExp(`[:.()[\\]{}%"]|[^${LEGIBLE}]`, 'u');
const RESERVED = new Set(['', 'type', 'cotype', '->', '<-', '_', '=', '|']);

function isLegible(name: string): boolean {
  step(name.length);
  return !NOT_IN_IDENTIFIER.test(name) && !RESERVED.has(name);
}

/** A name that is not bare is quoted. One that a later declaration shadows is followed by `%` and its number. */
export function distinctNames(declarations: readonly { readonly name: string }[], isBare = isLegible): string[] {
  const latest = new Map(declarations.map(({ name }, index) => [name, index]));
  return declarations.map(
    ({ name }, index) => (isBare(name) ? name : quote(name)) + (latest.get(name) === index ? '' : `%${index}`),
  );
}

/** Names can be long and be repeated, so text is paid for by its length. */
export function joined(parts: readonly string[], separator = ' '): string {
  step(parts.reduce((cost, part) => cost + 1 + (part.length >> 4), 0));
  return parts.join(separator);
}

export class StatementPrinter {
  readonly constants: readonly string[];
  private readonly blocks: readonly string[];
  private readonly taken: ReadonlySet<string>;

  constructor(private readonly signature: Signature) {
    this.constants = distinctNames(signature.certificate.constants);
    this.blocks = distinctNames(signature.certificate.blocks);
    this.taken = new Set(this.constants);
  }

  /** The blocks, after the constants if those are wanted, and else after the families with circular terms. */
  declarations(withConstants: boolean): string[] {
    const { signature } = this;
    const isShown = (index: number): boolean =>
      withConstants || (signature.isFamily(index) && !signature.isWellFounded(index));
    const constants = [...signature.types.keys()].filter(isShown).map((index) => this.constant(index));
    const own = withConstants ? this.signature.certificate.refutation?.firstParameter : undefined;
    if (own !== undefined) constants.splice(own, 0, '% The remaining constants belong to the disproof.');
    return constants.concat(this.signature.blocks.map((_, index) => this.block(index)));
  }

  private constant(index: number): string {
    const { variables, open, cotype } = this.signature.certificate.constants[index];
    const [hints, definition] = [variables?.split(' '), this.signature.definitions.get(index)];
    const type = this.term(this.signature.types[index], [], hints);
    const classifier = cotype ? `${type.slice(0, -'type'.length)}cotype` : type;
    const body = definition ? ` = ${this.term(definition.body, [], hints)}` : '';
    return `${this.constants[index]} : ${classifier}${body}.${open ? ' % has inhabitants that are not listed' : ''}`;
  }

  private block(index: number): string {
    const { types, someCount } = this.signature.blocks[index];
    const binders = this.binders(types, this.namesInBlock(index));
    const some = someCount === 0 ? [] : ['some', ...binders.slice(0, someCount)];
    return `%block ${this.blocks[index]} : ${joined([...some, 'block', ...binders.slice(someCount)])}.`;
  }

  statement(statement: Statement): string {
    const { claim, family, modes, domains, blocks, reductions } = statement;
    const names = this.names(domains.length, this.signature.certificate.constants[family].variables);
    const binders = this.binders(domains, names);
    const quantified = (word: string, wanted: string): string[] => {
      const chosen = select(binders, modes, wanted);
      return chosen.length === 0 ? [] : [word, ...chosen];
    };
    const relation = joined([this.constants[family], ...names]);
    const labels = blocks.map((block) => this.blocks[block]);
    const start = [`in worlds (${joined(labels, ' | ')})`, ...this.surplus(statement), ...quantified('forall', '+')];
    if (claim === 'unique') {
      const end = [...quantified('with', '-1'), `agree on (${joined(select(names, modes, '1'))})`];
      return joined([...start, `any two derivations of (${relation})`, ...end]);
    }
    const facts = reductions.map((reduction) => `and (${printReduction(reduction, names)})`);
    const derivation = `{${this.fresh('D', names)}:${relation}}`;
    return joined([...start, 'exists', ...quantified('', '-').slice(1), derivation, 'true', ...facts]);
  }

  /** The parameters and the inputs at which the certificate refutes `claim`. */
  counterexample({ family, modes, domains }: Statement): { context: string[]; inputs: string[] } {
    const { constants, refutation } = this.signature.certificate;
    const { firstParameter, context, inputs } = refutation as Refutation;
    const entries = context.flatMap(({ block }) => this.signature.certificate.blocks[block].entries);
    const names = select(this.names(domains.length, constants[family].variables), modes, '+');
    return {
      context: entries.map((_, at) => this.constant(firstParameter + at).slice(0, -1)),
      inputs: inputs.map((input, at) => `${names[at]} = ${this.term(this.signature.term(input), [])}`),
    };
  }

  refutation(claim: Statement): string {
    const { context, inputs } = this.counterexample(claim);
    const lacking = this.signature.certificate.refutation?.lacks === 'outputs' ? 'are no outputs' : 'is no derivation';
    const start = `refuted ${this.constants[claim.family]}: ${this.statement(claim)}`;
    const places = [...context.map((line) => `with the parameter ${line}`), ...inputs.map((line) => `at ${line}`)];
    return joined([start, ...places, `there ${lacking}`], '\n  ');
  }

  /** What the use of an assumption adds to its world. */
  private surplus({ proof, world }: Statement): string[] {
    return (proof.by === 'assumption' ? world.blocks : []).flatMap((restricted) => {
      const names = this.namesInBlock(restricted.index);
      const dropped = droppedVariables(restricted).map((position) => names[position]);
      if (dropped.length === 0) return [];
      return `(even if ${this.blocks[restricted.index]} has no value for ${joined(dropped)})`;
    });
  }

  private namesInBlock(index: number): string[] {
    return this.names(this.signature.blocks[index].types.length, this.signature.certificate.blocks[index].variables);
  }

  private names(count: number, hints = ''): string[] {
    step(hints.length);
    const [names, wanted]: string[][] = [[], hints.split(' ')];
    while (names.length < count) names.push(this.fresh(wanted[names.length] || 'X', names));
    return names;
  }

  private binders(types: readonly Term[], names: readonly string[]): string[] {
    return types.map((type, position) => `{${names[position]}:${this.term(type, names.slice(0, position))}}`);
  }

  private fresh(hint: string, scope: readonly string[]): string {
    const stem = isLegible(hint) ? hint : 'X';
    for (let [name, suffix] = [stem, scope.length]; ; name = stem + suffix++) {
      step((1 + scope.length) * (1 + (name.length >> 4)));
      if (!this.taken.has(name) && !scope.includes(name)) return name;
    }
  }

  /** `hints` name the outer binders. */
  private term(term: Term, scope: readonly string[], hints: readonly string[] = []): string {
    const { tag, index, args } = resolve(term);
    if (tag === Tag.Type) return 'type';
    if (tag === Tag.Pi || tag === Tag.Lambda) {
      const name = this.fresh(hints[scope.length] || 'x', scope);
      const binder = tag === Tag.Pi ? `{${name}:${this.term(args[0], scope)}}` : `[${name}]`;
      return joined([binder, this.term(args[args.length - 1], [...scope, name], hints)]);
    }
    const head = tag === Tag.Bound ? scope[scope.length - 1 - index] : this.constants[index];
    const spine = args.map((arg) => (arg.args.length === 0 ? this.term(arg, scope) : `(${this.term(arg, scope)})`));
    return joined([head, ...spine]);
  }
}

export function printReduction({ left, relation, right, upToInstances }: Reduction, names: readonly string[]): string {
  return `${printOrder(left, names)} ${relation} ${printOrder(right, names)}${upToInstances ? ' up to instances' : ''}`;
}

export function printOrder(order: Order, names: readonly string[]): string {
  if (typeof order === 'number') return joined([names[order]]);
  const parts = joined(order.parts.map((part) => printOrder(part, names)));
  return order.tuple === 'lexicographic' ? `{${parts}}` : `[${parts}]`;
}
