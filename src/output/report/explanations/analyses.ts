/** The checks that make a family a theorem. */
import { type Explanations, NAT, PLUS, TERMS, TOTAL_PLUS } from './explained.js';

const CLOSED = `${TERMS}
ok : tm -> type.
%mode ok +E.
ok/app : ok (app E F) <- ok E <- ok F.
ok/lam : ok (lam E) <- ({x:tm} ok x -> ok (E x)).
`;

const PREDECESSOR = `${NAT}
pred : nat -> nat -> type.
%mode pred +N -P.
pred/z : pred z z.
pred/s : pred (s N) N.
`;

export const ANALYSES: Explanations = {
  'freeze/extended': {
    summary: 'A frozen family gets a new constructor',
    cause: `%worlds, %terminates, %reduces, %total and %freeze freeze a family and all that it depends on. A new
      constructor could add a case to a proof that has already been checked.`,
    example: `${TOTAL_PLUS}\ninfinity : nat.\n`,
    fix: 'Move the constructor before the first declaration that freezes its family, and extend the proofs.',
  },
  'freeze/new-dependency': {
    summary: 'A frozen family would depend on another',
    cause: `The declaration lets terms of one family occur inside those of a frozen family, where they could not
      before. Proofs that have been checked may rely on their absence.`,
    example: `${TOTAL_PLUS}
tm : type.
size : (tm -> nat) -> type.
`,
    fix: 'Declare the dependency before the family is frozen, with `%subord (tm nat).`',
  },
  'freeze/redeclared': {
    summary: 'A frozen family gets a new mode or world',
    cause: 'Other checks may already rely on the mode and the worlds that the family had when it was frozen.',
    example: `${TOTAL_PLUS}%worlds () (plus _ _ _).\n`,
    fix: 'Declare each once. Give `%worlds` for a lemma before you use it, and one `%worlds` for mutual families.',
  },
  'mode/invalid': {
    summary: 'A mode does not fit its family',
    cause: "A mode gives a sign to each explicit argument. An input's type cannot mention an output.",
    example: `${NAT}
even : nat -> type.
half : {N:nat} even N -> type.
%mode half -N +E.
`,
    fix: 'Mark with `+` each variable that occurs in the type of an input, and give each argument its own name.',
  },
  'mode/undeclared': {
    summary: 'A family has no mode',
    cause: 'The check needs to know which arguments are inputs. Under `%unique`, each premise needs its own `%unique`.',
    example: `${NAT}
even : nat -> type.
even/z : even z.
%worlds () (even _).
%total N (even N).
`,
    fix: 'Add a `%mode` after the declaration of the family.',
  },
  'mode/input-not-ground': {
    summary: 'A premise is called with an input that is not known yet',
    cause: `Premises run from the one nearest the conclusion outwards. An input of a premise may use only the
      clause's inputs and the outputs of premises that ran before it.`,
    example: `${TOTAL_PLUS}
times : nat -> nat -> nat -> type.
%mode times +M +N -P.
times/s : times (s M) N Q <- plus N P Q <- times M N P.
`,
    fix: 'Reorder the premises, or look for a misspelt variable. With `->`, the last premise runs first.',
  },
  'mode/output-not-ground': {
    summary: 'A clause leaves an output undetermined',
    cause: "Each variable in the clause's outputs must come from its inputs or from the outputs of its premises.",
    example: `${PLUS}plus/z : plus z N P.\n`,
    fix: 'Look for a misspelt variable, a `_` in an output, or a missing premise.',
  },
  'world/undeclared': {
    summary: 'A family has no worlds',
    cause: 'A theorem holds in the contexts that its `%worlds` describes. So does each lemma that it calls.',
    example: `${PREDECESSOR}%total N (pred N _).\n`,
    fix: 'Add `%worlds () (…)` for closed terms, or name the blocks that its contexts are made of.',
  },
  'world/violation': {
    summary: 'A premise makes a context that the worlds do not describe',
    cause: 'The parameters and hypotheses of a premise must form a sequence of the blocks in `%worlds`.',
    example: `${CLOSED}%worlds () (ok _).\n`,
    fix: 'Declare a block with the same entries in the same order, and add it to `%worlds`.',
  },
  'world/not-subsumed': {
    summary: 'A lemma is called in a context where it is not known to hold',
    cause: `Each block of the caller must be a block of the lemma too, apart from entries that cannot occur in the
      lemma's derivations.`,
    example: `${CLOSED}%block checked : block {x:tm} {d:ok x}.
%worlds (checked) (ok _).

both : tm -> type.
%mode both +E.
both/i : both E <- ok E.
%block bare : block {x:tm}.
%worlds (bare) (both _).
`,
    fix: "Add the caller's block to the lemma's worlds and prove the new cases, or add to the caller's block what it lacks.",
  },
  'termination/invalid-order': {
    summary: 'An order does not fit its call patterns',
    cause: 'Each variable of an order names one input, and mutual families need one variable each, as in `(M N)`.',
    example: `${PREDECESSOR}%worlds () (pred _ _).
%total P (pred _ P).
`,
    fix: 'Do induction on an input. A proof with no recursion can use the empty order, `{}`.',
  },
  'termination/undeclared': {
    summary: 'A premise is not known to terminate',
    cause: 'Each family that a clause calls must have been checked before, or be in the same mutual declaration.',
    example: `${PREDECESSOR}
pred2 : nat -> nat -> type.
%mode pred2 +N -P.
pred2/i : pred2 N Q <- pred N P <- pred P Q.
%terminates N (pred2 N _).
`,
    fix: 'Put `%terminates` or `%total` for the called family first.',
  },
  'termination/not-smaller': {
    summary: 'A recursive call is not on a smaller argument',
    cause: `In each recursive call, the argument that the order names must be a proper subterm of the clause's. The
      output of a premise counts as smaller only by a %reduces. An instance F T is no larger than the function F only
      if the family of F's result cannot occur in that of T.`,
    example: `${PLUS}plus/z : plus z N N.
plus/s : plus (s M) N (s P) <- plus M N P.
%terminates N (plus _ N _).
`,
    fix: 'Name the argument that shrinks, use a lexicographic order `{M N}`, or add `%reduces` to a lemma.',
  },
  'termination/reduction': {
    summary: 'A clause does not keep the promise of %reduces',
    cause: 'In each clause, the relation between output and input must follow from subterms and from its premises.',
    example: `${PREDECESSOR}%reduces P < N (pred N P).\n`,
    fix: 'Weaken `<` to `<=`, or give `%reduces` to the lemmas that the clause calls.',
  },
  'coverage/missing-case': {
    summary: 'No clause covers some inputs',
    cause: `A clause is missing, or is less general than it looks: reconstruction may have identified two of its
      variables. A case can also be reported when no term has its type, if that takes a proof to see.`,
    example: `${PLUS}plus/z : plus z N N.
%worlds () (plus _ _ _).
%total M (plus M _ _).
`,
    fix: `Add a clause for each case that is shown. For a parameter, add the case to its block. For an empty case,
      derive a contradiction with a lemma.`,
  },
  'coverage/output-not-free': {
    summary: 'A premise must return a term that is already known',
    cause: 'A variable in the outputs of a premise must be new there. Otherwise the premise may return something else.',
    example: `${PREDECESSOR}%worlds () (pred _ _).
%total N (pred N _).

fixed : nat -> type.
%mode fixed +N.
fixed/i : fixed N <- pred N N.
%worlds () (fixed _).
%total {} (fixed _).
`,
    fix: 'Take the output in a new variable, and prove that it equals the known term with a lemma.',
  },
  'coverage/output-not-covered': {
    summary: 'A premise accepts only some of its possible results',
    cause: 'The pattern for the outputs of a premise must match every result. Another clause cannot take the rest.',
    example: `${PREDECESSOR}%worlds () (pred _ _).
%total N (pred N _).

pred2 : nat -> nat -> type.
%mode pred2 +N -P.
pred2/i : pred2 N P <- pred N (s P).
%worlds () (pred2 _ _).
%total {} (pred2 _ _).
`,
    fix: 'Take the result in a variable, and pass it to a lemma that has a clause for each case.',
  },
  'coverage/deeper-search': {
    summary: 'A declaration is covered only by splits that Twelf may not try',
    cause: `The usual strategy left cases. A bounded search then showed them covered or empty, by splitting in another
      order, or by splitting recursive variables. This is a note: the declaration is accepted, and the kernel can certify it.`,
    example: `${NAT}
even : nat -> type.
even/z : even z.
even/ss : even (s (s N)) <- even N.

not-three : even (s (s (s z))) -> type.
%mode not-three +D.
%worlds () (not-three _).
%total {} (not-three _).
`,
    fix: `None is needed. If Twelf must accept the file too, reorder the arguments so that the one to split first comes
      last, or give the empty case a clause that calls a lemma about its impossible part.`,
  },
  'coverage/defined-family': {
    summary: 'A case analysis ranges over a family that has a type-level definition',
    cause:
      'To search, a defined type is a predicate with clauses of its own, although its terms belong to the family that it names. As in Twelf, `%covers`, `%total` and `%unique` refuse whatever depends on such a family.',
    example: `${NAT}number : type = nat.

small : nat -> type.
%worlds () (small _).
%covers small +N.
`,
    fix: 'Make the definition an `%abbrev`, which is replaced as it is read.',
  },
  'totality/indefinite-mode': {
    summary: 'An argument of a theorem is neither input nor output',
    cause: 'Totality says that there are outputs for all inputs, so no argument can have the mode `*`.',
    example: `${NAT}
same : nat -> nat -> type.
%mode same +M *N.
same/i : same N N.
%worlds () (same _ _).
%total {} (same _ _).
`,
    fix: 'Give it `+` or `-`.',
  },
  'totality/premise-not-total': {
    summary: 'A proof calls a family that is not known to be total',
    cause: 'Each premise is the use of a lemma, or of the induction hypothesis. That holds for clauses in blocks too.',
    example: `${PREDECESSOR}%worlds () (pred _ _).
%terminates N (pred N _).

step : nat -> nat -> type.
%mode step +N -P.
step/i : step N P <- pred N P.
%worlds () (step _ _).
%total {} (step _ _).
`,
    fix: 'Put `%total` for the lemma first, or check both in one mutual `%total`.',
  },
  'totality/undetermined-variable': {
    summary: 'A clause has a variable that nothing determines',
    cause:
      'A proof must give a term for each variable. No input or premise gives one for this, and its type may be empty.',
    example: `void : type.
tag : void -> type.
%mode tag *V.

yes : type.
%mode yes.
yes/i : yes.
%subord (tag yes).
%block tagged : some {V:void} block {t:tag V}.
%worlds (tagged) (yes).
%total {} (yes).

claim : type.
%mode claim.
claim/i : claim <- ({t:tag V} yes).
%worlds () (claim).
%total {} (claim).
`,
    fix: 'Remove the variable, or put a term in its place.',
  },
  'unique/overlap': {
    summary: 'Two clauses apply to the same inputs',
    cause: '`%unique` is checked by showing that at most one clause or block entry matches any input.',
    example: `${PREDECESSOR}pred/any : pred N z.
%worlds () (pred _ _).
%unique pred +N -1P.
`,
    fix: 'Make the inputs of the clauses disjoint, or prove uniqueness as a theorem about equality.',
  },
  'unique/output': {
    summary: 'An output is not determined uniquely',
    cause: 'An output marked `-1` may use only inputs, and outputs of premises that are marked `-1` themselves.',
    example: `${PREDECESSOR}%worlds () (pred _ _).
%unique pred +N -P.

step : nat -> nat -> type.
%mode step +N -P.
step/i : step N P <- pred N P.
%worlds () (step _ _).
%unique step +N -1P.
`,
    fix: 'Mark the output `-1` in the `%unique` of the premise, or weaken this one to `-`.',
  },
  'unsafe/not-allowed': {
    summary: 'An unsafe declaration needs --unsafe',
    cause: '`%trustme`, `%assert` and `%thaw` can make a false claim pass.',
    example: `${PLUS}%worlds () (plus _ _ _).
%trustme %total M (plus M _ _).
`,
    fix: 'Finish the proof. Until then, run with `--unsafe`: what rests on it gets the status `assumed`.',
  },
  'unsafe/assumed': {
    summary: 'Something is assumed without proof',
    cause: 'The run goes on as if the check had succeeded. Theorems that rest on it are not certified.',
    example: `${PLUS}%worlds () (plus _ _ _).
%trustme %total M (plus M _ _).
`,
    command: ['verify', '--unsafe', 'example.elf'],
    fix: 'Remove `%trustme` to see what is missing.',
  },
};
