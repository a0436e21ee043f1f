/** Diagnostics in the form that Twelf's clients parse. */
import type { Diagnostic, Severity } from '../../language/diagnostics/problem.js';
import type { Source, Span } from '../../language/diagnostics/source.js';

const LABELS: Readonly<Record<Severity, string>> = { error: 'Error', warning: 'Warning', note: 'Note' };

/** Editors move by characters, so one outside the basic plane counts once. */
function positionText(source: Source, offset: number): string {
  const { line, column } = source.position(offset);
  return `${line}.${[...source.text.slice(offset - column + 1, offset)].length + 1}`;
}

export function regionText({ source, start, end }: Span): string {
  return `${source.path}:${positionText(source, start)}-${positionText(source, end)}`;
}

export function headline(span: Span, severity: Severity): string {
  return `${regionText(span)} ${LABELS[severity]}: `;
}

export function diagnosticText(diagnostic: Diagnostic, verbose: boolean): string {
  const { severity, code, message, span, notes = [], verboseNotes = notes, related = [] } = diagnostic;
  return [
    span ? `${headline(span, severity)}\n${message} [${code}]` : `Server ${severity}: ${message} [${code}]`,
    ...(verbose ? verboseNotes : notes).map((note) => note.replace(/^(?=.)/gm, '  ')),
    ...(code === 'unsafe/not-allowed' ? ['  In the server, that is: set unsafe true'] : []),
    ...related.map((other) => `  ${regionText(other.span)}: ${other.message}`),
  ].join('\n');
}
