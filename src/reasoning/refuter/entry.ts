import type { OpenType } from '../../language/lf/anti-unification.js';

/** A goal of the table. Once it is complete, each instance of it that has a term is an instance of an answer. */
export class Entry {
  answers: readonly OpenType[] = [];
  isComplete = false;
  /** The goal is its own answer, so it says nothing. */
  isTrivial = false;
  /** Its own answers were too many, and were replaced by one that covers them. */
  isWidened = false;
  /** An answer may have no term, since something was widened or left out on the way to it. */
  isLoose = false;

  /** While it is being solved, or waits for an older entry: when it was started, and the oldest entry that it needs. */
  started = -1;
  oldestNeeded = Infinity;
  isActive = false;
  round = -1;

  /** With `inOrder`, premises are taken from first to last, as the outputs of a claim are written. */
  constructor(
    readonly pattern: OpenType,
    readonly inOrder = false,
  ) {}
}
