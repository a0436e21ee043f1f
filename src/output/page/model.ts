/** The data that the HTML report carries. The page shows every string as text. */

export type Status = 'certified' | 'total' | 'assumed' | 'generic' | 'failed' | 'blocked';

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

/** The large parts of a theorem. They are stored compressed, and unpacked when it is opened. */
export interface TheoremDetail {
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
  readonly statement: string;
  /** Positions in `Page.theorems` of the lemmas that it calls. */
  readonly uses: readonly number[];
  /** Positions in `Page.diagnostics`. */
  readonly diagnostics: readonly number[];
  /** A `TheoremDetail` as JSON, deflated, in base 64. */
  readonly detail: string;
}

export interface Page {
  readonly title: string;
  readonly summary: string;
  readonly ok: boolean;
  readonly diagnostics: readonly { readonly severity: string; readonly text: string }[];
  readonly theorems: readonly PageTheorem[];
}
