/** Terms as text that can be read back. */
import type { Fixity } from '../syntax/surface.js';
import type { Binder, Block, Constant } from './constant.js';
import { Context } from './context.js';
import { deepParts, SHALLOW } from './deep-parts.js';
import type { Constraint, Meta } from './meta.js';
import { Names } from './names.js';
import type { Signature } from './signature.js';
import { mentionsBound, resolve } from './substitution.js';
import { type Abstraction, type ConstantRoot, familyOf, slotOf, Tag, type Term } from './term.js';
import { metasOf } from './traversal.js';
import { signatureOfRoot } from './typing.js';

export interface PrintOptions {
  /** Show implicit arguments. An operator that has some is then written before its arguments. */
  readonly implicit?: boolean;
  /** The slots that terms may mention. */
  readonly slots?: readonly Binder[];
  /** Which of them are parameters, to be named like bound variables. */
  readonly isParameter?: (slot: number) => boolean;
  /** Applied to what `term` is given, before that is printed. */
  readonly adjust?: (term: Term) => Term;
  /** Write a shadowed head by another name for it, or else its term as `_`, so that it can be read back. */
  readonly hidesShadowed?: boolean;
  /** Write `F` for `[x] F x`, where `F` is a slot. */
  readonly contractsSlots?: boolean;
  /**
   * Whether to write an argument as `(M : A)`. `nesting` counts the ascriptions that it lies in the type of.
   * It is for closed types without unknowns. With it, the variables of λs are named after their types.
   */
  readonly ascribes?: (argument: Term, type: Term, nesting: number) => boolean;
}

/** How tightly printed text holds together. Operators lie between `Arrow` and `Application`, by precedence. */
export const enum Binding {
  Binder = -2,
  Arrow = -1,
  Application = 1e6,
  Atom = 1e6 + 1,
}

export type Chaining = 'left' | 'right' | 'none' | 'prefix' | 'postfix';

interface Printed {
  readonly text: string;
  readonly binding: number;
  /** Operators of one precedence stand side by side without brackets only if they chain in the same way. */
  readonly chains?: Chaining;
}

function bracketed({ text, binding }: Printed, least: number): string {
  return binding < least ? `(${text})` : text;
}

export function chainingOf(fixity: Fixity): Chaining {
  return fixity.kind === 'infix' ? fixity.associativity : fixity.kind;
}

/** How tightly an operand that `chains` so must bind, to go without brackets at `position`. */
export function leastBinding(fixity: Fixity, position: number, chains: Chaining | undefined): number {
  const side = fixity.kind !== 'infix' ? fixity.kind : position === 0 ? 'left' : 'right';
  return fixity.precedence + (chainingOf(fixity) === side && chains === side ? 0 : 1);
}

function operation(name: string, fixity: Fixity, operands: readonly Printed[]): Printed {
  const [binding, chains] = [fixity.precedence, chainingOf(fixity)];
  const operand = (position: number): string =>
    bracketed(operands[position], leastBinding(fixity, position, operands[position].chains));
  if (chains === 'prefix') return { text: `${name} ${operand(0)}`, binding, chains };
  if (chains === 'postfix') return { text: `${operand(0)} ${name}`, binding, chains };
  return { text: `${operand(0)} ${name} ${operand(1)}`, binding, chains };
}

export function operandCount(fixity: Fixity): number {
  return fixity.kind === 'infix' ? 2 : 1;
}

/** An abbreviation in scope that is `constant` under another name, with the same explicit arguments. */
export function synonymOf(constant: Constant, signature: Signature): Constant | undefined {
  const isSynonym = ({ value, abbreviation, binders, implicit }: Constant): boolean =>
    abbreviation &&
    value?.head === constant &&
    implicit === constant.implicit &&
    binders.length === constant.binders.length &&
    value.args.every((arg, i) => (i < implicit ? slotOf(arg) >= 0 : slotOf(arg) === i));
  return signature.constants.find((other) => isSynonym(other) && !signature.isShadowed(other));
}

/** One printer gives each slot and unknown one name throughout, so use one for a whole message. */
export class Printer {
  private readonly names: Names;
  private readonly bound: string[] = [];
  private readonly slotNames: (string | undefined)[] = [];
  private readonly metaNames = new Map<Meta, string>();
  /** The types of the bound variables, as far as `ascribes` needs them. */
  private scope = Context.EMPTY;
  private nesting = 0;
  private depth = 0;
  /** Within a very deep term: the parts that have been printed ahead, to keep the stack short. */
  private ahead: Map<Term, Printed> | undefined = undefined;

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

  static block(signature: Signature, block: Block, implicit = false, keyword: 'block' | 'pi' = 'block'): string {
    const printer = new Printer(signature, {
      implicit,
      slots: block.binders,
      isParameter: (slot) => slot >= block.some,
    });
    const bindings = block.binders.map((_, slot) => `{${printer.typing(slot)}}`);
    const some = block.some > 0 ? ['some', ...bindings.slice(0, block.some)] : [];
    return [...some, keyword, ...bindings.slice(block.some)].join(' ');
  }

  term(term: Term, context?: Context): string {
    return this.within(context, term, () => this.print(this.options.adjust?.(term) ?? term).text);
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

  private declaration(constant: Constant): string {
    const { name, binders, target, implicit, abbreviation } = constant;
    const value = constant.value ?? constant.recursion?.body;
    const shown = [...binders.keys()].slice(this.options.implicit ? 0 : implicit);
    const type = shown.map((slot) =>
      binders[slot].unused ? `${this.premise(binders[slot].type)} -> ` : `{${this.typing(slot)}} `,
    );
    const head = `${name} : ${type.join('')}${constant.coinductive ? 'cotype' : this.term(target)}`;
    if (!value) return `${head}.`;
    const lambdas = shown.map((slot) => `[${this.typing(slot)}] `).join('');
    return `${abbreviation ? '%abbrev ' : ''}${head} = ${lambdas}${this.term(value)}.`;
  }

  private within(context: Context | undefined, term: Term, print: () => string): string {
    for (const meta of metasOf([term])) if (meta.name) this.metaName(meta);
    const entries = context?.entries() ?? [];
    for (const { name, type } of entries)
      this.bound.push(this.names.universal(type.tag === Tag.Type ? undefined : familyOf(type), name));
    const text = print();
    entries.forEach(() => this.names.release(this.bound.pop()!));
    return text;
  }

  /** `type` is given only for `ascribes`. */
  private print(term: Term, type?: Term): Printed {
    const known = this.ahead?.get(term);
    if (known) return known;
    term = resolve(term);
    if (term.tag === Tag.Constant && term.head.theory) term = term.head.theory.simplify(term);
    if (this.options.contractsSlots && slotOf(term) >= 0) return this.application(this.slotName(slotOf(term)), []);
    switch (term.tag) {
      case Tag.Type:
        return { text: 'type', binding: Binding.Atom };
      case Tag.Lambda:
      case Tag.Pi:
        return this.abstraction(term, type);
      case Tag.Constant:
        return this.constant(term);
      case Tag.Bound:
        return this.application(this.bound[this.bound.length - 1 - term.index] ?? `x${term.index}`, this.parts(term));
      case Tag.Slot:
        return this.application(this.slotName(term.index), this.parts(term));
      case Tag.Meta:
        return this.application(this.metaName(term.head), this.parts(term));
      case Tag.Entry: {
        const { block, number } = term.head.representative;
        return this.application(`${block.binders[block.some + term.index].name ?? 'x'}#${number}`, this.parts(term));
      }
    }
  }

  private abstraction(term: Abstraction, type?: Term): Printed {
    const domain = term.tag === Tag.Pi ? term.args[0] : undefined;
    const body = term.args[term.args.length - 1];
    const printedDomain = domain && this.print(domain);
    const isArrow = domain !== undefined && !mentionsBound(body, 0);
    const variableType = domain ?? type?.args[0];
    const name = isArrow ? '_' : this.names.universal(variableType && familyOf(variableType), term.head);
    const { scope } = this;
    this.bound.push(name);
    if (variableType && this.options.ascribes) this.scope = scope.extend(name, variableType);
    const printedBody = this.print(body, type?.args[1]);
    this.scope = scope;
    this.names.release(this.bound.pop()!);
    if (!printedDomain) return { text: `[${name}] ${printedBody.text}`, binding: Binding.Binder };
    if (!isArrow) return { text: `{${name}:${printedDomain.text}} ${printedBody.text}`, binding: Binding.Binder };
    const text = `${bracketed(printedDomain, Binding.Arrow + 1)} -> ${bracketed(printedBody, Binding.Arrow)}`;
    return { text, binding: Binding.Arrow };
  }

  private constant(term: ConstantRoot): Printed {
    const { head } = term;
    const isShadowed = this.signature.isShadowed(head);
    const named = isShadowed && this.options.hidesShadowed ? synonymOf(head, this.signature) : head;
    if (!named) return { text: '_', binding: Binding.Atom };
    const name = isShadowed && named === head ? `%${head.name}%` : this.signature.nameOf(named);
    const shown = this.parts(term, this.options.implicit ? 0 : head.implicit);
    const fixity = this.options.implicit && head.implicit > 0 ? undefined : named.fixity;
    if (!fixity) return this.application(name, shown);
    const applied = operation(name, fixity, shown);
    const extra = shown.slice(operandCount(fixity));
    return extra.length === 0 ? applied : this.application(`(${applied.text})`, extra);
  }

  /** The arguments of a root, from number `first` on. */
  private parts(root: Term, first = 0): Printed[] {
    const { ascribes, slots = [] } = this.options;
    const types = ascribes && signatureOfRoot(root, slots, this.scope).argumentTypes;
    const printed: Printed[] = [];
    const turnsDeep = ++this.depth === SHALLOW && !this.ahead && !ascribes;
    if (turnsDeep) this.printAhead(root);
    for (let i = first; i < root.args.length; i++) {
      const arg = root.args[i];
      const isAscribed = types && ascribes(arg, types[i], this.nesting);
      printed.push(isAscribed ? this.ascription(arg, types[i]) : this.print(arg, types?.[i]));
    }
    if (turnsDeep) this.ahead = undefined;
    this.depth--;
    return printed;
  }

  private printAhead(root: Term): void {
    const ahead = (this.ahead = new Map<Term, Printed>());
    for (const part of deepParts(root, this.options.implicit ?? false)) ahead.set(part, this.print(part));
  }

  private ascription(term: Term, type: Term): Printed {
    const slot = slotOf(term);
    const subject = slot >= 0 ? this.slotName(slot) : bracketed(this.print(term, type), Binding.Arrow);
    this.nesting++;
    const text = `(${subject} : ${this.print(type).text})`;
    this.nesting--;
    return { text, binding: Binding.Atom };
  }

  private application(head: string, args: readonly Printed[]): Printed {
    let text = head;
    for (const arg of args) text += ` ${bracketed(arg, Binding.Atom)}`;
    return { text, binding: args.length > 0 ? Binding.Application : Binding.Atom };
  }
}
