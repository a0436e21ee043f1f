/** Certificates, required theorems and limits. */
import { type Explanations, NAT, TOTAL_PLUS } from './explained.js';

export const GATE: Explanations = {
  'certificate/no-theorem': {
    summary: 'There is nothing to certify',
    cause:
      'A gate that proves nothing must not pass. A theorem is a family with a `%total`, or one that `%prove` proved.',
    example: NAT,
    command: ['verify', '--total', 'example.elf'],
    fix: 'Check that the files with the theorems are listed, and that no `%.` ends one early.',
  },
  'certificate/malformed': {
    summary: 'A file is not a certificate',
    cause: 'It is cut off or damaged, or was written by a newer version of totalf.',
    example: NAT,
    command: ['check', 'example.elf'],
    fix: 'Write it again with `totalf verify --total --certificate FILE PATH`.',
  },
  'certificate/rejected': {
    summary: 'The kernel rejects a proof',
    cause: `A step of the proof term breaks a rule of the kernel. After \`verify --total\`, the analyses and the
      kernel disagree: that is a bug in totalf, and the theorem may be false. The exception is an assumption that is
      unusable, because its use would assume more than it states. Such an assumption has to be proved.`,
    situation: 'A branch of a case analysis is deleted from a certificate, which is then given to `totalf check`.',
    fix: 'Write the certificate again from its sources. If the kernel still rejects it, report the bug with them.',
  },
  'certificate/assumption': {
    summary: 'A certificate rests on an assumption',
    cause: 'It was written with `--unsafe`, and states a theorem without proof.',
    situation: 'A development with `%trustme %total …` is certified, and the certificate is given to `totalf check`.',
    fix: 'Prove what was assumed, or accept it with `--allow-assumptions`.',
  },
  'certificate/not-certifiable': {
    summary: 'A theorem depends on something that the kernel has no rule for',
    cause: `Its clauses, or the families that they mention, use a symbol that \`%use\` interprets, such as \`+\`. The kernel
      compares terms by their syntax alone, so it cannot check such a proof. With cotypes, the cause may also be a bound
      variable that can lie on a cycle, as \`f\` in \`[f:conat -> conat] …\`, or a declaration that needs a later
      recursion constant.`,
    situation: 'A total family has a clause with `X + 1`, and the development is given to `totalf verify --total`.',
    fix: `Define the numbers and their operations in LF, apply the bound function through a constructor, or move the
      recursive definition up. Or check the development without \`--total\`.`,
  },
  'certificate/other-sources': {
    summary: 'A certificate is not about the given sources',
    cause: `\`--against\` found a statement, a constant or a list of constructors that differs. The same code marks the
      note that names the theorems of the sources which the certificate leaves out.`,
    situation: 'A constructor is added to the sources after the certificate was written.',
    fix: 'Write the certificate again, or name the sources that it was written from.',
  },
  'certificate/disproof': {
    summary: 'A certificate refutes a theorem, and certifies none',
    cause: `\`totalf refute\` wrote it. This is a warning: the kernel accepts the disproof, so the run passes.`,
    situation: 'The certificate that `totalf refute` wrote for a false theorem is given to `totalf check`.',
    fix: 'If a proof was expected, mend the theorem, and write the certificate with `totalf verify --total`.',
  },
  'certificate/not-compiled': {
    summary: '%compile has no proof term to print',
    cause: 'Only a family with a `%total` has a proof term. This is a note, and the declaration is accepted.',
    example: `${NAT}\n%compile nat.`,
    fix: 'Put the `%compile` after the `%total` of the family.',
  },
  'limit/certificate': {
    summary: 'A certificate is beyond the limits of the kernel',
    cause: 'The file is too large, or asks for far more time or memory than one of its size should need.',
    situation: 'A short certificate uses sharing to describe a term with 2^100 parts, and is given to `totalf check`.',
    fix: 'Write a certificate for fewer theorems, with `--theorem`.',
  },

  'theorem/unproved': {
    summary: 'A %theorem is never proved',
    cause: `\`%theorem\` only states. No \`%prove\`, \`%establish\`, \`%assert\` or \`%total\` follows for this one, or only one for
      a weaker mode or for fewer contexts than it states. It may be false. This is a warning, and the run can still pass.`,
    example: `${NAT}
less : nat -> nat -> type.
less/s : less N (s N).
%theorem has-predecessor : forall {N : nat} exists {M : nat} {D : less M N} true.
`,
    fix: 'Prove it or delete it. To fail the run while it has no proof, name it in `--require`.',
  },
  'export/left-out': {
    summary: 'A theorem has no function in the export to Beluga',
    cause: `Beluga is to check each function for coverage and termination, with nothing assumed. This theorem is not proved
      outright, or its proof takes a step that Beluga cannot follow. That says nothing against the theorem.`,
    example: `${NAT}
half : nat -> nat -> type.
%mode half +N -H.
%worlds () (half _ _).
%trustme %total N (half N _).
`,
    command: ['export', '--to', 'beluga', '--unsafe', 'example.elf'],
    fix: 'Prove what is assumed, or let each recursive call take a variable of the pattern. The rest of the export stands.',
  },
  'gate/required': {
    summary: 'A required theorem is not certified',
    cause: `\`--require\` or totalf.json names a theorem that is missing, failed, is blocked, or rests on an assumption.
      Or a later declaration takes its name.`,
    example: TOTAL_PLUS,
    command: ['verify', 'example.elf', '--require', 'times'],
    fix: 'Mend the errors before this one. If the theorem was renamed, rename the requirement.',
  },
  'gate/pin-changed': {
    summary: 'A pinned theorem says something else now',
    cause: `Its statement, its worlds, or a family that it depends on differs from what \`totalf pin\` recorded. It may
      be proved, and yet be weaker. Changes to proofs, comments and the names of variables do not count.`,
    situation:
      'After `totalf pin`, a rule is deleted from the evaluation relation that a type safety theorem is about.',
    fix: 'Undo the change. If it is intended, run `totalf pin` and commit the pins, so that reviewers see it.',
  },
  'gate/pins-stale': {
    summary: 'The pins and the required theorems differ',
    cause: 'A required theorem has no pin, or a pinned theorem is no longer required.',
    example: TOTAL_PLUS,
    files: {
      'totalf.json': `{ "version": 1, "pins": "pins.json",
  "developments": [{ "name": "nat", "paths": ["example.elf"], "require": ["plus"] }] }\n`,
      'pins.json': '{ "version": 2, "developments": [] }\n',
    },
    command: ['verify'],
    fix: 'Run `totalf pin`, and commit the result.',
  },
  'gate/pins-altered': {
    summary: 'The pins file says something that the sources do not',
    cause: `A text or a line in it is not what \`totalf pin\` wrote, so a reviewer who reads it would be misled. An edit by
      hand or a merge does that. With pins of version 1, so does a change of fixities or of implicit arguments.`,
    situation: 'The text of a pinned statement is edited to promise more than the theorem does.',
    fix: 'Restore the file, or run `totalf pin` and review what that changes.',
  },
  'gate/pins-outdated': {
    summary: 'The pins have an earlier version',
    cause: `Version 1 does not record constraint domains, what the order of a \`%reduces\` takes from subordination, or
      the constructors of a family that only a block's entry mentions. This is a note: the pins are checked as far as they go.`,
    example: TOTAL_PLUS,
    files: {
      'totalf.json': `{ "version": 1, "pins": "pins.json",
  "developments": [{ "name": "nat", "paths": ["example.elf"] }] }\n`,
      'pins.json': '{ "version": 1, "developments": [] }\n',
    },
    command: ['verify'],
    fix: 'Run `totalf pin` on sources that you trust, and commit the result.',
  },

  'limit/nesting': {
    summary: 'A term is nested too deeply',
    cause: 'Terms may nest 100,000 deep. Past that there is no verdict.',
    situation: 'A program writes the number 200,000 as `s (s (s …))`.',
    fix: 'Name parts of the term with definitions, or choose a shallower encoding.',
  },
  'limit/file-size': {
    summary: 'A file is too large',
    cause: 'A source file may have 256 MiB. Past that there is no verdict.',
    situation: 'A program writes a whole proof of 300 MiB into one file.',
    fix: 'Split it into several files, and list them in a .cfg file.',
  },
  'limit/timeout': {
    summary: 'The time limit was reached',
    cause: 'The run took longer than `--timeout` allows. The place is the declaration that was being checked.',
    example: `loop : type.
loop/i : loop <- loop.
%query 1 1 loop.
`,
    command: ['verify', 'example.elf', '--timeout', '1'],
    fix: 'Look for a search that does not end, or raise the limit. `--timings` shows where time goes.',
  },
  'limit/memory': {
    summary: 'The memory limit was reached',
    cause:
      'The heap of a run may grow to 8 GiB, or less under `ulimit -v` or in a container. The place is the declaration that was being checked.',
    situation: 'A `%query` builds ever larger terms.',
    fix: 'Look for a search that does not end. `NODE_OPTIONS=--max-old-space-size=MIB` sets another limit.',
  },
  'limit/splits': {
    summary: 'A coverage check needs too many case splits',
    cause: 'The cases of several inputs multiply when clauses look deep into many of them at once.',
    situation: 'Each clause of a family with thirty Boolean inputs matches on a different few of them.',
    fix: 'Split the theorem into lemmas that each analyse fewer inputs.',
  },
  'internal/error': {
    summary: 'totalf has a bug',
    cause: 'totalf failed in a way that says nothing about the development. There is no verdict.',
    situation: 'No input should cause this.',
    fix: 'Report it, with the input and what `--log-level info` prints.',
  },
};
