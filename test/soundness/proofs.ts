/** Writes the clauses of mutually recursive relations: right where it can, and spoilt by the features that are faults. */
import type { Builder, Clause, Statement } from './builder.js';
import { circular, conclude, guessing, withCall } from './calls.js';
import type { Relation } from './development.js';
import { type Draft, mostGeneral, refine, split } from './drafts.js';
import { familyOf, isBinding, mentions, pi, type Root, substitute, type Term, Variable } from './terms.js';

const MOST_CASES = 6;
const ATTEMPTS_AT_A_CASE = 4;
const REWRITE_CHANCE = 0.35;

export function premiseVariables({ premises }: Clause): Variable[] {
  return premises.map((premise) => new Variable('P', premise)).reverse();
}

export function typeOfClause(clause: Clause): Term {
  return pi([...clause.variables, ...premiseVariables(clause)], clause.head);
}

/** Splits the measure, and now and then another variable. */
export function casesOf(relation: Relation, { equalInputs = [] }: Statement, builder: Builder): Draft[] {
  const { random } = builder;
  const general = mostGeneral(relation);
  const merged = refine(general, builder, (unknowns, unifier) =>
    equalInputs.every(([i, j]) =>
      unifier.unify(substitute(general.inputs[i], unknowns), substitute(general.inputs[j], unknowns)),
    ),
  );
  let drafts = [merged ?? general];
  const splitEach = (choose: (draft: Draft) => Variable | undefined): void => {
    const finer = drafts.flatMap((draft) => {
      const variable = draft.block ? undefined : choose(draft);
      return draft.variables.includes(variable) ? split(draft, variable, builder) : [draft];
    });
    if (finer.length <= MOST_CASES) drafts = finer;
  };
  for (const position of relation.measure)
    splitEach(({ inputs }) => (random.chance(0.85) ? ((inputs[position] as Root).head as Variable) : undefined));
  splitEach(({ variables }) => (random.chance(0.25) ? random.pick(variables) : undefined));
  return drafts;
}

/** Puts one of its cases in the place of a premise's output. That is right if it has no other. */
function withOutputPattern(draft: Draft, builder: Builder): Draft {
  const output = builder.random.pick(
    draft.variables.filter((variable) => !draft.inputs.some((input) => mentions(input, variable))),
  );
  const narrowed =
    output && builder.random.pick(split(draft, output, builder).filter(({ block }) => block === draft.block));
  if (narrowed) draft.relation.features.add('output pattern');
  return narrowed ?? draft;
}

function attemptCase(draft: Draft, group: readonly Relation[], builder: Builder): Clause | undefined {
  const { random } = builder;
  for (let calls = random.pick([0, 1, 1, 2, 2, 3]); calls > 0; calls--) {
    const callee = random.pick(builder.relations.length > 0 && random.chance(0.45) ? builder.relations : group);
    draft = withCall(draft, callee, group, builder) ?? draft;
  }
  return conclude(builder.wants('output pattern', 0.5) ? withOutputPattern(draft, builder) : draft, builder);
}

function noteFeatures(
  { premises, block }: Clause,
  relation: Relation,
  group: readonly Relation[],
  builder: Builder,
): void {
  const { features } = relation;
  if (block) features.add('clause in a block');
  if (premises.some(isBinding)) features.add('hypothetical premise');
  for (const callee of [...builder.relations, ...group].filter(({ name }) =>
    premises.some((premise) => familyOf(premise) === name),
  )) {
    features.add(callee === relation ? 'recursion' : group.includes(callee) ? 'mutual recursion' : 'lemma');
    if (callee.features.has('%prove on a %theorem')) features.add('lemma of %prove');
  }
}

/** Where no clause is found for the case, one that pretends takes its place, and `isHonest` is false. */
export function clausesFor(
  draft: Draft,
  group: readonly Relation[],
  builder: Builder,
): { clauses: Clause[]; isHonest: boolean } {
  const { random } = builder;
  const { relation } = draft;
  let found: Clause | undefined;
  for (let attempt = 0; attempt < ATTEMPTS_AT_A_CASE && !found; attempt++) found = attemptCase(draft, group, builder);
  let clauses = found ? [found] : random.pick([[], [circular(draft, builder)], [guessing(draft)]]);
  if (builder.wants('overlapping clauses', 0.4)) {
    clauses = [...clauses, attemptCase(draft, group, builder)].filter(Boolean);
    relation.features.add('overlapping clauses');
  }
  for (const { name, rewrite } of builder.features) {
    clauses = clauses.flatMap((clause) => {
      const rewritten =
        rewrite && !clause.restatement && random.chance(REWRITE_CHANCE) && rewrite(clause, relation, builder);
      if (rewritten) relation.features.add(name);
      return rewritten || [clause];
    });
  }
  for (const clause of clauses) noteFeatures(clause, relation, group, builder);
  return { clauses, isHonest: found !== undefined };
}
