/** The messages between a session and its worker. */
import type { Code } from '../../language/diagnostics/codes.js';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import { Source, type Span } from '../../language/diagnostics/source.js';
import type { Finding } from '../../pipeline/incremental.js';
import { pack, unpack } from '../tasks/protocol.js';
import type { QuestionName } from './questions.js';

/** Shared memory, which tells what the worker is doing even when it is stuck or dead. `pulse` counts signs of life. */
export const Cell = { pulse: 0, activity: 1, revision: 2, question: 3, file: 4, start: 5, end: 6 } as const;

export const Activity = { idle: 0, reading: 1, declaration: 2, question: 3 } as const;

export interface Settings {
  readonly unsafe: boolean;
  /** How long one declaration may run. */
  readonly seconds: number | undefined;
  /** How much one declaration may add to the heap. */
  readonly megabytes: number | undefined;
  /** How many characters of one declaration's output are kept. */
  readonly outputLimit: number;
}

export interface WorkerData {
  readonly settings: Settings;
  readonly cells: Int32Array;
}

/** A declaration that took an earlier worker down. It fails at once, with this error. */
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
  /** A text is left out if that path had it in the update before. */
  readonly files: readonly { readonly path: string; readonly text: string | undefined }[];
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
  | { readonly kind: 'no-answer'; readonly id: number; readonly reason?: string };

/** A reply whose sources are numbers: first the files of its revision, then `others`. */
export interface Envelope {
  readonly revision: number;
  readonly question: number | undefined;
  readonly packed: unknown;
  readonly others: readonly { readonly path: string; readonly text: string }[];
}

export function seal(reply: Reply, revision: number, files: readonly Source[]): Envelope {
  const sources = [...files];
  const packed = pack(reply, (source) =>
    sources.includes(source) ? sources.indexOf(source) : sources.push(source) - 1,
  );
  const others = sources.slice(files.length).map(({ path, text }) => ({ path, text }));
  return { revision, question: 'id' in reply ? reply.id : undefined, packed, others };
}

export function open({ packed, others }: Envelope, files: readonly Source[]): Reply {
  return unpack<Reply>(packed, [...files, ...others.map(({ path, text }) => new Source(path, text))]);
}

export function timeLimitMessage(seconds: number): string {
  return `this declaration was stopped after ${seconds} s; --timeout sets that limit`;
}
