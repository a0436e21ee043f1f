import { loadExtensions } from '../../../src/pipeline/extensions.js';

await loadExtensions();

/** Binary trees. A `spine` leans to the left, a `fork` is no leaf, and a `tip` is one. */
export const TREES = `tree : type.  %name tree T.
leaf : tree.
node : tree -> tree -> tree.
tip << tree.
spine << tree.
fork << tree.
tip <: spine.
leaf :: tip.
node :: spine -> tip -> spine ^ # -> # -> fork.
same : tree -> tree -> type.
same/i : same T T.
mirror : tree -> tree -> type.
mirror/leaf : mirror leaf leaf.
mirror/node : mirror (node L R) (node R' L') <- mirror L L' <- mirror R R'.
`;

/** The left part of a fork, as a sort whose class has two conjuncts. */
export const LEFT = `${TREES}left : tree -> tree -> type.
left/node : left (node L R) L.
left* << left :: fork -> # -> sort ^ (fork ^ spine) -> spine -> sort.
%refine left*.
`;

export const TOTAL_LEFT = `${LEFT}%mode left* +T -L.
%worlds () (left* _ _).
%total {} (left* _ _).
`;

/** Proofs of implications. Only `normal` ones can be searched for, since `cut` comes first and always applies. */
export const PROOFS = `prop : type.  p : prop.  q : prop.  imp : prop -> prop -> prop.
pf : prop -> type.
cut : pf A -> (pf A -> pf B) -> pf B.
intro : (pf A -> pf B) -> pf (imp A B).
normal << pf.
assumed << pf.
assumed <: normal.
intro :: (assumed A -> normal B) -> normal (imp A B).
`;
