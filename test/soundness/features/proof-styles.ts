/** Ways to state and prove a theorem. Those without hooks are written by the generator itself. */
import type { Builder, Feature, Statement } from '../builder.js';
import { copies, mentions, pi, root, roots, type Substitution, Variable } from '../terms.js';

/** That two derivations of a relation with a `%unique`, and with the same inputs, have the same first output. */
function stateDeterminism(builder: Builder): Statement | undefined {
  const relation = builder.random.pick(
    builder.relations.filter(({ features }) => features.has('%unique') && !features.has('implicit variables')),
  );
  if (!relation) return undefined;
  const shared: Substitution = new Map();
  const inputs = copies(relation.inputs, shared);
  const [first, second] = [0, 1].map(() => {
    const outputs = copies(relation.outputs, new Map(shared));
    return [...outputs, new Variable('D', root(relation.name, roots([...inputs, ...outputs])))];
  });
  const { type } = first[0];
  if (inputs.some((input) => mentions(type, input))) return undefined;
  const [same, value] = [builder.fresh('same'), new Variable('X', type)];
  builder.declare(same, pi([value, new Variable('Y', type)], root('type')));
  builder.declare(`${same}/i`, pi([value], root(same, roots([value, value]))));
  return {
    inputs: [...inputs, ...first, ...second],
    outputs: [new Variable('E', root(same, roots([first[0], second[0]])))],
    equalInputs: relation.outputs.map((_, i) => [inputs.length + i, inputs.length + first.length + i]),
  };
}

/** The statement of an earlier relation with a `%reduces`, which can then serve as a lemma. */
function restateReducing({ relations, random }: Builder): Statement | undefined {
  const relation = random.pick(relations.filter(({ reduction }) => reduction));
  return relation && { inputs: relation.inputs, outputs: relation.outputs, reduction: relation.reduction };
}

export const PROOF_STYLES: Feature[] = [
  { name: 'recursion', chance: 1 },
  { name: 'lemma', chance: 1 },
  { name: 'hypothetical premise', chance: 1 },
  { name: 'clause in a block', chance: 1 },
  { name: 'mutual recursion', chance: 0.18 },
  { name: 'lexicographic order', chance: 0.3 },
  { name: 'simultaneous order', chance: 0.3 },
  { name: 'implicit variables', chance: 0.3 },
  { name: 'relation as data', chance: 0.5 },
  { name: 'output pattern', chance: 0.15 },
  { name: 'overlapping clauses', chance: 0.15 },
  { name: '%reduces', chance: 0.35 },
  { name: 'lemma with the same %reduces', chance: 0.8, needs: '%reduces', state: restateReducing },
  { name: 'recursion on a result', chance: 1 },
  { name: '%unique', chance: 0.3 },
  { name: 'coverage by %unique', chance: 0.6, needs: '%unique', state: stateDeterminism },
  { name: '%prove on a %theorem', chance: 0.15 },
  { name: 'lemma of %prove', chance: 1, needs: '%prove on a %theorem' },
  { name: '%prove on a relation', chance: 0.1 },
  { name: '%prove with no order', chance: 0.5, needs: '%prove on a %theorem' },
];
