/** Proofs that search finds only if it runs each relation in the direction of its rules. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Directions } from '../../../src/reasoning/prover/directions.js';
import { certified, inProject } from '../../totality/m2/certified.js';
import { loaded, NUMBERS } from './programs.js';

const TRANSITIVE = `%theorem trans : forall* {A} {B} {C} forall {S:steps A B} {T:steps B C} exists {U:steps A C} true.
  %prove 3 S (trans S _ _).`;
const BIG_TO_SMALL = '%theorem t : forall* {E} {W} forall {D:eval E W} exists {S:steps E W} true. %prove 5 D (t D _).';

/** Steps may be taken in the hole `#` of each context. A context is a text, and then what it needs given. */
function congruences(...contexts) {
  const lemmas = contexts.map(([context, ...given], i) => {
    const [from, to] = ['A', 'B'].map((term) => context.replace('#', term));
    return `%theorem in${i} : forall* {A} {B} forall {S:steps A B} ${given.join(' ')} exists {U:steps (${from}) (${to})} true.
      %prove 3 S (in${i} S _${' _'.repeat(given.length)}).`;
  });
  return [TRANSITIVE, ...lemmas].join('\n');
}

const CALCULUS = `
tm : type. lam : (tm -> tm) -> tm. app : tm -> tm -> tm.
value : tm -> type. value/lam : value (lam F).
eval : tm -> tm -> type. eval/lam : eval (lam F) (lam F).
eval/app : eval M (lam F) -> eval N V -> eval (F V) W -> eval (app M N) W.
step : tm -> tm -> type.
beta : value V -> step (app (lam F) V) (F V).
left : step M M' -> step (app M N) (app M' N).
right : value V -> step N N' -> step (app V N) (app V N').
steps : tm -> tm -> type. done : steps M M. then : step M N -> steps N P -> steps M P.
%theorem result : forall* {E} {W} forall {D:eval E W} exists {V:value W} true. %prove 3 D (result D _).
${congruences(['app # C', '{C}'], ['app C #', '{C}', '{V:value C}'])}`;

test.each([
  ['add', [true, true, false], true],
  ['add', [false, false, true], true],
  ['add', [true, false, false], false],
  ['step', [true, false], true],
  ['steps', [true, false], true],
  ['steps', [false, true], false],
  ['eval', [false, true], false],
])('whether the arguments of %s that are known, %j, determine the others', (name, known, expected) => {
  const { signature } = loaded(NUMBERS + CALCULUS.slice(0, CALCULUS.indexOf('%theorem')));
  expect(new Directions().determines(signature.lookUp(name), known)).toBe(expected);
});

test('big steps are small steps in the λ-calculus', async () => {
  expect((await certified(CALCULUS + BIG_TO_SMALL)).statuses.t).toBe('certified');
});

test('but not without the rule that contracts', () => {
  const { theorems } = loaded(CALCULUS.replace(/^beta : .*$/m, '') + BIG_TO_SMALL);
  expect(theorems.filter(({ failure }) => failure).map(({ name }) => name)).toEqual(['t']);
});

test('big steps are small steps in System F with sums, products and recursion', async () => {
  const files = ['syntax', 'typing', 'small-step', 'big-step'];
  const study = files.map((name) => readFileSync(inProject(`case-studies/type-safety/${name}.elf`), 'utf8'));
  const lemmas = congruences(
    ...['call', 'pair'].flatMap((head) => [
      [`${head} # C`, '{C}'],
      [`${head} C #`, '{C}', '{V:value C}'],
    ]),
    ['first #'],
    ['second #'],
    ['left T #', '{T}'],
    ['right T #', '{T}'],
    ['match # L R', '{L}', '{R}'],
    ['inst # T', '{T}'],
  );
  expect((await certified([...study, lemmas, BIG_TO_SMALL].join('\n'))).statuses.t).toBe('certified');
});
