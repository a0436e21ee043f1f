/** From the evidence of the analyses to a certificate. It only rearranges; the kernel does the checking. */
import type { Clause } from '../clause.js';
import type { CaseTree, Head, Order, Theorem, TotalityTheorem } from '../evidence.js';
import { describePlace } from '../../language/diagnostics/source.js';
import * as format from '../../kernel/format.js';
import type { Block, Constant } from '../../language/lf/constant.js';
import type { Signature } from '../../language/lf/signature.js';
import type { Term } from '../../language/lf/term.js';
import { binderNames, Declarations } from './declarations.js';

export interface Extraction {
  readonly certificate: format.Certificate;
  /** By their numbers in the certificate. */
  readonly theorems: readonly Theorem[];
}

/** Inputs of a statement, and the theorem by which they have no outputs. */
export interface Disproved extends Pick<Theorem, 'family' | 'mode' | 'world'> {
  readonly reading: 'theorem' | 'function';
  /** Its entries are constants that follow those of the signature. */
  readonly context: readonly { block: Block; someValues: readonly Term[]; entries: readonly Constant[] }[];
  readonly inputs: readonly (Term | undefined)[];
  /** It comes right after the family that it builds, which comes right after the entries. */
  readonly witness: Constant;
  readonly theorem: TotalityTheorem;
}

type Mutable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };

const CONTINUE: format.Tree = { rule: 'continue' };
const NO_MEASURE: format.Order = { tuple: 'lexicographic', parts: [] };

function order(source: Order): format.Order {
  return source.kind === 'argument' ? source.position : { tuple: source.kind, parts: source.parts.map(order) };
}

function modes({ kind, mode }: Theorem): string {
  return mode
    .map((polarity) => (polarity === '+' ? '+' : polarity === '-1' && kind === 'uniqueness' ? '1' : '-'))
    .join('');
}

/** Numbers of constants and theorems are known only when all that is needed has been found. */
class Extractor {
  readonly declarations: Declarations;
  private readonly groups: format.Theorem[][] = [];
  private readonly numbers = new Map<Theorem, number>();
  private readonly started = new Set<Theorem>();
  private readonly heads = new Map<Constant, Mutable<format.Head>>();
  private readonly references: [{ theorem: number }, Theorem][] = [];

  constructor(signature: Signature) {
    this.declarations = new Declarations(signature.subordination);
  }

  /** Adds the theorem's group, after all that its proofs use. */
  add(theorem: Theorem): void {
    if (this.started.has(theorem)) return;
    const group: readonly Theorem[] = theorem.group;
    for (const member of group) this.started.add(member);
    const extracted = group.map((member) => this.theorem(member));
    this.groups.push(extracted);
    for (const member of group) this.numbers.set(member, this.numbers.size);
  }

  finish(): Extraction & { readonly numberOf: (constant: Constant) => number } {
    const { numberOf, terms, constants, blocks, subordination } = this.declarations.finish();
    const theorems = [...this.numbers.keys()];
    for (const [constant, head] of this.heads) head.index = numberOf(constant);
    for (const [reference, theorem] of this.references) reference.theorem = this.numbers.get(theorem)!;
    let next = 0;
    const groups = this.groups.map((group) =>
      group.map((member) => ({ ...member, family: numberOf(theorems[next++].family) })),
    );
    const header = { format: format.FORMAT, version: format.VERSION } as const;
    return { certificate: { ...header, terms, constants, blocks, subordination, groups }, theorems, numberOf };
  }

  private theorem(theorem: Theorem): format.Theorem {
    const reductions = theorem.kind === 'totality' ? theorem.reductions : [];
    if (theorem.kind === 'totality') this.declarations.argumentNames.set(theorem.family, theorem.argumentNames);
    return {
      claim: theorem.kind === 'totality' ? 'total' : 'unique',
      family: this.declarations.number(theorem.family),
      modes: modes(theorem),
      world: theorem.world.map((block) => this.declarations.block(block)),
      reductions: reductions.map(({ smaller, relation, larger, upToInstances }) => ({
        left: order(smaller),
        relation,
        right: order(larger),
        upToInstances,
      })),
      proof: this.proof(theorem),
    };
  }

  private proof(theorem: Theorem): format.Proof | format.Assumption {
    if (theorem.assumption) {
      const { reason, span } = theorem.assumption;
      // Without the folder, so that the bytes do not depend on where the sources lie.
      return { by: 'assumption', reason: `${reason} at ${describePlace(span).replace(/^.*[/\\]/, '')}` };
    }
    const clauses = new Map<Clause, number>();
    const tree = this.tree(theorem.cases, clauses);
    if (theorem.kind === 'uniqueness') return { by: 'cases', measure: NO_MEASURE, subproofs: [], tree };
    const subproofs = [...clauses.keys()].map((clause) => this.subproof(theorem, clause));
    return { by: 'cases', measure: order(theorem.order), subproofs, tree };
  }

  private subproof(theorem: TotalityTheorem, clause: Clause): format.SubProof {
    const { declarations } = this;
    const { table } = declarations;
    const { origin, binders, own } = clause;
    const calls = (theorem.calls.get(clause) ?? []).map((call) =>
      this.refer(call.theorem, { slot: call.premise.slot, theorem: -1, tree: this.tree(call.outputs, new Map()) }),
    );
    if (origin.kind === 'constant' && !origin.constant.isDefined && !origin.witness) {
      return { type: declarations.typeOf(origin.constant), witness: table.constant(origin.constant), calls };
    }
    return {
      block: origin.kind === 'block' ? declarations.block(origin.block) : undefined,
      type: table.quantify(binders, clause.head, own),
      witness: table.abstract(binders, clause.witness, own),
      calls,
      variables: binderNames(binders),
    };
  }

  /** `clauses` numbers the clauses that are jumped to. A gap in the evidence becomes a leaf that the kernel rejects. */
  private tree(tree: CaseTree | undefined, clauses: Map<Clause, number>): format.Tree {
    switch (tree?.kind) {
      case 'split': {
        this.declarations.number(tree.family);
        const branches = tree.branches
          .filter((branch) => branch.tree.kind !== 'missing')
          .map((branch) => ({ head: this.head(branch.head), tree: this.tree(branch.tree, clauses) }));
        return { rule: 'split', variable: tree.variable, branches };
      }
      case 'unique': {
        const { left, right, then } = tree;
        return this.refer(tree.theorem, {
          rule: 'unique',
          theorem: -1,
          left,
          right,
          tree: then && this.tree(then, clauses),
        });
      }
      case 'jump':
        if (!clauses.has(tree.clause)) clauses.set(tree.clause, clauses.size);
        return { rule: 'jump', subproof: clauses.get(tree.clause)!, blockVariable: tree.blockVariable };
      case 'equal':
        return { rule: 'equal' };
      default:
        return CONTINUE;
    }
  }

  private head(head: Head): format.Head {
    if (head.kind === 'local') return { kind: 'local', index: head.index };
    if (head.kind === 'entry') return { kind: 'entry', block: this.declarations.block(head.block), index: head.entry };
    let shared = this.heads.get(head.constant);
    if (!shared)
      this.heads.set(head.constant, (shared = { kind: 'constant', index: this.declarations.number(head.constant) }));
    return shared;
  }

  private refer<const Reference extends { theorem: number }>(theorem: Theorem, reference: Reference): Reference {
    this.add(theorem);
    this.references.push([reference, theorem]);
    return reference;
  }
}

/** A certificate for `theorems`, with the theorems and the part of the signature that they need.
 *  Throws `Uncertifiable` if one of them cannot have any. */
export function extract(signature: Signature, theorems: readonly Theorem[]): Extraction {
  const extractor = new Extractor(signature);
  for (const theorem of theorems) extractor.add(theorem);
  if (signature.subordination.cotypes.length > 0)
    extractor.declarations.offer(signature.constants.filter(({ recursion }) => recursion));
  return extractor.finish();
}

function totalModes(mode: Theorem['mode']): string {
  return mode.map((polarity) => (polarity === '+' ? '+' : '-')).join('');
}

/** A certificate that only assumes the claim, and also has the `further` constants. Throws as `extract` does. */
export function extractClaim(
  signature: Signature,
  { family, mode, world }: Pick<Theorem, 'family' | 'mode' | 'world'>,
  further: readonly Constant[],
): format.Certificate {
  const extractor = new Extractor(signature);
  for (const constant of [family, ...further]) extractor.declarations.number(constant);
  const blocks = world.map((block) => extractor.declarations.block(block));
  const { certificate, numberOf } = extractor.finish();
  const statement = { family: numberOf(family), modes: totalModes(mode), world: blocks, reductions: [] };
  return { ...certificate, groups: [[{ claim: 'total', ...statement, proof: { by: 'assumption', reason: '' } }]] };
}

/** Throws `Uncertifiable` as `extract` does. */
export function extractRefutation(signature: Signature, disproved: Disproved): format.Certificate {
  const { family, mode, witness, theorem } = disproved;
  const extractor = new Extractor(signature);
  const { declarations } = extractor;
  const { table } = declarations;
  extractor.add(theorem);
  const parameters = disproved.context.flatMap(({ entries }) => entries);
  for (const constant of [family, ...parameters]) declarations.number(constant);
  const parts = {
    modes: totalModes(mode),
    world: disproved.world.map((block) => declarations.block(block)),
    lacks: disproved.reading === 'theorem' ? 'outputs' : 'derivation',
    context: disproved.context.map(({ block, someValues }) => ({
      block: declarations.block(block),
      some: someValues.map((value) => table.add(value, 0)),
    })),
    inputs: disproved.inputs.flatMap((input) => (input ? table.add(input, 0) : [])),
    witness: table.constant(witness),
  } as const;
  const { certificate, theorems, numberOf } = extractor.finish();
  const firstParameter = numberOf(parameters[0] ?? witness.family);
  const refutation = { family: numberOf(family), ...parts, firstParameter, theorem: theorems.indexOf(theorem) };
  return { ...certificate, refutation };
}
