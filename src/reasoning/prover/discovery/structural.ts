/** Conjectures about the hypotheses of an open case, whatever it has to show: uniqueness, inversion and contradiction. */
import type { Facts } from '../../../totality/facts.js';
import type { Constant } from '../../../language/lf/constant.js';
import { equal } from '../../../language/lf/equality.js';
import { expandedType } from '../../../language/lf/expansion.js';
import { Matcher } from '../../../language/lf/matcher.js';
import { instantiate } from '../../../language/lf/substitution.js';
import { constantRoot, familyOf, slotOf, Tag, targetOf, type Term, withArgs } from '../../../language/lf/term.js';
import { headVariable, termsOf, Variable, variablesFor } from '../variable.js';
import { type Conclusion, type Conjecture, plainArgumentsOf } from './conjecture.js';
import { argumentTypesOf, type Vocabulary } from './vocabulary.js';

/** The choices of `size` among `items`, those with the first items first. */
export function subsets<Item>(items: readonly Item[], size: number): Item[][] {
  if (size === 0) return [[]];
  return items.flatMap((last, i) => subsets(items.slice(0, i), size - 1).map((rest) => [...rest, last]));
}

function isBuilt(term: Term): boolean {
  return term.tag === Tag.Constant && !headVariable(term);
}

/** Whether no two different constructors face each other. */
function mayUnify(left: Term, right: Term): boolean {
  if (!isBuilt(left) || !isBuilt(right)) return true;
  return left.head === right.head && left.args.every((arg, i) => mayUnify(arg, right.args[i]));
}

/** Two derivations that agree at the arguments that are `shared` agree at the others. */
function uniqueness(family: Constant, shared: readonly boolean[], vocabulary: Vocabulary): Conjecture[] {
  const { binders } = expandedType(family);
  const first = variablesFor(binders);
  const second: Term[] = [];
  for (const [i, { name, type }] of binders.entries())
    second.push(shared[i] ? first[i].term : new Variable(name, instantiate(type, second)).term);
  const wanted = first.flatMap(({ term, type }, i) => (shared[i] ? [] : [vocabulary.equation(term, second[i], type)]));
  if (wanted.length === 0 || !wanted.every((equation) => equation !== undefined)) return [];
  const given = [constantRoot(family, termsOf(first)), constantRoot(family, second)];
  return [{ kind: 'unique', given, exists: [], wanted }];
}

/** For each two of `hypotheses` that have one family, and some arguments in common. */
export function uniquenessConjectures(hypotheses: readonly Term[], vocabulary: Vocabulary): Conjecture[] {
  return subsets(hypotheses.map(targetOf), 2).flatMap(([left, right]) => {
    if (left.head !== right.head || vocabulary.isEquality(familyOf(left))) return [];
    const shared = left.args.map((arg, i) => equal(arg, right.args[i]));
    return shared.includes(true) ? uniqueness(familyOf(left), shared, vocabulary) : [];
  });
}

/** One argument of a hypothesis, with the constructor on top taken off. */
interface Peeling {
  readonly position: number;
  readonly inner: Term;
  readonly wrap: (inner: Term) => Term;
}

function peelings(hypothesis: Term): Peeling[] {
  const types = argumentTypesOf(hypothesis);
  return hypothesis.args.flatMap((arg, position) =>
    (isBuilt(arg) ? argumentTypesOf(arg) : []).flatMap((type, i) =>
      equal(type, types[position])
        ? [{ position, inner: arg.args[i], wrap: (inner: Term) => withArgs(arg, arg.args.with(i, inner)) }]
        : [],
    ),
  );
}

/** The premises of each rule that has `hypothesis` among its conclusions, and is not meant for all goals alike. */
function premisesOfRules(hypothesis: Term, constructors: readonly Constant[]): Conclusion[] {
  return constructors.flatMap((constructor) => {
    const { binders, target } = expandedType(constructor);
    const values = binders.map((): Term | undefined => undefined);
    const matcher = new Matcher(values);
    if (target.args.every((arg) => slotOf(arg) >= 0) || !matcher.match(target, hypothesis) || !matcher.finish())
      return [];
    const made = binders.flatMap(({ name, type, unused }, slot) => {
      if (values[slot]) return [];
      const variable = new Variable(name, instantiate(type, values));
      values[slot] = variable.term;
      return [{ variable, unused }];
    });
    const wanted = made.flatMap(({ variable, unused }) => (unused ? [variable.type] : []));
    const exists = made.flatMap(({ variable, unused }) => (unused ? [] : [variable]));
    return wanted.length > 0 ? [{ exists, wanted }] : [];
  });
}

/** `hypothesis` with new variables for all but the constructors on top of its arguments, if its types allow that. */
function outlineOf(hypothesis: Term): Term {
  if (hypothesis.tag === Tag.Pi || !plainArgumentsOf(familyOf(hypothesis))) return hypothesis;
  const types = argumentTypesOf(hypothesis);
  const args = hypothesis.args.map((arg, position) =>
    isBuilt(arg)
      ? withArgs(arg, termsOf(variablesFor(expandedType(arg.head as Constant).binders)))
      : new Variable(headVariable(arg)?.hint, types[position]).term,
  );
  return withArgs(hypothesis, args);
}

/** What a constructor in one argument may say about the others, where several rules could have derived `given`. */
export function inversionConjectures(given: Term, vocabulary: Vocabulary): Conjecture[] {
  const hypothesis = outlineOf(given);
  const { args } = hypothesis;
  if (hypothesis.tag === Tag.Pi || !args.some(isBuilt)) return [];
  const constructors = familyOf(hypothesis).constructors.filter((rule) =>
    mayUnify(expandedType(rule).target, hypothesis),
  );
  if (constructors.length < 2) return [];
  const types = argumentTypesOf(hypothesis);
  const open = [...args.keys()].filter((position) => !isBuilt(args[position]));
  const equating = (
    position: number,
    value: Term,
    exists: readonly Variable[] = [],
    more: Term[] = [],
  ): Conclusion[] => {
    const equation = vocabulary.equation(args[position], value, types[position]);
    return equation ? [{ exists, wanted: [equation, ...more] }] : [];
  };
  const peeled = peelings(hypothesis);
  const without = (parts: readonly Pick<Peeling, 'position' | 'inner'>[]): Term =>
    withArgs(
      hypothesis,
      parts.reduce((all, { position, inner }) => all.with(position, inner), args),
    );
  const alike = (position: number): number[] =>
    open.filter((other) => other !== position && equal(types[other], types[position]));

  const conclusions: Conclusion[] = [
    ...premisesOfRules(hypothesis, constructors),
    ...[...subsets(peeled, 2), ...subsets(peeled, 1)].map((parts) => ({ exists: [], wanted: [without(parts)] })),
    ...peeled.flatMap((part) =>
      alike(part.position).flatMap((position) => {
        const inner = new Variable(headVariable(args[position])?.hint, types[position]);
        return equating(position, part.wrap(inner.term), [inner], [without([part, { position, inner: inner.term }])]);
      }),
    ),
    ...args.flatMap((arg, built) =>
      (isBuilt(arg) ? alike(built) : []).flatMap((position) => {
        const parts = variablesFor(expandedType(arg.head as Constant).binders);
        return equating(position, withArgs(arg, termsOf(parts)), parts);
      }),
    ),
    ...open.flatMap((position) =>
      alike(position).flatMap((other) => (other > position ? equating(position, args[other]) : [])),
    ),
  ];
  return conclusions.map((conclusion) => ({ kind: 'inversion', given: [hypothesis], ...conclusion }));
}

/** That `family` has outputs for all inputs, by its `%mode`, or else with its last argument for the output. */
export function existenceConjectures(family: Constant, { modes }: Facts): Conjecture[] {
  const variables = variablesFor(expandedType(family).binders);
  const mode = modes.get(family)?.[0];
  const exists = mode ? variables.filter((_, position) => mode[position] !== '+') : variables.slice(-1);
  if (exists.length === 0 || exists.length === variables.length) return [];
  return [{ kind: 'exists', given: [], exists, wanted: [constantRoot(family, termsOf(variables))] }];
}
