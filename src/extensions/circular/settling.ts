/** Once the bodies of a group are checked: those on a cycle become recursion constants, and the others definitions. */
import { Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { strictnessFault } from '../../language/elaborate/elaborator.js';
import type { Constant } from '../../language/lf/constant.js';
import { expandDefinitions } from '../../language/lf/expansion.js';
import { recursionOf } from '../../language/lf/recursion.js';
import type { Signature } from '../../language/lf/signature.js';
import { type ConstantRoot, Has, Tag, type Term } from '../../language/lf/term.js';
import type { Circularity } from './circularity.js';
import { components } from './components.js';
import { type Edge, higher, unguardedCycle } from './guard.js';
import { type Group, recursiveIn, type Unsettled } from './waiting.js';

const MOST_STEPS_SHOWN = 12;

/** The constructors on the way to a subterm, innermost first. */
interface Trace {
  readonly name: string;
  readonly outer: Trace | undefined;
}

interface Call extends Edge {
  readonly from: Constant;
  readonly to: Constant;
  readonly trace: Trace | undefined;
}

export function lookAheadError(name: string, what: string, use: Span, declared: Span): Problem {
  return new Problem('circular/look-ahead', `${name} is used before it is declared, but it is ${what}`, use, {
    notes: [`A body may look ahead only to a definition that lies on a cycle. Declare ${name} first.`],
    related: [{ message: `${name} is declared here`, span: declared }],
  });
}

/** Runs `check`, and blames `span` for a problem that has no place. */
export function blaming<Result>(span: Span | undefined, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof Problem && !error.span
      ? new Problem(error.code, error.message, span, error.explanation)
      : error;
  }
}

function callsOf(from: Constant, cycle: ReadonlySet<Constant>): Call[] {
  const calls: Call[] = [];
  const seen = new Map<Term, Set<Constant | undefined>>();
  const visit = (term: Term, top: Constant | undefined, trace: Trace | undefined): void => {
    if ((term.flags & Has.Recursion) === 0 || seen.get(term)?.has(top)) return;
    seen.set(term, (seen.get(term) ?? new Set<Constant | undefined>()).add(top));
    if (term.tag === Tag.Constant) {
      const { head } = term;
      if (cycle.has(head)) calls.push({ from, to: head, top, trace });
      if (head.recursion) return;
      [top, trace] = [higher(top, head), { name: head.name, outer: trace }];
    }
    for (const arg of term.args) visit(arg, top, trace);
  };
  visit(from.recursion!.body!, undefined, undefined);
  return calls;
}

function unguardedError(cycle: readonly Call[]): Problem {
  const [{ from, top }] = cycle;
  const steps = cycle.flatMap(({ to, trace }) => {
    const names = [to.name];
    for (; trace; trace = trace.outer) names.push(trace.name);
    return names.reverse();
  });
  const left = steps.length - MOST_STEPS_SHOWN;
  const shown = left > 1 ? steps.toSpliced(MOST_STEPS_SHOWN - 1, left, `(${left} more)`) : steps;
  const reason = !top
    ? 'It passes no constructor, and variables do not count.'
    : top.theory
      ? `It passes ${top.name}, an operator of a constraint domain.`
      : `The constructor with the highest priority on it is ${top.name}, and ${top.family.name} is no cotype. A later family has a higher priority.`;
  const others = cycle.slice(1, MOST_STEPS_SHOWN).map((call) => call.from);
  return new Problem('circular/unguarded', `${from.name} lies on a cycle that is not guarded`, from.span, {
    notes: [`The cycle: ${[from.name, ...shown].join(' → ')}`, reason],
    related: others.flatMap(({ name, span }) => (span ? [{ message: `it passes ${name}`, span }] : [])),
    details: { cycle: [from.name, ...steps] },
  });
}

function checkCycle(cycle: readonly Constant[], { restrictions }: Circularity): void {
  for (const constant of cycle) {
    const { name, span, recursion } = constant;
    if (recursionOf(recursion!.body!)) {
      const message = `the body of ${name} starts with the recursion constant ${(recursion!.body as ConstantRoot).head.name}`;
      const notes = ['Under its lambdas, a definition on a cycle must start with a constructor or a variable.'];
      throw new Problem('circular/not-contractive', message, span, { notes });
    }
    blaming(span, () => restrictions.addRecursion(constant));
  }
  requireGuarded(cycle);
}

/** Checks the cycles that pass only through `constants`. */
export function requireGuarded(constants: readonly Constant[]): void {
  const members = new Set(constants);
  const unguarded = unguardedCycle(constants.flatMap((constant) => callsOf(constant, members)));
  if (unguarded) throw unguardedError(unguarded);
}

/** Expansions that were made while `first` had no value, or has one no longer, are out of date. */
function forgetExpansions(first: Constant, { constants, journal }: Signature): void {
  const forget = (): void => {
    for (const constant of constants.slice(first.id)) constant.expandedType = constant.expandedValue = undefined;
  };
  forget();
  journal.record(forget);
}

function makeDefinition({ constant, lookedAheadAt, span }: Unsettled, value: Term, signature: Signature): void {
  if (lookedAheadAt) throw lookAheadError(constant.name, 'a definition on no cycle', lookedAheadAt, span);
  signature.journal.set(constant, 'recursion', undefined);
  signature.journal.set(constant, 'value', value);
  signature.journal.set(constant, 'abbreviation', strictnessFault(constant, signature) !== undefined);
}

export function settle({ members }: Group, circularity: Circularity): void {
  const { signature, waiting } = circularity;
  const { journal } = signature;
  const bodyOf = (constant: Constant): Term => waiting.unsettled.get(constant)?.body ?? constant.recursion!.body!;
  const callees = (constant: Constant): Constant[] =>
    [...recursiveIn([bodyOf(constant)])].filter((next) => waiting.unsettled.has(next) || waiting.invented.has(next));
  const constants = members.map(({ constant }) => constant).sort((left, right) => left.id - right.id);
  for (const component of components(constants, callees)) {
    const [first] = component.sort((left, right) => left.id - right.id);
    const member = waiting.unsettled.get(first);
    const isCycle = component.length > 1 || callees(first).includes(first);
    if (member && !isCycle) makeDefinition(member, bodyOf(first), signature);
    else
      for (const constant of component) journal.set(constant.recursion!, 'body', expandDefinitions(bodyOf(constant)));
    if (isCycle) checkCycle(component, circularity);
  }
  for (const constant of constants) journal.put(waiting.unsettled, constant, undefined);
  forgetExpansions(constants[0], signature);
}
