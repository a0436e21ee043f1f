// Checks a whole certificate: the signature, the statements, then each proof.
import { isGuarded, type Reference, referencesIn, variableOnCycle } from './circular.js';
import { demand, failureOf, lookUp, quote, step, withBudget, within } from './failure.js';
import type { Certificate, Tree } from './format.js';
import { ProofChecker, type Theory } from './proof.js';
import { checkRefutation } from './refutation.js';
import { Signature } from './signature.js';
import { type Statement, stateTheorem } from './statement.js';
import { TypeChecker } from './typing.js';

/** The result of checking one proof, on the assumption that the theorems that it uses hold. */
export type ProofResult = Readonly<{ used: readonly number[]; fault?: string }>;

export interface Verdict {
  readonly statement: Statement;
  /** `blocked`: the proof is right, but uses a theorem that failed. */
  readonly status: 'certified' | 'assumed' | 'failed' | 'blocked';
  /** The assumed theorems that it rests on, itself included. */
  readonly assumptions: readonly number[];
  readonly fault?: string;
}

function treeSize(tree: Tree | undefined): number {
  if (tree?.rule === 'split') return tree.branches.reduce((size, branch) => size + treeSize(branch.tree), 1);
  return tree?.rule === 'unique' ? 1 + treeSize(tree.tree) : 1;
}

/** Runs `work` under the limits that the certificate's size earns it. Throws only a `Failure`. */
export function metered<Result>({ terms, constants, groups }: Certificate, work: () => Result): Result {
  try {
    let size = terms.length + constants.length;
    for (const { proof } of groups.flat()) {
      if (proof.by === 'assumption') continue;
      size += treeSize(proof.tree);
      for (const { calls } of proof.subproofs) for (const { tree } of calls) size += treeSize(tree);
    }
    return withBudget(size, work);
  } catch (error) {
    throw failureOf(error);
  }
}

function atConstant<Result>({ certificate }: Signature, index: number, work: () => Result): Result {
  return within(`constant ${index}, ${quote(lookUp(certificate.constants, index, 'constant').name)}`, work);
}

/** Comes before all type checking, which unfolds definitions. */
export function checkCycles(signature: Signature): void {
  const family = variableOnCycle(signature);
  if (family !== undefined)
    atConstant(signature, family, () => demand(false, 'a bound variable of this family can lie on a cycle'));
  const graph = new Map<number, Reference[]>();
  for (const [index, { body }] of signature.definitions)
    atConstant(signature, index, () => graph.set(index, referencesIn(signature, body)));
  for (const index of graph.keys())
    atConstant(signature, index, () => demand(isGuarded(signature, graph, index), 'the definition is not guarded'));
}

export function checkConstant(signature: Signature, typing: TypeChecker, index: number): void {
  const { open, cotype } = signature.certificate.constants[index];
  atConstant(signature, index, () => {
    typing.constant(index);
    demand(!open || signature.isFamily(index), 'only a family can be open');
    demand(!cotype || signature.isFamily(index), 'only a family can be a cotype');
  });
}

/** Comes after the constants, since a body may need the type of a later one. */
export function checkBodies(signature: Signature): void {
  const typing = new TypeChecker(signature, 0, true);
  for (const [index, { body }] of signature.definitions) {
    typing.horizon = index;
    atConstant(signature, index, () => typing.judgment([], body, signature.types[index]));
  }
}

export function checkBlocks(signature: Signature, typing: TypeChecker): void {
  signature.blocks.forEach(({ types }, index) => within(`block ${index}`, () => typing.declarations(types)));
}

export function stateTheorems(signature: Signature): Theory {
  const statements: Statement[] = [];
  signature.certificate.groups.forEach((theorems, group) => {
    for (const theorem of theorems) {
      const index = statements.length;
      statements.push(within(`theorem ${index}`, () => stateTheorem(signature, theorem, index, group)));
    }
  });
  return { signature, statements };
}

export function checkProof(theory: Theory, typing: TypeChecker, statement: Statement): ProofResult {
  if (statement.proof.by === 'assumption') return { used: [] };
  const checker = new ProofChecker(theory, typing, statement, statement.proof);
  try {
    checker.check();
    return { used: [...checker.used] };
  } catch (error) {
    const failure = failureOf(error);
    if (failure.kind !== 'rejected') throw failure;
    return { used: [], fault: failure.message };
  }
}

/** A theorem stands or falls with its whole group, and with all that the group uses. */
export function verdicts({ signature, statements }: Theory, results: readonly ProofResult[]): Verdict[] {
  const found: Verdict[] = [];
  for (const { length } of signature.certificate.groups) {
    const group = statements.slice(found.length, found.length + length);
    const earlier = group.flatMap(({ index }) => results[index].used).flatMap((used) => found[used] ?? []);
    const assumed = group.filter(({ proof }) => proof.by === 'assumption').map(({ index }) => index);
    for (const verdict of earlier) step(verdict.assumptions.length);
    const assumptions = [...new Set([...earlier.flatMap((verdict) => verdict.assumptions), ...assumed])];
    assumptions.sort((first, second) => first - second);
    const isBlocked =
      group.some(({ index }) => results[index].fault !== undefined) ||
      earlier.some(({ status }) => status === 'failed' || status === 'blocked');
    const status = isBlocked ? 'blocked' : assumptions.length > 0 ? 'assumed' : 'certified';
    for (const statement of group) {
      step(assumptions.length);
      const { fault } = results[statement.index];
      found.push({ statement, status: fault === undefined ? status : 'failed', assumptions, fault });
    }
  }
  return found;
}

export interface Checked extends Theory {
  readonly verdicts: readonly Verdict[];
  /** The statement that the certificate shows to be false. Its theorems are then only steps of that. */
  readonly refuted?: Statement;
}

/** Judges the theorems, and then the refutation, which is right or throws. */
export function conclude(theory: Theory, results: readonly ProofResult[]): Checked {
  const checked = { ...theory, verdicts: verdicts(theory, results) };
  const { refutation } = theory.signature.certificate;
  if (!refutation) return checked;
  return within('the refutation', () => {
    for (const { status, fault } of checked.verdicts)
      demand(fault === undefined && status !== 'assumed', fault ?? 'it has an assumption');
    return { ...checked, refuted: checkRefutation(theory, refutation) };
  });
}

/** Throws a `Failure` if the signature or a statement is wrong, or a limit is reached. */
export function check(certificate: Certificate): Checked {
  return metered(certificate, () => {
    const signature = new Signature(certificate);
    const typing = new TypeChecker(signature);
    checkCycles(signature);
    for (const index of signature.types.keys()) checkConstant(signature, typing, index);
    checkBodies(signature);
    checkBlocks(signature, typing);
    const theory = stateTheorems(signature);
    const results = theory.statements.map((statement) => checkProof(theory, typing, statement));
    return conclude(theory, results);
  });
}
