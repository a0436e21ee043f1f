/** The texts that an editor gives to a search for a proof, a counterexample or an answer. */
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { type FileText, listedFileOf } from '../../pipeline/file-texts.js';

/** With space in place of the declarations that ran into a limit, which would do so again. */
export function withoutEndless({ path, text, isRead }: FileText, diagnostics: readonly Diagnostic[]): FileText {
  for (const { code, severity, span } of diagnostics) {
    if (span?.source.path !== path || severity !== 'error' || !code.startsWith('limit/')) continue;
    text = text.slice(0, span.start) + text.slice(span.start, span.end).replace(/[^\r\n]/g, ' ') + text.slice(span.end);
  }
  return { path, text, isRead };
}

/** All that is checked before the offset `end` of file number `last`. */
export function textsUpTo(files: readonly FileText[], last: number, end: number): FileText[] {
  const needed = files.slice(0, listedFileOf(files, last) + 1);
  return needed.with(last, { ...files[last], text: files[last].text.slice(0, end) });
}
