import type { Code } from './codes.js';
import type { Span } from './source.js';

export type Severity = 'error' | 'warning' | 'note';

export interface Related {
  readonly message: string;
  readonly span: Span;
}

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json | undefined };

export interface Explanation {
  /** Paragraphs that follow the message. They may span lines, and are shown as they are. */
  readonly notes?: readonly string[];
  /** Shown in place of `notes` under `--verbose`. */
  readonly verboseNotes?: readonly string[];
  readonly related?: readonly Related[];
  /** What tools need, such as the skeletons of missing cases. */
  readonly details?: { readonly [key: string]: Json | undefined };
}

export interface Diagnostic extends Explanation {
  readonly severity: Severity;
  readonly code: Code;
  /** One line. */
  readonly message: string;
  /** Absent only when no text is at fault, as for a missing file named on the command line. */
  readonly span: Span | undefined;
}

export interface Cause {
  /** Problems with the same code and cause have one remedy, and only the first is reported as an error. */
  readonly cause?: string;
}

/** Thrown when a declaration is wrong. Without a span, the whole declaration is blamed. */
export class Problem extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly span?: Span,
    readonly explanation: Explanation & Cause = {},
  ) {
    super(message);
  }

  toDiagnostic(fallback?: Span, severity: Severity = 'error'): Diagnostic {
    const { cause, ...explanation } = this.explanation;
    return { severity, code: this.code, message: this.message, span: this.span ?? fallback, ...explanation };
  }
}

/** Several independent problems with one declaration. */
export class Problems extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super(problems[0].message);
  }
}

/** Thrown when a declaration needs one that failed. It gets no error of its own. */
export class Blocked extends Error {}

/** The problems that `error` carries; any other error is thrown on. */
export function problemsOf(error: unknown): readonly Problem[] {
  if (error instanceof Problem) return [error];
  if (error instanceof Problems) return error.problems;
  throw error;
}

/** Checks every item, so that one run reports all that are wrong. */
export function checkEach<Item, Result>(items: Iterable<Item>, check: (item: Item) => Result): Result[] {
  const results: Result[] = [];
  const problems: Problem[] = [];
  let blocked: Blocked | undefined;
  for (const item of items) {
    try {
      results.push(check(item));
    } catch (error) {
      if (error instanceof Blocked) blocked = error;
      else problems.push(...problemsOf(error));
    }
  }
  if (problems.length > 0) throw new Problems(problems);
  if (blocked) throw blocked;
  return results;
}

/** With only the notes that are to be shown. */
export function asReported({ verboseNotes, ...diagnostic }: Diagnostic, verbose = false): Diagnostic {
  return verbose && verboseNotes ? { ...diagnostic, notes: verboseNotes } : diagnostic;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

/** Whether `error` is how the JavaScript engine tells of a full stack. Firefox has a class of its own for it. */
export function isStackOverflow(error: unknown): boolean {
  if (error instanceof RangeError) return error.message.includes('call stack');
  return error instanceof Error && error.name === 'InternalError' && error.message === 'too much recursion';
}

/** A limit or a bug says nothing about the development. */
export function givesNoVerdict(code: Code): boolean {
  return /^(limit|internal)\//.test(code);
}
