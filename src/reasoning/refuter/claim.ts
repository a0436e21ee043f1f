/** What is to be refuted, and what a counterexample to it consists of. */
import type { Span } from '../../language/diagnostics/source.js';
import type { Binder, Block, Constant } from '../../language/lf/constant.js';
import { expandedType } from '../../language/lf/expansion.js';
import type { Printer } from '../../language/lf/printer.js';
import { expandSlot, instantiate } from '../../language/lf/substitution.js';
import { constantRoot, Tag, type Term } from '../../language/lf/term.js';
import type { Mode, World } from '../../totality/evidence.js';

/** The most nodes in an input that is no derivation, and in a goal about it. */
export const LARGEST_INPUT = 3000;

/** In every context of the world, all inputs have outputs. */
export interface Claim {
  readonly family: Constant;
  readonly mode: Mode;
  readonly world: World;
  /** A function claims a derivation of its family too. A theorem's own clauses are only a proof, and do not count. */
  readonly reading: 'theorem' | 'function';
  readonly span: Span;
  /** Set for a claim about a sort, which means what these say, and not what its erasure does. They are journalled. */
  readonly translations?: (reading: Claim['reading']) => readonly Claim[];
  /** Set for one of those. */
  readonly sorts?: ClaimSorts;
  /** Recursion constants that the searches try beside the constructors. */
  readonly circularTerms?: readonly Constant[];
}

/** How to show a translated claim in the words of its source. A sort is undefined if it is `#`. */
export interface ClaimSorts {
  readonly argumentNames: readonly (string | undefined)[];
  isEvidence(type: Term): boolean;
  ofArgument(position: number, type: Term, printer: Printer): string | undefined;
  ofParameter(parameter: Constant, instance: BlockInstance, printer: Printer): string | undefined;
}

/** An instance of a block. Its entries are constants, so that search treats them as it does constructors. */
export interface BlockInstance {
  readonly block: Block;
  readonly someValues: readonly Term[];
  readonly entries: readonly Constant[];
}

/** A term for each input, by the position of the argument. */
export type Inputs = readonly (Term | undefined)[];

/** Closed inputs in a context. Each instance mentions only those before it. */
export interface Candidate {
  readonly context: readonly BlockInstance[];
  readonly inputs: Inputs;
}

/** What the claim says that there is for `inputs`. */
export function conclusionOf({ family, reading }: Claim, inputs: Inputs): Binder[] {
  const outputs: Binder[] = [];
  const args: Term[] = [];
  for (const [position, binder] of expandedType(family).binders.entries()) {
    const input = inputs[position];
    const type = input ? binder.type : instantiate(binder.type, args);
    args.push(input ?? expandSlot(outputs.length, type));
    if (!input) outputs.push({ ...binder, type });
  }
  const derivation = { name: undefined, type: constantRoot(family, args), unused: true, range: undefined };
  return reading === 'function' ? [...outputs, derivation] : outputs;
}

/** The number of heads that a person sees in `term`. */
export function visibleSize(term: Term): number {
  const implicit = term.tag === Tag.Constant ? term.head.implicit : 0;
  let size = 1;
  for (let i = implicit; i < term.args.length; i++) size += visibleSize(term.args[i]);
  return size;
}

export function sizeOf({ context, inputs }: Candidate): number {
  const terms = [...inputs, ...context.flatMap(({ someValues }) => someValues)];
  return terms.reduce((sum, term) => sum + (term ? visibleSize(term) : 0), context.length);
}
