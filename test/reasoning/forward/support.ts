import { expect } from 'vitest';
import { Source } from '../../../src/language/diagnostics/source.js';
import { Generalisation } from '../../../src/language/lf/generalisation.js';
import { isWellTyped } from '../../../src/language/lf/typing.js';
import { openQuery } from '../../../src/pipeline/queries.js';
import { ForwardMachine } from '../../../src/reasoning/forward/forward-machine.js';
import { load } from '../search/support.js';

const STOP = new Error('stop');

export function developmentOf(program) {
  const { development } = load(program);
  expect(development.diagnostics.map(({ message }) => message)).toEqual([]);
  return development;
}

/**
 * Each answer as one line, and how the search ended: `saturated`, `gap`, `limit` or `stopped`.
 * Each proof that rests on no equation is type-checked.
 */
export function search(development, goal, { limit = 20, checkpoints = 200, strategies, proofs = true } = {}) {
  development.facts.checkpoint = () => {
    if (checkpoints-- === 0) throw STOP;
  };
  const source = new Source('goal', goal);
  const engine = (query) => new ForwardMachine(development.facts, query, proofs, strategies);
  const solutions = openQuery(development, development.parser(source).wholeQuery(), source, { engine });
  const lines = [];
  try {
    while (lines.length < limit) {
      if (!solutions.next()) return { lines, end: solutions.shortfall ? 'gap' : 'saturated' };
      const { variables, proof, constraints } = solutions.answer();
      const values = [...variables, ...(proof ? [proof] : [])].map(({ name, value }) => `${name} = ${value}`);
      lines.push([...values, ...constraints].join(', '));
      if (!proofs || constraints.length > 0) continue;
      const { binders, close } = new Generalisation();
      const typed = { binders, target: close(solutions.query.goal), value: close(solutions.proof()) };
      expect(isWellTyped(typed), `the proof of ${solutions.goalText()}`).toBe(true);
    }
  } catch (error) {
    if (error === STOP) return { lines, end: 'stopped' };
    throw error;
  }
  return { lines, end: 'limit' };
}
