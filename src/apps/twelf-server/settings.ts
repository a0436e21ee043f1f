/** All that outlives a `reset`. It is plain data, so that the main thread can hand it to a new worker. */
import { initialParameters, type Parameters } from './parameters.js';

/** The clauses and families that are traced, or that search stops at. */
export type Selection = 'None' | 'All' | readonly string[];

export interface Configuration {
  /** The working directory that `list` and `paths` are relative to. */
  readonly directory: string;
  /** What `Config.read` was given. */
  readonly list: string;
  /** Undefined if reading it failed. */
  readonly paths: readonly string[] | undefined;
}

export interface Settings {
  readonly parameters: Parameters;
  traced: Selection;
  breakpoints: Selection;
  configuration: Configuration | undefined;
}

export function initialSettings(): Settings {
  return { parameters: initialParameters(), traced: 'None', breakpoints: 'None', configuration: undefined };
}
