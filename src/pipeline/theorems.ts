import { lemmasOf, type Theorem, type TotalityTheorem } from '../totality/evidence.js';
import type { Span } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';

/** How a theorem stands after the analyses. Only the kernel makes one `certified`. */
export type AnalysedStatus = 'total' | 'assumed' | 'failed' | 'blocked';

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

/** The theorems that are assumptions, or that rest on one. A group stands or falls together. */
function assumedTheorems(theorems: readonly Theorem[]): Set<Theorem> {
  const assumed = new Set<Theorem>();
  const visited = new Set<Theorem>();
  const visit = (theorem: Theorem): boolean => {
    if (!visited.has(theorem)) {
      const group: readonly Theorem[] = theorem.group;
      for (const member of group) visited.add(member);
      const rests = group.some((member) => member.assumption !== undefined || [...lemmasOf(member)].some(visit));
      if (rests) for (const member of group) assumed.add(member);
    }
    return assumed.has(theorem);
  };
  theorems.forEach(visit);
  return assumed;
}

/** `mayAssume` is false where no declaration can make an assumption, which saves following the lemmas. */
export function resultsOf(entries: readonly TheoremEntry[], mayAssume: boolean): TheoremResult[] {
  const proved = entries.flatMap(({ theorem, failure }) => (theorem && !failure ? [theorem] : []));
  const assumed = assumedTheorems(mayAssume ? proved : []);
  return entries.map((entry) => ({
    ...entry,
    status: entry.failure ?? (assumed.has(entry.theorem!) ? 'assumed' : 'total'),
  }));
}
