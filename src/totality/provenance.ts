/** How messages name worlds, blocks and clauses. Many have no `%worlds`, `%block` or clause in the source. */
import { keywordOf, type Span } from '../language/diagnostics/source.js';
import type { Block, Constant } from '../language/lf/constant.js';
import type { Facts } from './facts.js';

/** Whether what was declared at `span` is the prover's. */
export function isByProver(span: Span | undefined): boolean {
  return ['%prove', '%establish'].includes(keywordOf(span) ?? '');
}

export function isDeclaredBlock({ span }: Block): boolean {
  return !isByProver(span) && keywordOf(span) !== '%theorem';
}

export function describeBlock(block: Block): string {
  if (isDeclaredBlock(block)) return `the block ${block.name}`;
  const owner = block.name.slice(0, block.name.lastIndexOf('/'));
  return isByProver(block.span) ? `a block that the prover wrote for ${owner}` : `a forallG context of ${owner}`;
}

export function hasWorldsDeclaration(family: Constant, { closedBy }: Facts): boolean {
  return keywordOf(closedBy.get(family)) === '%worlds';
}

export function describeWorld(family: Constant, facts: Facts): string {
  return `the ${hasWorldsDeclaration(family, facts) ? '%worlds' : 'world'} of ${family.name}`;
}
