/** Code actions: the mends that diagnostics carry in their details, and splitting the variable under the cursor. */
import type { CoverageDetails, Point, Replacement } from '../../totality/details.js';
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import { isWithin, type Span } from '../../language/diagnostics/source.js';
import type { IncrementalCheck } from '../../pipeline/incremental.js';
import { declarationsBefore, type Edit, insertion, replacement } from './edits.js';
import { isVariable, occurrencesIn } from './occurrences.js';
import { itemAt, type Place, readAt } from './reading.js';
import { type Split, splitClause } from './split.js';

export interface Action {
  readonly title: string;
  /** What it mends. An action without one is a rewriting. */
  readonly diagnostic?: Diagnostic;
  readonly edits?: readonly Edit[];
  /** Its edits take a search, which starts only once the user chooses it. `span` is the `%total`. */
  readonly proves?: { readonly name: string; readonly span: Span };
  /** Starts a search for a counterexample. `span` is the failed proof, or else the `%theorem` that has none. */
  readonly refutes?: { readonly name: string; readonly span: Span; readonly isUnproved: boolean };
  /** Why it cannot be done. */
  readonly refusal?: string;
}

function spanOfPoint({ steps }: IncrementalCheck, point: Point): Span {
  const { source } = steps.find((step) => step.source.path === point.file)!;
  const start = source.offset(point);
  return source.span({ start, end: start });
}

function missingCaseActions(check: IncrementalCheck, diagnostic: Diagnostic): Action[] {
  const { family, insertAt, cases } = diagnostic.details as CoverageDetails;
  const skeletons = cases.flatMap(({ skeleton }) => skeleton ?? []);
  const place = insertAt ? spanOfPoint(check, insertAt) : diagnostic.span!;
  const edits = skeletons.length > 0 ? [declarationsBefore(place.source, place.start, skeletons)] : [];
  for (const { block } of cases) {
    const at = block?.insertAt && spanOfPoint(check, block.insertAt);
    if (at) edits.push(insertion(at.source, at.start, ` ${block.entry}`));
  }
  const what = cases.length === 1 ? 'the missing case' : `the ${cases.length} missing cases`;
  // A `%covers` has no induction order to prove by.
  const theorem = check.development.theorems.find(
    ({ name, span }) => name === family && isWithin(diagnostic.span, span),
  );
  const proves = theorem && !theorem.family?.isInternal && { name: family, span: theorem.span };
  return [
    ...(edits.length > 0 ? [{ title: `Add ${what} of ${family}`, diagnostic, edits }] : []),
    ...(proves ? [{ title: `Prove ${what} of ${family}`, diagnostic, proves }] : []),
  ];
}

function suggestionOf({ details }: Diagnostic): Replacement | undefined {
  return details?.suggestion as Replacement | undefined;
}

function rangeOf(check: IncrementalCheck, suggestion: Replacement): Span {
  const { source, start } = spanOfPoint(check, suggestion);
  return source.span({ start, end: source.offset({ line: suggestion.endLine, column: suggestion.endColumn }) });
}

function orderAction(check: IncrementalCheck, diagnostic: Diagnostic, suggestion: Replacement): Action {
  const span = rangeOf(check, suggestion);
  const title = `Use the suggested order: ${suggestion.text.replace(/\s+/g, ' ')}`;
  return { title, diagnostic, edits: [replacement(span.source, span, suggestion.text)] };
}

function splitActions(place: Place): Action[] {
  const reading = readAt(place);
  const variable = reading && itemAt(occurrencesIn(place.check, reading), place.offset)?.referent;
  if (!reading || !isVariable(variable)) return [];
  let split: Split | undefined;
  try {
    split = splitClause(place.check, reading, variable);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    split = { refusal: error.message };
  }
  if (!split) return [];
  const title = `Split on ${variable.name}`;
  if ('refusal' in split) return [{ title, refusal: split.refusal }];
  return [{ title: split.cases > 0 ? title : `${title}: no case needs a clause, so remove it`, edits: [split.edit] }];
}

/** For the theorems whose own proof failed or is assumed, and those that are only stated. */
function refutingActions({ development }: IncrementalCheck, isChosen: (span: Span | undefined) => boolean): Action[] {
  const { theorems, closingWarnings, diagnostics, facts } = development;
  const offer = (refutes: NonNullable<Action['refutes']>, diagnostic: Diagnostic | undefined): Action => ({
    title: `Look for a counterexample to ${refutes.name}`,
    diagnostic,
    refutes,
  });
  const doubtful = theorems.filter(
    ({ span, family, failure, theorem }) =>
      isChosen(span) && family && facts.modes.has(family) && (failure ?? theorem?.assumption),
  );
  return [
    ...doubtful.map(({ name, span }) =>
      offer(
        { name, span, isUnproved: false },
        diagnostics.find((diagnostic) => isWithin(diagnostic.span, span)),
      ),
    ),
    ...closingWarnings
      .filter(({ span }) => isChosen(span))
      .map((warning) =>
        offer({ name: warning.details!.theorem as string, span: warning.span!, isUnproved: true }, warning),
      ),
  ];
}

/** For the text from the place up to `end`. */
export function actions(place: Place, end: number): Action[] {
  const { check, file, offset } = place;
  const isChosen = (span: Span | undefined): boolean =>
    span?.source === file.source && span.start <= end && offset <= span.end;
  const mends = check.development.diagnostics.flatMap((diagnostic) => {
    // The error of an instance lists no cases, since they are not the functor's.
    if (diagnostic.code === 'coverage/missing-case')
      return isChosen(diagnostic.span) && diagnostic.details?.cases ? missingCaseActions(check, diagnostic) : [];
    const suggestion = diagnostic.code === 'termination/not-smaller' ? suggestionOf(diagnostic) : undefined;
    if (!suggestion || !(isChosen(diagnostic.span) || isChosen(rangeOf(check, suggestion)))) return [];
    return [orderAction(check, diagnostic, suggestion)];
  });
  const distinct = mends.filter(({ title }, i) => mends.findIndex((other) => other.title === title) === i);
  return [...distinct, ...refutingActions(check, isChosen), ...splitActions(place)];
}
