/** Terms and essences as text. A term without holes can be read back. */
import { Problem } from '../../language/diagnostics/problem.js';
import { Machine, type Reading } from './machine.js';
import {
  type Binder,
  bind,
  type Compound,
  compound,
  type Exposed,
  freshFor,
  instantiate,
  isBinder,
  isCompound,
  type Term,
  type Variable,
  variable,
  BROKEN,
} from './term.js';

const MOST_PARTS_IN_MESSAGE = 150;
const MOST_STEPS_FOR_MESSAGE = 200_000;
/** Writing out a part takes the time and memory of many steps of reduction. */
const STEPS_PER_PART = 8;

/** From loosest to tightest. */
const Level = { binder: 0, arrow: 1, '|': 2, '&': 3, application: 4, atom: 5 } as const;

export interface Style {
  readonly reading: Reading;
  readonly isNormal: boolean;
}

export function print(machine: Machine, term: Term, style: Style, mostParts = Infinity): string {
  const printer = new Printer(machine, style, mostParts);
  return printer.text(printer.copy(term), Level.binder);
}

/** For a message: cut short, and reduced only if that is cheap. Definitions that are not applied keep their names. */
export function brief(term: Term, reading: Reading = 'term'): string {
  for (const isNormal of [true, false]) {
    try {
      return print(new Machine(MOST_STEPS_FOR_MESSAGE), term, { reading, isNormal }, MOST_PARTS_IN_MESSAGE);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
    }
  }
  return '…';
}

class Printer {
  /** How often each bound variable of the copy occurs. */
  private readonly uses = new Map<Variable, number>();
  private readonly names = new Map<Variable, string>();
  /** The free names, and those of the binders that are open. */
  private readonly taken = new Set<string>();

  constructor(
    private readonly machine: Machine,
    private readonly style: Style,
    private partsLeft: number,
  ) {}

  /** Without substitutions, solved holes, or what the style leaves out. */
  copy(term: Term): Exposed {
    const { machine } = this;
    const { reading, isNormal } = this.style;
    if (this.partsLeft-- <= 0) return BROKEN;
    machine.spend(STEPS_PER_PART);
    let form = machine.view(term, reading);
    const keepsName = form.kind === 'constant' && reading === 'term' && this.partsLeft < Infinity;
    if (isNormal && !keepsName) form = machine.whnf(form, reading);
    if (isCompound(form)) {
      const { kind, parts } = form;
      return compound(
        kind,
        parts.map((part, i) => (kind === 'match' && i > 0 ? this.copyBranch(part) : this.copy(part))),
      );
    }
    if (isBinder(form)) return this.contractEta(this.copyBinder(form));
    if (form.kind === 'variable' && this.uses.has(form)) this.uses.set(form, this.uses.get(form)! + 1);
    else if (form.kind === 'variable' || form.kind === 'constant') this.taken.add(form.name);
    return form;
  }

  private copyBranch(branch: Term): Binder {
    return this.copyBinder(this.machine.expose(branch) as Binder);
  }

  private copyBinder(binder: Binder): Binder {
    const isUntyped = binder.kind === 'lambda' && this.style.reading === 'essence';
    const bound = isUntyped ? freshFor(binder) : variable(binder.variable.name, this.copy(binder.domain));
    this.uses.set(bound, 0);
    return bind(binder.kind, bound, this.copy(instantiate(binder, bound)), binder.isRelevant && !isUntyped);
  }

  private contractEta(binder: Binder): Exposed {
    const { kind, body, variable: bound } = binder;
    if (!this.style.isNormal || kind !== 'lambda' || binder.isRelevant || body.kind !== 'apply') return binder;
    return body.parts[1] === bound && this.uses.get(bound) === 1 ? (body.parts[0] as Exposed) : binder;
  }

  /** `copied` comes from `copy`. It gets parentheses if it is looser than `least`. */
  text(copied: Term, least: number): string {
    if (isBinder(copied) || isCompound(copied)) {
      const [level, text] = isBinder(copied) ? this.binderText(copied) : this.compoundText(copied);
      return level < least ? `(${text})` : text;
    }
    if (copied.kind === 'variable') return this.names.get(copied) ?? (copied.name || '_');
    if (copied.kind === 'constant') return copied.name;
    return copied.kind === 'hole' ? '_' : copied.kind === 'broken' ? '…' : copied.kind;
  }

  /** A name for the variable that captures nothing, and the body. */
  private opened({ variable: bound, body }: Binder): [name: string, body: string] {
    const base = bound.name || 'x';
    let name = base;
    for (let suffix = 0; this.taken.has(name); suffix++) {
      this.machine.spend();
      name = `${base}${suffix}`;
    }
    this.names.set(bound, name);
    this.taken.add(name);
    const text = this.text(body, Level.binder);
    this.taken.delete(name);
    return [name, text];
  }

  private binderText(binder: Binder): [level: number, text: string] {
    const { kind, domain, isRelevant } = binder;
    if (kind === 'product' && this.uses.get(binder.variable) === 0) {
      const arrow = isRelevant ? '>>' : '->';
      return [Level.arrow, `${this.text(domain, Level['|'])} ${arrow} ${this.text(binder.body, Level.arrow)}`];
    }
    const [name, body] = this.opened(binder);
    if (kind === 'lambda' && this.style.reading === 'essence') return [Level.binder, `fun ${name} => ${body}`];
    const [prefix, stated] = [isRelevant ? 's' : '', this.text(domain, Level.arrow)];
    if (kind === 'let') return [Level.binder, `let ${name} := ${stated} in ${body}`];
    if (kind === 'lambda') return [Level.binder, `${prefix}fun ${name} : ${stated} => ${body}`];
    return [Level.binder, `${prefix}forall ${name} : ${stated}, ${body}`];
  }

  private compoundText({ kind, parts }: Compound): [level: number, text: string] {
    const part = (index: number, least: number): string => this.text(parts[index], least);
    switch (kind) {
      case '&':
      case '|':
        return [Level[kind], `${part(0, Level[kind] + 1)} ${kind} ${part(1, Level[kind])}`];
      case 'apply':
      case 'apply-relevant':
        return [Level.application, `${part(0, Level.application)} ${part(1, Level.atom)}`];
      case 'pair':
        return [Level.atom, `< ${part(0, Level.binder)}, ${part(1, Level.binder)} >`];
      case 'match':
        return [Level.atom, this.matchText(parts)];
      default:
        return [
          Level.application,
          parts.reduce((text, _, index) => `${text} ${part(index, Level.atom)}`, kind as string),
        ];
    }
  }

  private matchText([subject, ...binders]: readonly Term[]): string {
    const [result, ...branches] = binders as Binder[];
    const [alias, type] = this.opened(result);
    const [left, right] = branches.map((branch) => {
      const [name, body] = this.opened(branch);
      return `${name} : ${this.text(branch.domain, Level.arrow)} => ${body}`;
    });
    const named = this.uses.get(result.variable) === 0 ? '' : ` as ${alias}`;
    return `smatch ${this.text(subject, Level.binder)}${named} return ${type} with ${left}, ${right} end`;
  }
}
