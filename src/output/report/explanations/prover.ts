import { type Explanations, NAT } from './explained.js';

export const PROVER: Explanations = {
  'prover/no-proof': {
    summary: 'The prover found no proof',
    cause: `The search is bounded, so the theorem may be true, unless a counterexample is shown. Otherwise each open
      case is listed with its hypotheses, among them the results of the induction hypothesis.`,
    example: `${NAT}
le : nat -> nat -> type.
le/z : le z N.
le/s : le M N -> le (s M) (s N).
%theorem le-refl : forall {N : nat} exists {D : le N N} true.
%prove 3 {} (le-refl _ _).
`,
    fix: `Check the induction order, or write \`_\` in its place for the prover to find one. State and prove what an open
      case needs as a lemma before this one, or write that case as a clause.`,
  },
  'prover/unsuitable': {
    summary: 'The proof does not fit the declarations around it',
    cause: `A proof consists of clauses, so its family must still be able to get some, and its \`%worlds\` must have
      each context that its \`%theorem\` states.`,
    example: `${NAT}
double : nat -> nat -> type.
%mode double +N -M.
%worlds () (double _ _).
quadruple : nat -> nat -> type.
%mode quadruple +N -M.
- : quadruple N P <- double N M <- double M P.
%worlds () (quadruple _ _).
%prove 2 N (double N _).
`,
    fix: 'Put the `%prove` directly after the `%worlds` of its own families.',
  },
  'prover/hidden-clauses': {
    summary: 'Something would depend on clauses that the source does not show',
    cause: `A proof that \`%prove\` finds consists of clauses, and each is a new way to derive its family. So that family
      must state a theorem, and may only be called in the proofs of other theorems. No statement, definition, block or
      query may depend on its derivations.`,
    example: `${NAT}
even : nat -> type.
%mode even +N.
even/z : even z.
even/ss : even (s (s N)) <- even N.
%worlds () (even _).
%prove 2 N (even N).
`,
    fix: `State the claim as a \`%theorem\` about the relation, or check the relation's own clauses with \`%total\`. To
      reason about a proof, first put it into the source with \`totalf prove --write\`.`,
  },
  'prover/not-verified': {
    summary: 'The clauses that were found do not make the development verify',
    cause: `\`totalf prove\` checks all the sources again with the new clauses. Either the theorem has another error,
      or something later needs a particular clause, and the prover wrote another that also has the right type.`,
    situation: 'A case of addition is missing. The prover supplies some sum, and a later proof about addition fails.',
    fix: 'Mend the other errors, or write the case yourself. Nothing was written.',
  },
  'prover/arbitrary-output': {
    summary: 'The prover chose an output that nothing constrains',
    cause: `The prover looks for clauses of the right type. Where the type of an output says nothing about the inputs,
      as in the definition of a function, any term has that type. Where there is no output, any clause will do.`,
    situation:
      'The successor case of addition is missing, and `totalf prove` supplies a clause that returns some number.',
    fix: 'Read the clauses that were printed. If the family is a definition, write its cases yourself.',
  },
};
