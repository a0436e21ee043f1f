/** The kernel's terms in Beluga's notation: η-long, and with a substitution after each meta-variable. */
import { bodyOf, familyOf, resolve, Tag, telescope, type Term } from '../../kernel/term.js';
import { asBoundVariable, asPattern } from '../../kernel/unify.js';
import { mentionsIndex } from './binders.js';
import { Inexpressible } from './inexpressible.js';
import { variableName } from './names.js';
import type { Element } from './schemas.js';
import { type Layout, type Meta, plainLayout, type Scope } from './scope.js';
import type { Vocabulary } from './vocabulary.js';

/** The context of a box. A place that is not in `layout` cannot be mentioned. */
export interface Context {
  /** Whether it starts with the function's context variable. */
  readonly isOpen: boolean;
  readonly types: readonly Term[];
  readonly layout: Layout;
}

export const CLOSED: Context = { isOpen: false, types: [], layout: [] };

export function extended({ isOpen, types, layout }: Context, further: readonly Term[]): Context {
  return { isOpen, types: [...types, ...further], layout: [...layout, ...plainLayout(further.length, types.length)] };
}

export function contextOf({ isOpen, domains, layout }: Meta): Context {
  return { isOpen, types: domains, layout };
}

/** A bound variable. Only the simple type of `type` is read. */
interface Local {
  readonly text: string | undefined;
  readonly type: Term;
  readonly block?: { readonly name: string; readonly size: number };
}

interface Place {
  readonly isOpen: boolean;
  readonly locals: readonly Local[];
}

function within({ isOpen, locals }: Place, text: string | undefined, type: Term): Place {
  return { isOpen, locals: [...locals, { text, type }] };
}

function bracketed(text: string): string {
  return /^[^ \\[]*(\[[^[\]]*\])?$/.test(text) ? text : `(${text})`;
}

export class Notation {
  readonly contextVariable: string;

  /** With `mentioned`, it writes patterns, and collects their variables. What a pattern cannot have becomes `_`. */
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly scope: Scope,
    private readonly mentioned?: Set<Meta>,
  ) {
    this.contextVariable = vocabulary.names.avoiding('g');
  }

  /** `c : A.` */
  declaration(index: number): string {
    const { name, hints, indices, areImplicit } = this.vocabulary.entries[index];
    let { type } = this.vocabulary.entries[index];
    let [text, place]: [string, Place] = [`${name} : `, { isOpen: false, locals: [] }];
    for (let at = 0; type.tag === Tag.Pi; at++, type = type.args[1]) {
      const { locals } = place;
      const variable = variableName(hints[at], (other) => locals.some((local) => local.text === other));
      const isDependent = mentionsIndex(type.args[1], 0);
      if (at >= indices || !areImplicit) text += this.domain(type.args[0], isDependent ? variable : undefined, place);
      place = within(place, isDependent ? variable : undefined, type.args[0]);
    }
    return `${text}${this.type(type, place)}.`;
  }

  /** `some [variables] block (entries)` */
  element({ block, some, shown }: Element): string {
    const visible = [...some, ...shown];
    const nameOf = (at: number): string | undefined =>
      visible.includes(at) ? this.boundName(block.types[at], visible.indexOf(at)) : undefined;
    const locals = block.types.map((type, at) => ({ text: nameOf(at), type }));
    // Inner binders are named by their depth, which is no less than the number of any entry before them.
    const typeAt = (at: number): string => this.type(block.types[at], { isOpen: false, locals: locals.slice(0, at) });
    const list = (places: readonly number[]): string => places.map((at) => `${nameOf(at)}:${typeAt(at)}`).join(', ');
    const entries = shown.length === 1 ? typeAt(shown[0]) : `block (${list(shown)})`;
    return some.length > 0 ? `some [${list(some)}] ${entries}` : entries;
  }

  /** `g, x:A, b:block (…)` */
  context(context: Context): string {
    return this.list(context, (places, at) => this.hypothesis(context, places, at));
  }

  /** The type of the one hypothesis, or block of them, in `context`. */
  blockType(context: Context): string {
    return this.hypothesis(context, context.layout[0], 0).replace(/^[^:]*:/, '');
  }

  /** `[g, x:A |- B]` */
  boxedType(context: Context, type: Term): string {
    return `[${this.context(context)} |- ${this.type(type, this.placeOf(context))}]`;
  }

  /** `[g, x |- M]`, for `M` of an atomic type. */
  argument(context: Context, term: Term): string {
    // Beluga would take a first name without a type for a context variable.
    if (!context.isOpen) return this.object(context, term);
    const names = this.list(context, (places) => this.groupName(context, places));
    return `[${names} |- ${this.root(term, this.placeOf(context))}]`;
  }

  /** `[g, x:A |- M]`, likewise. A parameter at its head is written even in a pattern. */
  object(context: Context, term: Term): string {
    return `[${this.context(context)} |- ${this.root(term, this.placeOf(context), true)}]`;
  }

  /** `let [g |- c _ … _ P] = [g |- c _ … _ #p.n] in`, which makes `P` another name of the parameter `entry`. */
  alias(name: string, entry: Term): string {
    const place = { isOpen: true, locals: [] };
    const { text, type } = this.head(entry, place);
    const naming = this.vocabulary.entries[this.vocabulary.namingOf(familyOf(type))];
    const indices = telescope(naming.type)
      .domains.slice(0, -1)
      .map((domain) => this.hole(domain, place));
    const start = `[${this.contextVariable} |- ${[naming.name, ...indices].join(' ')}`;
    return `let ${start} ${name}] = ${start} ${text}] in`;
  }

  private list({ isOpen, layout }: Context, write: (places: readonly number[], at: number) => string): string {
    return [...(isOpen ? [this.contextVariable] : []), ...layout.map(write)].join(', ');
  }

  private boundName(type: Term, depth: number): string {
    const letter = telescope(type).target.args.length === 0 ? 'x' : 'u';
    return this.vocabulary.names.avoiding(`${letter}${depth || ''}`);
  }

  private groupName({ types }: Context, places: readonly number[]): string {
    if (places.length === 1) return this.boundName(types[places[0]], places[0]);
    return this.vocabulary.names.avoiding(`b${places[0] || ''}`);
  }

  /** The first `count` groups of the layout are visible. */
  private placeOf(context: Context, count = context.layout.length): Place & { locals: Local[] } {
    const locals = context.types.map((type): Local => ({ text: undefined, type }));
    for (const places of context.layout.slice(0, count)) {
      const name = this.groupName(context, places);
      const block = places.length > 1 ? { name, size: places.length } : undefined;
      places.forEach(
        (place, at) => (locals[place] = { ...locals[place], text: block ? `${name}.${at + 1}` : name, block }),
      );
    }
    return { isOpen: context.isOpen, locals };
  }

  private hypothesis(context: Context, places: readonly number[], position: number): string {
    const { isOpen, locals } = this.placeOf(context, position);
    const fields = places.map((place) => {
      const { type } = locals[place];
      // What is written before it may come after it in the kernel's order, and still makes the context not empty.
      const earlier = locals.slice(place).filter(({ text }) => text !== undefined);
      const text = this.type(type, { isOpen, locals: [...earlier, ...locals.slice(0, place)] });
      locals[place] = { text: this.boundName(type, place), type };
      return `${locals[place].text}:${text}`;
    });
    return fields.length === 1 ? fields[0] : `${this.groupName(context, places)}:block (${fields.join(', ')})`;
  }

  private domain(type: Term, name: string | undefined, place: Place): string {
    const text = this.type(type, place);
    return name === undefined ? `${type.tag === Tag.Pi ? `(${text})` : text} -> ` : `{${name}:${text}} `;
  }

  private type(type: Term, place: Place): string {
    if (type.tag === Tag.Type) return 'type';
    if (type.tag !== Tag.Pi) return this.root(type, place);
    const [domain, codomain] = type.args;
    const name = mentionsIndex(codomain, 0) ? this.boundName(domain, place.locals.length) : undefined;
    return this.domain(domain, name, place) + this.type(codomain, within(place, name, domain));
  }

  private term(term: Term, type: Term, place: Place): string {
    if (type.tag !== Tag.Pi) return this.root(term, place);
    const name = this.boundName(type.args[0], place.locals.length);
    return `\\${name}. ${this.term(bodyOf(resolve(term)), type.args[1], within(place, name, type.args[0]))}`;
  }

  /** An argument for Beluga to infer. */
  private hole(type: Term, { locals }: Place): string {
    const names = telescope(type).domains.map((domain, at) => this.boundName(domain, locals.length + at));
    return bracketed(`${names.map((name) => `\\${name}. `).join('')}_`);
  }

  private local(index: number, { locals }: Place): Local & { text: string } {
    const { text, ...rest } = locals[locals.length - 1 - index];
    if (text === undefined) throw new Inexpressible('a recursive call exchanges hypotheses that depend on each other');
    return { text, ...rest };
  }

  private root(term: Term, place: Place, isOutermost = false): string {
    term = resolve(term);
    if (term.tag === Tag.Variable) return this.closure(term, place);
    if (term.tag === Tag.Parameter && this.mentioned && !isOutermost) return '_';
    const { text, type } = this.head(term, place);
    const { domains } = telescope(type);
    const entry = term.tag === Tag.Constant ? this.vocabulary.entries[term.index] : undefined;
    const args = term.args.flatMap((arg, at) => {
      const isIndex = entry !== undefined && at < entry.indices;
      if (isIndex && entry.areImplicit) return [];
      // Beluga tells a function variable in a substitution from its η-expansion, so it is left to choose.
      const takesFunction = telescope(domains[at]).domains.some(({ tag }) => tag === Tag.Pi);
      if (!isIndex || !(this.mentioned || takesFunction)) return bracketed(this.term(arg, domains[at], place));
      return this.hole(domains[at], place);
    });
    return [text, ...args].join(' ');
  }

  private head(term: Term, place: Place): { text: string; type: Term } {
    if (term.tag === Tag.Bound) return this.local(term.index, place);
    if (term.tag !== Tag.Parameter) {
      const { name, type } = this.vocabulary.entries[term.index];
      return { text: name, type };
    }
    const { name, element } = this.scope.parameter(term);
    const type = element.block.types[term.index];
    const isDependent = element.shown.some((at) => at < term.index && mentionsIndex(type, term.index - 1 - at));
    if (isDependent && type.tag !== Tag.Pi && place.locals.length > 0 && !this.mentioned)
      return { text: `${this.scope.aliasOf(term)}[..]`, type };
    const projection = element.shown.length > 1 ? `.${element.shown.indexOf(term.index) + 1}` : '';
    return { text: `${name}${projection}${place.locals.length > 0 ? '[..]' : ''}`, type };
  }

  private closure(term: Term, place: Place): string {
    if (this.mentioned && !(asPattern(term.args) && this.scope.has(term))) return '_';
    const meta = this.scope.meta(term);
    this.mentioned?.add(meta);
    if (meta.isOpen && !place.isOpen)
      throw new Inexpressible('it needs a term to be closed that Beluga takes for open');
    const isEmpty = place.locals.every(({ text }) => text === undefined);
    if (isEmpty && term.args.length === 0 && meta.isOpen === place.isOpen) return meta.name;
    const groups = meta.layout.map((places) =>
      this.tuple(
        places.map((at) => [term.args[at], meta.domains[at]]),
        place,
      ),
    );
    return `${meta.name}[${[...(meta.isOpen ? ['..'] : []), ...groups].join(', ')}]`;
  }

  /** What a substitution puts for one variable or block. */
  private tuple(parts: readonly (readonly Term[])[], place: Place): string {
    const locals = parts
      .map(([value]) => asBoundVariable(value))
      .map((index) => (index < 0 ? undefined : this.local(index, place)));
    const texts = parts.map(([value, type], at) => locals[at]?.text ?? bracketed(this.term(value, type, place)));
    if (texts.length === 1) return texts[0];
    const block = locals[0]?.block;
    const isWhole = block?.size === texts.length && texts.every((text, at) => text === `${block.name}.${at + 1}`);
    return isWhole ? block.name : `<${texts.join('; ')}>`;
  }
}
