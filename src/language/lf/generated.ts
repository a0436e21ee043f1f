/** What `%prove` has added to a signature, and so what the source does not show. */
import type { Related } from '../diagnostics/problem.js';
import type { Span } from '../diagnostics/source.js';
import type { Block, Constant } from './constant.js';

/** A theorem for which the prover wrote something, and the declaration that asked it to. */
export interface Origin {
  readonly theorem: Constant;
  readonly span: Span;
}

export class Generated {
  /** The clauses, auxiliary families and longer blocks. */
  readonly declarations = new Map<Constant | Block, Origin>();
  /** The families whose derivations may hold any of those. All that is above one of them is among them. */
  readonly sealed = new Map<Constant, Origin>();
}

export function whereProved({ theorem, span }: Origin): Related {
  return { message: `${theorem.name} was proved here`, span };
}

export function howToWriteOut({ theorem }: Origin): string {
  return `To make the proof part of the source, run totalf prove ${theorem.name} --write.`;
}
