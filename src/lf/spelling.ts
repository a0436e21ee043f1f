function editDistance(from: string, to: string): number {
  let [beforeLast, last] = [[0], Array.from({ length: to.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
    }
    [beforeLast, last] = [last, row];
  }
  return last[to.length];
}

const LONGEST_COMPARED = 100;

/** A "did you mean" note if some of `candidates` are a slip of the keys away from `name`. */
export function suggestionsFor(name: string, candidates: Iterable<string>): string[] {
  if (name.length > LONGEST_COMPARED) return [];
  let best = Math.min(3, Math.floor((name.length + 1) / 3));
  let nearest: string[] = [];
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) > best || candidate === name) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < best) [best, nearest] = [distance, []];
    if (distance === best && !nearest.includes(candidate)) nearest.push(candidate);
  }
  return nearest.length > 0 ? [`Did you mean ${nearest.slice(0, 3).join(' or ')}?`] : [];
}
