/** Makes a conjecture stronger, so that its own induction hypothesis says more. `holds` is the refuter's opinion. */
import type { Constant } from '../../../language/lf/constant.js';
import { equal } from '../../../language/lf/equality.js';
import { instantiate } from '../../../language/lf/substitution.js';
import { constantRoot, Tag, type Term, withArgs } from '../../../language/lf/term.js';
import { headVariable, termsOf, Variable, variablesIn } from '../variable.js';
import { type Conjecture, plainArgumentsOf, universalsIn } from './conjecture.js';
import { subsets } from './structural.js';

export type Test = (conjecture: Conjecture) => boolean;

const MOST_HYPOTHESES = 10;
/** Of the subsets of hypotheses: the largest, how many are tested, and how many that suffice are offered. */
const [LARGEST_SUBSET, MOST_SUBSETS, MOST_SUFFICIENT] = [4, 40, 2];
const MOST_REPLACEMENTS = 30;
/** The occurrences of a term are told apart only if there are no more than this. */
const MOST_OCCURRENCES = 6;
const MOST_BRIDGES = 400;
const MOST_BRIDGE_FAMILIES = 4;
const LONGEST_BRIDGE = 4;

/** Those of `hypotheses` that a chain of shared variables leads to from `types`, the nearest first. */
function connected(hypotheses: readonly Term[], types: readonly Term[]): Term[] {
  const variables = variablesIn(types);
  const near = hypotheses.filter((type) => variablesIn([type]).some((variable) => variables.includes(variable)));
  const far = hypotheses.filter((type) => !near.includes(type));
  return near.length === 0 ? [] : [...near, ...connected(far, near)];
}

/** `conjecture` with as few hypotheses as will do. Among equals, it keeps those that come first. */
export function* withFewestHypotheses(conjecture: Conjecture, holds: Test): Generator<Conjecture> {
  const { exists, wanted } = conjecture;
  const stated = universalsIn(wanted, exists);
  const distinct = conjecture.given.filter((type, i, all) => !all.slice(0, i).some((other) => equal(other, type)));
  const relevant = (stated.length > 0 ? connected(distinct, wanted) : distinct).slice(0, MOST_HYPOTHESES);
  const cost = (given: readonly Term[]): number => {
    const bound = variablesIn(given);
    return given.length === 0 ? 0 : given.length + stated.filter((variable) => !bound.includes(variable)).length;
  };
  const isOfOnePiece = (given: readonly Term[]): boolean =>
    given.length === 0 || connected(given, stated.length > 0 ? wanted : given.slice(0, 1)).length === given.length;
  const candidates = Array.from({ length: LARGEST_SUBSET + 1 }, (_, size) => subsets(relevant, size))
    .flat()
    .filter((given) => given.length <= 1 || isOfOnePiece(given))
    .map((given) => ({ given, cost: cost(given) }))
    .sort((left, right) => left.cost - right.cost)
    .slice(0, MOST_SUBSETS);
  const sufficient: Term[][] = [];
  const without = (given: readonly Term[], type: Term): Term[] => given.filter((other) => other !== type);
  const pared = (all: Term[]): Term[] =>
    all.reduceRight(
      (given, type) => (holds({ ...conjecture, given: without(given, type) }) ? without(given, type) : given),
      all,
    );
  for (const { given } of candidates) {
    if (sufficient.some((fewer) => fewer.every((type) => given.includes(type))) || !holds({ ...conjecture, given }))
      continue;
    sufficient.push(pared(given));
    yield { ...conjecture, given: sufficient.at(-1)! };
    if (sufficient.length === MOST_SUFFICIENT) return;
  }
  if (sufficient.length === 0 && holds({ ...conjecture, given: relevant }))
    yield { ...conjecture, given: pared(relevant) };
}

/** A closed object in a conjecture. The `path` starts with the number of a type among the given and the wanted. */
interface Occurrence {
  readonly term: Term;
  readonly path: readonly number[];
}

function typeOf({ head, args }: Term): Term {
  return instantiate((head as Constant).target, args);
}

/** Outermost first. Those that mention what is to exist are left out. */
function occurrencesIn({ given, exists, wanted }: Conjecture): Occurrence[] {
  const visit = (term: Term, path: readonly number[]): Occurrence[] => {
    const isObject = term.tag === Tag.Constant && !term.head.isFamily && term.loose === 0;
    const own = isObject && !variablesIn([term]).some((variable) => exists.includes(variable)) ? [{ term, path }] : [];
    return [...own, ...term.args.flatMap((arg, i) => visit(arg, [...path, i]))];
  };
  return [...given, ...wanted]
    .flatMap((type, i) => visit(type, [i]))
    .sort((left, right) => left.path.length - right.path.length);
}

/** The occurrences of each term. */
function classesOf(occurrences: readonly Occurrence[]): Occurrence[][] {
  const classes: Occurrence[][] = [];
  for (const occurrence of occurrences)
    if (!classes.find(([{ term }]) => equal(term, occurrence.term))?.push(occurrence)) classes.push([occurrence]);
  return classes;
}

function isVariable(term: Term): boolean {
  return term.args.length === 0 && headVariable(term) !== undefined;
}

function variableFor({ term }: Occurrence): Variable {
  return new Variable(headVariable(term)?.hint, typeOf(term));
}

function replaced(conjecture: Conjecture, occurrences: readonly Occurrence[], { term: value }: Variable): Conjecture {
  const within = (terms: readonly Term[], [first, ...rest]: readonly number[]): readonly Term[] =>
    terms.with(first, rest.length === 0 ? value : withArgs(terms[first], within(terms[first].args, rest)));
  const { given, wanted } = conjecture;
  const types = occurrences.reduce<readonly Term[]>((all, { path }) => within(all, path), [...given, ...wanted]);
  return { ...conjecture, given: types.slice(0, given.length), wanted: types.slice(given.length) };
}

/** All the occurrences of a compound term, and some of those of a term that one type has twice. */
function replaceable(conjecture: Conjecture): Occurrence[][] {
  const classes = classesOf(occurrencesIn(conjecture));
  const isRepeated = (all: readonly Occurrence[]): boolean => new Set(all.map(({ path }) => path[0])).size < all.length;
  return [
    ...classes.filter(([{ term }]) => !isVariable(term)),
    ...classes
      .filter((all) => all.length <= MOST_OCCURRENCES && isRepeated(all))
      .flatMap((all) => [2, 3].flatMap((size) => (2 * size <= all.length + 1 ? subsets(all, size) : []))),
  ];
}

/** Puts variables in the place of subterms, and tells the occurrences of a variable apart, for as long as that holds. */
export function generalised(conjecture: Conjecture, holds: Test): Conjecture {
  let tests = 0;
  for (let general: Conjecture | undefined = conjecture; general;) {
    const current: Conjecture = (conjecture = general);
    general = replaceable(current)
      .map((occurrences) => replaced(current, occurrences, variableFor(occurrences[0])))
      .find((candidate) => tests++ < MOST_REPLACEMENTS && holds(candidate));
  }
  return conjecture;
}

/** The ways to give arguments of these `families` from distinct `variables`. */
function argumentLists(families: readonly Constant[], variables: readonly Variable[]): Variable[][] {
  if (families.length === 0) return [[]];
  return variables
    .filter(({ type }) => type.head === families[0])
    .flatMap((first) =>
      argumentLists(
        families.slice(1),
        variables.filter((other) => other !== first),
      ).map((rest) => [first, ...rest]),
    );
}

/**
 * For an accumulator: a constant argument, such as the empty list, becomes a variable. An argument of the conclusion
 * then has to change with it, and a new hypothesis from among `relations` says how. That hypothesis must hold for the
 * two terms that were replaced.
 */
export function* bridged(conjecture: Conjecture, relations: readonly Constant[], holds: Test): Generator<Conjecture> {
  const { given, exists, wanted } = conjecture;
  const whole = occurrencesIn(conjecture).filter(({ path }) => path.length === 2);
  const constants = classesOf(whole.filter(({ term }) => variablesIn([term]).length === 0));
  const starts = constants.flatMap((all) => (all.length > 1 ? [...subsets(all, 1), all] : [all]));
  const universals = universalsIn([...given, ...wanted], exists);
  let tests = 0;
  for (const family of starts.length > 0 ? relations.slice(0, MOST_BRIDGE_FAMILIES) : []) {
    const families = plainArgumentsOf(family);
    if (!families || families.length > LONGEST_BRIDGE) continue;
    for (const start of starts) {
      for (const end of whole.filter((other) => other.path[0] >= given.length && !start.includes(other))) {
        const [from, to] = [new Variable('A', typeOf(start[0].term)), variableFor(end)];
        const general = replaced(replaced(conjecture, start, from), [end], to);
        for (const args of argumentLists(families, [from, to, ...universals])) {
          if (!args.includes(from) || !args.includes(to)) continue;
          const terms = termsOf(args);
          if (general.wanted.some((type) => equal(type, constantRoot(family, terms)))) continue;
          if (tests++ > MOST_BRIDGES) return;
          const instance = constantRoot(
            family,
            terms.with(args.indexOf(from), start[0].term).with(args.indexOf(to), end.term),
          );
          const candidate = { ...general, given: [...general.given, constantRoot(family, terms)] };
          if (holds({ ...conjecture, exists: [], wanted: [instance] }) && holds(candidate)) yield candidate;
        }
      }
    }
  }
}
