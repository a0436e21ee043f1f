/** A declaration that is laid out anew may declare the very same constant. Keeping the object spares all that mentions it. */
import type { Range } from '../diagnostics/source.js';
import type { Constant } from './constant.js';
import type { Term } from './term.js';

const PLAIN_FIELDS = ['name', 'implicit', 'abbreviation', 'flags', 'coinductive', 'primitive'] as const;

/** Without unfolding, and with the same names of bound variables. `same` has the pairs that are known to be so. */
function isIdentical(left: Term | undefined, right: Term | undefined, same: Map<Term, Term>): boolean {
  if (left === right || !left || !right) return left === right;
  if (same.get(left) === right) return true;
  if (left.tag !== right.tag || left.head !== right.head || left.index !== right.index) return false;
  if (left.args.length !== right.args.length) return false;
  if (!left.args.every((arg, i) => isIdentical(arg, right.args[i], same))) return false;
  same.set(left, right);
  return true;
}

function differsOnlyInPlace(earlier: Constant, fresh: Constant): boolean {
  const same = new Map<Term, Term>();
  return (
    PLAIN_FIELDS.every((field) => earlier[field] === fresh[field]) &&
    isIdentical(earlier.target, fresh.target, same) &&
    isIdentical(earlier.value, fresh.value, same) &&
    earlier.binders.length === fresh.binders.length &&
    earlier.binders.every(({ name, unused, type }, i) => {
      const other = fresh.binders[i];
      return name === other.name && unused === other.unused && isIdentical(type, other.type, same);
    })
  );
}

function rangesOf({ targetRange, binders }: Constant): (Range | undefined)[] {
  return [targetRange, ...binders.map(({ range }) => range)];
}

/** Moves `earlier`, which is in no signature now, to the place of `fresh`, if nothing else tells them apart. */
export function takesPlaceOf(earlier: Constant, fresh: Constant): boolean {
  if (!differsOnlyInPlace(earlier, fresh)) return false;
  const [from, to] = [rangesOf(earlier), rangesOf(fresh)];
  const moves = new Map(from.map((range, i) => [range, to[i]]));
  if (from.some((range, i) => !range !== !to[i] || moves.get(range) !== to[i])) return false;
  // Clauses and their evidence share these very ranges.
  for (const [range, place] of moves) if (range && place) Object.assign(range, { start: place.start, end: place.end });
  Object.assign(earlier, { span: fresh.span });
  return true;
}
