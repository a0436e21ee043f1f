/** The error for a family that lacks a `%mode`, `%worlds`, `%total` or their like. */
import type { Code } from '../language/diagnostics/codes.js';
import { Problem } from '../language/diagnostics/problem.js';
import { keywordOf, nameWithin, type Span } from '../language/diagnostics/source.js';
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
  if (needed !== '%unique' && keywordOf(family.span) === '%theorem' && family.clauses.length === 0)
    return 'A %theorem only states. Prove it before it is used: with %prove, or with clauses, %worlds and %total.';
  if (needed === '%mode' && family.binders.length === 0)
    return `If you wrote {x:${family.name}}, use x: a variable that nothing mentions is read as a premise or a hypothesis.`;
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
