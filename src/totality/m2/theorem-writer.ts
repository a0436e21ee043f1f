/** Writes theorems and their evidence in the certificate's format. */
import type { Clause } from '../clause.js';
import type { CaseTree, Head, Order, Theorem, TotalityTheorem } from '../evidence.js';
import { describePlace } from '../../language/diagnostics/source.js';
import type * as format from '../../kernel/format.js';
import type { Constant } from '../../language/lf/constant.js';
import { binderNames, type Declarations } from './declarations.js';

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

/** Numbers of constants and theorems are known only when all that is needed has been found, so `renumber` fills them in. */
export class TheoremWriter {
  private readonly heads = new Map<Constant, Mutable<format.Head>>();
  private readonly newHeads: [{ index: number }, Constant][] = [];
  private readonly statements: [{ family: number }, Constant][] = [];
  private readonly references: [{ theorem: number }, Theorem][] = [];

  constructor(
    private readonly declarations: Declarations,
    private readonly onUse: (theorem: Theorem) => void,
  ) {}

  theorem(theorem: Theorem): format.Theorem {
    if (theorem.kind === 'totality') this.declarations.argumentNames.set(theorem.family, theorem.argumentNames);
    const written = { ...this.statement(theorem), proof: this.proof(theorem) };
    this.statements.push([written, theorem.family]);
    return written;
  }

  /** Its family has the provisional number. */
  statement(theorem: Theorem): Omit<format.Theorem, 'proof'> {
    const reductions = theorem.kind === 'totality' ? theorem.reductions : [];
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
    };
  }

  /** Completes what was written since the last call. Its constants must have their final numbers. */
  renumber(numberOfTheorem: (theorem: Theorem) => number): void {
    const { numberOf } = this.declarations;
    for (const [head, constant] of this.newHeads.splice(0)) head.index = numberOf(constant);
    for (const [statement, family] of this.statements.splice(0)) statement.family = numberOf(family);
    for (const [reference, theorem] of this.references.splice(0)) reference.theorem = numberOfTheorem(theorem);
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
    if (!shared) {
      this.heads.set(head.constant, (shared = { kind: 'constant', index: this.declarations.number(head.constant) }));
      this.newHeads.push([shared, head.constant]);
    }
    return shared;
  }

  private refer<const Reference extends { theorem: number }>(theorem: Theorem, reference: Reference): Reference {
    this.onUse(theorem);
    this.references.push([reference, theorem]);
    return reference;
  }
}
