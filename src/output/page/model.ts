/** The data that the HTML report carries. The page shows every string as text. */
import type { Rulebook } from '../rules/model.js';

/** Worst first. */
export const STATUSES = ['failed', 'blocked', 'assumed', 'generic', 'total', 'certified'] as const;

export type Status = (typeof STATUSES)[number];

/** A `Value` as JSON, deflated, in base 64. The page unpacks it when it is needed. */
export type Packed<Value> = string & { readonly unpacked?: Value };

/** One goal of a coverage check. */
export interface SplitNode {
  readonly goal: string;
  /** The constructor or parameter that this case puts for its parent's variable. */
  readonly head?: string;
  readonly outcome: 'split' | 'merged' | 'covered' | 'impossible' | 'missing';
  /** The variable that is split, the clause that covers the goal, or the reason for what else happens to it. */
  readonly by?: string;
  readonly cases?: readonly SplitNode[];
}

/** The large parts of a theorem. */
export interface TheoremDetail {
  /** In the words of `%theorem`. */
  readonly statement: string;
  readonly tree?: SplitNode;
  readonly proof?: string;
}

export interface PageTheorem {
  readonly name: string;
  readonly status: Status;
  /** Whether one of its diagnostics has a counterexample to it. */
  readonly isFalse: boolean;
  readonly file: string;
  readonly line: number;
  /** The lines of its declaration; and of its proof, if that is in the same file. */
  readonly written?: { readonly file: string; readonly first: number; readonly last: number };
  /** Positions in `Page.rulebooks`, and among that one's statements. */
  readonly rulebook: number;
  readonly claim?: number;
  /** For a lemma of the prover's own: the position in `Page.theorems` of the theorem that it serves. */
  readonly generatedFor?: number;
  /** Positions in `Page.theorems` of the lemmas that it calls. */
  readonly uses: readonly number[];
  /** Positions in `Page.diagnostics`. */
  readonly diagnostics: readonly number[];
  readonly detail: Packed<TheoremDetail>;
}

export interface Page {
  readonly title: string;
  readonly summary: string;
  readonly ok: boolean;
  readonly diagnostics: readonly { readonly severity: string; readonly text: string }[];
  readonly theorems: readonly PageTheorem[];
  /** One for each development. */
  readonly rulebooks: readonly Packed<Rulebook>[];
  readonly files: readonly { readonly path: string; readonly inLibrary: boolean; readonly text: Packed<string> }[];
}
