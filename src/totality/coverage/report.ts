/** The error for inputs that no clause covers, from the split tree of the failed check. */
import { Problem, type Related } from '../../language/diagnostics/problem.js';
import { describePlace, keywordOf, nameWithin, placeOf, type Span } from '../../language/diagnostics/source.js';
import type { Constant } from '../../language/lf/constant.js';
import { familyOf } from '../../language/lf/term.js';
import { clausesFor } from '../clause.js';
import type { CoverageDetails, MissingCaseDetails, Point } from '../details.js';
import { type CaseTree, forEachNode, type MissingCase, type Mode, type World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { positionsOf } from '../termination/report.js';
import { describeGoal, goalText, typings, withNames } from './case-text.js';
import { circularCaseNotes } from './circular-cases.js';
import { InputFinder, type InputFinding } from './concrete.js';
import { MOST_MISSING_CASES } from './cover.js';
import { commonGeneralisation, mergeCases } from './merging.js';
import { type NearestClause, nearestClause } from './nearest.js';
import { splitByInduction } from './outline.js';
import type { CoverageClaim } from './reopening.js';
import { ClauseNames, clauseSkeleton, type LackingEntry, lackingEntry, type Skeleton } from './skeleton.js';

/** With more cases than this, a summary and the first few stand for them. */
export const MOST_CASES_SHOWN = 4;
export const CASES_AFTER_SUMMARY = 2;
/** Later cases get a skeleton, but no nearest clause and no search for an input. */
const MOST_CASES_STUDIED = 40;

export function missingCases(tree: CaseTree): MissingCase[] {
  const cases: MissingCase[] = [];
  forEachNode(tree, (node) => node.kind === 'missing' && node.case && cases.push(node.case));
  return cases;
}

/** Whether a `%unique` that failed might have settled the case. */
export function lacksUniqueness({ binders, goal }: MissingCase, facts: Facts): boolean {
  return [binders, familyOf(goal).binders].some((variables) => {
    const families = variables.map(({ type }) => familyOf(type)).filter((family) => facts.failedUniqueness.has(family));
    return new Set(families).size < families.length;
  });
}

export function indent(text: string, spaces = 2): string {
  return text.replace(/^/gm, ' '.repeat(spaces));
}

interface StudiedCase {
  readonly missing: MissingCase;
  readonly skeleton: Skeleton | undefined;
  readonly entry: LackingEntry | undefined;
  readonly input: string | undefined;
  readonly finding: InputFinding;
  readonly nearest: NearestClause | undefined;
  readonly circularNotes: readonly string[];
}

function study(cases: readonly MissingCase[], names: ClauseNames, claim: CoverageClaim): StudiedCase[] {
  const { facts } = claim;
  const finder = new InputFinder(claim);
  return cases.map((found, number) => {
    const missing = withNames(found, facts);
    const entry = lackingEntry(missing, facts.signature);
    const isStudied = number < MOST_CASES_STUDIED;
    const finding: InputFinding = isStudied ? finder.find(missing) : { kind: 'unknown' };
    return {
      missing,
      entry,
      skeleton: entry?.before ? undefined : clauseSkeleton(missing, names.for(missing), facts.signature),
      input: finding.kind === 'uncovered' ? describeGoal(finding.input, facts) : undefined,
      finding,
      nearest: isStudied ? nearestClause(missing, claim) : undefined,
      circularNotes: isStudied ? circularCaseNotes(missing, claim.world, facts) : [],
    };
  });
}

function remedy({ missing, skeleton, entry }: StudiedCase, facts: Facts): string[] {
  const types = typings(missing, facts).map((line, i) => `${i === 0 ? 'where' : '     '} ${line}`);
  if (skeleton?.isExact) return [skeleton.text, ...types.map((line) => indent(line))];
  const goal = [goalText(missing, facts), ...types.map((line) => indent(line))];
  if (entry) goal.push(`  The block ${entry.block.name} lacks an entry such as ${entry.text}`);
  if (entry?.before) return goal;
  if (entry) goal.push('  That needs a new block, as this one is declared before what the entry mentions.');
  if (!skeleton) return entry ? goal : [...goal, '  No clause can be written for it as it is.'];
  const unwritable = missing.blocks.length > 0 ? 'A clause cannot name parameters' : 'It cannot be written exactly';
  return [...goal, `  ${unwritable}, but this covers it and more:`, indent(skeleton.text, 4)];
}

function caseNote(studied: StudiedCase, facts: Facts, withExample: boolean): string {
  const { missing, input, finding, nearest, circularNotes } = studied;
  const lines = remedy(studied, facts);
  if (withExample && input && input !== goalText(missing, facts)) lines.push(`  For example, nothing covers ${input}`);
  if (finding.kind === 'covered') {
    lines.push(`  It has inputs, such as ${describeGoal(finding.input, facts)}`);
    lines.push('  A clause applies to that one, but none applies to the case as a whole.');
  }
  if (finding.kind === 'none') lines.push('  A short search found no input of this form, so this case may be empty.');
  lines.push(...circularNotes.map((note) => indent(note)));
  if (nearest) lines.push(indent(`Nearest is ${nearest.clause.describe()}. ${nearest.reason}`));
  return indent(lines.join('\n'));
}

function pointOf(span: Span): Point {
  const { file, line, column } = placeOf(span);
  return { file, line, column };
}

function caseDetails({ missing, skeleton, entry, input, nearest }: StudiedCase, facts: Facts): MissingCaseDetails {
  return {
    goal: goalText(missing, facts),
    skeleton: skeleton?.text,
    block: entry && { name: entry.block.name, entry: entry.text, insertAt: entry.before && pointOf(entry.before) },
    input,
    nearest: nearest && { clause: nearest.clause.describe(), reason: nearest.reason },
  };
}

/** The clauses that were probably meant to cover a case, and the blocks that lack an entry. */
function placesToMend(cases: readonly StudiedCase[]): Related[] {
  const places = new Map<unknown, Related>();
  for (const { nearest, entry } of cases) {
    const span = nearest?.isNearMiss ? nearest.clause.headSpan : undefined;
    if (span) places.set(nearest!.clause, { message: 'this clause comes near, but is not general enough', span });
    if (entry)
      places.set(entry.block, {
        message: `the block ${entry.block.name}`,
        span: nameWithin(entry.block.span!, entry.block.name),
      });
  }
  return [...places.values()];
}

export function inputsNotCovered(
  family: Constant,
  mode: Mode,
  world: World,
  leaves: readonly MissingCase[],
  facts: Facts,
): Problem {
  const claim: CoverageClaim = { mode, world, clauses: clausesFor(family, world), facts };
  const order = facts.terminations.get(family)?.order;
  const position = order && positionsOf(order).at(0);
  const isOutline = family.clauses.length === 0 && position !== undefined;
  const merged = mergeCases(leaves, claim, position).flatMap((missing) =>
    isOutline ? splitByInduction(missing, position, claim) : [missing],
  );
  const names = new ClauseNames(family, facts.signature, position);
  const cases = study(merged, names, claim);
  // An outline is for pasting, so it is shown whole and in order. Otherwise cases that are known to be real come first.
  if (!isOutline) cases.sort((a, b) => Number(!a.input) - Number(!b.input));
  const isMany = cases.length > (isOutline ? MOST_CASES_STUDIED : MOST_CASES_SHOWN);
  const general = isMany ? commonGeneralisation(merged) : undefined;
  const summary = general && describeGoal(general, facts);
  const closing = facts.closedBy.get(family);

  const opening = [
    ...(summary ? [`All have the form ${summary}`] : []),
    ...(closing && cases.some(({ skeleton }) => skeleton)
      ? [`New clauses go before the ${keywordOf(closing)} at ${describePlace(closing)}.`]
      : []),
  ];
  const notes = cases.map((studied) => caseNote(studied, facts, !isOutline || cases.length <= MOST_CASES_SHOWN));
  const shown = isMany ? CASES_AFTER_SUMMARY : cases.length;
  const rest = isMany ? [`${cases.length - shown} more are left out; --verbose shows them all.`] : [];
  const count = `${leaves.length >= MOST_MISSING_CASES ? 'at least ' : ''}${cases.length}`;
  const details: CoverageDetails = {
    family: family.name,
    insertAt: closing && pointOf(closing),
    summary,
    cases: cases.map((studied) => caseDetails(studied, facts)),
  };
  const message = `${family.name} has ${count} missing case${cases.length === 1 ? '' : 's'}`;
  return new Problem('coverage/missing-case', message, undefined, {
    notes: [...opening, ...notes.slice(0, shown), ...rest],
    verboseNotes: isMany ? [...opening, ...notes] : undefined,
    related: placesToMend(cases.slice(0, shown)),
    details,
    // A %covers and a %total of one family miss the same cases.
    cause: `${family.id} ${mode.join('')}`,
  });
}
