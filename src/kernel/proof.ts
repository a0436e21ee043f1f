// The rules of the proof system, one method for each.
import { demand, Failure, lookUp, quote, within } from './failure.js';
import type { Call, Head, Jump, Leaf, Proof, Split, SubProof, Tree, Unique } from './format.js';
import { Goal } from './goal.js';
import { match } from './match.js';
import { Facts } from './order.js';
import type { Signature } from './signature.js';
import { select, type Statement } from './statement.js';
import { OpenSubProof } from './subproof.js';
import { equal, pairwise } from './equality.js';
import { type BlockVariable, constant, freshVariable, type Term } from './term.js';
import type { TypeChecker } from './typing.js';
import { tentatively } from './unify.js';

/** A well-formed signature with the statements of all theorems. */
export type Theory = Readonly<{ signature: Signature; statements: readonly Statement[] }>;

export function headKey(head: Head): number | string {
  return head.kind === 'constant' ? head.index : `${head.kind === 'entry' ? head.block : 'local'} ${head.index}`;
}

/** Numbers the inputs of a totality theorem. Its outputs get no variable, since nothing says that they exist. */
export function declareInputs(goal: Goal): Term[] {
  const { domains, modes } = goal.statement;
  const absent = domains.map((_, position) => (modes[position] === '+' ? undefined : freshVariable()));
  return goal.declareArguments([], domains, absent);
}

/** Numbers the arguments of two derivations with the same inputs, then the derivations. Returns both arguments. */
export function declareDerivations(goal: Goal): [Term[], Term[]] {
  const { domains, modes, family } = goal.statement;
  const first = goal.declareArguments([], domains, []);
  const shared = first.map((arg, position) => (modes[position] === '+' ? arg : undefined));
  const second = goal.declareArguments([], domains, shared);
  goal.declare([], constant(family, first), [], 0);
  goal.declare([], constant(family, second), []);
  return [first, second];
}

/** The instance that a jump to a block's sub-proof names. */
export function instanceOf(goal: Goal, { blockVariable }: Jump): BlockVariable | undefined {
  return blockVariable === undefined ? undefined : lookUp(goal.blockVariables, blockVariable, 'block variable');
}

type LeafRule = (leaf: Leaf) => void;

export class ProofChecker {
  /** The theorems that the proof rests on. */
  readonly used = new Set<number>();

  constructor(
    private readonly theory: Theory,
    private readonly typing: TypeChecker,
    private readonly statement: Statement,
    private readonly proof: Proof,
  ) {}

  check(): void {
    tentatively(() => (this.statement.claim === 'total' ? this.totality() : this.uniqueness()));
  }

  private totality(): void {
    const subproofs = this.proof.subproofs.map((source, at) => within(`sub-proof ${at}`, () => this.subproof(source)));
    const goal = new Goal(this.theory.signature, this.statement);
    const inputs = select(declareInputs(goal), this.statement.modes, '+');
    this.tree(goal, this.proof.tree, (leaf) => {
      demand(leaf.rule === 'jump', 'a case of a totality proof must end in a jump');
      const subproof = lookUp(subproofs, leaf.subproof, 'sub-proof');
      const accepted = tentatively(() => subproof.accepts(inputs, instanceOf(goal, leaf)));
      if (!accepted) throw new Failure('rejected', `a case is not an instance of sub-proof ${leaf.subproof}`);
    });
  }

  private uniqueness(): void {
    const goal = new Goal(this.theory.signature, this.statement);
    const [first, second] = declareDerivations(goal).map((args) => select(args, this.statement.modes, '1'));
    this.tree(goal, this.proof.tree, (leaf) => {
      demand(leaf.rule === 'equal', 'a case of a uniqueness proof must end in equal');
      demand(pairwise(first, second, equal), 'the unique outputs are not equal');
    });
  }

  private tree(goal: Goal, tree: Tree, leafRule: LeafRule): void {
    if (tree.rule === 'split') this.split(goal, tree, leafRule);
    else if (tree.rule === 'unique') this.unique(goal, tree, leafRule);
    else leafRule(tree);
  }

  private split(goal: Goal, { variable, branches }: Split, leafRule: LeafRule): void {
    const trees = new Map(branches.map(({ head, tree }) => [headKey(head), tree]));
    demand(trees.size === branches.length, 'a split has two branches for one head');
    goal.split(variable, (head) => {
      const tree = trees.get(headKey(head));
      if (!tree) throw new Failure('rejected', `the split of variable ${variable} lacks ${this.describe(head)}`);
      this.tree(goal, tree, leafRule);
    });
  }

  private unique(goal: Goal, { theorem, left, right, tree }: Unique, leafRule: LeafRule): void {
    const uniqueness = this.use(theorem);
    demand(uniqueness.claim === 'unique', 'the unique rule needs a uniqueness theorem');
    const isSmaller = goal.variable(left).depth > 0 || goal.variable(right).depth > 0;
    demand(uniqueness.group < this.statement.group || isSmaller, 'uniqueness is assumed of no smaller derivation');
    goal.locally(() => {
      if (!goal.unique(uniqueness, left, right)) return;
      demand(tree, 'the unique outputs can be equal, and that case has no proof');
      this.tree(goal, tree, leafRule);
    });
  }

  private subproof(source: SubProof): OpenSubProof {
    const { signature } = this.theory;
    const context = source.block === undefined ? [] : lookUp(signature.blocks, source.block, 'block').types;
    this.typing.judgment(context, signature.term(source.witness), signature.term(source.type));
    const subproof = new OpenSubProof(signature, this.statement, source);
    const types = source.calls.map((call, at) => within(`call ${at}`, () => this.call(subproof, call)));
    demand(subproof.knows([subproof.witness]), 'the witness mentions a slot that is not known');
    tentatively(() => this.orders(subproof, types));
    return subproof;
  }

  private call(subproof: OpenSubProof, call: Call): Term {
    return subproof.call(call, this.use(call.theorem), (goal, { patterns, outputs, unknowns }) =>
      this.tree(goal, call.tree, (leaf) => {
        demand(leaf.rule === 'continue', 'a case of the outputs of a call must end in continue');
        const matches = tentatively(() => match(patterns, outputs, unknowns));
        demand(matches, 'a case of the outputs is not an instance of the patterns of the call');
      }),
    );
  }

  /** Each recursive call decreases, given the calls before it; the reductions hold, given all the calls. */
  private orders({ source, conclusion }: OpenSubProof, callTypes: readonly Term[]): void {
    const facts = new Facts(this.theory.signature);
    source.calls.forEach(({ theorem }, at) => {
      const { group, index, proof, reductions } = this.theory.statements[theorem];
      if (group === this.statement.group && proof.by === 'cases') {
        const measure = facts.measure(proof.measure, facts.underLocals(callTypes[at]));
        const relation = index < this.statement.index ? '<=' : '<';
        const decreases = facts.entail(measure, relation, facts.measure(this.proof.measure, conclusion), true);
        if (!decreases) throw new Failure('rejected', `call ${at}: the measure does not decrease`);
      }
      for (const reduction of reductions) facts.assume(reduction, callTypes[at]);
    });
    for (const { left, relation, right, upToInstances } of this.statement.reductions) {
      const [lower, upper] = [facts.measure(left, conclusion), facts.measure(right, conclusion)];
      demand(facts.entail(lower, relation, upper, upToInstances), 'a reduction does not hold of the witness');
    }
  }

  private use(theorem: number): Statement {
    const statement = lookUp(this.theory.statements, theorem, 'theorem');
    demand(statement.group <= this.statement.group, 'a theorem is used before it is proved');
    if (statement.objection) throw new Failure('rejected', `assumption ${theorem} is unusable: ${statement.objection}`);
    this.used.add(theorem);
    return statement;
  }

  private describe(head: Head): string {
    if (head.kind === 'entry') return `entry ${head.index} of block ${head.block}`;
    if (head.kind === 'local') return `local variable ${head.index}`;
    return `constant ${head.index}, ${quote(this.theory.signature.certificate.constants[head.index].name)}`;
  }
}
