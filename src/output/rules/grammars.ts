/** Families without indices as grammars. */
import type { Constant } from '../../language/lf/constant.js';
import { Binding } from '../../language/lf/printer.js';
import { familyOf, pisOf, Tag, type Term } from '../../language/lf/term.js';
import { applied, atom, type Built, Expressions, isSimple } from './expressions.js';
import { type Declared, type Expression, form, type Grammar } from './model.js';
import { numbered } from './phrases.js';
import type { Symbols } from './symbols.js';

function isSyntax({ binders, constructors }: Constant): boolean {
  const isProduction = (constructor: Constant): boolean =>
    constructor.implicit === 0 && constructor.binders.every(({ type }) => isSimple(type));
  return binders.length === 0 && constructors.every(isProduction);
}

function remarkOn({ primitive, coinductive }: Constant, productions: number): string | undefined {
  if (primitive) return 'built in';
  return productions === 0 ? 'no constructors' : coinductive ? 'coinductive' : undefined;
}

export class Grammars {
  /** What `%name` calls a family's terms, and its variables, unless an earlier family has that name. */
  private readonly metavariables = new Map<Constant, string>();
  private readonly variables = new Map<Constant, string>();
  /** The families of which a constructor or a block binds variables. */
  private readonly open = new Set<Constant>();

  constructor(private readonly symbols: Symbols) {
    const { constants, sorts } = symbols;
    const blocks = symbols.signature.blocks.map((block) => sorts?.block(block) ?? block);
    const taken = new Set<string>();
    const claim = (names: Map<Constant, string>, family: Constant, name: string | undefined): void => {
      if (name === undefined || taken.has(name)) return;
      taken.add(name);
      names.set(family, name);
    };
    for (const family of constants.filter((constant) => constant.isFamily && !constant.value && this.has(constant))) {
      const { existential = [], universal = [] } = family.names ?? {};
      claim(this.metavariables, family, existential.at(0));
      claim(this.variables, family, universal.at(0) ?? existential.at(0)?.toLowerCase());
      for (const { type } of family.constructors.flatMap(({ binders }) => binders))
        for (const { args } of this.conjuncts(type).flatMap(pisOf)) this.noteVariable(args[0]);
    }
    for (const { binders, some } of blocks) for (const { type } of binders.slice(some)) this.noteVariable(type);
  }

  /** Whether the family, or the one that it refines, is shown as a grammar. */
  has(family: Constant): boolean {
    return isSyntax(this.symbols.sorts?.sortOf(family)?.refines ?? family);
  }

  private conjuncts(type: Term): Term[] {
    return this.symbols.sorts?.isIntersection(type) ? type.args.flatMap((side) => this.conjuncts(side)) : [type];
  }

  private noteVariable(type: Term): void {
    for (const conjunct of this.conjuncts(type)) this.open.add(familyOf(conjunct));
  }

  of(family: Constant): Omit<Grammar, keyof Declared> {
    const metavariable = this.metavariables.get(family);
    const productions = [
      ...(this.open.has(family) ? [{ variable: this.variables.get(family) ?? 'x' }] : []),
      ...family.constructors.map((constructor) => this.production(constructor)),
    ];
    return {
      kind: 'grammar',
      metavariable: metavariable === undefined ? undefined : { variable: metavariable },
      productions,
      remark: remarkOn(family, productions.length),
    };
  }

  private production(constructor: Constant): Expression {
    const original = this.symbols.sorts?.originalOf(constructor) ?? constructor;
    if (original.isFamily) return { symbol: this.symbols.mention(original), parts: [] };
    const families = constructor.binders.map(({ type }) => familyOf(type));
    for (const family of families) this.symbols.mention(family);
    const stems = families.map((family) => this.metavariables.get(family));
    const names = numbered(stems.map((stem) => stem ?? ''));
    const args = constructor.binders.map(({ type }, i) => {
      if (this.conjuncts(type).length > 1)
        return { expression: new Expressions(this.symbols, []).term(type), binding: Binding.Arrow };
      const symbol = this.symbols.mention(families[i]);
      return this.argument(type, stems[i] ? { variable: names[i] } : { symbol, parts: [] });
    });
    return applied(original, args, this.symbols).expression;
  }

  /** `body` under the variables that `type` binds. One whose name does not tell its type is given it. */
  private argument(type: Term, body: Expression): Built {
    const domains = pisOf(type).map(({ args }) => args[0]);
    if (domains.length === 0) return atom(body);
    for (const domain of domains) this.symbols.mention(familyOf(domain));
    const stems = domains.map((domain) => (domain.tag === Tag.Pi ? undefined : this.variables.get(familyOf(domain))));
    const variables = numbered(stems.map((stem) => stem ?? 'x')).map((variable, i): Expression => {
      return stems[i] ? { variable } : form('typing', { variable }, new Expressions(this.symbols, []).term(domains[i]));
    });
    const expression = variables.reduceRight((inner, variable) => form('bind', variable, inner), body);
    return { expression, binding: Binding.Binder };
  }
}
