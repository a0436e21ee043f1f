/** The error for a family that lacks a `%mode`, `%worlds`, `%total` or their like. */
import type { Code } from '../language/diagnostics/codes.js';
import { Problem } from '../language/diagnostics/problem.js';
import { nameWithin, type Span } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';

export type Needed = '%mode' | '%worlds' | '%terminates or %total' | '%total' | '%unique';

const CODES: Readonly<Record<Needed, Code>> = {
  '%mode': 'mode/undeclared',
  '%worlds': 'world/undeclared',
  '%terminates or %total': 'termination/undeclared',
  '%total': 'totality/premise-not-total',
  '%unique': 'mode/undeclared',
};

function advice(family: Constant, needed: Needed): string {
  const blanks = ' _'.repeat(family.binders.length - family.implicit);
  switch (needed) {
    case '%mode':
      return 'A mode marks each argument as an input (+) or an output (-).';
    case '%worlds':
      return `If it is called with no hypotheses, write: %worlds () (${family.name}${blanks}).`;
    case '%unique':
      return 'Uniqueness rests on the uniqueness of each premise.';
    default:
      return 'Check each lemma before it is used. Families that call each other go together in one declaration.';
  }
}

export function undeclared(family: Constant, needed: Needed, span: Span | undefined): Problem {
  const related = family.span
    ? [{ message: `${family.name} is declared here`, span: nameWithin(family.span, family.name) }]
    : [];
  return new Problem(CODES[needed], `${family.name} has no ${needed} declaration, and needs one before this`, span, {
    notes: [advice(family, needed)],
    related,
    cause: `${family.id} ${needed}`,
  });
}
