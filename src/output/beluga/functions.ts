/** The function for one theorem. */
import type { SubProof } from '../../kernel/format.js';
import { constant, instantiate, telescope, type Term } from '../../kernel/term.js';
import { type Judgment, opened, valuesOf } from './binders.js';
import { Calls, type Library, NeedsUnfolding, resultContext } from './calls.js';
import { Cases, indented, type Lines } from './cases.js';
import { Descent, measureOf } from './descent.js';
import { CLOSED, contextOf, Notation } from './notation.js';
import { Replay } from './replay.js';
import { type Layout, Scope } from './scope.js';
import type { Heading } from './statements.js';

export interface Definition {
  readonly heading: Heading;
  /** The types of the parameters after the context, and then that of the result. */
  readonly type: Lines;
  readonly body: Lines;
  /** Whether it calls a function of its group. */
  readonly recurs: boolean;
}

/** What a pass has learned from those before it. */
interface Plan {
  readonly unfolding: ReadonlySet<SubProof>;
  readonly layouts?: ReadonlyMap<number, Layout>;
}

function pass(library: Library, heading: Heading, { unfolding, layouts }: Plan): [Definition, Descent] {
  const { vocabulary } = library;
  const { statement, schema, packing } = heading;
  const scope = new Scope(vocabulary, schema, layouts);
  const notation = new Notation(vocabulary, scope);
  const { domains, target } = telescope(heading.type);
  const parameters = opened(domains).map((binder): Judgment => ({ context: [], ...binder }));
  parameters.forEach((parameter, at) => scope.bind(parameter, heading.hints[at]));
  const metas = parameters.map(({ value }) => scope.meta(value));
  const context = { ...CLOSED, isOpen: schema.isOpen };
  const [result, resultType] = [resultContext(heading, context), instantiate(target, valuesOf(parameters))];
  const type = [
    ...metas.map((meta) => `{${meta.name} : ${notation.boxedType(contextOf(meta), meta.target)}}`),
    notation.boxedType(result, resultType),
  ];
  const measure = library.isRecursive(statement.index) ? measureOf(statement).map((at) => parameters[at]) : [];
  const descent = new Descent(scope, measure);
  const cases = new Cases(vocabulary, scope, descent);
  const calls = new Calls(library, statement.group, notation, cases, descent, unfolding);
  const replay = new Replay(vocabulary, scope, cases, calls);
  const packed = (outputs: readonly Term[]): Term =>
    constant(packing!, [...resultType.args.slice(0, vocabulary.entries[packing!].indices), ...outputs]);
  const finish = (outputs: readonly Term[] = []): Lines => [
    notation.object(result, packing === undefined ? outputs[0] : packed(outputs)),
  ];
  const lines = scope.branch(() =>
    statement.claim === 'total'
      ? replay.totality(statement, context, valuesOf(parameters), finish)
      : replay.uniqueness(statement, context, parameters, () => finish()),
  );
  const names = [...(schema.isOpen ? [notation.contextVariable] : []), ...metas.map(({ name }) => name)];
  const body = names.length > 0 ? [`mlam ${names.join(', ')} =>`, ...lines] : lines;
  return [{ heading, type, body, recurs: calls.recurs }, descent];
}

/** Throws `Inexpressible`. */
export function define(library: Library, heading: Heading): Definition {
  const unfolding = new Set<SubProof>();
  for (;;) {
    try {
      const [definition, { isStale, layouts }] = pass(library, heading, { unfolding });
      return isStale ? pass(library, heading, { unfolding, layouts })[0] : definition;
    } catch (error) {
      if (!(error instanceof NeedsUnfolding)) throw error;
      unfolding.add(error.source);
    }
  }
}

/** With no order, Beluga forbids recursion altogether. */
function annotation({ heading: { name, schema, statement, hints } }: Definition, isRecursive: boolean): string {
  if (!isRecursive) return `/ total (${name}) /`;
  const measure = [...new Set(measureOf(statement))];
  const label = (at: number): string => `a${at + 1}`;
  const args = [...(schema.isOpen ? ['_'] : []), ...hints.map((_, at) => (measure.includes(at) ? label(at) : '_'))];
  const order = measure.length === 1 ? label(measure[0]) : `{${measure.map(label).join(' ')}}`;
  return `/ total ${order} (${name} ${args.join(' ')}) /`;
}

/** `context` is the quantifier for the context variable, if it has one. */
export function functionText(definition: Definition, keyword: string, context: Lines, isRecursive: boolean): Lines {
  const type = [...context, ...definition.type];
  return [
    `${keyword} ${definition.heading.name} :`,
    ...indented([...type.slice(0, -1), `${type.at(-1)} =`]),
    annotation(definition, isRecursive),
    ...definition.body.map((line, at) => (at === 0 ? line : `  ${line}`)),
  ];
}
