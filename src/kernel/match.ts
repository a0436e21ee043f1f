// Strict higher-order matching. Each unknown gets its value where it is applied to distinct bound variables and
// is not below another variable. So the values are well typed whenever the terms are.
import { step } from './failure.js';
import { coinductively, eitherIsRecursive, equal, pairwise, sameHead } from './equality.js';
import { bodyOf, resolve, Tag, type Term, type Variable, variableOf } from './term.js';
import { asPattern, assign, type Equation, Inversion } from './unify.js';

type Terms = readonly Term[];

/** Gives every unknown a value such that the patterns equal the terms, which mention no unknown.
 *  All other variables stay as they are. After a failure, some unknowns may have values. */
export function match(patterns: Terms, terms: Terms, unknowns: ReadonlySet<Variable>): boolean {
  const later = matchStrictParts(patterns, terms, unknowns);
  step(unknowns.size);
  for (const unknown of unknowns) if (unknown.value === undefined) return false;
  return later?.every((equation) => equal(equation[0], equation[1])) ?? false;
}

/** As `match`, but the values that are found may make other occurrences strict, or erase an unknown altogether. */
export function matchInRounds(patterns: Terms, terms: Terms, unknowns: ReadonlySet<Variable>): boolean {
  const later = matchStrictParts(patterns, terms, unknowns)?.filter((equation) => !equal(equation[0], equation[1]));
  if (!later?.length) return later !== undefined;
  step(unknowns.size);
  const open = new Set([...unknowns].filter(({ value }) => value === undefined));
  const [rest, others] = [later.map(([pattern]) => resolve(pattern)), later.map(([, term]) => term)];
  const hasAdvanced = open.size < unknowns.size || rest.some((pattern, at) => pattern !== later[at][0]);
  return hasAdvanced && matchInRounds(rest, others, open);
}

/** Returns the pairs that a variable heads and that gave no value; undefined if the rest does not match. */
function matchStrictParts(patterns: Terms, terms: Terms, unknowns: ReadonlySet<Variable>): Equation[] | undefined {
  const later: Equation[] = [];

  function matchTerm(pattern: Term, term: Term): boolean {
    if (!pattern.schematic) return equal(pattern, term);
    if (pattern.tag === Tag.Variable) return matchVariable(pattern, term);
    term = resolve(term);
    if (pattern.tag === Tag.Lambda || term.tag === Tag.Lambda) return matchTerm(bodyOf(pattern), bodyOf(term));
    if (eitherIsRecursive(pattern, term)) return coinductively(matchTerm, pattern, term);
    return sameHead(pattern, term) && pairwise(pattern.args, term.args, matchTerm);
  }

  function matchVariable(pattern: Term, term: Term): boolean {
    const variable = variableOf(pattern);
    const indices = variable.value === undefined && unknowns.has(variable) && asPattern(pattern.args);
    if (!indices) {
      later.push([pattern, term]);
      return true;
    }
    const value = new Inversion(indices, undefined).solution(term);
    if (value) assign(variable, value);
    return value !== undefined;
  }

  return pairwise(patterns, terms, matchTerm) ? later : undefined;
}
