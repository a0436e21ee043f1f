/** With the deeper search taken away, only the prover's own splits can get these proofs through coverage. */
import { expect, test, vi } from 'vitest';
import { BASICS } from '../../support/verdicts.js';
import { certified } from '../../totality/m2/certified.js';
import { ENDS, EXPANSION } from './programs.js';

vi.mock('../../../src/totality/coverage/deeper.js', () => ({ searchDeeper: (usual) => usual }));

const RELATION = `t : next T U -> ends U -> ends T -> type. %mode t +N +E -F.`;

test.each([
  ['of a %theorem', EXPANSION],
  [
    "beside the author's clauses",
    `${RELATION} - : t next/beta E (ends/app ends/lam). %worlds () (t _ _ _). %prove 4 N (t N _ _).`,
  ],
  ['in a world', `${RELATION} %block b : block {x:tm} {e:ends x}. %worlds (b) (t _ _ _). %prove 4 N (t N _ _).`],
])('the proof %s is certified, with no note', async (_, program) => {
  const { analysisErrors, notes, statuses } = await certified(`${BASICS} ${ENDS} ${program}`);
  expect([analysisErrors, notes, statuses]).toEqual([[], [], { t: 'certified' }]);
});

test('a later %total follows them too, and says that Twelf may not', async () => {
  const { analysisErrors, notes } = await certified(`${BASICS} ${ENDS} ${EXPANSION} %total N (t N _ _).`);
  expect([...analysisErrors, ...notes].map(({ code }) => code)).toEqual(['coverage/deeper-search']);
});

test('they do not cover a constructor that comes later', async () => {
  const { analysisErrors } = await certified(`${BASICS} ${ENDS} ${EXPANSION} next/any : next T U.`);
  expect(analysisErrors.map(({ message }) => message)).toEqual(['the proof of t does not hold after this declaration']);
});
