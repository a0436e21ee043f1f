import { Source } from '../language/diagnostics/source.js';
import type { FileText } from './file-texts.js';

/** A look beyond a declaration, such as for a name that is declared too late, and what it found. */
export interface Search {
  readonly pattern: RegExp;
  readonly word: string;
  readonly from: number;
  readonly found: number | undefined;
}

/** So that the searches of all steps share one reading of a revised text. */
const SEARCHED = new WeakMap<FileText, Source>();

export function findTheSame(searches: readonly Search[], file: FileText): boolean {
  if (SEARCHED.get(file)?.text !== file.text) SEARCHED.set(file, new Source(file.path, file.text));
  return searches.every(({ pattern, word, from, found }) => SEARCHED.get(file)!.search(pattern, word, from) === found);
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

  override search(pattern: RegExp, word: string, from: number): number | undefined {
    const found = super.search(pattern, word, from);
    this.searches?.push({ pattern, word, from, found });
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
