import { type Assumption, lemmasOf, type Theorem, type TotalityTheorem } from '../totality/evidence.js';
import type { Span } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';
import type { Signature } from '../language/lf/signature.js';
import { sortsOf } from './extensions.js';

/** How a theorem stands after the analyses. Only the kernel makes one `certified`. */
export type AnalysedStatus = 'total' | 'assumed' | 'generic' | 'failed' | 'blocked';

/** One family of one `%total`, or one theorem of the prover. */
export interface TheoremEntry {
  readonly name: string;
  /** The declaration that claims it. */
  readonly span: Span;
  /** Undefined if the name is not that of a family. */
  family: Constant | undefined;
  /** Its statement and evidence. After a failure: as far as they were found, with `missing` leaves in the tree. */
  theorem: TotalityTheorem | undefined;
  failure: 'failed' | 'blocked' | undefined;
  milliseconds: number;
}

export interface TheoremResult extends Readonly<TheoremEntry> {
  readonly status: AnalysedStatus;
}

/** Its theorem with the family, mode and world that the source has. That of a sort is otherwise a translation. */
export function statedTheorem({ theorem }: TheoremResult, signature: Signature): TotalityTheorem | undefined {
  return theorem && (sortsOf(signature)?.untranslated(theorem) ?? theorem);
}

/** The theorems that are assumptions of the kind that `counts`, or that rest on one. A group stands or falls together. */
function restingOn(theorems: readonly Theorem[], counts: (assumption: Assumption) => boolean): Set<Theorem> {
  const assumed = new Set<Theorem>();
  const visited = new Set<Theorem>();
  const visit = (theorem: Theorem): boolean => {
    if (!visited.has(theorem)) {
      const group: readonly Theorem[] = theorem.group;
      for (const member of group) visited.add(member);
      const rests = group.some((member) =>
        member.assumption ? counts(member.assumption) : [...lemmasOf(member)].some(visit),
      );
      if (rests) for (const member of group) assumed.add(member);
    }
    return assumed.has(theorem);
  };
  theorems.forEach(visit);
  return assumed;
}

/** The requirements that `theorems` rest on, and all on the way to them. */
export function genericTheorems(theorems: readonly Theorem[]): Set<Theorem> {
  return restingOn(theorems, ({ reason }) => reason === 'requirement');
}

/** `mayAssume` is false where no declaration can make an assumption, which saves following the lemmas. */
export function resultsOf(
  entries: readonly TheoremEntry[],
  mayAssume: boolean,
  mayBeGeneric: boolean,
): TheoremResult[] {
  const proved = entries.flatMap(({ theorem, failure }) => (theorem && !failure ? [theorem] : []));
  const assumed = restingOn(mayAssume ? proved : [], () => true);
  const generic = genericTheorems(mayBeGeneric ? proved : []);
  return entries.map((entry) => ({
    ...entry,
    status:
      entry.failure ?? (generic.has(entry.theorem!) ? 'generic' : assumed.has(entry.theorem!) ? 'assumed' : 'total'),
  }));
}

/** Leaves out the entries that only name the theorem of an earlier declaration again. */
export function withoutSettled(results: readonly TheoremResult[]): TheoremResult[] {
  const reported = new Set<Theorem>();
  return results.filter(({ theorem, failure, span }) => {
    if (!theorem || failure) return true;
    const isSettled = theorem.span !== span && reported.has(theorem);
    reported.add(theorem);
    return !isSettled;
  });
}

/** For each result, whether an earlier one has the same family, mode and world, and the same of the `statuses`. */
export function repeats(results: readonly TheoremResult[], statuses: readonly string[]): boolean[] {
  const seen = new Map<Constant, { theorem: TotalityTheorem; status: string }[]>();
  return results.map(({ theorem }, index) => {
    if (!theorem) return false;
    const { family, mode, world } = theorem;
    const earlier = seen.get(family) ?? [];
    const isRepeat = earlier.some(
      (other) =>
        other.status === statuses[index] && other.theorem.world === world && other.theorem.mode.join() === mode.join(),
    );
    if (!isRepeat) seen.set(family, [...earlier, { theorem, status: statuses[index] }]);
    return isRepeat;
  });
}
