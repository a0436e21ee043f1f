import { expect, it } from 'vitest';
import { serverWith } from './client.js';

const SIGNATURE = `exp : type. %name exp (E F) (u v).
tp : type. %name tp T.
fn : (exp -> exp) -> exp.  all : (tp -> tp) -> tp.  of : exp -> tp -> type.
`;

async function warnings(text) {
  const { ok } = await serverWith(SIGNATURE + text);
  return (await ok('Style.check')).replaceAll(' Warning: \nby the %name of', '').split('\n').slice(0, -1);
}

it('Style.check accepts preferred names with suffixes, and what has no name or no preference', async () => {
  const text = `a : of (fn E1) (all [t] T' t) <- {v2:exp} {Any:of v2 _} ({F:exp} of F T_1) -> of (E1 v2) T_1.
twice : exp -> exp = [E] fn [u] E.`;
  expect(await warnings(text)).toEqual([]);
});

it('Style.check names each variable that departs from %name, by its role', async () => {
  const text = `a : of Exp T -> of Exp T.
b : of E T <- {F:exp} of F T.
c : of (fn [u] u) (all [u1] u1).
%abbrev d : of E T -> exp = [p] fn [x] fn [x] E.`;
  expect(await warnings(text)).toEqual([
    'a.elf:4.8-4.11 exp, the variable Exp should be named E or F',
    'a.elf:5.16-5.17 exp, the variable F should be named u or v',
    'a.elf:6.25-6.27 tp, the variable u1 should be named t',
    'a.elf:7.1-7.49 exp, the variable x should be named u or v',
  ]);
});
