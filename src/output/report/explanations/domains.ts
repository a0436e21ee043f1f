/** Constraint domains. */
import type { Explanations } from './explained.js';

export const DOMAINS: Explanations = {
  'domain/unknown': {
    summary: '%use names no constraint domain',
    cause: 'The constraint domains are built in, and there are seven of them.',
    example: '%use rationals.\n',
    fix: 'Use one of the names that the message lists, such as equality/rationals.',
  },
  'domain/incompatible': {
    summary: 'Two constraint domains cannot be used together',
    cause: 'The rationals and the integers write their numbers and their operators in the same way.',
    example: '%use equality/rationals.\n%use equality/integers.\n',
    fix: 'Use one of the two throughout the development.',
  },
  'domain/hypothesis': {
    summary: "A goal assumes something of a constraint domain's type",
    cause: `A domain's solver knows only the domain's own values and facts. It would ignore the hypothesis or
      parameter, and so give wrong answers.`,
    example: '%use inequality/rationals.\nabsurd : type.\nabsurd/i : absurd <- (0 > 1 -> 0 > 2).\n',
    fix: 'Declare a family of your own for the assumed facts, with a clause that also appeals to the domain.',
  },
  'domain/claim': {
    summary: "A declaration makes a claim about a constraint domain's family",
    cause: `Modes, worlds, termination, coverage and uniqueness are checked on a family's clauses. The goals of a
      domain's family go to a solver instead, so such a check would prove nothing.`,
    example: '%use inequality/rationals.\n%mode > +X -Y.\n',
    fix: 'Remove the declaration. The families of a domain come with their modes.',
  },
  'limit/branches': {
    summary: 'Branch and bound gave up',
    cause: `Some inequalities over the integers have rational solutions in an unbounded region, and the search for
      an integer solution in it reached its limit.`,
    situation: 'A query assumes inequalities that describe an endless, thin region with no integer point.',
    fix: 'Give each unknown a lower and an upper bound before the other inequalities.',
  },
};
