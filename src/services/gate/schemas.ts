/** The shapes of `totalf.json` and of the pins that it points to. */
import { z } from 'zod';

const developmentSchema = z.strictObject({
  name: z.string().min(1).describe('Names the development in reports and in the pins.'),
  paths: z
    .array(z.string().min(1))
    .min(1)
    .describe('Source files, .cfg files or folders, relative to this file. They load in order into one signature.'),
  require: z.array(z.string().min(1)).default([]).describe('The theorems that must be certified.'),
  unsafe: z
    .union([z.boolean(), z.array(z.string().min(1))])
    .default(false)
    .describe(
      'Allows %trustme, %assert, %thaw and %reopen: everywhere, or only in these source files and folders. No required theorem may rest on them.',
    ),
});

export const projectSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(1).describe('The version of this format.'),
    developments: z
      .array(developmentSchema)
      .min(1)
      .refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'two developments have one name')
      .describe('Each is checked by itself.'),
    pins: z.string().min(1).optional().describe('The file that `totalf pin` writes, relative to this file.'),
  })
  .meta({
    title: 'totalf.json',
    description: 'The developments that `totalf verify` checks when it is given no path.',
  });

const digest = z.string().regex(/^[0-9a-f]{32}$/);

const pinnedText = z.strictObject({ text: z.string(), digest });

const pinnedTheorem = z.strictObject({
  name: z.string(),
  /** Covers all that the theorem means. */
  digest,
  statement: pinnedText,
  worlds: pinnedText,
  wildcards: z.array(z.string()).optional(),
  /** Binds the texts, as they were written, to the digest. Version 1 has none. */
  seal: digest.optional(),
});

const pinnedDeclaration = z.strictObject({
  name: z.string(),
  /** The family that it is a constructor of. */
  family: z.string().optional(),
  /** Its part in a constraint domain. */
  builtin: z.enum(['family', 'operator', 'literal', 'constant']).optional(),
  digest,
});

const developmentPinsSchema = z.strictObject({
  name: z.string(),
  theorems: z.array(pinnedTheorem),
  declarations: z.array(pinnedDeclaration),
});

export const PROJECT_VERSION = projectSchema.shape.version.value;
export const PINS_VERSION = 2;

export const pinsSchema = z.strictObject({
  version: z.literal([1, PINS_VERSION]),
  developments: z.array(developmentPinsSchema),
});

export type ProjectFile = z.infer<typeof projectSchema>;
export type PinsFile = z.infer<typeof pinsSchema>;
export type DevelopmentPins = z.infer<typeof developmentPinsSchema>;
export type PinnedTheorem = z.infer<typeof pinnedTheorem>;
export type PinnedDeclaration = z.infer<typeof pinnedDeclaration>;
