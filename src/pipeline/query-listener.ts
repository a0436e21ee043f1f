import type { Span } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';
import type { DeclarationOf } from '../language/syntax/surface.js';
import type { Solutions } from '../reasoning/search/solutions.js';

/** Follows `%query`, `%querytabled` and `%solve`, in place of the text that they would print. */
export interface QueryListener {
  /** The goal has been reconstructed, and search has not begun. */
  started(solutions: Solutions, declaration: QueryDeclaration, span: Span): void;
  /** Not called for `%solve`. */
  solution(solutions: Solutions): void;
  stageEnded?(stage: number): void;
  /** The declaration has succeeded. `defined` are the constants that a `%solve` added. */
  finished(solutions: Solutions, defined: readonly Constant[]): void;
}

export type QueryDeclaration = DeclarationOf<'query' | 'querytabled' | 'solve'>;
