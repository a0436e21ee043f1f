/** Diagnostics and results as a person reads them. */
import { counted } from '../../language/diagnostics/plural.js';
import { type Diagnostic, isError, type Severity } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { excerpt } from './excerpt.js';
import {
  ExitStatus,
  exitStatusOf,
  isUnprovedTheorem,
  type Outcome,
  THEOREM_STATUSES,
  type TheoremOutcome,
  type TheoremStatus,
  type Timings,
} from './outcome.js';
import { type Colour, type Paint, plain, visible } from './style.js';

const SEVERITY_COLOURS: Readonly<Record<Severity, Colour>> = { error: 'red', warning: 'yellow', note: 'cyan' };

const STATUS_COLOURS: Readonly<Record<TheoremStatus, Colour>> = {
  certified: 'green',
  total: 'green',
  assumed: 'yellow',
  generic: 'cyan',
  failed: 'red',
  blocked: 'yellow',
};

const VERDICTS: Readonly<Record<ExitStatus, string>> = {
  [ExitStatus.verified]: 'Verified',
  [ExitStatus.rejected]: 'Rejected',
  [ExitStatus.badInput]: 'Failed',
  [ExitStatus.noVerdict]: 'No verdict',
};

export function describeStart({ source, start }: Span): string {
  const { line, column } = source.position(start);
  return `${source.path}:${line}:${column}`;
}

function indented(text: string, indentation: string): string[] {
  return text.split('\n').map((line) => (indentation + visible(line)).trimEnd());
}

/** The first line has the form `file:line:column: severity: message [code]`, which editors recognise. */
export function renderDiagnostic(diagnostic: Diagnostic, paint: Paint = plain): string {
  const { severity, code, message, span, notes = [], related = [] } = diagnostic;
  const colour = SEVERITY_COLOURS[severity];
  const place = paint('bold', `${span ? visible(describeStart(span)) : 'totalf'}:`);
  return [
    `${place} ${paint(colour, `${severity}:`)} ${paint('bold', visible(message))} ${paint('dim', `[${code}]`)}`,
    ...(span ? excerpt(span, '^', colour, paint) : []),
    ...notes.flatMap((note) => indented(note, '  ')),
    ...related.flatMap((other) => [
      `  ${paint('cyan', `${visible(describeStart(other.span))}:`)} ${visible(other.message)}`,
      ...excerpt(other.span, '-', 'cyan', paint),
    ]),
    '',
  ].join('\n');
}

/** The message with its notes and related places, for formats that show the source themselves. */
export function fullMessage({ message, notes = [], related = [] }: Diagnostic): string {
  return [message, ...notes, ...related.map((other) => `${describeStart(other.span)}: ${other.message}`)].join('\n');
}

export function renderTheorem(theorem: TheoremOutcome, paint: Paint): string {
  const { status, statement, isUniqueness } = theorem;
  const { name, assuming } = theorem.printed ?? { name: theorem.name, assuming: theorem.assumptions?.join(', ') };
  return [
    `${paint(STATUS_COLOURS[status], status.padEnd(9))} ${visible(name)}${isUniqueness ? ' (uniqueness)' : ''}`,
    ...(statement === undefined ? [] : indented(statement, '  ')),
    ...(assuming ? [`  assuming ${visible(assuming)}`] : []),
    '',
  ].join('\n');
}

/** One line, such as `Rejected: 1 error; 7 theorems (5 total, 1 failed, 1 blocked)`. */
export function renderSummary({ diagnostics, theorems, refuting }: Outcome, paint: Paint = plain): string {
  const status = exitStatusOf(diagnostics);
  if (refuting && diagnostics.every((one) => !isError(one) || one.code === 'refute/counterexample')) {
    const name = visible(refuting.name);
    const fault = refuting.lacks === 'derivation' ? 'has no derivation for some inputs' : 'is false';
    return refuting.lacks ? `${paint('red', 'Refuted:')} ${name} ${fault}` : `Not refuted: ${name}`;
  }
  const problems = (['error', 'warning'] as const).flatMap((severity) => {
    const count = diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
    return count > 0 ? [counted(count, severity)] : [];
  });
  const standings = [
    ...theorems.filter(({ isRepeat }) => !isRepeat).map(({ status }) => status),
    ...diagnostics.filter(isUnprovedTheorem).map(() => 'unproved'),
  ];
  const groups = [...THEOREM_STATUSES, 'unproved'].flatMap((wanted) => {
    const count = standings.filter((standing) => standing === wanted).length;
    return count > 0 ? [`${count} ${wanted}`] : [];
  });
  const all = counted(standings.length, 'theorem');
  const parts = problems.length > 0 ? [problems.join(', ')] : [];
  if (groups.length > 1) parts.push(`${all} (${groups.join(', ')})`);
  else if (groups.length === 1) parts.push(`${all} ${standings[0]}`);
  else if (status === ExitStatus.verified) parts.push('no theorems');
  return `${paint(status === ExitStatus.verified ? 'green' : 'red', `${VERDICTS[status]}:`)} ${parts.join('; ')}`;
}

export function renderTimings({ phases, slowestTheorems }: Timings): string {
  const row = (name: string, milliseconds: number): string =>
    `${milliseconds.toFixed(0).padStart(8)} ms  ${visible(name)}`;
  return [
    'Time by phase',
    ...Object.entries(phases).map(([phase, milliseconds]) => row(phase, milliseconds)),
    ...(slowestTheorems.length > 0 ? ['Slowest theorems'] : []),
    ...slowestTheorems.map(({ name, milliseconds }) => row(name, milliseconds)),
    '',
  ].join('\n');
}
