/** How likely the proof of a theorem is to call each earlier one, going by their statements, names and uses. */
import type { TotalityTheorem } from '../../totality/evidence.js';
import type { Subordination } from '../../language/lf/subordination.js';
import type { Constant } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import { familyOf, Tag, type Term } from '../../language/lf/term.js';

/** A logistic regression on the calls in the proofs of Twelf's examples, test suite and wiki. */
const WEIGHTS = {
  bias: -7.29,
  distance: -0.02,
  isUnused: 3.1,
  unusedDistance: -0.47,
  idleness: -0.05,
  uses: 0.48,
  usesBySimilar: 0.84,
  ownSymbolsShared: 0.82,
  goalSymbolsShared: 0.01,
  ownWordsShared: 0.47,
  goalWordsShared: 0.1,
  inputsAtHand: -0.4,
  inputsWithin: 1.74,
  outputsWanted: 1.18,
  outputsWithin: 0.35,
};

type Features = Record<keyof typeof WEIGHTS, number>;

interface Profile {
  /** The constants in its statement. */
  readonly symbols: ReadonlySet<Constant>;
  /** The parts of its name. */
  readonly words: ReadonlySet<string>;
  readonly inputs: ReadonlySet<Constant>;
  readonly outputs: ReadonlySet<Constant>;
  /** The families that its clauses call. */
  readonly callees: ReadonlySet<Constant>;
  /** A theorem that is proved again after an edit has a new one. */
  readonly group: TotalityTheorem['group'];
}

const profiles = new WeakMap<TotalityTheorem, Profile>();

function profileOf(theorem: TotalityTheorem): Profile {
  let profile = profiles.get(theorem);
  if (profile?.group === theorem.group) return profile;
  const { family, mode } = theorem;
  const [symbols, inputs, outputs] = [new Set<Constant>(), new Set<Constant>(), new Set<Constant>()];
  const visit = (term: Term): void => {
    if (term.tag === Tag.Constant) symbols.add(term.head);
    term.args.forEach(visit);
  };
  for (const [position, { type }] of expandedType(family).binders.entries()) {
    if (position < family.implicit) continue;
    visit(type);
    (mode[position] === '+' ? inputs : outputs).add(familyOf(type));
  }
  const callees = new Set(family.constructors.flatMap(({ binders }) => binders.map(({ type }) => familyOf(type))));
  for (const member of theorem.group) callees.delete(member.family);
  profile = {
    group: theorem.group,
    callees,
    symbols,
    words: new Set(family.name.match(/\p{L}+|\d+/gu)),
    inputs,
    outputs,
  };
  profiles.set(theorem, profile);
  return profile;
}

/** The share of `items` that `others` has too, where an item counts for less the more of `all` have it. */
function sharing<Item>(
  all: readonly ReadonlySet<Item>[],
): (items: ReadonlySet<Item>, others: ReadonlySet<Item>) => number {
  const counts = new Map<Item, number>();
  for (const items of all) for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return (items, others) => {
    let [shared, whole] = [0, 0];
    for (const item of items) {
      const rarity = Math.log((all.length + 2) / ((counts.get(item) ?? 0) + 1));
      whole += rarity;
      if (others.has(item)) shared += rarity;
    }
    return whole && shared / whole;
  };
}

function shareOf(families: ReadonlySet<Constant>, test: (family: Constant) => boolean): number {
  return [...families].filter(test).length / (families.size || 1);
}

function featuresOf(
  theorem: TotalityTheorem,
  earlier: readonly TotalityTheorem[],
  subordination: Subordination,
): Features[] {
  const goal = profileOf(theorem);
  const lemmas = earlier.map(profileOf);
  const symbolsShared = sharing(lemmas.map(({ symbols }) => symbols));
  const wordsShared = sharing(lemmas.map(({ words }) => words));
  const likeness = lemmas.map(({ symbols, words }) => ({
    ownSymbolsShared: symbolsShared(symbols, goal.symbols),
    goalSymbolsShared: symbolsShared(goal.symbols, symbols),
    ownWordsShared: wordsShared(words, goal.words),
    goalWordsShared: wordsShared(goal.words, words),
  }));
  const usage = new Map<Constant, { count: number; latest: number; votes: number }>();
  let allVotes = Number.MIN_VALUE;
  for (const distance of earlier.keys()) {
    const similarity = Object.values(likeness[distance]).reduce((sum, part) => sum + part, 0.5);
    const votes = similarity ** 4 / (distance + 2);
    allVotes += votes;
    for (const callee of lemmas[distance].callees) {
      if (!usage.has(callee)) usage.set(callee, { count: 0, latest: distance, votes: 0 });
      usage.get(callee)!.count++;
      usage.get(callee)!.votes += votes;
    }
  }
  const stated = [...goal.inputs, ...goal.outputs];
  const isWithin = (family: Constant): boolean => stated.some((whole) => subordination.isSubordinate(family, whole));
  return lemmas.map(({ inputs, outputs }, distance) => {
    const { count = 0, latest = distance, votes = 0 } = usage.get(earlier[distance].family) ?? {};
    return {
      bias: 1,
      distance: Math.log1p(distance),
      isUnused: Number(count === 0),
      unusedDistance: count === 0 ? Math.log1p(distance) : 0,
      idleness: Math.log1p(latest),
      uses: Math.log1p(count),
      usesBySimilar: Math.log1p((100 * votes) / allVotes),
      ...likeness[distance],
      inputsAtHand: shareOf(inputs, (family) => goal.inputs.has(family)),
      inputsWithin: shareOf(inputs, isWithin),
      outputsWanted: shareOf(outputs, (family) => goal.outputs.has(family)),
      outputsWithin: shareOf(outputs, isWithin),
    };
  });
}

/** For each of the `earlier` theorems, which come latest first: the chance that the proof of `theorem` calls it. */
export function chancesOfUse(
  theorem: TotalityTheorem,
  earlier: readonly TotalityTheorem[],
  subordination: Subordination,
): number[] {
  const names = Object.keys(WEIGHTS) as (keyof Features)[];
  return featuresOf(theorem, earlier, subordination).map(
    (features) => 1 / (1 + Math.exp(-names.reduce((sum, name) => sum + WEIGHTS[name] * features[name], 0))),
  );
}
