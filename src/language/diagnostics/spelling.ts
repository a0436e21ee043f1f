/** Suggestions for misspelt names. */

const LONGEST_COMPARED = 100;

/** The candidate that `name` is most likely a slip for: at most one edit in three characters, and at most three. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > LONGEST_COMPARED) return undefined;
  let allowed = Math.min(3, Math.floor(name.length / 3));
  let nearest: string | undefined;
  const folded = name.toLowerCase();
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > allowed) continue;
    const distance = editDistance(folded, candidate.toLowerCase(), allowed);
    if (distance > allowed) continue;
    if (distance === 0) return candidate;
    [nearest, allowed] = [candidate, distance - 1];
  }
  return nearest;
}

/** A "did you mean" note, or none. */
export function suggestionsFor(name: string, candidates: Iterable<string>): string[] {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? [] : [`Did you mean ${nearest}?`];
}

/** Counts insertions, deletions, replacements and swaps of neighbours; anything above `bound` stands for "too far". */
function editDistance(left: string, right: string, bound: number): number {
  let beforeLast: number[] = [];
  let last = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    let least = row;
    for (let column = 1; column <= right.length; column++) {
      const replaced = last[column - 1] + Number(left[row - 1] !== right[column - 1]);
      const swapped =
        row > 1 && column > 1 && left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      const distance = Math.min(replaced, last[column] + 1, current[column - 1] + 1);
      current.push(swapped ? Math.min(distance, beforeLast[column - 2] + 1) : distance);
      least = Math.min(least, current[column]);
    }
    if (least > bound) return least;
    [beforeLast, last] = [last, current];
  }
  return last[right.length];
}
