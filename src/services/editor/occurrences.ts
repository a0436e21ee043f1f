/** The names that a declaration mentions, and what each refers to. It needs no types, so it works on wrong ones. */
import type { Listed } from '../../extensions/modules/catalogue.js';
import type { Module } from '../../extensions/modules/module.js';
import type { Range } from '../../language/diagnostics/source.js';
import { lastPart, type Scope } from '../../language/lf/scope.js';
import type { IncrementalCheck } from '../../pipeline/incremental.js';
import type { NameBinding } from '../../pipeline/name-history.js';
import { isUpperCase } from '../../language/syntax/lexer.js';
import type {
  Assignment,
  DeclarationOf,
  Opening,
  Binding,
  BlockExpression,
  CallPattern,
  Declaration,
  Expression,
  ModeSpecification,
  Name,
  OrderExpression,
  SortExpression,
} from '../../language/syntax/surface.js';
import { type Lexeme, lexemesOf, moduleOf, type Reading } from './reading.js';

/** A variable of one declaration. Its range is that of its binder, or of its first occurrence. */
export interface Variable extends Name {
  readonly sort: 'bound' | 'free';
}

export interface Occurrence extends Name {
  /** Undefined for a literal, and for a name that nothing declares. */
  readonly referent: NameBinding | Variable | undefined;
  readonly declares: boolean;
  /** Set for the name of a signature, a view or a structure, which has no `referent`. */
  readonly module?: Listed;
}

export function isVariable(referent: Occurrence['referent']): referent is Variable {
  return referent !== undefined && 'sort' in referent;
}

export function nameRange({ name = '_', start }: Binding): Range {
  return { start, end: start + name.length };
}

/** In the order of the text. */
export function occurrencesIn(check: IncrementalCheck, reading: Reading): Occurrence[] {
  const { step, declaration } = reading;
  const walk = new Walk(check, reading);
  if (declaration) walk.declaration(declaration);
  else walk.lexemes(lexemesOf(step.source, step));
  return walk.finish();
}

/** The variables bound at the end of `lexemes`, innermost last. A binder reaches to the bracket that closes around it. */
export function boundAfter(lexemes: readonly Lexeme[]): string[] {
  const levels: { binder: string | undefined; bound: string[] }[] = [{ binder: undefined, bound: [] }];
  lexemes.forEach(({ token }, i) => {
    if (token === '(' || token === '[' || token === '{') {
      const next = lexemes[i + 1];
      levels.push({ binder: token !== '(' && next?.token === 'identifier' ? next.word : undefined, bound: [] });
    } else if ((token === ')' || token === ']' || token === '}') && levels.length > 1) {
      const { binder } = levels.pop()!;
      if (binder !== undefined) levels.at(-1)!.bound.push(binder);
    }
  });
  return levels.flatMap(({ bound }) => bound);
}

class Walk {
  private readonly found: {
    name: Name;
    referent: Occurrence['referent'] | 'free';
    declares: boolean;
    module?: Listed;
  }[] = [];
  /** For the values in a view, which are written with the names of its codomain. */
  private scope: Scope | undefined = undefined;
  private readonly bound = new Map<string, Variable | undefined>();

  constructor(
    private readonly check: IncrementalCheck,
    private readonly reading: Reading,
  ) {}

  finish(): Occurrence[] {
    const free = new Map<string, Variable>();
    return this.found
      .sort((left, right) => left.name.start - right.name.start)
      .map(({ name: { name, start, end }, referent, declares, module }) => {
        if (referent !== 'free') return { name, start, end, referent, declares, module };
        const isFirst = !free.has(name);
        if (isFirst) free.set(name, { sort: 'free', name, start, end });
        return { name, start, end, referent: free.get(name), declares: isFirst };
      });
  }

  declaration(declaration: Declaration): void {
    switch (declaration.kind) {
      case 'constant':
        this.declared(declaration.name);
        return this.expression(declaration.type);
      case 'definition':
        this.declared(declaration.name);
        this.expression(declaration.type);
        return this.expression(declaration.value);
      case 'fixity':
        return this.global(declaration.name);
      case 'name':
        return this.global(declaration.family);
      case 'mode':
      case 'unique':
      case 'covers':
        return declaration.modes.forEach((mode) => this.mode(mode));
      case 'block':
        this.declared(declaration.name);
        return this.block(declaration);
      case 'union':
        this.declared(declaration.name);
        return this.globals(declaration.blocks);
      case 'worlds':
        this.globals(declaration.blocks);
        return this.patterns(declaration.patterns);
      case 'terminates':
      case 'total':
      case 'prove':
      case 'establish':
        return this.patterns(declaration.patterns, ...(declaration.order ? [declaration.order] : []));
      case 'reduces':
        return this.patterns(declaration.patterns, declaration.smaller, declaration.larger);
      case 'assert':
        return this.patterns(declaration.patterns);
      case 'subord':
        return this.globals(declaration.pairs.flat());
      case 'trustme':
        return this.declaration(declaration.declaration);
      case 'query':
      case 'querytabled':
        this.free(declaration.query.proofName);
        return this.expression(declaration.query.goal);
      case 'solve':
        for (const { name, type, value } of declaration.defines) {
          this.declared(name);
          this.expression(type);
          this.expression(value);
        }
        this.declared(declaration.name);
        return this.expression(declaration.goal);
      case 'theorem':
        this.declared(declaration.name);
        for (const context of declaration.contexts) this.block(context);
        return this.under([
          ...declaration.implicit,
          ...declaration.forall,
          ...declaration.implicitExists,
          ...declaration.exists,
        ]);
      case 'struct':
        return this.structure(declaration);
      case 'sig':
        return void this.module(declaration.label, 'signature', true);
      case 'include': {
        const included = this.signature(declaration.signature);
        for (const opening of declaration.opened ?? []) this.opening(opening, opening.name.name, included);
        return;
      }
      case 'view': {
        this.module(declaration.label, 'view', true);
        const [domain, codomain] = [declaration.domain, declaration.codomain].map((name) => this.signature(name));
        this.scope = codomain?.scope;
        return this.assignments(declaration.assignments, domain, codomain);
      }
      case 'close':
      case 'read':
      case 'use':
        return;
      case 'refinement':
        this.declared(declaration.name);
        this.global(declaration.family);
        return this.expression(declaration.sortClass);
      case 'subsort':
        return this.globals([declaration.below, declaration.above]);
      case 'sorting':
        this.global(declaration.subject);
        return this.expression(declaration.sort);
      case 'refine':
        return this.globals(declaration.sorts);
      default:
        return this.globals(declaration.families);
    }
  }

  /** For text that does not parse. A variable is taken to be bound from its binder to the end. */
  lexemes(lexemes: readonly Lexeme[]): void {
    const { before, after } = this.reading.step;
    let declaredName = this.check.history.bindingsBetween(before, after)[0]?.name;
    declaredName &&= lastPart(declaredName);
    lexemes.forEach(({ token, word: name, start, end }, i) => {
      if (token !== 'identifier') return;
      if (name === declaredName) {
        this.declared({ name, start, end });
        declaredName = '';
      } else if (['[', '{'].includes(lexemes[i - 1]?.token)) this.bind({ name, start, end });
      else this.identifier({ name, start, end });
    });
  }

  private get place(): Module {
    return moduleOf(this.check, this.reading.step);
  }

  private module(
    name: Name,
    sort: 'signature' | 'view' | 'structure' | 'link',
    declares = false,
    place = this.place,
  ): Listed | undefined {
    const sorts = sort === 'link' ? (['view', 'structure'] as const) : [sort];
    const module = this.check.development.modules.catalogue.find(name.name, place, sorts);
    this.found.push({ name, referent: undefined, declares, module });
    return module;
  }

  private signature(name: Name): Module | undefined {
    const found = this.module(name, 'signature');
    return found?.sort === 'signature' ? found.module : undefined;
  }

  /** Each structure is sought in the domain of the link after it. */
  private morphism(links: readonly Name[], place = this.place): void {
    for (const link of links.toReversed()) {
      const found = this.module(link, 'link', false, place);
      if (found && 'morphism' in found) place = found.morphism.domain;
    }
  }

  private structure({ label, body, opened = [] }: DeclarationOf<'struct'>): void {
    this.module(label, 'structure', true);
    if ('morphism' in body) this.morphism(body.morphism);
    else this.assignments(body.assignments, this.signature(body.domain), this.place);
    for (const opening of opened) this.opening(opening, `${label.name}.${opening.name.name}`, this.place);
  }

  private assignments(
    assignments: readonly Assignment[],
    domain: Module | undefined,
    codomain: Module | undefined,
  ): void {
    for (const assignment of assignments) {
      if (assignment.kind !== 'include') this.member(assignment.target, assignment.target.name, domain);
      if (assignment.kind === 'constant') this.expression(assignment.value);
      else this.morphism(assignment.morphism, codomain);
    }
  }

  private opening({ name, alias }: Opening, meant: string, holder: Module | undefined): void {
    this.member(name, meant, holder);
    this.declared(alias);
  }

  /** `name` stands for what is called `meant` in `holder`. */
  private member(name: Name, meant: string, holder: Module | undefined): void {
    const { history, development } = this.check;
    const referent = holder && history.bindingAt(meant, this.reading.step.after, holder.scope);
    const module = referent ? undefined : holder && development.modules.catalogue.find(meant, holder, ['structure']);
    this.found.push({ name, referent, declares: false, module });
  }

  private expression(expression: Expression | SortExpression | undefined): void {
    switch (expression?.kind) {
      case 'identifier':
        return this.identifier(expression);
      case 'apply':
        this.expression(expression.head);
        return expression.args.forEach((arg) => this.expression(arg));
      case 'arrow':
        this.expression(expression.domain);
        return this.expression(expression.codomain);
      case 'pi':
      case 'lambda':
        return this.under([expression.binding], expression.body);
      case 'ascription':
        this.expression(expression.term);
        return this.expression(expression.type);
      case 'sorted':
        this.expression(expression.term);
        return this.expression(expression.sort);
      case 'atomic':
        this.global(expression.head);
        return expression.args.forEach((arg) => this.expression(arg));
      case 'intersection':
        return expression.parts.forEach((part) => this.expression(part));
    }
  }

  private under(bindings: readonly Binding[], body?: Expression | SortExpression): void {
    const shadowed: [string, Variable | undefined][] = [];
    for (const binding of bindings) {
      const { name } = binding;
      this.expression(binding.sort ?? binding.type);
      if (name === undefined) continue;
      shadowed.push([name, this.bound.get(name)]);
      this.bind({ name, ...nameRange(binding) });
    }
    this.expression(body);
    for (const [name, variable] of shadowed.reverse()) this.bound.set(name, variable);
  }

  private block({ some, entries }: BlockExpression): void {
    this.under([...some, ...entries]);
  }

  private mode(mode: ModeSpecification): void {
    if (mode.form === 'full') return this.under(mode.bindings, mode.target);
    this.global(mode.family);
    for (const { name, end } of mode.args) this.free({ name, start: end - name.length, end });
  }

  private patterns(patterns: readonly CallPattern[], ...orders: readonly OrderExpression[]): void {
    for (const { family, args } of patterns) {
      this.global(family);
      for (const arg of args) this.free(arg);
    }
    for (const order of orders) {
      if (order.kind === 'argument') for (const name of order.names) this.free(name);
      else this.patterns([], ...order.parts);
    }
  }

  private bind(name: Name): void {
    const variable: Variable = { sort: 'bound', ...name };
    this.bound.set(name.name, variable);
    this.found.push({ name, referent: variable, declares: true });
  }

  private identifier(name: Name): void {
    const variable = this.bound.get(name.name);
    if (variable) this.found.push({ name, referent: variable, declares: false });
    else if (isUpperCase(name.name) && !this.reading.scope.lookUp(name.name) && !this.bindingOf(name)) this.free(name);
    else this.global(name);
  }

  private free(name: Name | undefined): void {
    if (name) this.found.push({ name, referent: 'free', declares: false });
  }

  private global(name: Name): void {
    this.found.push({ name, referent: this.bindingOf(name), declares: false });
  }

  private bindingOf({ name }: Name): NameBinding | undefined {
    return this.check.history.bindingAt(name, this.reading.step.before, this.scope) ?? this.reading.ahead(name);
  }

  private globals(names: readonly Name[]): void {
    for (const name of names) this.global(name);
  }

  private declared(name: Name | undefined): void {
    if (!name) return;
    const { before, after } = this.reading.step;
    const binding = this.check.history.bindingAt(name.name, after);
    this.found.push({ name, referent: binding && binding.mark >= before ? binding : undefined, declares: true });
  }
}
