/** Suggestions for misspelt names. */

const LONGEST_COMPARED = 100;
const MOST_EDITS = 3;
const TOO_FAR = MOST_EDITS + 1;

export interface Spelling {
  readonly text: string;
  /** The name that `text` is a way to write. */
  readonly name: string;
}

interface Entry extends Spelling {
  readonly folded: string;
  /** Its place in the order of addition. */
  readonly rank: number;
}

/** A node of a trie. Entries move down only when a search comes by, so one search costs little more than a scan. */
class Branch {
  readonly children = new Map<number, Branch>();
  readonly ending: Entry[] = [];
  readonly unsorted: Entry[] = [];

  constructor(
    readonly depth: number,
    readonly isBackwards: boolean,
  ) {}

  sort(): void {
    for (const entry of this.unsorted) {
      if (entry.folded.length === this.depth) this.ending.push(entry);
      else this.childFor(this.letterOf(entry.folded, this.depth)).unsorted.push(entry);
    }
    this.unsorted.length = 0;
  }

  letterOf(text: string, position: number): number {
    return text.charCodeAt(this.isBackwards ? text.length - 1 - position : position);
  }

  private childFor(letter: number): Branch {
    let child = this.children.get(letter);
    if (!child) this.children.set(letter, (child = new Branch(this.depth + 1, this.isBackwards)));
    return child;
  }
}

/**
 * Adds to `found` entries within `bound` insertions, deletions, replacements and swaps of neighbours of `folded`: all
 * that need no more than half of these in the half that `root` reads first. The two directions together miss none,
 * and neither wanders through the crowded top of its trie (Mihov and Schulz, 2004).
 */
function collect(root: Branch, folded: string, bound: number, found: Set<Entry>): void {
  const { length } = folded;
  const letters = Array.from({ length }, (_, position) => root.letterOf(folded, position));
  const capped = (edits: number, column: number): number =>
    edits > (column < (length - 1) >> 1 ? bound >> 1 : bound) ? TOO_FAR : edits;
  // For each branch on the path: its distance from each start of the word.
  const rows = [Array.from({ length: length + 1 }, (_, column) => capped(column, column))];
  const visit = (branch: Branch, previous: number): void => {
    branch.sort();
    const [last, depth] = [rows[branch.depth], branch.depth + 1];
    if (last[length] <= bound) for (const entry of branch.ending) found.add(entry);
    const row = (rows[depth] ??= new Array<number>(length + 1).fill(TOO_FAR));
    for (const [letter, child] of branch.children) {
      let least = (row[0] = capped(depth, 0));
      for (let column = Math.max(1, depth - bound); column <= Math.min(length, depth + bound); column++) {
        const replaced = last[column - 1] + Number(letter !== letters[column - 1]);
        let edits = Math.min(replaced, last[column] + 1, row[column - 1] + 1);
        if (column > 1 && letter === letters[column - 2] && previous === letters[column - 1])
          edits = Math.min(edits, rows[depth - 2][column - 2] + 1);
        least = Math.min(least, (row[column] = capped(edits, column)));
      }
      if (least <= bound) visit(child, letter);
    }
  };
  visit(root, -1);
}

/** Names that come and go like a stack, and can be sought by likeness without a look at each. */
export class SpellingIndex {
  private readonly entries: Entry[] = [];
  private roots = [new Branch(0, false), new Branch(0, true)];
  /** How many entries have left, but are still in the tries. */
  private stale = 0;

  add(text: string, name: string = text): void {
    const entry = { text, name, folded: text.toLowerCase(), rank: this.entries.length };
    this.entries.push(entry);
    for (const root of this.roots) root.unsorted.push(entry);
  }

  /** Assumes that `name` is the latest. */
  remove(name: string): void {
    for (; this.entries.at(-1)?.name === name; this.stale++) this.entries.pop();
    if (this.stale <= this.entries.length) return;
    this.stale = 0;
    this.roots = this.roots.map(({ isBackwards }) => new Branch(0, isBackwards));
    for (const entry of this.entries) for (const root of this.roots) root.unsorted.push(entry);
  }

  /** The latest name that can be written as `text`. */
  latestSpelt(text: string): string | undefined {
    return this.within(text, 0).findLast((entry) => entry.text === text)?.name;
  }

  /** What `text` is most likely a slip for: at most one edit in three characters, and at most three. The first wins a tie. */
  nearest(text: string, isCandidate: (spelling: Spelling) => boolean = () => true): string | undefined {
    if (text.length > LONGEST_COMPARED) return undefined;
    for (let bound = 0; bound <= Math.min(MOST_EDITS, text.length / 3); bound++) {
      const nearest = this.within(text, bound).find((entry) => entry.text !== text && isCandidate(entry));
      if (nearest) return nearest.text;
    }
    return undefined;
  }

  private within(text: string, bound: number): Entry[] {
    const found = new Set<Entry>();
    for (const root of this.roots) collect(root, text.toLowerCase(), bound, found);
    return [...found].filter((entry) => this.entries[entry.rank] === entry).sort((a, b) => a.rank - b.rank);
  }
}

/** The candidate that `name` is most likely a slip for. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const index = new SpellingIndex();
  for (const candidate of candidates) index.add(candidate);
  return index.nearest(name);
}

/** A "did you mean" note, or none. */
export function suggestionsFor(name: string, candidates: Iterable<string>): string[] {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? [] : [`Did you mean ${nearest}?`];
}
