/** Workflow commands, which GitHub Actions turns into annotations. */
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { placeOf } from '../../language/diagnostics/source.js';
import type { Outcome } from './outcome.js';
import type { Repository } from './repository.js';
import { visibleLines } from './style.js';
import { fullMessage, renderSummary } from './text.js';

function escapeData(text: string): string {
  return visibleLines(text).replace(/[%\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}

function annotation(diagnostic: Diagnostic, repository: Repository): string {
  const properties: Record<string, string | number> = {};
  if (diagnostic.span) {
    const { file, line, endLine, column, endColumn } = placeOf(diagnostic.span);
    // GitHub takes columns only within one line, and its last column is inclusive.
    const columns = line === endLine && { col: column, endColumn: Math.max(column, endColumn - 1) };
    Object.assign(properties, { file: repository.pathOf(file), line, endLine, ...columns });
  }
  properties.title = diagnostic.code;
  const listed = Object.entries(properties).map(([key, value]) => `${key}=${escapeProperty(`${value}`)}`);
  const level = diagnostic.severity === 'note' ? 'notice' : diagnostic.severity;
  return `::${level} ${listed.join(',')}::${escapeData(fullMessage(diagnostic))}`;
}

export function renderGithub(outcome: Outcome, repository: Repository): string {
  const annotations = outcome.diagnostics.map((diagnostic) => annotation(diagnostic, repository));
  return [...annotations, renderSummary(outcome), ''].join('\n');
}
