/** Small faults in a clause. Some do no harm, and it is for the oracle to say which. */
import type { Builder, Clause, Feature } from '../builder.js';
import { circular, guessing } from '../calls.js';
import type { Relation } from '../development.js';
import type { Draft } from '../drafts.js';
import { mentions, pi, replacing, root, telescope } from '../terms.js';
import { areEqual } from '../unifier.js';
import { instanceOf } from './definitions.js';

function draftOf({ head, variables, premises, block }: Clause, relation: Relation): Draft {
  return { relation, variables, premises, block, inputs: head.args.slice(0, relation.inputs.length) };
}

/** An input pattern is then not linear, or the output of a premise is not free. */
function identifyVariables(clause: Clause, _: Relation, { random }: Builder): Clause[] | undefined {
  const { variables } = clause;
  const pairs = variables.flatMap((later, i) =>
    variables
      .slice(0, i)
      .filter(({ type }) => areEqual(type, later.type))
      .map((earlier) => [earlier, later]),
  );
  if (pairs.length === 0) return undefined;
  const [earlier, later] = random.pick(pairs);
  const cut = variables.indexOf(later);
  const rest = instanceOf(clause, variables.slice(cut + 1), replacing([later], [root(earlier)]));
  return [{ ...rest, variables: [...variables.slice(0, cut), ...rest.variables] }];
}

function dropHypothesis(clause: Clause): Clause[] | undefined {
  for (const [i, premise] of clause.premises.entries()) {
    const { variables, target } = telescope(premise);
    if (variables.length === 0 || mentions(target, variables.at(-1))) continue;
    return [{ ...clause, premises: clause.premises.with(i, pi(variables.slice(0, -1), target)) }];
  }
  return undefined;
}

const fault = (name: string, chance: number, rewrite?: Feature['rewrite']): Feature => ({
  name,
  chance,
  rewrite,
  isFault: true,
});

export const FAULTS: Feature[] = [
  fault('call that is not smaller', 0.12),
  fault('clause dropped', 0.08, () => []),
  fault('clause that calls itself', 0.05, (clause, relation, builder) => [
    circular(draftOf(clause, relation), builder),
  ]),
  fault('outputs that nothing computes', 0.03, (clause, relation) => [guessing(draftOf(clause, relation))]),
  fault('premises reversed', 0.04, (clause) =>
    clause.premises.length > 1 ? [{ ...clause, premises: clause.premises.toReversed() }] : undefined,
  ),
  fault('two variables made one', 0.1, identifyVariables),
  fault('hypothesis dropped', 0.15, dropHypothesis),
];
