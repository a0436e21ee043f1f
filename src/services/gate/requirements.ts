/** Theorems that a run must prove. */
import { type Diagnostic, Problem } from '../../language/diagnostics/problem.js';
import type { Span } from '../../language/diagnostics/source.js';
import { suggestionsFor } from '../../language/diagnostics/spelling.js';
import type { TheoremOutcome, TheoremStatus } from '../../output/report/outcome.js';
import { inFull } from '../../pipeline/theorem-names.js';
import type { Shadowing } from './shadowing.js';

export interface Requirement {
  readonly name: string;
  /** Where `totalf.json` asks for it. */
  readonly span?: Span;
}

const SHORTFALLS: Readonly<Record<Exclude<TheoremStatus, 'certified'>, string>> = {
  total: 'is not certified',
  assumed: 'rests on an assumption',
  generic: 'is generic: it rests on a requirement of its signature',
  failed: 'failed',
  blocked: 'needs something that failed',
};

/** Where several theorems have the required name, each must have the status `needed`, and the last must keep the name. */
export function checkRequirements(
  requirements: readonly Requirement[],
  theorems: readonly TheoremOutcome[],
  shadowed: readonly Shadowing[],
  needed: 'certified' | 'total',
): Diagnostic[] {
  return requirements.flatMap(({ name, span }) => {
    const named = theorems.filter((theorem) => theorem.name === name);
    if (named.length === 0) {
      const known = theorems.map((theorem) => theorem.name);
      const full = inFull(name, known);
      const suggestions = full
        ? [`A theorem is required by its full name, such as ${full}.`]
        : suggestionsFor(name, known);
      const notes = ['A theorem is a family with a %total, or one that %prove proved.', ...suggestions];
      return [new Problem('gate/required', `the required theorem ${name} is missing`, span, { notes }).toDiagnostic()];
    }
    const related = span ? [{ message: 'it is required here', span }] : [];
    const unproved = named.flatMap(({ status, span: declared }) => {
      if (status === needed || status === 'certified') return [];
      const message = `the required theorem ${name} ${SHORTFALLS[status]}`;
      return [new Problem('gate/required', message, declared, { related }).toDiagnostic(span)];
    });
    const shadowing = shadowed.find((one) => one.name === name);
    if (!shadowing) return unproved;
    const proof = named.at(-1)?.span;
    const problem = new Problem(
      'gate/required',
      `the required theorem ${name} is shadowed by ${shadowing.meaning}`,
      shadowing.span,
      {
        notes: ['A required name must mean the theorem at the end of the development. Rename the later declaration.'],
        related: [
          ...(proof ? [{ message: 'this is about an earlier family of that name', span: proof }] : []),
          ...related,
        ],
      },
    );
    return [...unproved, problem.toDiagnostic(span ?? proof)];
  });
}
