import { expect, test } from 'vitest';
import { constantRoot } from '../../../src/language/lf/term.js';
import { Printer } from '../../../src/language/lf/printer.js';
import { isWellTyped } from '../../../src/language/lf/typing.js';
import { Saturation } from '../../../src/reasoning/forward/saturation.js';
import { Budget } from '../../../src/reasoning/search/budget.js';
import { PLUS } from '../search/support.js';
import { developmentOf } from './support.js';

const { signature } = developmentOf(`${PLUS}
le : nat -> nat -> type. a : nat. b : nat. c : nat.
ab : le a b. bc : le b c. trans : le X Y -> le Y Z -> le X Z.
gap : le X Y -> nat. gap/sum : {D : le X Y} plus (gap D) X Y.
next : le X (s X).
tm : type. of : tm -> nat -> type. fine : tm -> nat -> type. ok : nat -> type. size : ({x} of x N -> fine x N) -> nat.
typed : {x} of x a -> fine x a. closed : {D : {x} of x N -> fine x N} ok (size D).`);

/** Every binder of a judgment's type is a premise, even if another type mentions it. */
function rule(name) {
  const constant = signature.constants.find((candidate) => candidate.name === name);
  const { binders, target } = constant;
  const premises = [...binders.keys()].filter((slot) => binders[slot].type.args.length > 0);
  return { binders, target, premises, size: 1, build: (args) => constantRoot(constant, args) };
}

function saturationOf(names, budget = new Budget(undefined)) {
  const saturation = new Saturation({}, budget);
  for (const name of names) saturation.add(rule(name));
  return saturation;
}

function factsOf(saturation) {
  return saturation.facts.map((fact) => {
    const { binders, target, proof } = saturation.derive(fact);
    expect(isWellTyped({ binders, target, value: proof })).toBe(true);
    return binders.length > 0 ? 'general' : new Printer(signature).term(target);
  });
}

function finished(saturation) {
  while (saturation.facts.length < 100 && saturation.next());
  expect(saturation.isOver).toBe(true);
  return factsOf(saturation);
}

test('lists what follows from rules, and goes on when it gets more', () => {
  const saturation = saturationOf(['ab', 'trans']);
  expect(finished(saturation)).toEqual(['le a b']);
  saturation.add(rule('bc'));
  expect(finished(saturation)).toEqual(['le a b', 'le b c', 'le a c']);
  expect(saturation.gap).toBeUndefined();
});

test('puts the proof of a premise into a conclusion that mentions it', () => {
  const saturation = saturationOf(['ab', 'bc', 'trans', 'gap/sum']);
  expect(finished(saturation)).toContain('plus (gap (trans ab bc)) a c');
  expect(saturation.gap).toBe('dependency');
  expect(finished(saturationOf(['typed', 'closed']))).toEqual([expect.stringMatching(/^ok \(size .*typed x/)]);
});

test('loses nothing when its budget interrupts it', () => {
  const budget = new Budget(undefined);
  const [paused, whole] = [saturationOf(['ab', 'next', 'trans'], budget), saturationOf(['ab', 'next', 'trans'])];
  let pauses = 0;
  while (paused.facts.length < 12) if (!budget.within(3, () => paused.next())) pauses++;
  while (whole.facts.length < 12) whole.next();
  expect(pauses).toBeGreaterThan(12);
  expect(factsOf(paused)).toEqual(factsOf(whole));
  expect([paused.next(budget.spent), paused.isOver]).toEqual([undefined, false]);
});
