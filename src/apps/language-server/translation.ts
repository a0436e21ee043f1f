/** From totalf's spans, diagnostics and answers to the protocol's. Both count columns in UTF-16 code units. */
import * as lsp from 'vscode-languageserver';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { placeOf, type Span } from '../../language/diagnostics/source.js';
import type { Completions } from '../../services/editor/completion.js';
import type { Hover } from '../../services/editor/hover.js';
import type { DeclaredSymbol } from '../../services/editor/navigation.js';
import type { StatusMark } from '../../services/editor/statuses.js';
import type { Workspace } from './workspace.js';

const SEVERITIES = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  note: lsp.DiagnosticSeverity.Information,
} as const;

/** Symbols and completions keep to the kinds of the protocol's first version, which every client knows. */
const SYMBOL_KINDS = {
  family: lsp.SymbolKind.Class,
  sort: lsp.SymbolKind.Interface,
  object: lsp.SymbolKind.Constructor,
  block: lsp.SymbolKind.Namespace,
  failed: lsp.SymbolKind.Constant,
} as const;

const COMPLETION_KINDS = {
  family: lsp.CompletionItemKind.Class,
  sort: lsp.CompletionItemKind.Interface,
  object: lsp.CompletionItemKind.Constructor,
  block: lsp.CompletionItemKind.Module,
  failed: lsp.CompletionItemKind.Value,
  variable: lsp.CompletionItemKind.Variable,
  module: lsp.CompletionItemKind.Module,
  keyword: lsp.CompletionItemKind.Keyword,
} as const;

/** A status that is not listed is shown without a sign. */
const STATUS_SIGNS: Readonly<Partial<Record<string, string>>> = {
  certified: '✓',
  total: '✓',
  failed: '✗',
  blocked: '✗',
};

function rangeOf(span: Span): lsp.Range {
  const { line, column, endLine, endColumn } = placeOf(span);
  return lsp.Range.create(line - 1, column - 1, endLine - 1, endColumn - 1);
}

function relatedText({ message, span }: { message: string; span: Span }): string {
  const { file, line, column } = placeOf(span);
  return `${file}:${line}:${column}: ${message}`;
}

/** The fence is longer than any run of backticks in `code`, so that no name can end it. */
function fenced(code: string): string {
  const longest = [...code.matchAll(/`+/g)].reduce((most, [run]) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}twelf\n${code}\n${fence}`;
}

export class Translation {
  constructor(
    private readonly workspace: Workspace,
    private readonly client: lsp.ClientCapabilities,
  ) {}

  location(span: Span): lsp.Location {
    return { uri: this.workspace.uriOf(span.source.path), range: rangeOf(span) };
  }

  /** Assumes that it has a span. */
  diagnostic({ severity, code, message, span, notes = [], related = [] }: Diagnostic): lsp.Diagnostic {
    const takesRelated = this.client.textDocument?.publishDiagnostics?.relatedInformation;
    return {
      range: rangeOf(span!),
      severity: SEVERITIES[severity],
      code,
      source: 'totalf',
      message: [message, ...notes, ...(takesRelated ? [] : related.map(relatedText))].join('\n'),
      relatedInformation:
        takesRelated && related.length > 0
          ? related.map((one) => ({ message: one.message, location: this.location(one.span) }))
          : undefined,
    };
  }

  hover({ span, parts }: Hover): lsp.Hover {
    const kind = this.client.textDocument?.hover?.contentFormat?.[0] === 'markdown' ? 'markdown' : 'plaintext';
    const paragraphs = parts.map(({ caption, code }) =>
      [caption, code && kind === 'markdown' ? fenced(code) : code].filter(Boolean).join('\n'),
    );
    return { range: rangeOf(span), contents: { kind, value: paragraphs.join('\n\n') } };
  }

  statusHint({ span, status, theorems }: StatusMark): lsp.InlayHint {
    return {
      position: rangeOf(span).end,
      label: [STATUS_SIGNS[status], theorems.length > 1 && theorems.length, status].filter(Boolean).join(' '),
      tooltip: `${theorems.join(', ')}: ${status}`,
      paddingLeft: true,
    };
  }

  symbol({ name, sort, family, isShadowed, span }: DeclaredSymbol): lsp.SymbolInformation {
    const containerName = [family, isShadowed && '(shadowed)'].filter(Boolean).join(' ') || undefined;
    return { name, kind: SYMBOL_KINDS[sort], location: this.location(span), containerName };
  }

  completions({ span, items, isCut }: Completions): lsp.CompletionList {
    const range = rangeOf(span);
    return {
      isIncomplete: isCut,
      items: items.map(({ name, sort, detail }, rank) => ({
        label: name,
        kind: COMPLETION_KINDS[sort],
        detail,
        sortText: String(rank).padStart(4, '0'),
        textEdit: { range, newText: name },
      })),
    };
  }
}
