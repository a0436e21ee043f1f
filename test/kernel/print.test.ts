/** A reader trusts what is printed, so each part of a signature or a statement must show. */
import { describe, expect, it } from 'vitest';
import { check } from '../../src/kernel/check.js';
import { StatementPrinter } from '../../src/kernel/print.js';
import { assumed, edited, handmade, lexicographic, simultaneous, uniqueness } from './handmade.js';
import { NAT } from './twins.js';

function printed(certificate, withConstants = false) {
  const { signature, statements } = check(certificate);
  const printer = new StatementPrinter(signature);
  return [...printer.declarations(withConstants), ...statements.map((statement) => printer.statement(statement))];
}

describe('the printer', () => {
  it('shows each constant with all its binders and arguments, and says which family is open', () => {
    const text = `t : type. c : t. r : t -> (t -> t -> t) -> type. i : {A:t} {F:t -> t} r (F (F c)) ([u] [v] F u).`;
    const certificate = edited(handmade(text), ({ constants }) => {
      Object.assign(constants[0], { open: true });
      Object.assign(constants[2], { variables: undefined });
    });
    expect(printed(certificate, true)).toEqual([
      't : type. % has inhabitants that are not listed',
      'c : t.',
      'r : {x:t} {x1:{x1:t} {x2:t} t} type.',
      'i : {A:t} {F:{x:t} t} r (F (F c)) ([x] [x3] F x).',
    ]);
  });

  it('shows the blocks, and the world of a statement', () => {
    const text = `${NAT} is : nat -> type. %block b : some {N:nat} {M:nat} block {x:is N} {y:is M}. %block c : block {n:nat}.`;
    expect(printed(handmade(text, assumed('is', '+', { world: ['b', 'c'] })))).toEqual([
      '%block b : some {N:nat} {M:nat} block {x:is N} {y:is M}.',
      '%block c : block {n:nat}.',
      'in worlds (b | c) forall {X:nat} exists {D:is X} true',
    ]);
  });

  const FAMILY = `${NAT} f : {A:nat} {B:nat} {C:nat} type.`;

  it('shows the modes of a uniqueness statement', () => {
    expect(printed(handmade(FAMILY, uniqueness('f', '+1-', { assumption: 'for the test' })))).toEqual([
      'in worlds () forall {A:nat} any two derivations of (f A B C) with {B:nat} {C:nat} agree on (B)',
    ]);
  });

  it('gives an argument without a name one that no constant has', () => {
    const certificate = edited(handmade(`${NAT} f : nat -> type.`, assumed('f', '+')), ({ constants }) => {
      [constants[1].name, constants[2].name, constants[4].variables] = ['X', 'X0', undefined];
    });
    expect(printed(certificate)).toEqual(['in worlds () forall {X1:nat} exists {D:f X1} true']);
  });

  it('tells the two kinds of tuple apart', () => {
    const reduces = [[lexicographic(1, simultaneous(1, 2)), '<=', lexicographic(0, simultaneous(0, 0))]];
    expect(printed(handmade(FAMILY, assumed('f', '+--', { reduces })))).toEqual([
      'in worlds () forall {A:nat} exists {B:nat} {C:nat} {D:f A B C} true and ({B [B C]} <= {A [A A]})',
    ]);
  });

  it('quotes each word and sign of the syntax', () => {
    for (const name of ['type', '->', '<-', '_', '=', '|', ...':.()[]{}% ']) {
      const certificate = edited(handmade('t : type.'), ({ constants }) => (constants[0].name = name));
      expect(printed(certificate, true)).toEqual([`"${name}" : type.`]);
    }
  });
});
