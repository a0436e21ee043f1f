/** A development that can go back to before any of its declarations, and run an edited text from there. */
import type { Module } from '../extensions/modules/module.js';
import { type Diagnostic, isError } from '../language/diagnostics/problem.js';
import type { Source, Span } from '../language/diagnostics/source.js';
import { withoutSignature } from '../language/lf/scope.js';
import { Development, type DevelopmentOptions } from './development.js';
import { beforeEdits, type Edit, edited } from './edit.js';
import { replacing } from './read-files.js';

export function isAt(span: Span | undefined, other: Span | undefined): boolean {
  return span?.source === other?.source && span?.start === other?.start;
}

export class Replay {
  readonly development: Development;
  /** Each declaration that has run, with the state before it. */
  private readonly history: { span: Span; mark: number; module: Module }[] = [];
  /** What a `%read` gets in place of a file. */
  private edition = new Map<Source, Source>();

  constructor(
    private readonly sources: readonly Source[],
    options: DevelopmentOptions,
  ) {
    const onDeclaration = (span: Span): void => {
      this.history.push({ span, mark: this.development.mark(), module: this.development.modules.current });
      options.onDeclaration?.(span);
    };
    const reader = options.reader && replacing(options.reader, (source) => this.edition.get(source) ?? source);
    this.development = new Development({ ...options, reader, onDeclaration });
  }

  get errors(): Diagnostic[] {
    return this.development.diagnostics.filter(isError);
  }

  /** The declarations of the signature that declares `fullName`. */
  spansBeside(fullName: string): Span[] {
    return this.history
      .filter(({ module }) => module.prefix + withoutSignature(fullName) === fullName)
      .map(({ span }) => span);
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
    // An edit to a file that is read counts as one to its `%read`.
    const places = [...edits, ...(sources.includes(next.source) ? [] : [next])].map((span) => this.outermost(span));
    const earliest =
      sources
        .flatMap((source) => places.filter((span) => span.source === source).sort((a, b) => a.start - b.start))
        .at(0) ?? next;
    const isAround = ({ source, start, end }: Span): boolean =>
      source === earliest.source && start <= earliest.start && earliest.start < end;
    const hasRun = this.history.some(({ span }) => isAround(span));
    const { start } = hasRun ? this.rewind(isAround) : isAround(next) ? next : earliest;
    const first = sources.indexOf(earliest.source);
    const [mark, earlier] = [development.mark(), this.errors.length];
    const edition = new Map([...new Set(edits.map(({ source }) => source))].map((one) => [one, edited(one, edits)]));
    this.loadFrom(edition, first, start);
    const original = (span: Span): Span => {
      const source = [...edition.keys()].find((one) => edition.get(one) === span.source);
      return source ? beforeEdits(span, source, edits) : span;
    };
    const errors = this.errors.map((error): Diagnostic => ({
      ...error,
      span: error.span && original(error.span),
      related: error.related?.map(({ message, span }) => ({ message, span: original(span) })),
    }));
    const results = development.claims.filter(({ span }) => isAt(original(span), claimed));
    const areAllOld = (): boolean => {
      development.cutBack(mark);
      this.loadFrom(new Map(), first, start);
      const old = this.errors;
      return errors.every((error) => old.some(({ code, span }) => code === error.code && isAt(span, error.span)));
    };
    const hold = results.length > 0 && results.every(({ failure }) => !failure);
    return { succeed: hold && (errors.length === earlier || areAllOld()), errors };
  }

  /** `span`, or the `%read` in a listed file that has led to it. */
  private outermost(span: Span): Span {
    const read = this.development.reading.reads.find(({ source }) => source === span.source);
    return read ? this.outermost(read.at) : span;
  }

  /** Runs an edition of the sources from a place in the one with the number `first`. */
  private loadFrom(edition: Map<Source, Source>, first: number, offset: number): void {
    const { development } = this;
    const sources = this.sources.map((source) => edition.get(source) ?? source);
    this.edition = edition;
    const parser = development.parser(sources[first], offset);
    while (development.next(parser, sources[first]) !== 'end');
    for (const later of sources.slice(first + 1)) development.load(later);
  }
}
