/** Draws the inputs and outputs of a relation from the shapes that the features offer. */
import type { Builder, Statement } from './builder.js';
import type { Reduction } from './development.js';
import {
  familyOf,
  isBinding,
  mentions,
  root,
  substitute,
  type Substitution,
  type Term,
  typed,
  Variable,
} from './terms.js';
import { areEqual } from './unifier.js';

/** A variable of the type that ends `shape`, after new ones for those of its indices that `scope` does not fill. */
function drawShape(shape: Term, scope: readonly Variable[], builder: Builder): Variable[] {
  const { random } = builder;
  const drawn: Variable[] = [];
  const values: Substitution = new Map();
  const isIndex = ({ variable, body }): boolean => /^[A-Z]/.test(variable.name) && mentions(body, variable);
  for (; isBinding(shape) && isIndex(shape); shape = shape.body) {
    const index = new Variable(shape.variable.name, substitute(shape.variable.type, values));
    const known = [...scope, ...drawn];
    const reused = random.chance(0.55)
      ? random.pick(known.map(typed).filter(({ type }) => areEqual(type, index.type)))
      : undefined;
    const value = reused?.term ?? (random.chance(0.2) ? builder.sample([index], known)?.[0] : undefined);
    if (!value) drawn.push(index);
    values.set(shape.variable, value ?? root(index));
  }
  return [...drawn, new Variable(drawn.length > 0 ? 'D' : 'X', substitute(shape, values))];
}

export function drawStatement(builder: Builder, features: Set<string>): Statement {
  const { random, shapes } = builder;
  for (const { name, state } of builder.features) {
    const statement = state && random.chance(0.6) && state(builder);
    if (!statement) continue;
    features.add(name);
    return statement;
  }
  const variables: Variable[] = [];
  const used: typeof shapes = [];
  const draw = (count: number, repeatChance: number): number => {
    for (; count > 0; count--) {
      // Later shapes come from rarer features, or from earlier relations.
      const latest = shapes[Math.max(random.below(shapes.length), random.below(shapes.length))];
      used.push(used.length > 0 && random.chance(repeatChance) ? random.pick(used) : latest);
      variables.push(...drawShape(used.at(-1).item, variables, builder));
    }
    return variables.length;
  };
  const inputCount = draw(random.pick([0, 1, 1, 1, 1, 1, 1, 2, 2, 2]), 0.3);
  draw(random.pick([0, 1, 1, 1, 1, 1, 2]), builder.wants('%reduces') ? 0.85 : 0.35);
  for (const name of used.flatMap((shape) => shape.features)) features.add(name);
  return { inputs: variables.slice(0, inputCount), outputs: variables.slice(inputCount) };
}

/** It compares outputs with inputs of their own families, if there are any. */
export function drawReduction({ inputs, outputs }: Statement, { random }: Builder): Reduction | undefined {
  const pairs = random.shuffle(outputs).flatMap((output) => {
    const input = random.pick(inputs.filter(({ type }) => familyOf(type) === familyOf(output.type)));
    return input ? [[inputs.length + outputs.indexOf(output), inputs.indexOf(input)]] : [];
  });
  if (pairs.length === 0) return undefined;
  const chosen = pairs.slice(0, pairs.length > 1 && pairs[0][1] !== pairs[1][1] && random.chance(0.6) ? 2 : 1);
  return {
    smaller: chosen.map(([output]) => output),
    relation: random.pick(['<=', '<=', '<=', '<=', '<', '<', '='] as const),
    larger: chosen.map(([, input]) => input),
    isLexicographic: random.chance(0.5),
  };
}
