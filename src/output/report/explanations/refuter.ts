import { type Explanations, NAT, TOTAL_PLUS } from './explained.js';

const LESS = `${NAT}
less : nat -> nat -> type.
less/z : less z (s N).
less/s : less (s M) (s N) <- less M N.
`;

export const REFUTER: Explanations = {
  'refute/counterexample': {
    summary: 'The theorem is false',
    cause: `At the inputs that are shown the hypotheses hold, and the conclusion has no derivation. The kernel has checked
      both, so no lemma and no cleverer proof can help. For a function, the inputs have no derivation by its clauses.`,
    example: `${LESS}
%theorem below : forall {N : nat} exists {M : nat} {D : less M N} true.
`,
    command: ['refute', 'below', 'example.elf'],
    fix: `Read where each rule gets stuck. Either a rule is wrong or missing, or the statement lacks a hypothesis.`,
  },
  'refute/no-counterexample': {
    summary: 'No counterexample was found',
    cause: `Each input that was tried had its outputs. The search is bounded, so the theorem may still be false. The size
      of an input counts the constants and variables that it is written with, in its derivations too.`,
    example: `${TOTAL_PLUS}
%theorem plus-commutes : forall* {M} {N} {P} forall {D : plus M N P} exists {E : plus N M P} true.
`,
    command: ['refute', 'plus-commutes', 'example.elf', '--steps', '2000'],
    fix: 'Prove the theorem, or search further with `--steps` and `--seed`.',
  },
  'refute/vacuous': {
    summary: 'No input met the hypotheses',
    cause: `A theorem whose hypotheses cannot hold together is true, and says nothing of its conclusion. That is intended
      only in a theorem that derives a contradiction.`,
    example: `${LESS}
%theorem shrinks : forall* {N} forall {D : less N z} exists {E : less (s N) N} true.
`,
    command: ['refute', 'shrinks', 'example.elf'],
    fix: 'Check the hypotheses and their rules, for instance with `totalf query --fair`.',
  },
  'refute/suspicion': {
    summary: 'Some inputs could be neither confirmed nor refuted',
    cause: `No outputs were found for them, but the analysis of the conclusion did not end in a disproof that the kernel
      accepts. The outputs may be very large, their absence may need a lemma, or it may rest on a constraint domain.`,
    example: `${NAT}
even : nat -> type.
even/z : even z.
even/s : even (s (s N)) <- even N.
odd : nat -> type.
odd/z : odd (s z).
odd/s : odd (s (s N)) <- odd N.

%theorem both : exists {N : nat} {D : even N} {E : odd N} true.
`,
    command: ['refute', 'both', 'example.elf', '--steps', '20000'],
    fix: 'Work those inputs through by hand.',
  },
};
