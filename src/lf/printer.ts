/** Terms as text that can be read back. */
import type { Fixity } from '../syntax/surface.js';
import type { Binder, Block, Constant } from './constant.js';
import type { Context } from './context.js';
import type { Constraint, Meta } from './meta.js';
import { Names } from './names.js';
import type { Signature } from './signature.js';
import { mentionsBound, resolve } from './substitution.js';
import { type Abstraction, type ConstantRoot, familyOf, Tag, type Term } from './term.js';
import { metasOf } from './traversal.js';

export interface PrintOptions {
  /** Show implicit arguments. An operator that has some is then written before its arguments. */
  readonly implicit?: boolean;
  /** The slots that terms may mention. */
  readonly slots?: readonly Binder[];
  /** Which of them are parameters, to be named like bound variables. */
  readonly isParameter?: (slot: number) => boolean;
}

/** How tightly printed text holds together. Operators lie between `Arrow` and `Application`, by precedence. */
const enum Binding {
  Binder = -2,
  Arrow = -1,
  Application = 1e6,
  Atom = 1e6 + 1,
}

interface Printed {
  readonly text: string;
  readonly binding: number;
  /** Lets an operator stand beside another of its precedence without brackets. */
  readonly side?: 'left' | 'right' | 'none';
}

function bracketed({ text, binding }: Printed, least: number): string {
  return binding < least ? `(${text})` : text;
}

function operand(printed: Printed, precedence: number, side: 'left' | 'right', associates: boolean): string {
  return bracketed(printed, associates && printed.side === side ? precedence : precedence + 1);
}

export function operandCount(fixity: Fixity): number {
  return fixity.kind === 'infix' ? 2 : 1;
}

/** One printer gives each slot and unknown one name throughout, so use one for a whole message. */
export class Printer {
  private readonly names: Names;
  private readonly bound: string[] = [];
  private readonly slotNames: (string | undefined)[] = [];
  private readonly metaNames = new Map<Meta, string>();

  constructor(
    private readonly signature: Signature,
    private readonly options: PrintOptions = {},
  ) {
    this.names = new Names(signature);
    // The user's own names come first, so that no invented name takes one.
    options.slots?.forEach(({ name }, slot) => name && this.slotName(slot));
  }

  static declaration(signature: Signature, constant: Constant, implicit = false): string {
    return new Printer(signature, { implicit, slots: constant.binders }).declaration(constant);
  }

  static block(signature: Signature, block: Block, implicit = false): string {
    const printer = new Printer(signature, {
      implicit,
      slots: block.binders,
      isParameter: (slot) => slot >= block.some,
    });
    const bindings = block.binders.map((_, slot) => `{${printer.typing(slot)}}`);
    const some = block.some > 0 ? ['some', ...bindings.slice(0, block.some)] : [];
    return [...some, 'block', ...bindings.slice(block.some)].join(' ');
  }

  term(term: Term, context?: Context): string {
    return this.within(context, term, () => this.print(term).text);
  }

  /** An equation or a goal that is left unsolved. */
  constraint({ left, right, resume }: Constraint): string {
    return resume ? this.term(right) : `${this.term(left)} = ${this.term(right)}`;
  }

  /** In brackets, unless it is a single name. */
  argument(term: Term, context?: Context): string {
    return this.within(context, term, () => bracketed(this.print(term), Binding.Atom));
  }

  /** In brackets if it could not stand beside an arrow. */
  premise(type: Term): string {
    return bracketed(this.print(type), Binding.Arrow + 1);
  }

  /** `X:A`, for a slot. */
  typing(slot: number): string {
    return `${this.slotName(slot)}:${this.term(this.options.slots![slot].type)}`;
  }

  slotName(slot: number): string {
    const binder = this.options.slots?.[slot];
    const family = binder && familyOf(binder.type);
    const asBound = this.options.isParameter?.(slot) ?? false;
    return (this.slotNames[slot] ??=
      asBound || binder?.name ? this.names.universal(family, binder?.name) : this.names.existential(family));
  }

  metaName(meta: Meta): string {
    let name = this.metaNames.get(meta);
    if (name === undefined) this.metaNames.set(meta, (name = this.names.existential(familyOf(meta.type), meta.name)));
    return name;
  }

  /** Keeps a name, such as that of a query's variable, from being given to anything else. */
  reserve(name: string, meta?: Meta): void {
    this.names.reserve(name);
    if (meta) this.metaNames.set(meta, name);
  }

  private declaration({ name, binders, target, value, implicit, abbreviation }: Constant): string {
    const shown = [...binders.keys()].slice(this.options.implicit ? 0 : implicit);
    const type = shown.map((slot) =>
      binders[slot].unused ? `${this.premise(binders[slot].type)} -> ` : `{${this.typing(slot)}} `,
    );
    const head = `${name} : ${type.join('')}${this.term(target)}`;
    if (!value) return `${head}.`;
    const lambdas = shown.map((slot) => `[${this.typing(slot)}] `).join('');
    return `${abbreviation ? '%abbrev ' : ''}${head} = ${lambdas}${this.term(value)}.`;
  }

  private within(context: Context | undefined, term: Term, print: () => string): string {
    for (const meta of metasOf([term])) if (meta.name) this.metaName(meta);
    const entries = context?.entries() ?? [];
    for (const { name, type } of entries) this.bound.push(this.names.universal(familyOf(type), name));
    const text = print();
    entries.forEach(() => this.names.release(this.bound.pop()!));
    return text;
  }

  private print(term: Term): Printed {
    term = resolve(term);
    if (term.tag === Tag.Constant && term.head.theory) term = term.head.theory.simplify(term);
    switch (term.tag) {
      case Tag.Type:
        return { text: 'type', binding: Binding.Atom };
      case Tag.Lambda:
      case Tag.Pi:
        return this.abstraction(term);
      case Tag.Constant:
        return this.constant(term);
      case Tag.Bound:
        return this.application(this.bound[this.bound.length - 1 - term.index] ?? `x${term.index}`, term.args);
      case Tag.Slot:
        return this.application(this.slotName(term.index), term.args);
      case Tag.Meta:
        return this.application(this.metaName(term.head), term.args);
      case Tag.Entry: {
        const { block, number } = term.head.representative;
        return this.application(`${block.binders[block.some + term.index].name ?? 'x'}#${number}`, term.args);
      }
    }
  }

  private abstraction(term: Abstraction): Printed {
    const domain = term.tag === Tag.Pi ? term.args[0] : undefined;
    const body = term.args[term.args.length - 1];
    const printedDomain = domain && this.print(domain);
    const isArrow = domain !== undefined && !mentionsBound(body, 0);
    const name = isArrow ? '_' : this.names.universal(domain && familyOf(domain), term.head);
    this.bound.push(name);
    const printedBody = this.print(body);
    this.names.release(this.bound.pop()!);
    if (!printedDomain) return { text: `[${name}] ${printedBody.text}`, binding: Binding.Binder };
    if (!isArrow) return { text: `{${name}:${printedDomain.text}} ${printedBody.text}`, binding: Binding.Binder };
    const text = `${bracketed(printedDomain, Binding.Arrow + 1)} -> ${bracketed(printedBody, Binding.Arrow)}`;
    return { text, binding: Binding.Arrow };
  }

  private constant({ head, args }: ConstantRoot): Printed {
    const name = this.signature.isShadowed(head) ? `%${head.name}%` : head.name;
    const shown = this.options.implicit ? args : args.slice(head.implicit);
    const fixity = this.options.implicit && head.implicit > 0 ? undefined : head.fixity;
    if (!fixity) return this.application(name, shown);
    const operation = this.operation(name, fixity, shown);
    const extra = shown.slice(operandCount(fixity));
    return extra.length === 0 ? operation : this.application(`(${operation.text})`, extra);
  }

  private operation(name: string, fixity: Fixity, args: readonly Term[]): Printed {
    const binding = fixity.precedence;
    const first = this.print(args[0]);
    if (fixity.kind !== 'infix') {
      return fixity.kind === 'prefix'
        ? { text: `${name} ${operand(first, binding, 'right', true)}`, binding, side: 'right' }
        : { text: `${operand(first, binding, 'left', true)} ${name}`, binding, side: 'left' };
    }
    const side = fixity.associativity;
    const left = operand(first, binding, 'left', side === 'left');
    return {
      text: `${left} ${name} ${operand(this.print(args[1]), binding, 'right', side === 'right')}`,
      binding,
      side,
    };
  }

  private application(head: string, args: readonly Term[]): Printed {
    let text = head;
    for (const arg of args) text += ` ${bracketed(this.print(arg), Binding.Atom)}`;
    return { text, binding: args.length > 0 ? Binding.Application : Binding.Atom };
  }
}
