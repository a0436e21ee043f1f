/** Definitions, and the places in which a variable can hide so that it never gets a value. */
import type { Builder, Clause, Feature } from '../builder.js';
import type { Relation } from '../development.js';
import { constantsIn, parse } from '../notation.js';
import {
  copies,
  familyOf,
  isBinding,
  lambda,
  mentions,
  pi,
  replacing,
  type Root,
  root,
  roots,
  substitute,
  type Substitution,
  type Term,
  telescope,
  Variable,
} from '../terms.js';

/** `substitution` must keep every term well typed. */
export function instanceOf(clause: Clause, variables: readonly Variable[], substitution: Substitution): Clause {
  const copied = copies(variables, substitution);
  const premises = clause.premises.map((premise) => substitute(premise, substitution));
  return { ...clause, variables: copied, premises, head: substitute(clause.head, substitution) as Root };
}

function withDefinedConstructor(clause: Clause, _: Relation, builder: Builder): Clause[] | undefined {
  const used = [...constantsIn(clause.head)].filter((name) => builder.signature.typeOf(name));
  const name = builder.random.pick(
    used.filter((name) => /^[a-z/]+$/.test(name) && familyOf(builder.signature.typeOf(name)) !== 'type'),
  );
  if (!name) return undefined;
  const [alias, type] = [builder.fresh(`${name}'`), builder.signature.typeOf(name)];
  const { variables } = telescope(type);
  const value = lambda(variables, root(name, roots(variables)));
  const printer = builder.printer();
  const keyword = builder.random.pick(['', '', '%abbrev ']);
  builder.declare(alias, type, { value, text: `${keyword}${alias} : ${printer.term(type)} = ${printer.term(value)}.` });
  return [instanceOf(clause, clause.variables, replacing([name], [root(alias)]))];
}

function chooseHiding(builder: Builder): void {
  if (builder.hiding) return;
  const [hidden, cover] = [builder.random.pick(['void', 'void', 'bit']), builder.random.pick(['nat', 'nat', 'bit'])];
  builder.hiding = { hidden, cover };
  builder.declarations.push({ text: `%subord (${hidden} ${cover}).` });
}

/** A variable of `family` that the inputs determine. */
function inputVariable(
  { variables, head }: Clause,
  { inputs }: Relation,
  family: string,
  builder: Builder,
): Variable | undefined {
  const isInput = (variable: Variable): boolean =>
    head.args.slice(0, inputs.length).some((arg) => mentions(arg, variable));
  return builder.random.pick(
    variables.filter(
      (variable) => !isBinding(variable.type) && familyOf(variable.type) === family && isInput(variable),
    ),
  );
}

/** `clause` with `term`, which is over `added`, in the place of `variable`. */
function replaced(clause: Clause, variable: Variable, added: Variable[], term: Term): Clause {
  const instance = instanceOf(
    clause,
    clause.variables.filter((other) => other !== variable),
    replacing([variable], [term]),
  );
  return { ...instance, variables: [...added, ...instance.variables] };
}

function declareDropping(builder: Builder): void {
  chooseHiding(builder);
  const { hidden, cover } = builder.hiding;
  const [type, value] = [`${hidden} -> ${cover} -> ${cover}`, '[v] [x] x'];
  builder.declare('drop', parse(type), { value: parse(value), text: `%abbrev drop : ${type} = ${value}.` });
}

function hideInDefinition(clause: Clause, relation: Relation, builder: Builder): Clause[] | undefined {
  const variable = inputVariable(clause, relation, builder.hiding.cover, builder);
  if (!variable) return undefined;
  const hidden = new Variable('V', root(builder.hiding.hidden));
  return [replaced(clause, variable, [hidden, variable], root('drop', roots([hidden, variable])))];
}

/** The constructor matches nothing, as it has `F V` for an input. The `%clause` has a constant function for `F`. */
function restate(clause: Clause, relation: Relation, builder: Builder, isHidden: boolean): Clause[] | undefined {
  const variable = inputVariable(clause, relation, builder.hiding.cover, builder);
  if (!variable || clause.block || clause.premises.some((premise) => mentions(premise, variable))) return undefined;
  const hidden = new Variable('V', root(builder.hiding.hidden));
  const cover = new Variable('F', pi([hidden], variable.type));
  const value = isHidden ? root(hidden) : builder.sample([hidden], [])?.[0];
  if (!value) return undefined;
  const args = [
    value,
    lambda([hidden], root(variable)),
    ...roots(clause.variables.filter((other) => other !== variable)),
  ];
  const general = replaced(clause, variable, [hidden, cover], root(cover, [root(hidden)]));
  return [{ ...general, restatement: { clause, args } }];
}

function restateAsItIs(clause: Clause): Clause[] | undefined {
  return clause.block ? undefined : [{ ...clause, restatement: { clause, args: roots(clause.variables) } }];
}

/** To the oracle, `cancel V` is a definition of 0. No variable is a rational, so it need know no other. */
function declareSums(builder: Builder): void {
  chooseHiding(builder);
  builder.declarations.push({ text: '%use equality/rationals.' });
  builder.declare('rational', root('type'), { text: '' });
  builder.declare('0', root('rational'), { text: '' });
  builder.declare('cancel', parse(`${builder.hiding.hidden} -> rational`), { value: parse('[v] 0'), text: '' });
  builder.notations.set('cancel', ([argument]) => `weigh ${argument} - weigh ${argument}`);
  for (const line of [
    `weigh : ${builder.hiding.hidden} -> rational`,
    'weight : rational -> type',
    'nothing : weight 0',
  ])
    builder.declareData(line);
  builder.shapes.push({ item: parse('weight 0'), features: ['constraint domain'] });
}

function hideInSum(clause: Clause, relation: Relation, builder: Builder): Clause[] | undefined {
  const variable = inputVariable(clause, relation, 'weight', builder);
  if (!variable) return undefined;
  const hidden = new Variable('V', root(builder.hiding.hidden));
  const retyped = new Variable('X', root('weight', [root('cancel', [root(hidden)])]));
  return [replaced(clause, variable, [hidden, retyped], root(retyped))];
}

export const DEFINITIONS: Feature[] = [
  { name: 'definition', chance: 0.2, rewrite: withDefinedConstructor },
  {
    name: 'variable hidden in a definition',
    chance: 0.08,
    isFault: true,
    setUp: declareDropping,
    rewrite: hideInDefinition,
  },
  { name: 'variable hidden in a hypothesis', chance: 0.25, isFault: true },
  { name: 'constraint domain', chance: 0.06, setUp: declareSums },
  { name: 'variable hidden in a sum', chance: 0.7, isFault: true, needs: 'constraint domain', rewrite: hideInSum },
  {
    name: 'variable hidden in a %clause',
    chance: 0.12,
    isFault: true,
    setUp: chooseHiding,
    rewrite: (...args) => restate(...args, true),
  },
  {
    name: '%clause',
    chance: 0.15,
    setUp: chooseHiding,
    rewrite: (...args) => restate(...args, false) ?? restateAsItIs(args[0]),
  },
];
