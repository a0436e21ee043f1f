/** A generated development: its lines of source, each with what it means. */
import type { Constant } from './signature.js';
import type { Sorting } from './sorts/table.js';
import type { Variable } from './terms.js';

export interface Block {
  readonly name: string;
  readonly some: readonly Variable[];
  readonly entries: readonly Variable[];
}

/** Outputs on the left and inputs on the right, by their positions. Several form a tuple. */
export interface Reduction {
  readonly smaller: readonly number[];
  readonly relation: '<' | '<=' | '=';
  readonly larger: readonly number[];
  readonly isLexicographic: boolean;
  readonly upToInstances?: boolean;
}

/** A family about which something is claimed. Its inputs come first. */
export interface Relation {
  readonly name: string;
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
  world: readonly Block[];
  /** The inputs that recursion is measured by. */
  measure: readonly number[];
  /** What its clauses are written to respect. */
  reduction?: Reduction;
  /** The names of the features that went into it. */
  readonly features: Set<string>;
}

export type Claim = { readonly relation: Relation } & (
  | { readonly kind: 'total' | 'prove' }
  | { readonly kind: 'reduces'; readonly reduction: Reduction }
  | { readonly kind: 'unique'; readonly outputs: readonly number[] }
);

/** One line. It has no text if a constraint domain declares the constant. */
export interface Declaration {
  readonly text: string;
  readonly constant?: Constant;
  readonly sorting?: Sorting;
  readonly claims?: readonly Claim[];
  /** The families that it is about, if it is a directive. */
  readonly about?: readonly Relation[];
  /** The families that it gives their worlds. */
  readonly closes?: readonly Relation[];
  readonly isTrusted?: boolean;
  /** For a recursive definition: whether it is guarded, and so whether it must be accepted. */
  readonly isGuarded?: boolean;
}

export function sourceOf(declarations: readonly Declaration[]): string {
  return declarations.map(({ text }) => (text ? `${text}\n` : '')).join('');
}
