/** Cotypes and recursive definitions. */
import { type Explanations, NAT } from './explained.js';

const STREAMS = `${NAT}stream : cotype.
cons : nat -> stream -> stream.
`;

export const CIRCULAR: Explanations = {
  'circular/look-ahead': {
    summary: 'A definition looks ahead where it may not, or is needed too early',
    cause: `The body of a definition with a written type may name itself, and later definitions of its file that lie on a
      cycle. It is checked once they are declared, and until then it cannot be unfolded.`,
    example: `${STREAMS}ones : stream = cons one ones.\none : nat = s z.\n`,
    fix: 'Declare what is on no cycle before its use, and keep the definitions of one cycle together.',
  },
  'circular/not-contractive': {
    summary: 'A recursive definition starts with a recursion constant',
    cause:
      'Under its lambdas, a definition on a cycle must start with a constructor or a variable, so that unfolding shows one.',
    example: `${STREAMS}here : stream = there.\nthere : stream = cons z here.\n`,
    fix: 'Use one name for both, or put the other body in the place of its name.',
  },
  'circular/prepattern': {
    summary: 'A recursion constant gets an argument that is no variable',
    cause: `Its arguments must be variables, and only other variables may be substituted for those. This keeps terms
      rational, and their equality decidable. Which binders are so restricted is inferred from all declarations.`,
    example: `${STREAMS}upwards : nat -> stream = [n] cons n (upwards (s n)).\n`,
    fix: 'Write a recursive definition for that very argument. A term that never repeats itself needs a relation.',
  },
  'circular/unguarded': {
    summary: 'A cycle is not guarded by a coinductive constructor',
    cause: `Every cycle of definitions must pass a constructor, and the one with the highest priority must build a cotype.
      A family has a higher priority than those declared before it.`,
    example: `${STREAMS}huge : nat = s huge.\n`,
    fix: 'Declare the family as a cotype, or declare the cotype after the other families on the cycle.',
  },
  'circular/unsupported': {
    summary: 'Circular terms meet a feature that cannot handle them',
    cause: `A %sig declares no cotype and no recursive definition, and only depth-first search takes a goal whose terms
      may hold those of a cotype.`,
    example: `%sig S = { stream : cotype. }.\n`,
    fix: 'The message says what is in the way.',
  },
  'limit/unfolding': {
    summary: 'A circular term has too many different parts',
    cause: `Circular terms are compared part by part. A recursion constant that permutes its arguments has a part for
      each order that they can reach. This says nothing on whether the terms are equal.`,
    example: `tree : cotype.
fork : tree -> tree -> tree.
same : tree -> tree -> type.
refl : same T T.
%abbrev wide = tree -> tree -> tree -> tree -> tree -> tree -> tree -> tree -> tree -> tree.
still : wide = [a][b][c][d][e][f][g][h][i] fork (still a b c d e f g h i) (still a b c d e f g h i).
mixed : wide = [a][b][c][d][e][f][g][h][i] fork (mixed b a c d e f g h i) (mixed b c d e f g h i a).
equal = [a][b][c][d][e][f][g][h][i] (refl : same (still a b c d e f g h i) (mixed a b c d e f g h i)).
`,
    fix: 'Drop the arguments that never show in the unfolding.',
  },
};
