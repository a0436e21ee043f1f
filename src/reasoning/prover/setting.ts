import type { Facts } from '../../totality/facts.js';
import type { Budget } from '../search/budget.js';
import type { Library } from './lemmas.js';

/** What all the goals of one proof share. */
export interface Setting {
  readonly facts: Facts;
  readonly library: Library;
  readonly budget: Budget;
  /** The size of the largest term that filling looks for. */
  readonly largestProof: number;
  /**
   * Whether the proof may write or change its `%worlds` and `%total`. Only then may it add entries to blocks, or have an
   * auxiliary lemma that uses the induction hypothesis.
   */
  readonly ownsDeclarations: boolean;
}
