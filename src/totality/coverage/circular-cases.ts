import type { MissingCase, World } from '../evidence.js';
import type { Facts } from '../facts.js';
import { circularEquationNotes } from '../well-foundedness.js';
import { ReopenedCase } from './reopening.js';
import { variablesOf } from './rules.js';

/** Notes on the splits of a missing case that the occurs check would have emptied, if terms were finite. */
export function circularCaseNotes(missing: MissingCase, world: World, facts: Facts): string[] {
  if (facts.subordination.cotypes.length === 0) return [];
  const { splitter, goal } = new ReopenedCase(missing, { mode: [], clauses: [], world, facts });
  const notes = new Set<string>();
  const visit = (): boolean => {
    for (const note of circularEquationNotes(splitter.unifier)) notes.add(note);
    return true;
  };
  for (const variable of variablesOf([goal])) splitter.forEachCase(variable, visit, visit);
  return [...notes];
}
