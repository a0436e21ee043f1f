/** What a run found, in the one form that every output format starts from. */
import { type Diagnostic, givesNoVerdict, isError } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';

export const THEOREM_STATUSES = ['certified', 'total', 'assumed', 'generic', 'failed', 'blocked'] as const;

export type TheoremStatus = (typeof THEOREM_STATUSES)[number];

export interface TheoremOutcome {
  readonly name: string;
  readonly status: TheoremStatus;
  /** Its `%total`. A theorem read from a certificate has none. */
  readonly span?: Span;
  /** What it states; given for a theorem read from a certificate. */
  readonly statement?: string;
  /** The assumptions that it rests on. */
  readonly assumptions?: readonly string[];
  /** Set if an earlier declaration claims the same, with the same status. The summary counts the two as one. */
  readonly isRepeat?: boolean;
  /** Set for a uniqueness theorem of a certificate. */
  readonly isUniqueness?: boolean;
  /** For a reader of a certificate: `name` and `assumptions`, spelt so that no name can pass for another. */
  readonly printed?: { readonly name: string; readonly assuming: string };
  /** Its development in `totalf.json`. */
  readonly development?: string;
}

/** In milliseconds. */
export interface Timings {
  readonly phases: Readonly<Record<string, number>>;
  readonly slowestTheorems: readonly { readonly name: string; readonly milliseconds: number }[];
}

/** What a certificate shows to be false, in the kernel's notation. */
export interface RefutationOutcome {
  readonly name: string;
  readonly statement: string;
  /** `name : type`, for each parameter. */
  readonly context: readonly string[];
  /** `name = value`, for each input. */
  readonly inputs: readonly string[];
  readonly lacks: 'outputs' | 'derivation';
}

export interface Outcome {
  readonly diagnostics: readonly Diagnostic[];
  readonly theorems: readonly TheoremOutcome[];
  /** What queries printed. */
  readonly output: string;
  readonly timings?: Timings;
  /** The first path that the run was given. */
  readonly input?: string;
  /** Set if the run asks whether a theorem is false, and has got as far as an answer. `lacks` is set if it is. */
  readonly refuting?: { readonly name: string; readonly lacks: RefutationOutcome['lacks'] | undefined };
  readonly refutation?: RefutationOutcome;
}

/** An unproved `%theorem` has this warning, and is not among the `theorems` of an outcome. */
export function isUnprovedTheorem({ code }: Diagnostic): boolean {
  return code === 'theorem/unproved';
}

export const ExitStatus = { verified: 0, rejected: 1, badInput: 2, noVerdict: 3 } as const;

export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

const BAD_INPUT = /^(usage\/|input\/|output\/|certificate\/malformed$)/;

export function exitStatusOf(diagnostics: readonly Diagnostic[]): ExitStatus {
  const codes = diagnostics.filter(isError).map(({ code }) => code);
  if (codes.some((code) => BAD_INPUT.test(code))) return ExitStatus.badInput;
  if (codes.some(givesNoVerdict)) return ExitStatus.noVerdict;
  return codes.length > 0 ? ExitStatus.rejected : ExitStatus.verified;
}

/** The outcome of a run that could not start. */
export function refusal(...diagnostics: Diagnostic[]): Outcome {
  return { diagnostics, theorems: [], output: '' };
}
