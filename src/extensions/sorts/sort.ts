/**
 * Sorts, in normal form: intersections are distributed over results. A sort repeats the indices of the type that it
 * refines, so it holds none, and mentions no term. It is read beside that type, and substitution leaves it alone.
 */
import type { Span } from '../../language/diagnostics/source.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import { ExtensionName } from '../../language/lf/signature.js';

/** An intersection. The empty one is `#`. */
export type Sort = readonly Conjunct[];

/** A sort for each Π of a type or kind. For a constant these are its `binders`, the implicit ones too. */
export interface Domains {
  readonly domains: readonly Sort[];
}

/** `{x1::S1} … {xn::Sn} s M…` */
export interface Conjunct extends Domains {
  readonly target: SortFamily;
}

/** An intersection of `{x1::S1} … {xn::Sn} sort`. It is never empty. */
export type SortClass = readonly Domains[];

export const TOP: Sort = [];

export class SortFamily extends ExtensionName {
  readonly description = 'a sort';
  /** The sort `s M…` of an atomic type. */
  readonly atomic: Sort = [{ domains: [], target: this }];

  /** `id` is its position among the sort families. */
  constructor(
    readonly id: number,
    name: string,
    readonly refines: Constant,
    public sortClass: SortClass,
    span: Span | undefined,
  ) {
    super(name, span);
  }
}

/** A declared `below <: above`. */
export interface Subsorting {
  readonly below: SortFamily;
  readonly above: SortFamily;
  readonly span: Span | undefined;
}

/** A conjunct of the sort of a constant. */
export interface DeclaredConjunct extends Conjunct {
  readonly constant: Constant;
  readonly span: Span | undefined;
}

/** `block` is the erasure, which the signature holds. There is a sort for each of its binders. */
export interface SortedBlock {
  readonly block: Block;
  readonly sorts: readonly Sort[];
}
