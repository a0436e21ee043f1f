/** A piece of a concatenation: text, or an atom. Atoms are compared by identity. */
export type Piece<Atom extends object> = string | Atom;

/** No text is empty, and no two texts are neighbours. */
export type Word<Atom extends object> = readonly Piece<Atom>[];

export type WordSolution<Atom extends object> =
  | { readonly kind: 'clash' }
  /** Several solutions may remain; the equation is reduced to these sides. */
  | { readonly kind: 'open'; readonly left: Word<Atom>; readonly right: Word<Atom> }
  /** The equation is equivalent to these. */
  | { readonly kind: 'solved'; readonly bindings: readonly (readonly [Atom, Word<Atom>])[] };

export function concatenate<Atom extends object>(pieces: Iterable<Piece<Atom>>): Word<Atom> {
  const word: Piece<Atom>[] = [];
  for (const piece of pieces) {
    const last = word.at(-1);
    if (typeof piece === 'string' && typeof last === 'string') word[word.length - 1] = last + piece;
    else if (piece !== '') word.push(piece);
  }
  return word;
}

/** Cancels what both sides start with (`end` 0) or end with (`end` −1). False when their texts differ there. */
function cancel<Atom extends object>(left: Piece<Atom>[], right: Piece<Atom>[], end: 0 | -1): boolean {
  for (;;) {
    const [a, b] = [left.at(end), right.at(end)];
    if (a === undefined || b === undefined) return true;
    if (a === b) {
      left.splice(end, 1);
      right.splice(end, 1);
      continue;
    }
    if (typeof a !== 'string' || typeof b !== 'string') return true;
    const [short, long, shortSide, longSide] = a.length < b.length ? [a, b, left, right] : [b, a, right, left];
    if (!(end === 0 ? long.startsWith(short) : long.endsWith(short))) return false;
    shortSide.splice(end, 1);
    longSide.splice(end, 1, end === 0 ? long.slice(short.length) : long.slice(0, -short.length));
  }
}

function splitsSurrogatePair(text: string, offset: number): boolean {
  return offset > 0 && (text.codePointAt(offset - 1) ?? 0) > 0xffff;
}

/** The first two ways, or as many as there are, to give the pattern's atoms texts so that it spells `text`. */
function firstMatches<Atom extends object>(pattern: Word<Atom>, text: string): Map<Atom, string>[] {
  const matches: Map<Atom, string>[] = [];
  const chosen = new Map<Atom, string>();
  // Without repeated atoms, whether the rest matches does not depend on the choices so far.
  const atoms = pattern.filter((piece) => typeof piece !== 'string');
  const deadEnds = new Set(atoms).size === atoms.length ? new Set<number>() : undefined;
  const match = (index: number, offset: number): void => {
    const piece = pattern.at(index);
    if (piece === undefined) {
      if (offset === text.length) matches.push(new Map(chosen));
      return;
    }
    const known = typeof piece === 'string' ? piece : chosen.get(piece);
    if (known !== undefined || typeof piece === 'string') {
      if (known !== undefined && text.startsWith(known, offset)) match(index + 1, offset + known.length);
      return;
    }
    const place = index * (text.length + 1) + offset;
    if (deadEnds?.has(place)) return;
    const before = matches.length;
    for (let end = index === pattern.length - 1 ? text.length : offset; end <= text.length; end++) {
      if (splitsSurrogatePair(text, end)) continue;
      chosen.set(piece, text.slice(offset, end));
      match(index + 1, end);
      if (matches.length > 1) break;
    }
    chosen.delete(piece);
    if (matches.length === before) deadEnds?.add(place);
  };
  match(0, 0);
  return matches;
}

/** Solves `left = right`, in which every atom stands for some unknown text, when it has one most general solution. */
export function solveWords<Atom extends object>(leftWord: Word<Atom>, rightWord: Word<Atom>): WordSolution<Atom> {
  const [left, right] = [[...leftWord], [...rightWord]];
  if (!cancel(left, right, 0) || !cancel(left, right, -1)) return { kind: 'clash' };
  for (const [side, other] of [
    [left, right],
    [right, left],
  ]) {
    const only = side.at(0) ?? '';
    if (side.length > 1) continue;
    if (typeof only === 'string') {
      const matches = firstMatches(other, only);
      if (matches.length === 0) return { kind: 'clash' };
      if (matches.length > 1) break;
      return { kind: 'solved', bindings: [...matches[0]].map(([atom, text]) => [atom, concatenate<Atom>([text])]) };
    }
    if (!other.includes(only)) return { kind: 'solved', bindings: [[only, other]] };
    // The atom is as long as a word that contains it, so the rest of that word is empty.
    const rest = [...other];
    rest.splice(rest.indexOf(only), 1);
    return solveWords([], concatenate(rest));
  }
  return { kind: 'open', left, right };
}
