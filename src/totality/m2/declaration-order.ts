/** A definition that looks ahead is expanded, which can leave a declaration before a constant that it mentions. */
import type { Constant } from '../../language/lf/constant.js';
import { isWellFounded } from '../../language/lf/recursion.js';
import { Uncertifiable } from './uncertifiable.js';

/** Delays each constant until all that it `needs` are placed. Families with circular terms keep their priorities. */
export function afterTheirNeeds(
  constants: readonly Constant[],
  needs: (constant: Constant) => readonly Constant[],
): Constant[] {
  const placed = new Set<Constant>();
  const waiting: { constant: Constant; needed: readonly Constant[] }[] = [];
  const firstReady = (): number => waiting.findIndex(({ needed }) => needed.every((other) => placed.has(other)));
  for (const constant of constants) {
    waiting.push({ constant, needed: needs(constant) });
    for (let at = firstReady(); at >= 0; at = firstReady()) placed.add(waiting.splice(at, 1)[0].constant);
  }
  const [before, after] = [constants, [...placed]].map((all) =>
    all.filter((one) => one.isFamily && !isWellFounded(one)),
  );
  const misplaced = waiting.at(0)?.constant ?? before.find((family, at) => family !== after[at]);
  if (!misplaced) return [...placed];
  throw new Uncertifiable(`it depends on ${misplaced.name}, which mentions a later constant through a definition`);
}
