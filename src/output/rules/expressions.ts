/** Terms as expressions: without implicit arguments, with named variables, and with the brackets that they need. */
import type { Binder, Constant } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import { Binding, type Chaining, chainingOf, leastBinding, operandCount } from '../../language/lf/printer.js';
import { expandSlot, mentionsBound } from '../../language/lf/substitution.js';
import { constantRoot, familyOf, pisOf, Tag, targetOf, type Term } from '../../language/lf/term.js';
import { type Expression, form } from './model.js';
import type { Symbols } from './symbols.js';

/** What one term may cost, where a node costs `NODE_COST` and its depth. TeX's memory grows in the same way. */
const [BUDGET, NODE_COST] = [60_000, 8];

export interface Built {
  readonly expression: Expression;
  readonly binding: number;
  readonly chains?: Chaining;
}

export function atom(expression: Expression): Built {
  return { expression, binding: Binding.Atom };
}

export function bracketed({ expression, binding }: Built, least: number): Expression {
  return binding < least ? form('group', expression) : expression;
}

/** Whether its terms are derivations, or at least carry indices. */
export function isIndexed(type: Term): boolean {
  return targetOf(type).args.length > 0;
}

/** Whether it is built by arrows from families without indices. */
export function isSimple(type: Term): boolean {
  return type.tag === Tag.Pi ? type.args.every(isSimple) : type.args.length === 0;
}

/** Whether only its having a term matters, as with a judgment or `void`, so that an unused variable needs no name. */
export function isProposition(type: Term): boolean {
  const { constructors, primitive } = familyOf(type);
  return isIndexed(type) || (constructors.length === 0 && !primitive);
}

/** `constant` with all its explicit arguments. */
export function applied(constant: Constant, args: readonly Built[], symbols: Symbols): Built {
  const symbol = symbols.mention(constant);
  const { fixity } = constant;
  const asArguments = (some: readonly Built[]): Expression[] => some.map((arg) => bracketed(arg, Binding.Atom));
  if (!fixity) {
    const binding = args.length > 0 ? Binding.Application : Binding.Atom;
    return { expression: { symbol, parts: asArguments(args) }, binding };
  }
  const count = operandCount(fixity);
  const parts = args.slice(0, count).map((arg, position) => bracketed(arg, leastBinding(fixity, position, arg.chains)));
  if (args.length <= count)
    return { expression: { symbol, parts }, binding: fixity.precedence, chains: chainingOf(fixity) };
  const expression = form('apply', form('group', { symbol, parts }), ...asArguments(args.slice(count)));
  return { expression, binding: Binding.Application };
}

export interface Naming {
  /** Names for the slots that have none. */
  readonly preferred?: readonly (string | undefined)[];
  /** The slots from this one on are parameters, and are named like bound variables. */
  readonly firstParameter?: number;
}

/** The expressions of one declaration, whose variables are the `slots`. */
export class Expressions {
  private readonly names: Names;
  private readonly slotNames: (string | undefined)[] = [];
  private readonly bound: { readonly name: string; readonly type: Term }[] = [];
  private depth = 0;
  private spent = 0;

  constructor(
    private readonly symbols: Symbols,
    private readonly slots: readonly Binder[],
    private readonly naming: Naming = {},
  ) {
    this.names = new Names(symbols.signature);
    // The user's own names come first, so that no invented name takes one.
    slots.forEach(({ name }, slot) => name && this.variable(slot));
    naming.preferred?.forEach((name, slot) => name && slot < slots.length && this.variable(slot));
  }

  /** Assumes a type, or an object of an atomic type. */
  term(term: Term): Expression {
    return this.whole(term).expression;
  }

  /** A type that stands among others, in brackets if it has hypotheses. */
  nested(type: Term): Expression {
    return bracketed(this.whole(type), Binding.Arrow);
  }

  /** The constant whose binders the slots are, applied to them. */
  generalInstance(constant: Constant): Expression {
    const args = this.slots.map(({ type }, slot) => expandSlot(slot, type));
    return this.term(constantRoot(constant, args));
  }

  variable(slot: number): Expression {
    const { preferred, firstParameter = Infinity } = this.naming;
    const { name = preferred?.[slot], type } = this.slots[slot];
    this.slotNames[slot] ??=
      name || slot >= firstParameter
        ? this.names.universal(familyOf(type), name)
        : this.names.existential(familyOf(type));
    return { variable: this.slotNames[slot] };
  }

  /** `X, Y : A`. Assumes that the slots have one type. */
  typing(...slots: number[]): Expression {
    const variables = form('list', ...slots.map((slot) => this.variable(slot)));
    return form('typing', variables, this.nested(this.slots[slots[0]].type));
  }

  private whole(term: Term): Built {
    this.spent = 0;
    return this.build(term);
  }

  /** Only the shape and the families of `type` matter: they name the variables of λs. */
  private build(term: Term, type?: Term): Built {
    if (this.spent > BUDGET) return atom(form('elided'));
    this.spent += NODE_COST + this.depth++;
    if (term.tag === Tag.Constant && term.head.theory) term = term.head.theory.simplify(term);
    const built =
      term.tag === Tag.Pi
        ? this.product(term)
        : term.tag === Tag.Lambda
          ? this.lambda(term, this.shapeOf(type!))
          : this.root(term);
    this.depth--;
    return built;
  }

  private shapeOf(type: Term): Term {
    return this.symbols.sorts?.isIntersection(type) ? type.args[0] : type;
  }

  private root(term: Term): Built {
    if (this.symbols.sorts?.isIntersection(term)) {
      const sides = term.args.map((side) => bracketed(this.build(side), Binding.Arrow + 1));
      return { expression: form('intersection', ...sides), binding: Binding.Arrow + 1 };
    }
    if (term.tag === Tag.Constant) {
      const { implicit, binders } = term.head;
      const args = term.args.slice(implicit).map((arg, i) => this.build(arg, binders[implicit + i].type));
      return applied(term.head, args, this.symbols);
    }
    const local = term.tag === Tag.Bound ? this.bound[this.bound.length - 1 - term.index] : undefined;
    const head = local ? { variable: local.name } : this.variable(term.index);
    if (term.args.length === 0) return atom(head);
    const pis = pisOf(this.shapeOf((local ?? this.slots[term.index]).type));
    const args = term.args.map((arg, i) => this.build(arg, pis[i].args[0]).expression);
    return atom(form('instance', head, form('list', ...args)));
  }

  private lambda({ head, args: [body] }: Term & { tag: Tag.Lambda }, { args: [domain, range] }: Term): Built {
    const name = this.names.universal(familyOf(domain), head);
    this.bound.push({ name, type: domain });
    const expression = form('bind', { variable: name }, this.build(body, range).expression);
    this.unbind(1);
    return { expression, binding: Binding.Binder };
  }

  /** A simple type keeps its arrows. Any other is a judgment under parameters and hypotheses. */
  private product(type: Term): Built {
    if (isSimple(type)) {
      const [domain, range] = type.args.map((part) => this.build(part));
      const expression = form('arrow', bracketed(domain, Binding.Arrow + 1), range.expression);
      return { expression, binding: Binding.Arrow };
    }
    const assumptions = pisOf(type).map(({ head, args: [domain, body] }) => {
      const assumed = bracketed(this.build(domain), Binding.Arrow);
      const isNamed = mentionsBound(body, 0) || !isProposition(domain);
      const name = isNamed ? this.names.universal(familyOf(domain), head) : '';
      this.bound.push({ name, type: domain });
      return isNamed ? form('typing', { variable: name }, assumed) : assumed;
    });
    const expression = form('entails', form('list', ...assumptions), this.build(targetOf(type)).expression);
    this.unbind(assumptions.length);
    return { expression, binding: Binding.Binder };
  }

  private unbind(count: number): void {
    for (const { name } of this.bound.splice(-count)) this.names.release(name);
  }
}
