/** What the playground offers to start from. */
import type { ProjectFile } from './project-files.js';

export interface Example {
  /** Its address, after the `#`. */
  readonly id: string;
  readonly group: string;
  readonly title: string;
  readonly files: readonly ProjectFile[];
  /** HTML, made from totalf's own documents when the site is built. */
  readonly guide?: string;
}

interface Content {
  readonly examples: readonly Example[];
  readonly library: readonly ProjectFile[];
}

/** The build replaces this name; see `scripts/playground/content.js`. */
declare const PLAYGROUND_CONTENT: Content;

const { examples, library } = PLAYGROUND_CONTENT;

export const LIBRARY = library;
export const EXAMPLES: readonly Example[] = [
  ...examples,
  { id: 'library', group: 'More', title: 'A copy of the standard library', files: library },
];
