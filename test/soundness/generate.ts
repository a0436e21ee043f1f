/** From a seed to a development: data, blocks, and a few relations with their proofs and directives. */
import { Builder, type Clause, type Feature } from './builder.js';
import type { Block, Declaration, Relation } from './development.js';
import * as directives from './directives.js';
import { parse } from './notation.js';
import { casesOf, clausesFor, premiseVariables, typeOfClause } from './proofs.js';
import { Random } from './random.js';
import { drawReduction, drawStatement } from './statements.js';
import { lambda, mentions, open, pi, root, roots, telescope, Variable } from './terms.js';

/** How often a statement is drawn again when no honest proof of it is found. */
const REDRAW_CHANCE = 0.75;

export function chooseFeatures(all: readonly Feature[], random: Random): Feature[] {
  const chosen: Feature[] = [];
  for (const feature of all) {
    const isPossible = !feature.needs || chosen.some(({ name }) => name === feature.needs);
    if (random.chance(feature.chance) && isPossible) chosen.push(feature);
  }
  return chosen;
}

function declareData(builder: Builder): void {
  for (const { name, data = [], shapes = [], blocks = [], setUp } of builder.features) {
    for (const line of data) builder.declareData(line);
    for (const shape of shapes) builder.shapes.push({ item: parse(shape), features: [name] });
    setUp?.(builder);
    if (blocks.length === 0) continue;
    const [some, entries] = builder.random.pick(blocks).split('|');
    const { variables } = open(parse(`${some} ${entries} type`));
    const count = telescope(parse(`${some} type`)).variables.length;
    const block = { name: builder.fresh('b'), some: variables.slice(0, count), entries: variables.slice(count) };
    for (const { type } of variables) builder.subordinate(type);
    builder.world = [...builder.world, block];
    builder.worldFeatures.push(name);
    builder.declarations.push(directives.blockDeclaration(block, builder));
  }
}

/** Gives each relation the same number of inputs to recur on, where possible the later ones. */
function chooseMeasures(group: readonly Relation[], builder: Builder): void {
  const { random } = builder;
  const most = Math.min(...group.map(({ inputs }) => inputs.length));
  const order = most > 1 && ['lexicographic order', 'simultaneous order'].find((name) => builder.wants(name, 0.7));
  const length = order ? 2 : Math.min(most, random.chance(0.9) ? 1 : 0);
  for (const relation of group) {
    relation.measure = random.shuffle([...relation.inputs.keys()], (position) => 1 + position ** 2).slice(0, length);
    if (order) relation.features.add(order);
  }
}

interface Proof {
  readonly group: readonly Relation[];
  /** Those that are not entries of blocks. */
  readonly clauses: readonly Clause[];
  readonly isHonest: boolean;
}

export const kindOf = ({ inputs, outputs }: Relation) => pi([...inputs, ...outputs], root('type'));

/** Declares nothing, so that the attempt can be dropped. */
function attemptProof(builder: Builder, hasClauses: boolean): Proof {
  const world = builder.random.chance(0.85) ? builder.world : [];
  const members = Array.from({ length: builder.wants('mutual recursion', 0.7) ? 2 : 1 }, () => {
    const features = new Set(world.length > 0 ? builder.worldFeatures : []);
    return { features, statement: drawStatement(builder, features) };
  });
  if (members.length > 1 && builder.random.chance(0.6))
    members[1] = { ...members[0], features: new Set(members[0].features) };
  const group = members.map(({ features, statement }): Relation => {
    const reduction =
      members.length === 1 && builder.wants('%reduces', 0.9)
        ? (statement.reduction ?? drawReduction(statement, builder))
        : undefined;
    return { name: builder.fresh('r'), ...statement, world, measure: [], reduction, features };
  });
  for (const relation of group) builder.signature.add({ name: relation.name, type: kindOf(relation) });
  chooseMeasures(group, builder);
  if (!hasClauses) return { group, clauses: [], isHonest: true };

  const drafts = group.flatMap((relation, i) => casesOf(relation, members[i].statement, builder));
  const inBlocks = drafts.filter(({ block }) => block).map((draft) => clausesFor(draft, group, builder));
  const extended = world.map((block): Block => {
    const own = inBlocks.flatMap(({ clauses }) => clauses).filter((clause) => clause.block === block);
    const entries = [...block.entries, ...own.map((clause) => new Variable('u', typeOfClause(clause)))];
    return own.length === 0 ? block : { name: builder.fresh('b'), some: block.some, entries };
  });
  for (const relation of group) relation.world = extended;
  const others = drafts.filter(({ block }) => !block).map((draft) => clausesFor(draft, group, builder));
  const isHonest = [...inBlocks, ...others].every((written) => written.isHonest);
  return { group, clauses: others.flatMap(({ clauses }) => clauses), isHonest };
}

/** With `isImplicit`, reconstruction has to find the variables and their types, if the clause shows them all. */
function declareClause(clause: Clause, isImplicit: boolean, builder: Builder): void {
  const name = builder.fresh(`${clause.head.head}/`);
  const printer = builder.printer();
  const body = typeOfClause({ ...clause, variables: [] });
  const isShown = clause.variables.every((variable) => mentions(builder.signature.unfold(body), variable));
  const text = isImplicit && isShown && !clause.restatement ? `${name} : ${printer.term(body)}.` : undefined;
  builder.declare(name, typeOfClause(clause), { text });
  if (!clause.restatement) return;
  const { clause: restated, args } = clause.restatement;
  const premises = premiseVariables(restated);
  const value = lambda([...restated.variables, ...premises], root(name, [...args, ...roots(premises)]));
  builder.declarations.push({
    text: `%clause ${name}c : ${printer.term(typeOfClause(restated))} = ${printer.term(value)}.`,
  });
}

function declareClaims(group: readonly Relation[], kind: 'total' | 'prove', builder: Builder): void {
  const claims = [directives.totality(kind, group)];
  for (const relation of group.filter(({ reduction }) => reduction)) {
    claims.splice(builder.random.below(2), 0, directives.reduces(relation, relation.reduction));
    relation.features.add('%reduces');
  }
  if (group.every(({ outputs }) => outputs.length > 0) && builder.wants('%unique', 0.8)) {
    claims.splice(
      kind === 'prove' ? 1 : builder.random.below(2),
      0,
      directives.unique(group, builder.random.pick([1, Infinity, Infinity])),
    );
    for (const { features } of group) features.add('%unique');
  }
  builder.declarations.push(...claims);
}

function declareGroup(builder: Builder): void {
  const { random, declarations } = builder;
  const prover = ['%prove on a %theorem', '%prove on a relation'].find((name) => builder.wants(name, 0.55));
  const isTheorem = prover === '%prove on a %theorem';
  const isUnordered = prover !== undefined && builder.wants('%prove with no order', 0.8);
  let proof: Proof;
  do proof = attemptProof(builder, !isTheorem);
  while (!proof.isHonest && random.chance(REDRAW_CHANCE));
  const { group, clauses } = proof;
  const isImplicit = builder.wants('implicit variables', 0.7);

  for (const relation of group) {
    const isCoinductive = !isTheorem && builder.wants('coinductive relation', 0.6);
    if (isCoinductive) relation.features.add('coinductive relation');
    builder.declare(relation.name, kindOf(relation), {
      isCoinductive,
      text: isTheorem ? directives.theoremText(relation, builder.printer()) : undefined,
    });
    if (!isTheorem) declarations.push(directives.modeDeclaration(relation));
    if (prover) relation.features.add(prover);
    if (isUnordered) relation.features.add('%prove with no order');
    if (isImplicit && clauses.length > 0) relation.features.add('implicit variables');
  }
  for (const clause of clauses) if (!prover || random.chance(0.5)) declareClause(clause, isImplicit, builder);
  const { world } = group[0];
  for (const block of world)
    if (!builder.world.includes(block)) declarations.push(directives.blockDeclaration(block, builder));
  if (world.length > 0) builder.world = world;
  if (!isTheorem) declarations.push(directives.worldsDeclaration(group));
  declareClaims(group, prover ? 'prove' : 'total', builder);

  builder.relations.push(...group);
  // Terms are printed with all their arguments, so a clause with implicit ones must not occur in any.
  for (const { name, inputs, outputs } of isImplicit || !builder.wants('relation as data') ? [] : group) {
    const variables = [...inputs, ...outputs];
    builder.shapes.push({ item: pi(variables, root(name, roots(variables))), features: ['relation as data'] });
  }
}

export function generate(seed: number, features: readonly Feature[]): Declaration[] {
  const random = new Random(seed);
  const builder = new Builder(random, chooseFeatures(features, random));
  declareData(builder);
  for (let groups = random.pick([1, 2, 2, 3]); groups > 0; groups--) declareGroup(builder);
  for (const { name, revise } of builder.features)
    for (const relation of revise?.(builder) ?? []) relation.features.add(name);
  return builder.declarations;
}
