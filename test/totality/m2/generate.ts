/** Random closed inputs for a theorem. */
import { Failure } from '../../../src/kernel/failure.js';
import { Goal, lower } from '../../../src/kernel/goal.js';
import { declareInputs, headKey } from '../../../src/kernel/proof.js';
import { resolve, Tag, withArgs } from '../../../src/kernel/term.js';
import { tentatively } from '../../../src/kernel/unify.js';
import { World } from '../../../src/kernel/world.js';

/** Whole numbers below a bound, the same for each seed. */
export function randomFrom(seed) {
  return (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
}

export const pick = (random, items) => items[random(items.length)];

function copy(term) {
  term = resolve(term);
  return withArgs(term, term.args.map(copy));
}

/** Splits the newest open variable at random, until none is left. Beyond `size` variables it takes the smallest case. */
function refine(goal, size, random, finish) {
  const open = goal.variables.findLastIndex(
    (variable) => variable && resolve(lower(variable).value).tag === Tag.Variable,
  );
  if (open < 0) return finish();
  if (goal.variables.length > size + 100) return;
  const cases = [];
  goal.split(open, (head) => cases.push({ key: headKey(head), variables: goal.variables.length }));
  const fewest = Math.min(...cases.map(({ variables }) => variables));
  const chosen = pick(
    random,
    goal.variables.length < size ? cases : cases.filter(({ variables }) => variables === fewest),
  );
  if (chosen) goal.split(open, (head) => headKey(head) === chosen.key && refine(goal, size, random, finish));
}

/** The family's arguments, or undefined if no attempt finds any. */
export function generateInputs(signature, statement, random) {
  let found;
  for (let attempt = 0; attempt < 20 && !found; attempt++) {
    const goal = new Goal(signature, { ...statement, world: new World(signature, statement.family, []) });
    const args = declareInputs(goal);
    try {
      tentatively(() => refine(goal, args.length + random(16), random, () => (found = args.map(copy))));
    } catch (error) {
      if (!(error instanceof Failure && error.kind === 'rejected')) throw error;
    }
  }
  return found;
}
