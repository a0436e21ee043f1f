/** Work that Node does within one call, where the fuzzer's ticks cannot see it. */
import { expect, it } from 'vitest';
import { assumed, edited, handmade, jump, total, verdictOn } from '../handmade.js';
import { NAT } from '../twins.js';

const many = (count, item) => Array(count).fill(item);

it("copying a block's context is metered, even for a sub-proof that fails at once", () => {
  const certificate = edited(handmade(NAT, total('void', '', { tree: jump(0) })), ({ constants, blocks, groups }) => {
    blocks.push({ name: 'b', some: many(100_000, constants[1].type), entries: [] });
    groups[0][0].proof.subproofs.push({ block: 0, type: constants[0].type, witness: 0, calls: [] });
    groups.push(...many(400, groups[0]));
  });
  expect(verdictOn(certificate)).toContain('far more work');
});

it('listing constructors is metered, even if only their number is read', () => {
  const text = `${NAT} is : nat -> type. one : is (s z). zero : is z. any : is N. %block b : some {D:is z} block {v:void}.`;
  const certificate = edited(handmade(text, assumed('void', '', { world: ['b'] })), ({ constants, blocks }) => {
    constants.push(...many(3000, constants.at(-1)));
    blocks[0].some = many(20_000, blocks[0].some[0]);
  });
  expect(verdictOn(certificate)).toContain('far more work');
});
