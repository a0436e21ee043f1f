/** One `case` of Beluga. It takes apart one head, so that Beluga's coverage checker has nothing to search for. */
import { apply, bound, constant, familyOf, freshVariable, instantiate, lambdas, shift } from '../../kernel/term.js';
import { resolve, Tag, telescope, type Term, variableOf } from '../../kernel/term.js';
import { asPattern, assign, plainlyClashes, unifyAll } from '../../kernel/unify.js';
import { freshInstance } from '../../kernel/world.js';
import { argumentsOf, boundVariables } from './binders.js';
import type { Descent } from './descent.js';
import { Inexpressible } from './inexpressible.js';
import { type Context, contextOf, Notation } from './notation.js';
import type { Element } from './schemas.js';
import type { Meta, Scope } from './scope.js';
import type { Vocabulary } from './vocabulary.js';

export type Lines = readonly string[];

const LINE_WIDTH = 110;

export function indented(lines: Lines): string[] {
  return lines.map((line) => `  ${line}`);
}

/** An expression of the contextual type `[context |- type]`. */
export interface Subject {
  readonly text: string;
  readonly context: Context;
  readonly type: Term;
  /** If the expression is a variable, which each pattern refines. */
  readonly meta?: Meta;
  /** Names for the arguments that are written in the pattern. */
  readonly hints?: readonly (string | undefined)[];
}

type Branch = readonly [pattern: string, body: Lines];
type Rest = (value: Term) => Lines;

function binding(pattern: string, subject: string, body: Lines): Lines {
  const line = `let ${pattern} = ${subject} in`;
  return [...(line.length > LINE_WIDTH ? [`let ${pattern} =`, `  ${subject} in`] : [line]), ...body];
}

function caseOf(subject: string, branches: readonly Branch[]): Lines {
  if (branches.length === 0) return [`impossible ${subject}`];
  if (branches.length === 1) return binding(branches[0][0], subject, branches[0][1]);
  const lines = branches.flatMap(([pattern, body]) =>
    body.length === 1 && pattern.length + body[0].length < LINE_WIDTH
      ? [`| ${pattern} => ${body[0]}`]
      : [`| ${pattern} =>`, ...indented(body)],
  );
  return [`(case ${subject} of`, ...lines.slice(0, -1), `${lines.at(-1)})`];
}

/** Whether a variable in `term` has other arguments than distinct bound variables. */
function hasInstance(term: Term): boolean {
  if (!term.schematic) return false;
  term = resolve(term);
  return term.tag === Tag.Variable ? !asPattern(term.args) : term.args.some(hasInstance);
}

export class Cases {
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly scope: Scope,
    private readonly descent: Descent,
  ) {}

  /** Splits a variable in its own context, or else an index that must be known first. */
  split(variable: Meta, rest: () => Lines): Lines {
    const meta = this.descent.indexToSplit(variable) ?? variable;
    const context = contextOf(meta);
    const value = apply(meta.head, boundVariables(meta.domains.length));
    const text = new Notation(this.vocabulary, this.scope).object(context, value);
    return this.analyse({ text, context, type: meta.target, meta }, rest);
  }

  /** Gives the value of `subject` a name. */
  name({ text, context, type, hints }: Subject, rest: Rest): Lines {
    return this.scope.branch(() => {
      const value = this.variable(context, type);
      this.scope.bind({ context: context.types, value, type }, hints?.[0]);
      // Beluga's coverage checker may fail to match projections, so a variable that needs whole blocks takes them whole.
      const places = context.layout.flat();
      if (value.args.length === places.length)
        this.scope.meta(value).layout = context.layout.map((group) => group.map((place) => places.indexOf(place)));
      const pattern = new Notation(this.vocabulary, this.scope, new Set()).object(context, value);
      const body = rest(value);
      return body.length === 1 && body[0] === pattern ? [text] : binding(pattern, text, body);
    });
  }

  analyse(subject: Subject, rest: Rest): Lines {
    const { context, type } = subject;
    const attempts: (() => Branch | undefined)[] = [];
    for (const index of this.vocabulary.constructorsFor(type)) {
      const headType = this.vocabulary.entries[index].type;
      if (!plainlyClashes(telescope(headType).target, type))
        attempts.push(() => this.branch(subject, constant(index, []), headType, rest));
    }
    if (subject.meta) {
      context.types.forEach((local, place) => {
        const index = context.types.length - 1 - place;
        if (familyOf(local) === familyOf(type))
          attempts.push(() => this.branch(subject, bound(index), shift(local, index + 1), rest));
      });
      for (const element of this.scope.schema!.elements.values())
        for (const at of element.shown.filter((entry) => familyOf(element.block.types[entry]) === familyOf(type)))
          attempts.push(() => this.entryBranch(subject, element, at, rest));
    }
    const branches = attempts.map((attempt) => this.scope.branch(attempt));
    return caseOf(
      subject.text,
      branches.filter((branch) => branch !== undefined),
    );
  }

  /** A new variable, over the hypotheses that can occur in it. */
  private variable({ types, layout }: Context, type: Term): Term {
    const visible = new Set(layout.flat());
    const canOccur = (_: Term, place: number): boolean =>
      visible.has(place) && this.vocabulary.canOccur(types[place], type);
    return freshVariable(boundVariables(types.length).filter(canOccur), true);
  }

  /** The pattern declares its parameter, since several elements of a schema may have the same entry. */
  private entryBranch(subject: Subject, element: Element, at: number, rest: Rest): Branch | undefined {
    const { types, someCount } = element.block;
    const { owner, values } = freshInstance(element);
    const { name, aliases } = this.scope.addParameter(owner, element, values);
    const hints = this.vocabulary.signature.certificate.blocks[element.index].variables?.split(' ');
    for (const some of element.some)
      this.scope.bind(
        { context: [], value: values[some], type: instantiate(types[some], values, some) },
        hints?.[some],
      );
    const entries = types.slice(someCount).map((type, depth) => instantiate(type, values, someCount, depth));
    const context = { isOpen: true, types: entries, layout: [element.shown.map((entry) => entry - someCount)] };
    const declaration = this.declared(
      (notation) => `{${name} : #[${notation.contextVariable} |- ${notation.blockType(context)}]}`,
    );
    const branch = this.branch(subject, values[at], instantiate(types[at], values, at), rest);
    const notation = new Notation(this.vocabulary, this.scope);
    const named = Array.from(aliases, ([entry, alias]) => notation.alias(alias, values[entry]));
    return branch && [`${declaration} ${branch[0]}`, [...named, ...branch[1]]];
  }

  private branch({ context, type, meta, hints }: Subject, head: Term, headType: Term, rest: Rest): Branch | undefined {
    const { domains, target } = telescope(headType);
    const firstNew = this.scope.nextSerial;
    const args = domains.map((domain) => this.variable(context, domain));
    const isConstant = !head.schematic && head.loose === 0;
    // The left side is solved first. What remains must have a name: a constructor's pattern gives new ones, and a
    // parameter has those of its declaration.
    const own = instantiate(target, args);
    const outcome = unifyAll([isConstant ? [own, type] : [type, own]]);
    if (outcome === 'clash') return undefined;
    if (outcome === 'unsolved')
      throw new Inexpressible('a case analysis needs unification outside the pattern fragment');
    if (args.some(hasInstance))
      throw new Inexpressible(
        "a pattern would have a variable applied to a term, which Beluga's coverage checker cannot match",
      );
    const value = apply(head, args);
    if (meta) assign(variableOf(meta.head), lambdas(meta.domains.length, value));
    const entry = isConstant ? this.vocabulary.entries[head.index] : undefined;
    const indices = entry?.indices ?? 0;
    argumentsOf(context.types, headType, args)
      .slice(indices)
      .forEach((arg, at) => this.scope.bind(arg, hints?.[at] ?? entry?.hints[indices + at]));
    const pattern = this.pattern(context, value, head.schematic ? 0 : firstNew);
    this.descent.noteSubterms();
    return [pattern, rest(value)];
  }

  /** Variables before `firstNew` are those of outer patterns. Only an index can have been refined in their types. */
  private pattern(context: Context, value: Term, firstNew: number): string {
    const mentioned = new Set<Meta>();
    new Notation(this.vocabulary, this.scope, mentioned).object(context, value);
    for (const meta of mentioned)
      if (meta.serial < firstNew && [meta.target, ...meta.domains].some((type) => type.schematic))
        this.scope.rename(meta);
    const write = (notation: Notation): string => notation.object(context, value);
    // Beluga cannot infer the type of a variable whose context has a block, nor of one that depends on a declared one.
    const hasBlock = [...mentioned].some(({ layout }) => layout.some(({ length }) => length > 1));
    return hasBlock ? this.declared(write) : write(new Notation(this.vocabulary, this.scope, mentioned));
  }

  /** A part of a pattern, after the declarations of all its variables. */
  private declared(write: (notation: Notation) => string): string {
    const declarations = new Map<Meta, string>();
    const written = (work: (notation: Notation) => string): string => {
      const mentioned = new Set<Meta>();
      const text = work(new Notation(this.vocabulary, this.scope, mentioned));
      for (const meta of mentioned) {
        if (declarations.has(meta)) continue;
        const type = written((notation) => notation.boxedType(contextOf(meta), meta.target));
        declarations.set(meta, `{${meta.name} : ${type}}`);
      }
      return text;
    };
    const text = written(write);
    return [...declarations.values(), text].join(' ');
  }
}
