import type { Diagnostic } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import type { TotalityTheorem } from '../evidence.js';

type Covered = Pick<TotalityTheorem, 'family' | 'span' | 'cases'> & Partial<Pick<TotalityTheorem, 'calls'>>;

/** One note if the usual strategy did not cover the inputs of the family, or the outputs of one of its premises. */
export function deeperSearchNotes({ family, span, cases, calls }: Covered): Diagnostic[] {
  const premises: (Span | undefined)[] = [];
  calls?.forEach((made, clause) => {
    for (const { premise, outputs } of made) if (outputs.isDeeper) premises.push(clause.spanOf(premise));
  });
  if (!cases?.isDeeper && premises.length === 0) return [];
  return [
    {
      severity: 'note',
      code: 'coverage/deeper-search',
      message: `${family.name} is covered only by splits that Twelf may not try`,
      span,
      notes: ['The proof is right, but Twelf may refuse this declaration.'],
      related: premises.flatMap((place) =>
        place ? [{ message: 'for the outputs of this premise', span: place }] : [],
      ),
    },
  ];
}
