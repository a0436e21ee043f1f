import { resolve } from '../../language/lf/substitution.js';
import { Has, mapTerms, newStamp, type Term, withArgs } from '../../language/lf/term.js';

/**
 * As `normalise`, on a stack of its own: what search builds can be millions of levels deep.
 * Calls with one `stamp` share their results.
 */
export function settle(whole: Term, stamp: number = newStamp()): Term {
  const isDone = (term: Term): boolean => (term.flags & Has.Meta) === 0 || term.stamp === stamp;
  const resultOf = (term: Term): Term => (term.flags & Has.Meta ? term.memo! : term);
  // Each term on the path, beside what it resolves to.
  const [path, resolved] = [[whole], [resolve(whole)]];
  while (path.length > 0) {
    const current = resolved[resolved.length - 1];
    const part = isDone(current) ? undefined : current.args.find((arg) => !isDone(arg));
    if (part) {
      path.push(part);
      resolved.push(resolve(part));
      continue;
    }
    const result = isDone(current) ? resultOf(current) : withArgs(current, mapTerms(current.args, resultOf));
    for (const term of [path.pop()!, resolved.pop()!]) {
      if ((term.flags & Has.Meta) === 0) continue;
      term.stamp = stamp;
      term.memo = result;
    }
  }
  return resultOf(whole);
}
