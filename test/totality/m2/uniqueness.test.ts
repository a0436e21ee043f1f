import { expect, it } from 'vitest';
import { certified } from './certified.js';

it("the kernel follows a %unique whose hypotheses show a block's value only in a variable's argument", async () => {
  const { analysisErrors, kernelErrors, statuses } = await certified(`
    tp : type. o : tp.
    tag : (tp -> tp) -> tp -> type.
    tm : type. use : tag F T -> tm. lam : (tag F (F o) -> tm) -> tm.
    of : tm -> tp -> type. %mode of +E -T.
    of/use : of (use D) o.
    of/lam : of (lam E) T <- {d:tag F (F o)} of (E d) T.
    %block b : some {G:tp -> tp} {A:tp} block {d:tag G (G A)}.
    %worlds (b) (of _ _).
    %unique of +E -1T.
    same : tp -> tp -> type. same/i : same T T.
    det : of E T -> of E U -> same T U -> type. %mode det +D +E -Q. det/i : det D E same/i.
    %worlds (b) (det _ _ _). %total {} (det _ _ _).`);
  expect([analysisErrors, kernelErrors, statuses]).toEqual([[], [], { det: 'certified' }]);
});
