import { expect, test } from 'vitest';
import { SortStore } from '../../../src/extensions/sorts/store.js';
import { linesOf } from '../../output/rules/support.js';
import { load } from '../../reasoning/search/support.js';
import { folderWith } from '../../support/folder.js';
import { totalf } from '../../support/totalf.js';
import { LEFT, PROOFS, TREES } from './examples.js';

const UNNAMED = `${LEFT}${PROOFS}
low : tree -> type.  - : low leaf.  - : low (node L R) <- low L.  - : low T.
low* << low.  low* :: spine -> sort.  %refine low*.
%block hypothesis : some {A:prop} block {u::assumed A} {t::tip} {d:low t}.
`;

/** Each conjunct, subsorting, class and block by the names of its sorts alone. */
function sortsIn(text) {
  const { development, codes } = load(text);
  expect(codes).toEqual([]);
  const show = (sort) => sort.map(({ domains, target }) => [domains.map(show), target?.name]);
  return SortStore.of(development.signature).additions.map(({ family, subsorting, conjunct, block }) => {
    if (subsorting) return [subsorting.below.name, subsorting.above.name];
    return block ? block.sorts.map(show) : show(family?.sortClass ?? [conjunct]);
  });
}

test.each([
  ['as it is', UNNAMED, []],
  ['with implicit arguments', UNNAMED, ['--implicit']],
  ['after a module', `%sig S = { t : type. }. %struct s : S. some-t << s.t.\n${UNNAMED}`, []],
])('a development printed %s has the same sorts', async (_, text, flags) => {
  const { stdout } = await totalf(folderWith({ 'a.elf': text }), 'print', 'a.elf', ...flags);
  expect(sortsIn(stdout)).toEqual(sortsIn(text));
});

test('sorts of syntax are grammars', () => {
  const lines = linesOf(`${TREES}bind : (tree -> tree) -> tree. bind :: (tip -> spine) -> (fork ^ spine).`);
  expect(lines.slice(1, 4)).toEqual([
    'tip ::= x | leaf',
    'spine ::= tip | node spine tip | bind (x : tip. spine)',
    'fork ::= node T1 T2 | bind (x : tip. spine)',
  ]);
});

test('sorts of judgments have a rule for each conjunct and each subsort', () => {
  expect(linesOf(PROOFS).slice(4)).toEqual([
    '[normal X] X : prop',
    'assumed<:normal: assumed X / normal X',
    'intro::normal: assumed A ⊢ normal B / normal (imp A B)',
    '[assumed X] X : prop',
  ]);
});
