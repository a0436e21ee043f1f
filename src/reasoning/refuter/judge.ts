/** Decides whether a candidate has outputs. It is a counterexample only once the kernel has checked that it has none. */
import { check } from '../../kernel/check.js';
import { Failure } from '../../kernel/failure.js';
import { type Certificate, validate } from '../../kernel/format.js';
import { Constant, internalId } from '../../language/lf/constant.js';
import { Names } from '../../language/lf/names.js';
import { openType } from '../../language/lf/scheme.js';
import { constantRoot, familyOf, TYPE } from '../../language/lf/term.js';
import type { Facts } from '../../totality/facts.js';
import { Uncertifiable } from '../../totality/m2/uncertifiable.js';
import { extractRefutation } from '../../totality/m2/extract.js';
import type { Budget } from '../search/budget.js';
import { type Candidate, type Claim, conclusionOf, sizeOf } from './claim.js';
import { type Description, describe } from './description.js';
import { type Declare, disproofOf } from './disproof.js';
import { Entry } from './entry.js';
import { obstaclesOf } from './obstacles.js';
import { type ParameterMaker, withNewParameters } from './open-context.js';
import { Table } from './table.js';
import { WitnessSearch } from './witness.js';

const WITNESS_STEPS = 30;
const TABLE_STEPS = 30_000;
/** Candidates that stay undecided may use this share of all steps. Beyond it, each gets only the least. */
const UNDECIDED_SHARE = 1 / 4;
const LEAST_TABLE_STEPS = 300;
/** The table for the empty context is kept from one candidate to the next, up to this many entries. */
const MOST_ENTRIES = 50_000;

export interface Counterexample extends Description {
  readonly obstacles: readonly string[];
  readonly certificate: Certificate;
}

/** A candidate's parameters and conclusion, while they are part of the signature. */
interface Posed {
  readonly candidate: Candidate;
  /** Its one constructor takes the outputs. */
  readonly conclusion: Constant;
  readonly root: Entry;
  readonly table: Table;
  readonly declare: Declare;
}

export class Judge {
  readonly witnesses: WitnessSearch;
  private wasted = 0;
  /** Why the kernel refused each disproof that it did refuse. */
  readonly rejections: string[] = [];
  private closedTable: Table | undefined = undefined;

  constructor(
    private readonly claim: Claim,
    private readonly facts: Facts,
    private readonly budget: Budget,
    /** The most that the table may take for one candidate, where that is less than usual. */
    private readonly mostSteps = Infinity,
  ) {
    this.witnesses = new WitnessSearch(claim, facts.subordination, budget);
  }

  verdictOn(candidate: Candidate): 'has outputs' | 'has none' | 'undecided' {
    const steps = WITNESS_STEPS + sizeOf(candidate);
    if (this.witnesses.succeeds(candidate.context, candidate.inputs, steps)) return 'has outputs';
    const { budget } = this;
    const start = budget.spent;
    const allowed = TABLE_STEPS + UNDECIDED_SHARE * start - this.wasted;
    const root = this.pose(
      candidate,
      Math.min(TABLE_STEPS, this.mostSteps, Math.max(LEAST_TABLE_STEPS, allowed)),
      (posed) => posed.root,
    );
    if (root.isComplete && !root.isLoose) return root.answers.length > 0 ? 'has outputs' : 'has none';
    this.wasted += budget.spent - start;
    return 'undecided';
  }

  /** Undefined unless the kernel accepts the disproof. */
  certify(given: Candidate): Counterexample | undefined {
    const { claim, facts, budget } = this;
    return this.pose(given, TABLE_STEPS, ({ candidate, conclusion, root, table, declare }) => {
      if (!root.isComplete || root.answers.length > 0) return undefined;
      const theorem = budget.within(TABLE_STEPS, () => disproofOf(root, table, declare, claim.span));
      if (!theorem) return undefined;
      try {
        const refuted = { ...claim, ...candidate, witness: conclusion.constructors[0], theorem };
        const certificate = extractRefutation(facts.signature, refuted);
        check(validate(certificate));
        const obstacles = obstaclesOf(root, table, facts.signature);
        return { ...describe(claim, candidate, facts), obstacles, certificate };
      } catch (error) {
        if (error instanceof Failure) this.rejections.push(error.message);
        if (error instanceof Uncertifiable || error instanceof Failure) return undefined;
        throw error;
      }
    });
  }

  describe(given: Candidate): Description {
    return this.withParameters(given, (candidate) => describe(this.claim, candidate, this.facts));
  }

  private pose<Result>(given: Candidate, steps: number, use: (posed: Posed) => Result): Result {
    return this.withParameters(given, (candidate, declare) => {
      const conclusion = declare('conclusion', [], TYPE);
      declare('conclusion/holds', conclusionOf(this.claim, candidate.inputs), constantRoot(conclusion));
      const root = new Entry({ binders: [], goal: constantRoot(conclusion) }, true);
      const table = this.tableFor(candidate);
      this.budget.within(steps, () => table.solve(root));
      return use({ candidate, conclusion, root, table, declare });
    });
  }

  private tableFor({ context }: Candidate): Table {
    const fresh = (): Table => new Table(this.facts.subordination, this.budget);
    if (context.length > 0) return fresh();
    if (!this.closedTable || this.closedTable.size > MOST_ENTRIES) this.closedTable = fresh();
    return this.closedTable;
  }

  /** A term in a context is a closed term of the signature that has the context's parameters as further constants. */
  private withParameters<Result>(given: Candidate, use: (candidate: Candidate, declare: Declare) => Result): Result {
    const { journal, signature } = this.facts;
    const mark = journal.mark();
    const names = new Names(signature);
    let id = signature.constants.length;
    const declare: Declare = (name, binders, target) => {
      // In a disproof they come last, and so after the predicates of sorts.
      const constant = new Constant(this.claim.sorts ? internalId() : id++, { name, implicit: 0, binders, target });
      if (!constant.isFamily) journal.push(constant.family.constructors, constant);
      return constant;
    };
    const makeParameter: ParameterMaker = (type, hint) => {
      const { binders, target } = openType(type);
      const parameter = declare(names.universal(familyOf(type), hint), binders, target);
      signature.bind(parameter.name, parameter);
      return parameter;
    };
    try {
      return use(withNewParameters(given.context, given.inputs, makeParameter)!, declare);
    } finally {
      journal.cutBack(mark);
    }
  }
}
