/** The messages between the sessions and the task `live`, which checks them all. */
import type { Code } from '../../language/diagnostics/codes.js';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { Finding } from '../../pipeline/incremental.js';
import type { Packed } from '../tasks/protocol.js';
import type { QuestionName } from './questions.js';
import type { Trust } from '../../pipeline/trust.js';

/**
 * The thread's status. `pulse` counts signs of life, and `revision` tells the session too, since no two share one.
 * Then come the question's number, or the declaration's file, start and end.
 */
export type Status = [pulse: number, activity: number, revision: number, ...subject: number[]];

export const Activity = { idle: 0, reading: 1, declaration: 2, question: 3 } as const;

export interface Settings {
  readonly unsafe: Trust;
  /** How long one declaration may run. */
  readonly seconds: number | undefined;
  /** How much one declaration may add to the heap. */
  readonly megabytes: number | undefined;
  /** How many characters of one declaration's output are kept. */
  readonly outputLimit: number;
}

/** A declaration that took an earlier thread down. It fails at once, with this error. */
export interface Abandoned {
  readonly file: number;
  readonly start: number;
  readonly end: number;
  readonly code: Code;
  readonly message: string;
}

export interface Update {
  readonly kind: 'update';
  readonly revision: number;
  readonly settings: Settings;
  /** A text is left out if that path had it in the update before. */
  readonly files: readonly { readonly path: string; readonly text: string | undefined; readonly isRead?: boolean }[];
  readonly abandoned: readonly Abandoned[];
}

export interface Question {
  readonly kind: 'question';
  readonly id: number;
  readonly name: QuestionName;
  readonly file: number;
  readonly offset: number;
  readonly argument: unknown;
}

/** A session's first order is an update. */
export type Order = { readonly session: number } & (Update | Question | { readonly kind: 'close' });

export type Reply =
  /** `findings` follow those sent before for this revision. `running` is a declaration that takes long. */
  | {
      readonly kind: 'progress';
      readonly findings: readonly Finding[];
      readonly closingWarnings: readonly Diagnostic[];
      readonly filesDone: number;
      readonly running: Span | undefined;
    }
  | { readonly kind: 'answer'; readonly id: number; readonly answer: unknown }
  /** Without a `reason`, an edit came first. */
  | { readonly kind: 'no-answer'; readonly id: number; readonly reason?: Diagnostic };

/** A reply, packed with the files of its revision as the known sources. */
export interface Envelope {
  readonly session: number;
  readonly revision: number;
  readonly question: number | undefined;
  readonly packed: Packed;
}

export function timeLimitMessage(seconds: number): string {
  return `this declaration was stopped after ${seconds} s; --timeout sets that limit`;
}
