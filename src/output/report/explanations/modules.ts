/** Signatures, structures and views. */
import { type Explanations, NAT } from './explained.js';

const POINTED = `%sig POINTED = {
  t : type.
  point : t.
}.
`;

export const MODULES: Explanations = {
  'module/nesting': {
    summary: 'A module declaration is out of place',
    cause: 'A `%sig` closes with `}.` in the file that opens it. `%read` and `%view` stand only at the top level.',
    example: '%sig POINTED = {\n  t : type.\n',
    fix: 'Add the missing `}.`, or move the declaration out of the signature.',
  },
  'module/duplicate': {
    summary: 'A module is declared twice',
    cause: `The name of a signature, view or structure may not repeat within one signature. There may be only one
      implicit morphism from a signature to another.`,
    example: `${POINTED}%struct p : POINTED.\n%struct p : POINTED.\n`,
    fix: 'Rename one of the two, or take `%implicit` off it.',
  },
  'module/not-included': {
    summary: 'A signature relies on one that is not included here',
    cause:
      'What a signature includes is shared. So a structure or a view of it needs the same include, or must map it.',
    example: `${POINTED}%sig TWO = {\n  %include POINTED.\n  other : POINTED..t.\n}.\n%struct two : TWO.\n`,
    fix: 'Include that signature first, or assign `%include` and a morphism from it.',
  },
  'module/assignment': {
    summary: 'An assignment is missing or not allowed',
    cause: `Only a signature's own, undefined constants can be assigned, each once, and a view must assign them all.
      Where morphisms overlap, or reach a defined constant, the values must be convertible.`,
    example: `${POINTED}%sig BIT = { bit : type. }.\n%view V : POINTED -> BIT = { t := bit. }.\n`,
    fix: 'Add or remove the assignment. Map an included signature as a whole, with `%include`.',
  },
  'module/morphism': {
    summary: 'A morphism starts or ends at the wrong signature',
    cause: `Views and structures are applied from left to right. Each must end at a signature that the next one's
      domain includes, unless exactly one implicit morphism leads there.`,
    example: `${POINTED}%view Same : POINTED -> POINTED = { t := t. point := point. }.\n%struct p = Same.\n`,
    fix: 'Reorder the links, or add the one that is missing.',
  },
  'module/cycle': {
    summary: 'Signatures, implicit morphisms or files form a cycle',
    cause: `A signature cannot be used before its closing brace. A \`%read\` of a file that is being read is skipped with
      a warning, and is an error once a name is missing.`,
    example: '%sig TREE = {\n  t : type.\n  %struct left : TREE.\n}.\n',
    fix: 'Move what both sides need into a signature or a file of its own.',
  },
  'module/hidden-constant': {
    summary: 'A family has a constant that is not visible here',
    cause: `A signature has added a constant to a family from outside it, and is not included here. A theorem about the
      family would depend on something that its reader cannot see.`,
    example: `${NAT}%sig BOUNDED = { bound : nat. }.\n%freeze nat.\n`,
    fix: 'Include that signature. For a parameter, use a family with a requirement, such as `bound : nat -> type`.',
  },
  'module/generic': {
    summary: 'A theorem rests on a requirement that nothing meets',
    cause: `In a signature, a family with no clause whose \`%total\` lacks cases is a requirement, and what rests on it is
      generic. Nothing at the top level may rest on it. \`--total\` accepts a generic theorem only if an instance has a
      certified copy of it, or assigns it a certified family.`,
    example: `%sig INHABITED = {
  t : type.
  witness : t -> type.
  %mode witness -X.
  %worlds () (witness _).
  %total {} (witness _).
}.
`,
    command: ['verify', '--total', 'example.elf'],
    fix: 'Instantiate the signature with a `%struct` that assigns each requirement a total family.',
  },
  'limit/instances': {
    summary: 'The structures copy too many declarations',
    cause:
      'Each `%struct` copies its signature, with all the structures in that. Nested instances can double at each level.',
    situation: 'Each of twenty signatures has two structures of the one before.',
    fix: 'Use `%include` for what can be shared.',
  },
};
