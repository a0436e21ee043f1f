/** SARIF 2.1.0, for code scanning. */
import type { Paths } from '../../host/files.js';
import type { Code } from '../../language/diagnostics/codes.js';
import type { Diagnostic, Json } from '../../language/diagnostics/problem.js';
import { placeOf, type Span } from '../../language/diagnostics/source.js';
import { VERSION } from '../../version.js';
import { EXPLANATIONS } from './explain.js';
import { ExitStatus, exitStatusOf, type Outcome } from './outcome.js';

const ROOT = 'SRCROOT';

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

function physicalLocation(span: Span, root: string, paths: Paths): Json {
  const { file, line, column, endLine, endColumn } = placeOf(span);
  const absolute = paths.resolve(root, file);
  const parts = paths.relative(root, absolute).split(paths.separator);
  const outside = parts[0] === '..' || paths.isAbsolute(parts.join(paths.separator));
  return {
    artifactLocation: outside
      ? { uri: paths.toUrl(absolute).replace(/[[\]|^]/g, encodeURIComponent) }
      : { uri: parts.map(encodeURIComponent).join('/'), uriBaseId: ROOT },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

function result(diagnostic: Diagnostic, ruleIndex: number, root: string, paths: Paths): Json {
  const { code, severity, span, notes = [], related = [], details } = diagnostic;
  return {
    ruleId: code,
    ruleIndex,
    level: severity,
    message: message(diagnostic.message, ...notes),
    locations: span ? [{ physicalLocation: physicalLocation(span, root, paths) }] : [],
    relatedLocations: related.map((other, id) => ({
      id,
      message: message(other.message),
      physicalLocation: physicalLocation(other.span, root, paths),
    })),
    properties: details && { details },
  };
}

/** Paths under the folder `root` are given relative to it. */
export function renderSarif({ diagnostics, theorems }: Outcome, root: string, paths: Paths): string {
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const exitCode = exitStatusOf(diagnostics);
  const rules = codes.map(rule);
  const log: Json = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'totalf', version: VERSION, rules } },
        invocations: [{ executionSuccessful: exitCode <= ExitStatus.rejected, exitCode }],
        originalUriBaseIds: { [ROOT]: { uri: paths.toUrl(root + paths.separator) } },
        columnKind: 'utf16CodeUnits',
        results: diagnostics.map((diagnostic) => result(diagnostic, codes.indexOf(diagnostic.code), root, paths)),
        properties: { theorems: theorems.map(({ name, status }) => ({ name, status })) },
      },
    ],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}
