import { Source } from '../language/diagnostics/source.js';
import type { FileText } from './file-texts.js';

/** A look beyond a declaration, such as for a name that is declared too late, and what it found. */
export interface Search {
  readonly pattern: RegExp;
  readonly from: number;
  readonly found: number | undefined;
}

export function findTheSame(searches: readonly Search[], { path, text }: FileText): boolean {
  return searches.every(({ pattern, from, found }) => new Source(path, text).search(pattern, from) === found);
}

/** Shorter slices are copies. */
const SHORTEST_SHARING_SLICE = 13;

/** A source whose text is revised again and again. */
export class EditedSource extends Source {
  /** Those of the work that is being recorded. */
  searches: Search[] | undefined = undefined;

  /** V8 lets a slice keep its whole string alive, so names would hold on to every version of the text. */
  override word(start: number, end: number): string {
    const word = super.word(start, end);
    return word.length < SHORTEST_SHARING_SLICE ? word : ` ${word}`.slice(1);
  }

  override search(pattern: RegExp, from: number): number | undefined {
    const found = super.search(pattern, from);
    this.searches?.push({ pattern, from, found });
    return found;
  }

  /** The result of `work`, and the searches that it made. */
  recording<Result>(work: () => Result): [Result, Search[]] {
    const searches = (this.searches = []);
    try {
      return [work(), searches];
    } finally {
      this.searches = undefined;
    }
  }
}
