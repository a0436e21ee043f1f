/** Terms as text that can be read back. */
import type { Fixity } from '../syntax/surface.js';
import type { Binder, Block, Constant } from './constant.js';
import { Context } from './context.js';
import type { Constraint, Meta } from './meta.js';
import { Names } from './names.js';
import type { Signature } from './signature.js';
import { mentionsBound, resolve } from './substitution.js';
import { type Abstraction, type ConstantRoot, familyOf, slotOf, Tag, type Term } from './term.js';
import { metasOf } from './traversal.js';
import { signatureOfRoot } from './typing.js';
import { type Task, Writer } from './writer.js';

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

/** Operators of one precedence stand side by side without brackets only if they chain in the same way. */
export type Chaining = 'left' | 'right' | 'none' | 'prefix' | 'postfix';

/** Where a term stands: how tightly it must bind there to go without brackets, or as an operand. */
type Place = number | { readonly fixity: Fixity; readonly position: number };

/** A term that is still to be written. Its `type` is given only for `ascribes`. */
interface Part {
  readonly term: Term;
  readonly place: Place;
  readonly type?: Term;
}

export function chainingOf(fixity: Fixity): Chaining {
  return fixity.kind === 'infix' ? fixity.associativity : fixity.kind;
}

/** How tightly an operand that `chains` so must bind, to go without brackets at `position`. */
export function leastBinding(fixity: Fixity, position: number, chains: Chaining | undefined): number {
  const side = fixity.kind !== 'infix' ? fixity.kind : position === 0 ? 'left' : 'right';
  return fixity.precedence + (chainingOf(fixity) === side && chains === side ? 0 : 1);
}

/** Opens a bracket if `place` needs one, and leaves closing it for after all that is put off from now on. */
function bracket(writer: Writer<Part>, place: Place, binding: number, chains?: Chaining): void {
  if (binding >= (typeof place === 'number' ? place : leastBinding(place.fixity, place.position, chains))) return;
  writer.write('(');
  writer.next(')');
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
    return this.within(context, term, () => this.print(this.options.adjust?.(term) ?? term, Binding.Binder));
  }

  /** An equation or a goal that is left unsolved. */
  constraint({ left, right, resume }: Constraint): string {
    return resume ? this.term(right) : `${this.term(left)} = ${this.term(right)}`;
  }

  /** In brackets, unless it is a single name. */
  argument(term: Term, context?: Context): string {
    return this.within(context, term, () => this.print(term, Binding.Atom));
  }

  /** In brackets if it could not stand beside an arrow. */
  premise(type: Term): string {
    return this.print(type, Binding.Arrow + 1);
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

  private print(term: Term, place: Place): string {
    return Writer.run<Part>({ term, place }, (part, writer) => this.write(part, writer));
  }

  private write({ term, place, type }: Part, writer: Writer<Part>): void {
    term = resolve(term);
    if (term.tag === Tag.Constant && term.head.theory) term = term.head.theory.simplify(term);
    if (this.options.contractsSlots && slotOf(term) >= 0) return writer.write(this.slotName(slotOf(term)));
    switch (term.tag) {
      case Tag.Type:
        return writer.write('type');
      case Tag.Lambda:
      case Tag.Pi:
        return this.abstraction(term, type, place, writer);
      case Tag.Constant:
        return this.constant(term, place, writer);
      case Tag.Bound:
        return this.application(
          this.bound[this.bound.length - 1 - term.index] ?? `x${term.index}`,
          term,
          0,
          place,
          writer,
        );
      case Tag.Slot:
        return this.application(this.slotName(term.index), term, 0, place, writer);
      case Tag.Meta:
        return this.application(this.metaName(term.head), term, 0, place, writer);
      case Tag.Entry: {
        const { block, number } = term.head.representative;
        return this.application(
          `${block.binders[block.some + term.index].name ?? 'x'}#${number}`,
          term,
          0,
          place,
          writer,
        );
      }
    }
  }

  private abstraction(term: Abstraction, type: Term | undefined, place: Place, writer: Writer<Part>): void {
    const domain = term.tag === Tag.Pi ? term.args[0] : undefined;
    const body = term.args[term.args.length - 1];
    const isArrow = domain !== undefined && !mentionsBound(body, 0);
    const binding = isArrow ? Binding.Arrow : Binding.Binder;
    // The domain is outside the variable's scope, so it is printed before the name is taken.
    const domainText = domain && this.print(domain, isArrow ? Binding.Arrow + 1 : Binding.Binder);
    const variableType = domain ?? type?.args[0];
    const name = isArrow ? '_' : this.names.universal(variableType && familyOf(variableType), term.head);
    const { scope } = this;
    this.bound.push(name);
    if (variableType && this.options.ascribes) this.scope = scope.extend(name, variableType);
    bracket(writer, place, binding);
    writer.write(isArrow ? `${domainText} -> ` : domain ? `{${name}:${domainText}} ` : `[${name}] `);
    writer.next({ term: body, place: binding, type: type?.args[1] }, () => {
      this.scope = scope;
      this.names.release(this.bound.pop()!);
    });
  }

  private constant(term: ConstantRoot, place: Place, writer: Writer<Part>): void {
    const { head } = term;
    const isShadowed = this.signature.isShadowed(head);
    const named = isShadowed && this.options.hidesShadowed ? synonymOf(head, this.signature) : head;
    if (!named) return writer.write('_');
    const name = isShadowed && named === head ? `%${head.name}%` : this.signature.nameOf(named);
    const first = this.options.implicit ? 0 : head.implicit;
    const fixity = this.options.implicit && head.implicit > 0 ? undefined : named.fixity;
    if (!fixity) return this.application(name, term, first, place, writer);
    const [count, chains] = [operandCount(fixity), chainingOf(fixity)];
    const shown = this.parts(term, first, (position) => (position < count ? { fixity, position } : Binding.Atom));
    if (shown.length > count) {
      bracket(writer, place, Binding.Application);
      for (const extra of shown.slice(count).reverse()) writer.next(' ', extra);
      bracket(writer, Binding.Atom, fixity.precedence);
    } else bracket(writer, place, fixity.precedence, chains);
    if (chains === 'prefix') writer.next(`${name} `, shown[0]);
    else if (chains === 'postfix') writer.next(shown[0], ` ${name}`);
    else writer.next(shown[0], ` ${name} `, shown[1]);
  }

  private application(head: string, root: Term, first: number, place: Place, writer: Writer<Part>): void {
    if (root.args.length <= first) return writer.write(head);
    bracket(writer, place, Binding.Application);
    writer.write(head);
    for (const part of this.parts(root, first, () => Binding.Atom).reverse()) writer.next(' ', part);
  }

  /** The arguments of a root, from number `first` on. */
  private parts(root: Term, first: number, placeAt: (position: number) => Place): Task<Part>[] {
    const { ascribes, slots = [] } = this.options;
    const types = ascribes && signatureOfRoot(root, slots, this.scope).argumentTypes;
    return root.args.slice(first).map((term, position): Task<Part> => {
      const place = placeAt(position);
      if (!types) return { term, place };
      const type = types[first + position];
      return (writer) =>
        ascribes(term, type, this.nesting) ? this.ascription(term, type, writer) : writer.next({ term, place, type });
    });
  }

  private ascription(term: Term, type: Term, writer: Writer<Part>): void {
    const slot = slotOf(term);
    const subject = slot >= 0 ? this.slotName(slot) : { term, place: Binding.Arrow, type };
    writer.next(
      '(',
      subject,
      ' : ',
      () => this.nesting++,
      { term: type, place: Binding.Binder },
      () => this.nesting--,
      ')',
    );
  }
}
