/** What the analyses establish, and why it holds. Certificates, reports and editor actions are all made from this. */
import type { Span } from '../language/diagnostics/source.js';
import type { Binder, Block, Constant } from '../language/lf/constant.js';
import type { BlockInstance } from '../language/lf/generalisation.js';
import type { Term } from '../language/lf/term.js';
import type { Polarity } from '../language/syntax/surface.js';
import type { Clause, Premise } from './clause.js';

/** A polarity for each argument of a family, the implicit ones too. */
export type Mode = readonly Polarity[];

/** The blocks that a context may consist of. They mention no definitions. */
export type World = readonly Block[];

export type Order =
  | { readonly kind: 'argument'; readonly position: number }
  | { readonly kind: 'lexicographic' | 'simultaneous'; readonly parts: readonly Order[] };

export interface Termination {
  readonly order: Order;
  /** The mutually recursive families. A call to an earlier one need not decrease the measure. */
  readonly group: readonly Constant[];
}

export interface Reduction {
  readonly smaller: Order;
  readonly relation: '<' | '<=' | '=';
  readonly larger: Order;
  /** Set if it holds only in the wider order, in which a function is no smaller than its instances. */
  upToInstances?: true;
}

/** What the value of a variable can start with. */
export type Head =
  | { readonly kind: 'constant'; readonly constant: Constant }
  /** A de Bruijn index into the variable's context. */
  | { readonly kind: 'local'; readonly index: number }
  | { readonly kind: 'entry'; readonly block: Block; readonly entry: number };

/** A goal that nothing covers: `goal` is a type over the slots of `binders`. */
export interface MissingCase {
  readonly binders: readonly Binder[];
  /** The binders that are parameters of the ambient context. */
  readonly blocks: readonly BlockInstance[];
  readonly goal: Term;
}

export interface Branch {
  readonly head: Head;
  readonly tree: CaseTree;
}

/** Variables and block variables are numbered along the branch, as docs/certificates.md describes. */
export type CaseTree = CaseNode & {
  /** Set at the root of a complete tree that the usual strategy of coverage checking does not find. */
  readonly isDeeper?: true;
};

type CaseNode =
  /** A head with no branch does not unify. `family` is that of the variable. */
  | {
      readonly kind: 'split';
      readonly variable: number;
      readonly family: Constant;
      readonly branches: readonly Branch[];
    }
  | { readonly kind: 'jump'; readonly clause: Clause; readonly blockVariable: number | undefined }
  /** In an output tree: the premise accepts these results. */
  | { readonly kind: 'continue' }
  /** Equates the unique outputs of two derivations. Without `then`, they clash. */
  | {
      readonly kind: 'unique';
      readonly theorem: UniquenessTheorem;
      readonly left: number;
      readonly right: number;
      readonly then: CaseTree | undefined;
    }
  /** In a uniqueness proof: the unique outputs are identical. */
  | { readonly kind: 'equal' }
  /** Only in the tree of a failed check. Past a number of missing cases, the rest are left without a `case`. */
  | { readonly kind: 'missing'; readonly case: MissingCase | undefined };

/** Why something is believed without proof. A `requirement` is for the instances of a signature to prove. */
export interface Assumption {
  readonly reason: '%trustme' | '%assert' | '%thaw' | '%reopen' | 'requirement';
  readonly span: Span;
}

interface Statement {
  readonly family: Constant;
  readonly mode: Mode;
  world: World;
  readonly span: Span;
  /** Set when the theorem itself is taken on trust. Its proof, if it has one, must then be ignored. */
  assumption: Assumption | undefined;
}

/** Derivations with equal inputs have equal `-1` outputs. */
export interface UniquenessTheorem extends Statement {
  readonly kind: 'uniqueness';
  /** The theorems of one declaration, this one among them. */
  readonly group: readonly UniquenessTheorem[];
  /** Greater for a later declaration. A proof, in whichever world, rests only on its group and on lesser ranks. */
  readonly rank: number;
  cases: CaseTree | undefined;
}

/** A uniqueness theorem with the `extra` blocks in its world; undefined if they break it. */
export interface Widening {
  readonly extra: World;
  readonly theorem: UniquenessTheorem | undefined;
}

export interface Call {
  readonly premise: Premise;
  readonly theorem: TotalityTheorem;
  readonly outputs: CaseTree;
}

/** Every input has outputs and a derivation. */
export interface TotalityTheorem extends Statement {
  readonly kind: 'totality';
  /** What the mode calls each argument. */
  readonly argumentNames: readonly (string | undefined)[] | undefined;
  readonly order: Order;
  /** The theorems of one declaration, in its order, this one among them. */
  readonly group: readonly TotalityTheorem[];
  /** Those declared for the family so far. It grows with each later `%reduces`. */
  reductions: readonly Reduction[];
  cases: CaseTree | undefined;
  /** For each clause of the family, whether or not `cases` jumps to it: its premises, in the order they run. */
  calls: Map<Clause, readonly Call[]>;
}

export type Theorem = TotalityTheorem | UniquenessTheorem;

export function forEachNode(tree: CaseTree, visit: (node: CaseTree) => void): void {
  visit(tree);
  if (tree.kind === 'split') for (const branch of tree.branches) forEachNode(branch.tree, visit);
  else if (tree.kind === 'unique' && tree.then) forEachNode(tree.then, visit);
}

/** Whether no case is missing. */
export function isComplete(tree: CaseTree): boolean {
  if (tree.kind === 'split') return tree.branches.every((branch) => isComplete(branch.tree));
  return tree.kind === 'unique' && tree.then ? isComplete(tree.then) : tree.kind !== 'missing';
}

/** The clauses that `tree` jumps to, in order of first use. */
export function clausesUsed(tree: CaseTree): Set<Clause> {
  const clauses = new Set<Clause>();
  forEachNode(tree, (node) => node.kind === 'jump' && clauses.add(node.clause));
  return clauses;
}

/** The theorems that the proof of `theorem` appeals to. Those of its own group may be among them.
 *  A clause that no case jumps to is no part of the proof. */
export function lemmasOf(theorem: Theorem): Set<Theorem> {
  const lemmas = new Set<Theorem>();
  const addUniqueness = (tree: CaseTree): void =>
    forEachNode(tree, (node) => node.kind === 'unique' && lemmas.add(node.theorem));
  if (!theorem.cases) return lemmas;
  addUniqueness(theorem.cases);
  if (theorem.kind === 'uniqueness') return lemmas;
  for (const clause of clausesUsed(theorem.cases)) {
    for (const call of theorem.calls.get(clause) ?? []) {
      lemmas.add(call.theorem);
      addUniqueness(call.outputs);
    }
  }
  return lemmas;
}
