/** SARIF 2.1.0, for code scanning. */
import type { Code } from '../../language/diagnostics/codes.js';
import { type Diagnostic, isError, type Json } from '../../language/diagnostics/problem.js';
import { placeOf, type Span } from '../../language/diagnostics/source.js';
import { VERSION } from '../../version.js';
import { EXPLANATIONS } from './explain.js';
import { ExitStatus, exitStatusOf, type Outcome } from './outcome.js';
import type { Repository } from './repository.js';

const ROOT = 'SRCROOT';

/** GitHub refuses a log with more results, or with a result that has more locations. */
const MOST_RESULTS = 25_000;
const MOST_LOCATIONS = 1000;

/** SARIF gives a meaning to braces (placeholders) and to brackets (links) in a message. */
function message(...paragraphs: readonly string[]): Json {
  return {
    text: paragraphs
      .join('\n')
      .replace(/[{}]/g, '$&$&')
      .replace(/[\\[\]]/g, '\\$&'),
  };
}

function rule(id: Code): Json {
  const explained = EXPLANATIONS[id];
  if (!explained) return { id };
  const [summary, cause, fix] = [explained.summary, explained.cause, explained.fix].map((text) =>
    text.replace(/\s+/g, ' '),
  );
  return { id, shortDescription: message(summary), fullDescription: message(cause), help: message(cause, fix) };
}

function artifactLocation(file: string, repository: Repository): Json {
  const { files } = repository;
  const path = repository.pathOf(file);
  const parts = path.split('/');
  if (path === '' || parts[0] === '..' || files.paths.isAbsolute(path))
    return { uri: files.paths.toUrl(files.identity(file)).replace(/[[\]|^]/g, encodeURIComponent) };
  return { uri: parts.map(encodeURIComponent).join('/'), uriBaseId: ROOT };
}

/** GitHub refuses a log in which any result has no location, so what has no `span` is put on the run's subject. */
function physicalLocation(span: Span | undefined, repository: Repository): Json {
  const { file, line, column, endLine, endColumn } = span
    ? placeOf(span)
    : { file: repository.subject, line: 1, column: 1, endLine: 1, endColumn: 1 };
  return {
    artifactLocation: artifactLocation(file, repository),
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

function result(diagnostic: Diagnostic, ruleIndex: number, repository: Repository): Json {
  const { code, severity, span, notes = [], related = [], details } = diagnostic;
  return {
    ruleId: code,
    ruleIndex,
    level: severity,
    message: message(diagnostic.message, ...notes),
    locations: [{ physicalLocation: physicalLocation(span, repository) }],
    relatedLocations: related.slice(0, MOST_LOCATIONS - 1).map((other, id) => ({
      id,
      message: message(other.message),
      physicalLocation: physicalLocation(other.span, repository),
    })),
    properties: details && { details },
  };
}

/** Errors are the last to be left out. */
function withinLimit(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  if (diagnostics.length <= MOST_RESULTS) return diagnostics;
  return diagnostics.toSorted((left, right) => Number(isError(right)) - Number(isError(left))).slice(0, MOST_RESULTS);
}

export function renderSarif({ diagnostics, theorems }: Outcome, repository: Repository): string {
  const { paths } = repository.files;
  const listed = withinLimit(diagnostics);
  const toolExecutionNotifications =
    listed === diagnostics
      ? undefined
      : [{ level: 'warning', message: message(`only ${listed.length} of ${diagnostics.length} results are listed`) }];
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const exitCode = exitStatusOf(diagnostics);
  const rules = codes.map(rule);
  const log: Json = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'totalf', version: VERSION, rules } },
        invocations: [{ executionSuccessful: exitCode <= ExitStatus.rejected, exitCode, toolExecutionNotifications }],
        originalUriBaseIds: { [ROOT]: { uri: paths.toUrl(paths.join(repository.root, paths.separator)) } },
        columnKind: 'utf16CodeUnits',
        results: listed.map((diagnostic) => result(diagnostic, codes.indexOf(diagnostic.code), repository)),
        properties: { theorems: theorems.map(({ name, status }) => ({ name, status })) },
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}
