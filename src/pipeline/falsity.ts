/** A failed proof may be of a false theorem. A short search tells, and the diagnostic of the failure then says so. */
import { Blocked, type Diagnostic, Problem, Problems } from '../language/diagnostics/problem.js';
import type { Span } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';
import { WORLD_ADVICE } from '../reasoning/prover/report.js';
import type { Claim } from '../reasoning/refuter/claim.js';
import { refute } from '../reasoning/refuter/refute.js';
import { counterexampleFound } from '../reasoning/refuter/report.js';
import type { Facts } from '../totality/facts.js';
import { claimOf } from './refuting.js';

/** For the first failed theorem of a development. The nth gets an nth of this, while that is worth starting for. */
export const FIRST_FAILURE_STEPS = 6000;
const FEWEST_STEPS = 150;
/** The prover has taken seconds to fail, so a longer search is hardly noticed. */
const FACTOR_AFTER_PROVER = 4;

/** What the refuter says of a counterexample that the kernel has checked. */
export interface Falsity extends Pick<Diagnostic, 'notes' | 'details'> {
  readonly family: Constant;
}

/** The claims of those `families` that are theorems, and whose statements no error has touched. */
export function theoremClaims(families: readonly Constant[], facts: Facts, span: Span): Claim[] {
  return families.flatMap((family) => {
    try {
      const claim = claimOf(family, facts, undefined, span);
      return claim.reading === 'theorem' ? [claim] : [];
    } catch (error) {
      if (error instanceof Blocked || error instanceof Problem || error instanceof Problems) return [];
      throw error;
    }
  });
}

/** The first of `claims` that is refuted. They share the `steps`. */
export function firstFalsity(claims: readonly Claim[], facts: Facts, steps: number): Falsity | undefined {
  for (const claim of claims) {
    const options = { steps: Math.ceil(steps / claims.length), suspects: false };
    const { counterexample } = facts.timings.measure('search', () => refute(claim, facts, options));
    if (!counterexample) continue;
    const { notes, details } = counterexampleFound(claim, counterexample);
    return { family: claim.family, notes, details };
  }
  return undefined;
}

/**
 * `diagnostic`, with its code, place and details, but telling of the counterexample first.
 * What it says of open cases is left out, since that leads to a hunt for lemmas. Another world may be the remedy.
 */
export function withFalsity(diagnostic: Diagnostic, { family, notes = [], details }: Falsity): Diagnostic {
  const { code, message, verboseNotes } = diagnostic;
  const around = (own: readonly string[]): readonly string[] => {
    if (code === 'coverage/missing-case') return [...notes, 'So not all of what is missing can be proved:', ...own];
    return [...notes, ...own.filter((note) => code !== 'prover/no-proof' || note.startsWith(WORLD_ADVICE))];
  };
  const isOnlySubject = code === 'coverage/missing-case' || message.startsWith(`no proof of ${family.name} was`);
  const opening = code === 'prover/no-proof' ? message.slice(0, message.lastIndexOf(': ')) : message;
  return {
    ...diagnostic,
    message: `${opening}: ${isOnlySubject ? 'this theorem' : `the theorem ${family.name}`} is false`,
    notes: around(diagnostic.notes ?? []),
    ...(verboseNotes && { verboseNotes: around(verboseNotes) }),
    details: { ...diagnostic.details, counterexample: details },
  };
}

/** The families among `claimed` whose falsity would account for `diagnostic`. */
function subjectsOf({ code, details }: Diagnostic, claimed: readonly Constant[], isTrusting: boolean): Constant[] {
  if (code === 'coverage/missing-case') return claimed.filter(({ name }) => name === details?.family);
  return code === 'prover/no-proof' || (code === 'unsafe/assumed' && isTrusting) ? [...claimed] : [];
}

/** What one declaration claimed, and what is known of that already. */
export interface Claimed {
  readonly span: Span;
  readonly families: readonly Constant[];
  readonly isTrusting: boolean;
  readonly known: Falsity | undefined;
}

/** The searches of one development. They are counted in its journal, so a check that resumes agrees with a cold one. */
export class FailedTheorems {
  private readonly searched: Span[] = [];

  constructor(private readonly facts: Facts) {}

  /** To be called once the declaration has run, or has been undone. */
  examine(diagnostic: Diagnostic, { span, families, isTrusting, known }: Claimed, firstSteps: number): Diagnostic {
    const { facts, searched } = this;
    const subjects = subjectsOf(diagnostic, families, isTrusting);
    if (known && subjects.includes(known.family)) return withFalsity(diagnostic, known);
    const steps = Math.floor(firstSteps / (searched.length + 1));
    const claims = steps < FEWEST_STEPS ? [] : theoremClaims(subjects, facts, span);
    if (claims.length === 0) return diagnostic;
    facts.journal.push(searched, span);
    const falsity = firstFalsity(
      claims,
      facts,
      steps * (diagnostic.code === 'prover/no-proof' ? FACTOR_AFTER_PROVER : 1),
    );
    return falsity ? withFalsity(diagnostic, falsity) : diagnostic;
  }
}
