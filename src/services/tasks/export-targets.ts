/** What `export` can write. The exporters are listed in `export.ts`, which the command line does not load. */
import type { Development } from '../../pipeline/development.js';
import type { Diagnostic } from '../../language/diagnostics/problem.js';
import type { Source } from '../../language/diagnostics/source.js';

export interface ExportChoice {
  /** Limits the export to these theorems and what they need; no limit if empty. */
  readonly only: readonly string[];
  readonly withProofs: boolean;
}

/** It gets a development without errors, and the files that it took from the standard library. It may throw a `Problem`. */
export type Exporter = (
  development: Development,
  choice: ExportChoice,
  library: ReadonlySet<Source>,
  report: (warning: Diagnostic) => void,
) => string;

export const EXPORT_TARGETS = ['latex', 'beluga'] as const;

export type ExportTarget = (typeof EXPORT_TARGETS)[number];
