/** The meta-variables and parameter variables that Beluga has in scope at one point of a function. */
import { type BlockVariable, blockVariableOf, instantiate, pi, shift, Tag, telescope } from '../../kernel/term.js';
import { Term, Variable, variableOf } from '../../kernel/term.js';
import { asPattern, Inversion, tentatively } from '../../kernel/unify.js';
import { argumentsOf, type Judgment, lowered } from './binders.js';
import { Inexpressible } from './inexpressible.js';
import { variableName } from './names.js';
import type { Element, Schema } from './schemas.js';
import type { Vocabulary } from './vocabulary.js';

/** The places of a context in the order in which they are written. Several in one list form a block. */
export type Layout = readonly (readonly number[])[];

export interface Meta {
  /** Counts the variables of the function, over all its branches. */
  readonly serial: number;
  name: string;
  /** The variable without arguments. */
  readonly head: Term;
  /** Its bound variables, as the kernel orders them, and its atomic type in their context. */
  readonly domains: readonly Term[];
  readonly target: Term;
  layout: Layout;
  /** Whether it lives in the function's context variable. */
  readonly isOpen: boolean;
}

export interface Parameter {
  readonly name: string;
  readonly element: Element;
  /** For each some-variable and entry. */
  readonly values: readonly Term[];
  /** By entry, the meta-variables that stand for it where Beluga fails to weaken its projection. */
  readonly aliases: Map<number, string>;
}

export function plainLayout(count: number, first = 0): Layout {
  return Array.from({ length: count }, (_, at) => [first + at]);
}

export class Scope {
  private readonly metas = new Map<Variable, Meta>();
  private readonly parameters = new Map<BlockVariable, Parameter>();
  private readonly names = new Set<string>();
  private readonly undo: (() => void)[] = [];
  private count = 0;

  /** `layouts`, by serial number, are those that an earlier pass has found recursive calls to need. */
  constructor(
    private readonly vocabulary: Vocabulary,
    readonly schema: Schema | undefined,
    private readonly layouts: ReadonlyMap<number, Layout> = new Map(),
  ) {}

  /** Runs `work` for one branch, and then takes back its variables and its refinement. */
  branch<Result>(work: () => Result): Result {
    const mark = this.undo.length;
    const result = tentatively(work);
    while (this.undo.length > mark) this.undo.pop()!();
    return result;
  }

  /** Adds `item` to `set` for the rest of the branch. */
  remember<Item>(set: Set<Item>, item: Item): void {
    if (set.has(item)) return;
    set.add(item);
    this.undo.push(() => set.delete(item));
  }

  has(occurrence: Term): boolean {
    return this.metas.has(variableOf(occurrence));
  }

  meta(occurrence: Term): Meta {
    const meta = this.metas.get(variableOf(occurrence));
    if (!meta) throw new Inexpressible('it needs a term that no pattern of Beluga can name');
    return meta;
  }

  parameter(occurrence: Term): Parameter {
    return this.parameters.get(blockVariableOf(occurrence))!;
  }

  addParameter(owner: BlockVariable, element: Element, values: readonly Term[]): Parameter {
    const parameter = { name: `#p${this.parameters.size || ''}`, element, values, aliases: new Map<number, string>() };
    this.parameters.set(owner, parameter);
    this.undo.push(() => this.parameters.delete(owner));
    return parameter;
  }

  /** No other variable of the function has a name with two underscores at its end. */
  aliasOf(occurrence: Term): string {
    const { name, element, aliases } = this.parameter(occurrence);
    const alias = `P${name.slice(2)}_${element.shown.indexOf(occurrence.index) + 1}__`;
    aliases.set(occurrence.index, alias);
    return alias;
  }

  /** The type of the rigid head of `term`, in `context`. */
  headType(term: Term, context: readonly Term[]): Term {
    if (term.tag === Tag.Bound) return shift(context[context.length - 1 - term.index], term.index + 1);
    if (term.tag !== Tag.Parameter) return this.vocabulary.entries[term.index].type;
    const { element, values } = this.parameter(term);
    return instantiate(element.block.types[term.index], values, term.index);
  }

  /** Names the new variables that a pattern binds: those that are applied to distinct bound variables. */
  bind(pattern: Judgment, hint: string | undefined): void {
    if (!pattern.value.schematic) return;
    const { context, value, type } = lowered(pattern);
    if (value.tag === Tag.Variable) {
      const indices = this.has(value) ? undefined : asPattern(value.args);
      if (indices) this.declare(value, closedType(context, indices, type), hint);
    } else if (value.tag !== Tag.Parameter) {
      const hints = value.tag === Tag.Constant ? this.vocabulary.entries[value.index].hints : [];
      argumentsOf(context, this.headType(value, context), value.args).forEach((arg, at) => this.bind(arg, hints[at]));
    }
  }

  /** The serial number of the next variable. */
  get nextSerial(): number {
    return this.count;
  }

  /** Beluga gives a name in a pattern the type that it had in an outer one, so a variable is bound again under another. */
  rename(meta: Meta): void {
    const { name } = meta;
    meta.name = variableName(name, (other) => this.names.has(other));
    this.undo.push(() => (meta.name = name));
    this.remember(this.names, meta.name);
  }

  private declare(occurrence: Term, type: Term, hint: string | undefined): void {
    const { domains, target } = telescope(type);
    const serial = this.count++;
    const name = variableName(hint, (other) => this.names.has(other));
    const head = new Term(Tag.Variable, -1, [], occurrence.owner);
    const layout = this.layouts.get(serial) ?? plainLayout(domains.length);
    const isOpen = this.schema?.reaches(target) ?? false;
    this.metas.set(variableOf(head), { serial, name, head, domains, target, layout, isOpen });
    this.undo.push(() => this.metas.delete(variableOf(head)));
    this.remember(this.names, name);
  }
}

/** The type of a variable that has `type` in `context` when it is applied to the bound variables `indices`. */
function closedType(context: readonly Term[], indices: readonly number[], type: Term): Term {
  const inverted = (term: Term, count: number): Term => {
    let body = new Inversion(indices.slice(0, count), new Variable()).solution(term);
    if (!body) throw new Inexpressible('the type of a pattern variable depends on a variable that it does not bind');
    for (let at = 0; at < count; at++) body = body.args[0];
    return body;
  };
  return indices.reduceRight(
    (body, index, at) => pi(inverted(shift(context[context.length - 1 - index], index + 1), at), body),
    inverted(type, indices.length),
  );
}
