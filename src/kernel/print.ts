// Statements as the kernel prints them: every argument explicit, no operators, and no name with two meanings.
import { quote } from './failure.js';
import type { Order } from './format.js';
import type { Signature } from './signature.js';
import type { Statement } from './statement.js';
import { resolve, Tag, type Term } from './term.js';

const IDENTIFIER = /^[^:.()[\]{}%"\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]+$/u;
const RESERVED = new Set(['type', '->', '<-', '_', '=']);

export function isPlain(name: string): boolean {
  return IDENTIFIER.test(name) && !RESERVED.has(name);
}

/** An odd name is quoted, and one that a later declaration shadows is followed by `%` and its number. */
export function distinctNames(declarations: readonly { readonly name: string }[]): string[] {
  const latest = new Map(declarations.map(({ name }, index) => [name, index]));
  return declarations.map(
    ({ name }, index) => (isPlain(name) ? name : quote(name)) + (latest.get(name) === index ? '' : `%${index}`),
  );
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

  /** `name : type.` */
  constant(index: number): string {
    const { variables, open } = this.signature.certificate.constants[index];
    const type = this.term(this.signature.types[index], [], variables?.split(' '));
    return `${this.constants[index]} : ${type}.${open ? ' % has inhabitants that are not listed' : ''}`;
  }

  block(index: number): string {
    const { types, someCount } = this.signature.blocks[index];
    const names = this.names(types.length, this.signature.certificate.blocks[index].variables);
    const binders = this.binders(types, names);
    const some = someCount === 0 ? [] : ['some', ...binders.slice(0, someCount)];
    return `%block ${this.blocks[index]} : ${[...some, 'block', ...binders.slice(someCount)].join(' ')}.`;
  }

  statement({ claim, family, modes, domains, blocks, reductions }: Statement): string {
    const names = this.names(domains.length, this.signature.certificate.constants[family].variables);
    const binders = this.binders(domains, names);
    const quantified = (word: string, wanted: string): string[] => {
      const chosen = binders.filter((_, position) => wanted.includes(modes[position]));
      return chosen.length === 0 ? [] : [word, ...chosen];
    };
    const relation = [this.constants[family], ...names].join(' ');
    const world = `in worlds (${blocks.map((block) => this.blocks[block]).join(' | ')})`;
    const start = [world, ...quantified('forall', '+')];
    if (claim === 'unique') {
      const unique = names.filter((_, position) => modes[position] === '1').join(' ');
      const outputs = quantified('with', '-1');
      return [...start, `any two derivations of (${relation})`, ...outputs, `agree on (${unique})`].join(' ');
    }
    const order = (part: Order): string => printOrder(part, names);
    const facts = reductions.map(({ left, relation, right }) => `and (${order(left)} ${relation} ${order(right)})`);
    const derivation = `{${this.fresh('D', names)}:${relation}}`;
    return [...start, 'exists', ...quantified('', '-').slice(1), derivation, 'true', ...facts].join(' ');
  }

  private names(count: number, hints = ''): string[] {
    const [names, wanted]: string[][] = [[], hints.split(' ')];
    while (names.length < count) names.push(this.fresh(wanted[names.length] || 'X', names));
    return names;
  }

  private binders(types: readonly Term[], names: readonly string[]): string[] {
    return types.map((type, position) => `{${names[position]}:${this.term(type, names.slice(0, position))}}`);
  }

  private fresh(hint: string, scope: readonly string[]): string {
    const stem = isPlain(hint) ? hint : 'X';
    let name = stem;
    for (let suffix = scope.length; this.taken.has(name) || scope.includes(name); suffix++) name = stem + suffix;
    return name;
  }

  private term(term: Term, scope: readonly string[], hints: readonly string[] = []): string {
    const { tag, index, args } = resolve(term);
    if (tag === Tag.Type) return 'type';
    if (tag === Tag.Pi || tag === Tag.Lambda) {
      const name = this.fresh(hints[0] || 'x', scope);
      const binder = tag === Tag.Pi ? `{${name}:${this.term(args[0], scope)}}` : `[${name}]`;
      return `${binder} ${this.term(args[args.length - 1], [...scope, name], hints.slice(1))}`;
    }
    const head = tag === Tag.Constant ? this.constants[index] : scope[scope.length - 1 - index];
    const spine = args.map((arg) => (arg.args.length === 0 ? this.term(arg, scope) : `(${this.term(arg, scope)})`));
    return [head, ...spine].join(' ');
  }
}

export function printOrder(order: Order, names: readonly string[]): string {
  if (typeof order === 'number') return names[order];
  const parts = order.parts.map((part) => printOrder(part, names)).join(' ');
  return order.tuple === 'lexicographic' ? `{${parts}}` : `[${parts}]`;
}
