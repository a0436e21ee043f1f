/** Proving a theorem that no `%total` or `%prove` names: as if a `%prove` followed all that is said about it. */
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { keywordOf, type Source, type Span } from '../../language/diagnostics/source.js';
import { Constant } from '../../language/lf/constant.js';
import { lastPart } from '../../language/lf/scope.js';
import type { Facts } from '../../totality/facts.js';
import { beforeEdits, type Edit, edited, insertionAt } from '../edit.js';
import type { Proving } from '../proving.js';

const DESCRIBING: readonly (string | undefined)[] = ['%mode', '%worlds', '%terminates', '%reduces'];

export interface Unclaimed {
  readonly family: Constant;
  /** The last of its statement, its clauses and the declarations that describe it. */
  readonly last: Span;
}

/** Undefined unless `name` is a family with a mode. `declarations` are those of its signature. */
export function unclaimed(
  name: string,
  declarations: readonly Span[],
  { signature, modes }: Facts,
): Unclaimed | undefined {
  const family = signature.lookUpFull(name);
  if (!(family instanceof Constant) || !modes.has(family) || family.primitive || family.span?.via) return undefined;
  const own = [family, ...family.constructors].map(({ span }) => span);
  const last = declarations.findLast((span) => {
    const { source, start, end } = span;
    if (DESCRIBING.includes(keywordOf(span)))
      return source.text
        .slice(start, end)
        .split(/[\s.:()[\]{}]+/)
        .includes(lastPart(name));
    return own.some((other) => other?.source === source && start <= other.start && other.start < end);
  });
  return last && { family, last };
}

/** `prove` is told how to add a `%prove` to the sources. The result is about the sources as given, and does not have it. */
export function proveUnclaimed(
  { family, last }: Unclaimed,
  prove: (replace: (source: Source) => Source) => Proving,
): Proving {
  const { source } = last;
  const comment = /^[ \t]*(%[% \t][^\r\n]*)?(?=[\r\n]|$)/.exec(source.text.slice(last.end))?.[0];
  const request = insertionAt(source, last.end + (comment?.length ?? 0), `\n%prove ${family.name}.\n`);
  const changed = edited(source, [request]);
  const isAdded = (span: Span): boolean =>
    span.source === changed && request.start < span.start && span.start < request.start + request.text.length;
  const original = (span: Span): Span => (span.source === changed ? beforeEdits(span, source, [request]) : span);
  const blamed = (span: Span): Span => (isAdded(span) ? family.span! : original(span));

  const proving = prove((other) => (other === source ? changed : other));
  const edits = proving.edits.map((edit): Edit => {
    if (!isAdded(edit)) return { ...original(edit), text: edit.text };
    return insertionAt(source, request.start, `\n${edit.text.trim().replace(/\r\n?/g, '\n')}`);
  });
  const diagnostics = proving.diagnostics.map((diagnostic): Diagnostic => ({
    ...diagnostic,
    span: diagnostic.span && blamed(diagnostic.span),
    related: diagnostic.related?.map(({ message, span }) => ({ message, span: blamed(span) })),
  }));
  return { ...proving, edits, diagnostics };
}
