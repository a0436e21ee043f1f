/** From a seed to a development with sorts: data with random sorts, refined blocks, and a few lemmas over them. */
import type { Feature } from '../builder.js';
import type { Block, Declaration } from '../development.js';
import * as directives from '../directives.js';
import { chooseFeatures, kindOf } from '../generate.js';
import { parse } from '../notation.js';
import { Random } from '../random.js';
import { familyOf, open, root, roots, type Sort, telescope, Variable } from '../terms.js';
import { SortedBuilder } from './builder.js';
import { SortPrinter } from './notation.js';
import { type Clause, clausesOf, isPlain, type Lemma, sortUnder, typeOfClause, withCases } from './proofs.js';
import { withSort } from './table.js';

export const SORT_FEATURES: readonly Feature[] = [
  { name: 'lists', chance: 0.25 },
  { name: 'higher-order sorts', chance: 0.4 },
  { name: 'dependent sorts', chance: 0.25 },
  { name: 'blocks of numbers', chance: 0.2 },
  { name: 'some-variables', chance: 0.4 },
  { name: 'subsorts', chance: 0.5 },
  { name: 'cycles', chance: 0.3, needs: 'subsorts' },
  { name: 'intersections', chance: 0.4 },
  { name: 'empty sorts', chance: 0.25 },
  { name: 'several conjuncts', chance: 0.6 },
  { name: 'conjuncts with the same inputs', chance: 0.35, needs: 'several conjuncts' },
  { name: 'nested patterns', chance: 0.25 },
  { name: 'output patterns', chance: 0.2 },
  { name: 'implicit variables', chance: 0.5 },
  { name: 'sorted lemmas', chance: 1 },
  { name: 'plain lemmas', chance: 0.35 },
  { name: '%reduces', chance: 0.3 },
  { name: 'a supersort of a theorem', chance: 0.15 },
  { name: 'later declarations', chance: 0.35 },
  { name: 'a missing case', chance: 0.15, isFault: true },
  { name: 'a narrowed variable', chance: 0.2, isFault: true },
  { name: 'a call that does not descend', chance: 0.1, isFault: true },
  { name: 'a call outside the class', chance: 0.15, isFault: true },
  { name: 'outputs of two conjuncts', chance: 0.2, needs: 'several conjuncts', isFault: true },
  { name: 'a hypothesis of another sort', chance: 0.2, needs: 'higher-order sorts', isFault: true },
  { name: 'an ill-sorted some-variable', chance: 0.3, needs: 'some-variables', isFault: true },
  { name: 'a block of another sort', chance: 0.15, isFault: true },
];

/** A family and its constructors, by the feature that brings them. The first constructor has no arguments. */
const DATA: Record<string, readonly string[]> = {
  lists: ['list : type', 'nil : list', 'cons : nat -> list -> list'],
  'higher-order sorts': ['exp : type', 'unit : exp', 'app : exp -> exp -> exp', 'lam : (exp -> exp) -> exp'],
  'dependent sorts': ['vec : nat -> type', 'vnil : vec z', 'vcons : {N:nat} nat -> vec N -> vec (s N)'],
};

function declareData(lines: readonly string[], builder: SortedBuilder): void {
  const { random } = builder;
  const [family, ...constructors] = lines.map((line) => {
    const [name, type] = line.split(' : ');
    builder.declare(name, parse(type));
    return name;
  });
  builder.data.push(family);
  const sorts = Array.from({ length: 2 + random.below(2) }, () => builder.fresh(family));
  for (const sort of sorts) builder.declareSort(sort, family);
  if (family === 'exp') declareBlocks(family, builder);
  for (const [i, sort] of sorts.entries()) {
    const isFounded = i === 0 || !builder.wants('empty sorts', 0.6);
    const founder = isFounded && (i === 0 ? constructors[0] : random.pick(constructors));
    for (const constructor of constructors) {
      const isBase = constructor === constructors[0];
      if (constructor !== founder && (isBase ? !isFounded || random.chance(0.7) : random.chance(0.35))) continue;
      const conjuncts = Array.from({ length: !isBase && random.chance(0.2) ? 2 : 1 }, () =>
        builder.drawConjunct(constructor, sort),
      );
      builder.giveSort(constructor, conjuncts);
    }
  }
  if (!builder.wants('subsorts', 0.8)) return;
  const [below, above, third] = random.shuffle(sorts);
  builder.declareSubsort(below, above);
  if (third && random.chance(0.4)) builder.declareSubsort(random.pick([above, third]), random.pick([above, third]));
  if (builder.wants('cycles', 0.8)) builder.declareSubsort(above, below);
}

function addBlock(block: Block, builder: SortedBuilder): Block {
  builder.add({ text: new SortPrinter().block(block) });
  return block;
}

function declareBlocks(family: string, builder: SortedBuilder): void {
  const variable = (name: string, type: string): Variable =>
    withSort(new Variable(name, root(type)), builder.drawSort(root(type), 0.1));
  builder.world = Array.from({ length: 1 + builder.random.below(2) }, () => {
    const some = builder.wants('some-variables', 0.8) ? [variable('K', 'nat')] : [];
    return addBlock({ name: builder.fresh('b'), some, entries: [variable('x', family)] }, builder);
  });
  builder.parameterSorts = builder.world.map(({ entries }) => entries[0].sort);
}

function drawLemma(builder: SortedBuilder): Lemma {
  const { random, data } = builder;
  const family = builder.fresh('r');
  const isSorted = !builder.wants('plain lemmas', 0.4);
  const over = random.chance(0.6) ? data.at(-1) : random.pick(data);
  const indices = open(builder.signature.typeOf(over)).variables;
  const subject = new Variable('X', root(over, roots(indices)));
  const simple = (name: string): Variable => new Variable(name, root(random.pick(data.filter((one) => one !== 'vec'))));
  const inputs = [...indices, subject, ...(random.chance(0.25) ? [simple('X')] : [])];
  const outputs = Array.from({ length: random.pick([0, 1, 1, 1, 1, 2]) }, () =>
    random.chance(indices.length > 0 ? 0.2 : 0.6) ? new Variable('Y', subject.type) : simple('Y'),
  );
  const measure = [indices.length];
  const mayReduce = outputs.length === 1 && indices.length === 0 && familyOf(outputs[0].type) === over;
  const reduction =
    mayReduce && builder.wants('%reduces', 0.8)
      ? {
          smaller: [inputs.length],
          relation: random.pick(['<', '<='] as const),
          larger: measure,
          isLexicographic: false,
        }
      : undefined;
  const sortOf = (argument: Variable): Sort =>
    isSorted ? builder.drawSort(argument.type, indices.includes(argument) ? 0.5 : 0.12) : [];
  const conjuncts = isSorted && builder.wants('several conjuncts', 0.7) ? random.pick([2, 2, 3]) : 1;
  const shared = conjuncts > 1 && builder.wants('conjuncts with the same inputs', 0.8) && inputs.map(sortOf);
  const sortClass = Array.from({ length: conjuncts }, () => ({
    domains: [...(shared || inputs.map(sortOf)), ...outputs.map(sortOf)],
    target: 'sort',
  }));
  const name = isSorted ? `${family}*` : family;
  return { name, family, inputs, outputs, sortClass, measure, reduction, world: [], features: builder.used };
}

function declareClause(clause: Clause, lemma: Lemma, builder: SortedBuilder): void {
  const name = builder.fresh(`${lemma.family}/`);
  const [type, body] = [clause, { ...clause, variables: [] }].map(typeOfClause);
  // The oracle takes an implicit clause for its well-formed instances, but sees no hypothesis of a premise.
  const mayOmit = clause.premises.every((premise) => telescope(premise.type).variables.length <= 1);
  const isImplicit = mayOmit && builder.wants('implicit variables', 0.8);
  builder.declare(name, type, isImplicit ? body : type);
  if (isPlain(lemma)) return;
  if (!isImplicit) return builder.giveSort(name, sortUnder([...clause.variables, ...clause.premises], lemma));
  const [shown] = sortUnder(clause.premises, lemma);
  const domains = [...clause.variables.map((): Sort => []), ...shown.domains];
  builder.giveSort(name, [{ ...shown, domains, isImplicit }], new SortPrinter().sort([shown], body));
}

function declareClaims(lemma: Lemma, builder: SortedBuilder): void {
  builder.add(directives.modeDeclaration(lemma));
  builder.add(directives.worldsDeclaration([lemma]));
  if (lemma.reduction) builder.add(directives.reduces(lemma, lemma.reduction));
  builder.add(directives.totality('total', [lemma]));
}

/** A block with the same erasure, whose parameter has a further sort, or else another one and no cases. */
function resorted(block: Block, builder: SortedBuilder): Block {
  const [parameter] = block.entries;
  const sort = [...(builder.random.chance(0.5) ? parameter.sort : []), ...builder.drawSort(parameter.type)];
  const entries = [withSort(new Variable('x', parameter.type), sort)];
  return addBlock({ name: builder.fresh('b'), some: [], entries }, builder);
}

function declareLemma(earlier: readonly Lemma[], builder: SortedBuilder): Lemma {
  const lemma = drawLemma(builder);
  builder.declare(lemma.family, kindOf(lemma));
  if (!isPlain(lemma)) builder.declareSort(lemma.name, lemma.family, lemma.sortClass);
  if (builder.world.length > 0 && builder.wants('a block of another sort', 0.5))
    builder.world = [...builder.world, resorted(builder.world[0], builder)];
  lemma.world = builder.world = builder.world.map((block) => {
    const extended = withCases(block, lemma, builder);
    return extended === block ? block : addBlock(extended, builder);
  });
  for (const clause of clausesOf(lemma, earlier, builder)) declareClause(clause, lemma, builder);
  declareClaims(lemma, builder);
  if (!isPlain(lemma) && builder.wants('a supersort of a theorem', 0.7)) {
    const above = { ...lemma, name: `${lemma.name}*` };
    builder.declareSort(above.name, lemma.family, lemma.sortClass);
    builder.declareSubsort(lemma.name, above.name);
    declareClaims(above, builder);
  }
  return lemma;
}

/** A conjunct or a subsorting, perhaps with a new sort. Freezing must refuse it if it would break a theorem. */
function declareLate(builder: SortedBuilder): void {
  const { random, signature, table } = builder;
  const family = random.pick(builder.data);
  const [old, other] = random.shuffle(table.refinementsOf(family));
  const sort = random.chance(0.5) ? other : builder.fresh(family);
  if (sort !== other) builder.declareSort(sort, family);
  const constructor = random.pick(signature.constructors(family));
  const steps = [
    () => builder.giveSort(constructor, [builder.drawConjunct(constructor, sort, 0.5)]),
    () => builder.declareSubsort(sort, old),
    () => builder.declareSubsort(old, sort),
  ];
  for (const step of random.shuffle(steps).slice(random.below(3))) step();
}

export function generateSorted(seed: number, features: readonly Feature[]): Declaration[] {
  const random = new Random(seed);
  const builder = new SortedBuilder(random, chooseFeatures(features, random));
  declareData(['nat : type', 'z : nat', 's : nat -> nat'], builder);
  for (const [feature, lines] of Object.entries(DATA)) if (builder.wants(feature)) declareData(lines, builder);
  if (builder.world.length === 0 && builder.wants('blocks of numbers')) declareBlocks('nat', builder);
  const [ofData, lemmas] = [builder.used, new Array<Lemma>()];
  for (let count = random.pick([1, 2, 2, 3]); count > 0; count--) {
    builder.used = new Set(ofData);
    lemmas.push(declareLemma(lemmas, builder));
    if (builder.wants('later declarations', count > 1 ? 0.2 : 1)) declareLate(builder);
  }
  return builder.declarations;
}
