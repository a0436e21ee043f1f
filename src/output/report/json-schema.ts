/** The shape of the JSON report. Fields may be added; none is removed or changed within a version. */
import { z } from 'zod';
import { THEOREM_STATUSES } from './outcome.js';

const position = z.int().min(1);

const placeSchema = z.object({
  file: z.string(),
  line: position,
  column: position,
  endLine: position,
  endColumn: position,
});

const diagnosticSchema = z.object({
  severity: z.enum(['error', 'warning', 'note']),
  code: z.string().regex(/^[a-z]+\/[a-z-]+$/),
  message: z.string(),
  ...placeSchema.partial().shape,
  notes: z.array(z.string()),
  related: z.array(z.object({ message: z.string(), ...placeSchema.shape })),
  details: z.record(z.string(), z.unknown()).optional(),
});

const theoremSchema = z.object({
  name: z.string(),
  status: z.enum(THEOREM_STATUSES),
  ...placeSchema.partial().shape,
  statement: z.string().optional(),
  assumptions: z.array(z.string()).readonly().optional(),
  development: z.string().optional(),
});

const timingsSchema = z.object({
  phases: z.record(z.string(), z.number()),
  slowestTheorems: z.array(z.object({ name: z.string(), milliseconds: z.number() })).readonly(),
});

const answerSchema = z.object({
  variables: z.record(z.string(), z.string()),
  proof: z.string().optional(),
  constraints: z.array(z.string()).readonly(),
  /** The recursive definitions that circular values name. */
  definitions: z.array(z.string()).readonly().optional(),
});

const refutationSchema = z.object({
  name: z.string(),
  statement: z.string(),
  context: z.array(z.string()).readonly(),
  inputs: z.array(z.string()).readonly(),
  lacks: z.enum(['outputs', 'derivation']),
});

/** Validates what `--format json` prints. */
export const reportSchema = z.object({
  version: z.literal(1),
  ok: z.boolean(),
  diagnostics: z.array(diagnosticSchema),
  theorems: z.array(theoremSchema),
  /** From `totalf check`. They are kept apart, since a name in `theorems` stands for a claim of totality. */
  uniqueness: z.array(theoremSchema).optional(),
  /** From `totalf check` on a disproof, which has no `theorems`. */
  refutation: refutationSchema.optional(),
  output: z.string(),
  timings: timingsSchema.optional(),
  /** From `totalf query`: the solutions that were found, and whether search showed that there are no others. */
  answers: z.array(answerSchema).optional(),
  exhausted: z.boolean().optional(),
});

export type Place = z.infer<typeof placeSchema>;
export type ReportedDiagnostic = z.infer<typeof diagnosticSchema>;
export type ReportedAnswer = z.infer<typeof answerSchema>;
export type Report = z.infer<typeof reportSchema>;
