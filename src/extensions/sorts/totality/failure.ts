import type { Block, Constant } from '../../../language/lf/constant.js';
import type { Term } from '../../../language/lf/term.js';
import type { MissingCase, TotalityTheorem } from '../../../totality/evidence.js';

/** Why a clause that matches a case does not run. A `premise` or `slot` is one of its rule. */
export type Failure =
  /** `evidence` is the type of what was not found: for a variable of the clause, or else for an output. */
  | { readonly kind: 'sort'; readonly evidence: Term; readonly slot?: number }
  /** For each conjunct of the callee's class, the first evidence that its inputs lack. */
  | { readonly kind: 'inputs'; readonly premise: number; readonly lacking: readonly Term[] }
  | { readonly kind: 'not-total'; readonly premise: number; readonly callee: Constant }
  | { readonly kind: 'intersection'; readonly premise: number }
  | { readonly kind: 'not-free'; readonly premise: number; readonly slot: number }
  | { readonly kind: 'outputs'; readonly premise: number | undefined; readonly missing: readonly MissingCase[] }
  /** Without a `block` of the caller, it is the local hypotheses that do not fit. */
  | {
      readonly kind: 'world';
      readonly premise: number | undefined;
      readonly callee: TotalityTheorem;
      readonly block: Block | undefined;
    }
  | { readonly kind: 'undetermined'; readonly name: string | undefined }
  | { readonly kind: 'order'; readonly isReduction: boolean }
  /** No sub-proof can be stated for the parameters of the case. */
  | { readonly kind: 'parameters' };
