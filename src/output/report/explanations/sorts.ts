/** Declarations of sorts. */
import { type Explanations, NAT } from './explained.js';

const PARITY = `${NAT}even << nat.
odd << nat.
z :: even.
s :: even -> odd ^ odd -> even.
`;

export const SORTS: Explanations = {
  'sort/mismatch': {
    summary: 'A term lacks the sort that it needs',
    cause: `A term has a sort if one conjunct of the sort of its head accepts its arguments, and ends in a subsort.
      This is asked of the body of a definition, and of the arguments of a sort, which must fit its class.`,
    example: `${PARITY}one = s z.\none :: even.\n`,
    fix: 'Correct the term or the sort, or declare the sort or the subsorting that is missing.',
  },
  'sort/not-a-refinement': {
    summary: 'A sort does not follow the type that it refines',
    cause: `Each conjunct has the arrows, the families and the indices of the type, up to \`_\` and the names of
      variables. A class follows a kind in the same way, and ends in \`sort\`.`,
    example: `${PARITY}s :: odd.\n`,
    fix: 'Copy the type, and put sorts or # in place of its families.',
  },
  'sort/invalid': {
    summary: 'A declaration of sorts breaks one of their rules',
    cause: `The sides of <: refine one family and have one class. A class is given with its sort, or directly after
      it. %refine lists one sort for a family at most. No sort refines a family of a constraint domain.`,
    example: `${PARITY}list : type.\nshort << list.\nshort <: even.\n`,
    fix: 'The message says which rule is broken.',
  },
  'sort/misplaced': {
    summary: 'A sort stands where none can',
    cause: `{x::S} belongs in sorts, blocks and goals, and (X :: S) on a free variable in a sort or a goal. Types
      have no sorts in them, and a %sig declares none.`,
    example: `${PARITY}half : {n::even} type.\n`,
    fix: 'Declare the constant with its type, and then give it a sort with ::.',
  },
  'limit/sorts': {
    summary: 'Sort reconstruction gave up',
    cause: `A declaration stands for all the most general ways to fill in the sorts that it omits, and there were
      too many to try. This says nothing on whether it is well formed.`,
    example: `${PARITY}test : nat -> type.
test* << test :: even -> sort.
deep : {F:((nat -> nat) -> nat) -> nat} test (F [g] g z).
deep :: {F::_ -> even} test* (F ([g] g z)).
`,
    fix: 'Write some of the sorts out, as in (X :: S) or {x::S}.',
  },
};
