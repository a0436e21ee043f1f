/** A development in three files, with a functor and an instance of it. */
import { NAT } from './editor.js';

export const LIST = `%read "nat.elf".
%sig LIST = {
  elt : type.
  list : type.
  nil : list.
  , : elt -> list -> list. %infix right 5 ,.
  length : list -> nat -> type.
  %mode length +L -N.
  length/nil : length nil z.
  length/cons : length (E , L) (s N) <- length L N.
  %worlds () (length _ _).
  %total L (length L _).

  has-length : {L:list} length L N -> type.
  %mode has-length +L -D.
  - : has-length nil length/nil.
  - : has-length (E , L) (length/cons D) <- has-length L D.
  %worlds () (has-length _ _).
  %total L (has-length L _).
}.
`;

export const MAIN = `%read "lib/list.elf".
%struct nats : LIST = { elt := nat. } %open nil ,.
one : nats.list = z , nil.
`;

export const STEP = '  - : has-length (E , L) (length/cons D) <- has-length L D.\n';

export const FILES = { 'main.elf': MAIN, 'lib/list.elf': LIST, 'lib/nat.elf': NAT };
