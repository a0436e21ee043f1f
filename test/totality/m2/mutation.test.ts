import { expect, it } from 'vitest';
import { check, metered } from '../../../src/kernel/check.js';
import { Failure } from '../../../src/kernel/failure.js';
import { validate } from '../../../src/kernel/format.js';
import { select } from '../../../src/kernel/statement.js';
import { equal, pairwise } from '../../../src/kernel/equality.js';
import { constant } from '../../../src/kernel/term.js';
import { TypeChecker } from '../../../src/kernel/typing.js';
import { Evaluator } from '../../../src/totality/m2/evaluate.js';
import { caseStudy, certified, EVERY_RULE } from './certified.js';
import { generateInputs, pick, randomFrom } from './generate.js';

const CHANGES_PER_SEED = 1500;
const RUNS_PER_THEOREM = 4;
const HINTS = ['name', 'variables', 'implicit', 'fixity', 'precedence'];

/** Every `[container, key]` below `value`. */
function places(value, found = []) {
  for (const key of Object.keys(value)) {
    if (HINTS.includes(key)) continue;
    found.push([value, key]);
    if (typeof value[key] === 'object') places(value[key], found);
  }
  return found;
}

/** A changed copy of `value`. `peers` are the values that stand under the same key elsewhere. */
function changed(value, key, peers, random) {
  if (key === 'modes') return [...value].map((mode) => (random(value.length) ? mode : pick(random, '+-1'))).join('');
  if (key === 'relation') return pick(random, ['<', '<=', '=']);
  if (key === 'tuple') return value === 'simultaneous' ? 'lexicographic' : 'simultaneous';
  if (random(3) === 0 || typeof value === 'string') return pick(random, peers);
  if (typeof value === 'number') return Math.max(0, value + pick(random, [-2, -1, 1, 2]));
  if (!Array.isArray(value))
    return pick(random, [...peers, ...(value.branches ?? []).map(({ tree }) => tree), value.tree ?? value]);
  const [here, there] = [random(value.length), random(value.length)];
  if (value.length === 0) return key === 'world' ? [random(2)] : pick(random, peers);
  return pick(random, [
    value.toSpliced(here, 1),
    value.toSpliced(here, 0, value[there]),
    value.with(here, value[there]).with(there, value[here]),
  ]);
}

/** Changes one place of the last group, of the other groups or of the signature. Returns how to undo that. */
function mutate(sites, random) {
  for (;;) {
    const area = pick(random, sites);
    const [container, key] = pick(random, area);
    const before = container[key];
    const peers = area.filter(([, other]) => other === key).map(([holder]) => holder[key]);
    const after = structuredClone(changed(before, key, peers, random));
    if (JSON.stringify(after) === JSON.stringify(before)) continue;
    container[key] = after;
    return () => (container[key] = before);
  }
}

function sitesOf(certificate) {
  const last = places([certificate.groups.at(-1)]);
  const declarations = [[certificate, 'constants'], ...places(certificate.constants), ...places(certificate.blocks)];
  return [last, last, last, last, places(certificate.groups), places(certificate.terms), declarations];
}

function accepted(certificate) {
  try {
    const checked = check(validate(certificate));
    return checked.verdicts.every(({ status }) => status === 'certified') ? checked : undefined;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** Throws unless each run ends in a derivation for the given inputs. Returns the number of runs. */
function runAll(theory, random) {
  let runs = 0;
  for (const statement of theory.statements.filter(({ claim }) => claim === 'total')) {
    for (let count = 0; count < RUNS_PER_THEOREM; count++) {
      const given = generateInputs(theory.signature, statement, random);
      if (!given) break;
      const { args, derivation } = new Evaluator(theory).run(statement, given);
      new TypeChecker(theory.signature).judgment([], derivation, constant(statement.family, args));
      expect(pairwise(select(args, statement.modes, '+'), select(given, statement.modes, '+'), equal)).toBe(true);
      runs++;
    }
  }
  return runs;
}

it.each([
  [1, EVERY_RULE, ['sums-agree', 'plus-one', 'half', 'steps']],
  [2, EVERY_RULE, ['odd-succ', 'weight', 'uses', 'no-predecessor']],
  [3, caseStudy('church-rosser'), ['par-refl', 'par-subst', 'develop']],
  [4, caseStudy('euclid'), ['remainder', 'gcd']],
])(
  `seed %i: each of ${CHANGES_PER_SEED} changed certificates is rejected, or still runs`,
  async (seed, text, names) => {
    const random = randomFrom(seed);
    const originals = await Promise.all(
      names.map(async (name) => (await certified(text, { only: [name] })).certificate),
    );
    const sites = originals.map(sitesOf);
    const tally = { rejected: 0, accepted: 0, runs: 0 };
    for (let change = 0; change < CHANGES_PER_SEED; change++) {
      const certificate = originals[change % originals.length];
      const undo = mutate(sites[change % originals.length], random);
      const theory = accepted(certificate);
      tally[theory ? 'accepted' : 'rejected']++;
      if (theory) tally.runs += metered(certificate, () => runAll(theory, random));
      undo();
    }
    expect(originals.every(accepted)).toBe(true);
    expect(tally.rejected).toBeGreaterThan(CHANGES_PER_SEED / 2);
    expect(tally.runs).toBeGreaterThan(tally.accepted);
  },
);
