/** A development that can go back to before any of its declarations, and run an edited text from there. */
import { type Diagnostic, isError } from '../language/diagnostics/problem.js';
import type { Source, Span } from '../language/diagnostics/source.js';
import { Development, type DevelopmentOptions } from './development.js';
import { beforeEdits, type Edit, edited, editsOf } from './edit.js';

export function isAt(span: Span | undefined, other: Span | undefined): boolean {
  return span?.source === other?.source && span?.start === other?.start;
}

export class Replay {
  readonly development: Development;
  /** Each declaration that has run, with the state before it. */
  private readonly history: { span: Span; mark: number }[] = [];

  constructor(
    private readonly sources: readonly Source[],
    options: DevelopmentOptions,
  ) {
    const onDeclaration = (span: Span): void => {
      this.history.push({ span, mark: this.development.mark() });
      options.onDeclaration?.(span);
    };
    this.development = new Development({ ...options, onDeclaration });
  }

  get errors(): Diagnostic[] {
    return this.development.diagnostics.filter(isError);
  }

  get spans(): Span[] {
    return this.history.map(({ span }) => span);
  }

  get lastDeclaration(): Span | undefined {
    return this.history.at(-1)?.span;
  }

  /** Goes back to just before the latest declaration that passes `test`, which sees the state before it. */
  rewind(test: (span: Span) => boolean): Span {
    for (;;) {
      const { span, mark } = this.history.pop()!;
      this.development.cutBack(mark);
      if (test(span)) return span;
    }
  }

  /**
   * Runs the sources with `edits`. They `succeed` if the theorems that are `claimed` there then hold, and no error is
   * new. The errors have their places in the sources as given. Assumes the state before the declaration `next`.
   */
  tryEdits(edits: readonly Edit[], next: Span, claimed: Span): { succeed: boolean; errors: Diagnostic[] } {
    const { development, sources } = this;
    const earliest: Span = sources.flatMap((source) => editsOf(source, edits)).at(0) ?? next;
    const isAround = ({ source, start, end }: Span): boolean =>
      source === earliest.source && start <= earliest.start && earliest.start < end;
    const hasRun = this.history.some(({ span }) => isAround(span));
    const { start } = hasRun ? this.rewind(isAround) : isAround(next) ? next : earliest;
    const first = sources.indexOf(earliest.source);
    const [mark, earlier] = [development.mark(), this.errors.length];
    const changed = sources.map((source) => edited(source, edits));
    this.loadFrom(changed, first, start);
    const original = (span: Span): Span => {
      const source = sources[changed.indexOf(span.source)] ?? span.source;
      return source === span.source ? span : beforeEdits(span, source, edits);
    };
    const errors = this.errors.map((error): Diagnostic => ({
      ...error,
      span: error.span && original(error.span),
      related: error.related?.map(({ message, span }) => ({ message, span: original(span) })),
    }));
    const results = development.claims.filter(({ span }) => isAt(original(span), claimed));
    const areAllOld = (): boolean => {
      development.cutBack(mark);
      this.loadFrom(sources, first, start);
      const old = this.errors;
      return errors.every((error) => old.some(({ code, span }) => code === error.code && isAt(span, error.span)));
    };
    const hold = results.length > 0 && results.every(({ failure }) => !failure);
    return { succeed: hold && (errors.length === earlier || areAllOld()), errors };
  }

  /** Runs `sources` from a place in the one with the number `first`. */
  private loadFrom(sources: readonly Source[], first: number, offset: number): void {
    const { development } = this;
    const parser = development.parser(sources[first], offset);
    while (development.next(parser, sources[first]) !== 'end');
    for (const later of sources.slice(first + 1)) development.load(later);
  }
}
