/** The HTML report: one page that holds its data, script and style, and may load nothing else. */
import { sha256 } from '@noble/hashes/sha2.js';
import { type Diagnostic, isError } from '../../language/diagnostics/problem.js';
import { isWithin, type Source, type Span } from '../../language/diagnostics/source.js';
import { decodeLatin1 } from '../../language/syntax/encodings.js';
import type { Page, PageTheorem } from '../page/model.js';
import { escapeMarkup } from './markup.js';
import { type Outcome } from './outcome.js';
import { packed } from './packing.js';
import { renderDiagnostic, renderSummary } from './text.js';

/** What the page shows of a theorem beyond its outcome. */
export interface TheoremSheet extends Pick<PageTheorem, 'written' | 'claim' | 'generatedFor' | 'uses' | 'detail'> {
  /** Its declaration and its clauses: a diagnostic in one of them, or in its `%total`, is shown with it. */
  readonly parts: readonly Span[];
}

/** What the page shows of one development. Positions of theorems are among its own. */
export interface Sheets {
  readonly theorems: readonly TheoremSheet[];
  readonly rulebook: Page['rulebooks'][number];
  readonly files: readonly { readonly source: Source; readonly inLibrary: boolean }[];
}

export interface PageAssets {
  readonly script: string;
  readonly style: string;
}

function refutes({ details }: Diagnostic, name: string): boolean {
  return (details?.counterexample as { name: string } | undefined)?.name === name;
}

/** In one list, with positions in that list. */
function theoremSheets(developments: readonly Sheets[]): (TheoremSheet & Pick<PageTheorem, 'rulebook'>)[] {
  let before = 0;
  return developments.flatMap(({ theorems }, rulebook) => {
    const offset = before;
    before += theorems.length;
    return theorems.map(({ uses, generatedFor, ...sheet }) => ({
      ...sheet,
      rulebook,
      uses: uses.map((lemma) => lemma + offset),
      generatedFor: generatedFor === undefined ? undefined : generatedFor + offset,
    }));
  });
}

function toPage(title: string, outcome: Outcome, developments: readonly Sheets[]): Page {
  const { diagnostics, theorems } = outcome;
  const sheets = theoremSheets(developments);
  const files = new Map(developments.flatMap((one) => one.files).map((file) => [file.source.path, file]));
  return {
    title,
    summary: renderSummary(outcome),
    ok: !diagnostics.some(isError),
    diagnostics: diagnostics.map((diagnostic) => ({
      severity: diagnostic.severity,
      text: renderDiagnostic(diagnostic),
    })),
    theorems: theorems.map(({ name, status, span }, index) => {
      const { parts, ...sheet } = sheets[index];
      const own = [span, ...parts];
      return {
        name,
        status,
        isFalse: diagnostics.some((diagnostic) => refutes(diagnostic, name) && isWithin(diagnostic.span, span)),
        file: span?.source.path ?? '',
        line: span?.source.position(span.start).line ?? 0,
        diagnostics: [...diagnostics.keys()].filter((at) => own.some((part) => isWithin(diagnostics[at].span, part))),
        ...sheet,
      };
    }),
    rulebooks: developments.map(({ rulebook }) => rulebook),
    files: Array.from(files, ([path, { source, inLibrary }]) => ({ path, inLibrary, text: packed(source.text) })),
  };
}

/** The theorems of `sheets`, one development after another, go with `outcome.theorems`. */
export function renderHtml(title: string, outcome: Outcome, sheets: readonly Sheets[], assets: PageAssets): string {
  const page = toPage(title, outcome, sheets);
  const allowed = (text: string): string => `'sha256-${btoa(decodeLatin1(sha256(text)))}'`;
  const policy = `default-src 'none'; script-src ${allowed(assets.script)}; style-src ${allowed(assets.style)}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)} · totalf</title>
<style>${assets.style}</style>
</head>
<body>
<noscript>${escapeMarkup(page.summary)}. The rest of this report needs JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(page).replaceAll('<', '\\u003c')}</script>
<script>${assets.script}</script>
</body>
</html>
`;
}
