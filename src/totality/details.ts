/** The `details` of diagnostics that tools act on. docs/errors.md describes them. */
import type { Place } from '../language/diagnostics/source.js';

export type Point = Pick<Place, 'file' | 'line' | 'column'>;

export type MissingCaseDetails = {
  readonly goal: string;
  /** A whole declaration. */
  readonly skeleton?: string;
  /** When the case is about a parameter. There is no `insertAt` if the block is declared too early to take the entry. */
  readonly block?: { readonly name: string; readonly entry: string; readonly insertAt?: Point };
  readonly input?: string;
  readonly nearest?: { readonly clause: string; readonly reason: string };
};

/** Of `coverage/missing-case`. */
export type CoverageDetails = {
  readonly family: string;
  /** Skeletons go before this place. */
  readonly insertAt?: Point;
  readonly summary?: string;
  readonly cases: readonly MissingCaseDetails[];
};

/** The `suggestion` of `termination/not-smaller`: a declaration to put in the place of the one that failed. */
export type Replacement = Place & { readonly text: string };
