/** Decides for each theorem of a checked certificate whether it gets a function, and makes those functions. */
import type { Tree } from '../../kernel/format.js';
import type { Theory } from '../../kernel/proof.js';
import type { Statement } from '../../kernel/statement.js';
import { familyOf } from '../../kernel/term.js';
import type { Library } from './calls.js';
import { define, type Definition } from './functions.js';
import { Inexpressible } from './inexpressible.js';
import { lemmasOf } from './lemmas.js';
import { Names } from './names.js';
import { Notation } from './notation.js';
import { Schema } from './schemas.js';
import { Scope } from './scope.js';
import { type Heading, headingOf } from './statements.js';
import { Vocabulary } from './vocabulary.js';

/** `cause` is the theorem that has the `reason`: this one, or one that it rests on. */
export interface Omission {
  readonly theorem: number;
  readonly cause: number;
  readonly reason: string;
}

function uniquenessIn(tree: Tree | undefined): number[] {
  if (tree?.rule === 'split') return tree.branches.flatMap((branch) => uniquenessIn(branch.tree));
  return tree?.rule === 'unique' ? [tree.theorem, ...uniquenessIn(tree.tree)] : [];
}

function theoremsUsedBy({ proof }: Statement): number[] {
  if (proof.by === 'assumption') return [];
  const calls = proof.subproofs.flatMap((subproof) => subproof.calls);
  return [
    ...new Set([
      ...uniquenessIn(proof.tree),
      ...calls.flatMap(({ theorem, tree }) => [theorem, ...uniquenessIn(tree)]),
    ]),
  ];
}

export class Translation implements Library {
  readonly vocabulary: Vocabulary;
  /** For what has no meta-variables. */
  readonly notation: Notation;
  readonly uses: readonly (readonly number[])[];
  /** Mutual functions, each list after those that it calls. */
  readonly groups: Definition[][] = [];
  readonly omissions = new Map<number, Omission>();
  private readonly headings: Heading[] = [];

  /** With `withDerivations`, no family counts as a lemma. */
  constructor(
    readonly theory: Theory,
    withDerivations: boolean,
  ) {
    const { signature, statements } = theory;
    this.vocabulary = new Vocabulary(signature, withDerivations ? new Set() : lemmasOf(theory));
    this.notation = new Notation(this.vocabulary, new Scope(this.vocabulary, undefined));
    this.uses = statements.map(theoremsUsedBy);
    const groups = signature.certificate.groups.map((): Statement[] => []);
    for (const statement of statements) groups[statement.group].push(statement);
    const names = new Names().takeAll(
      statements.map(({ claim, index }) => `${this.sourceName(index)}${claim === 'unique' ? '-unique' : ''}`),
    );
    const obstacles = this.obstacles();
    for (const group of groups)
      this.attempt(group, (statement) => this.state(statement, names[statement.index], obstacles));
    for (const group of groups.toReversed()) this.passContexts(group);
    for (const group of groups) {
      const definitions = this.attempt(group, ({ index }) => define(this, this.headings[index]));
      if (definitions) this.groups.push(definitions);
    }
  }

  heading(theorem: number): Heading {
    return this.headings[theorem];
  }

  isRecursive(theorem: number): boolean {
    const { statements } = this.theory;
    return this.uses[theorem].some((used) => statements[used].group === statements[theorem].group);
  }

  sourceName(theorem: number): string {
    const { signature, statements } = this.theory;
    return signature.certificate.constants[statements[theorem].family].name;
  }

  /** The families that Beluga would read as having fewer terms than they have, each with the reason. */
  private obstacles(): [number, string][] {
    const { signature } = this.theory;
    return signature.certificate.constants.flatMap(({ name, open, cotype, body }, index): [number, string][] => {
      if (open) return [[index, `it depends on ${name}, which belongs to a constraint domain`]];
      if (cotype) return [[index, `it depends on the cotype ${name}, and Beluga's LF has no circular terms`]];
      return body === undefined ? [] : [[familyOf(signature.types[index]), `it depends on the circular term ${name}`]];
    });
  }

  private state(statement: Statement, name: string, obstacles: readonly [number, string][]): void {
    if (statement.proof.by === 'assumption') throw new Inexpressible('it is assumed, and not proved');
    const obstacle = obstacles.find(([family]) => this.theory.signature.subordinate(family, statement.family));
    if (obstacle) throw new Inexpressible(obstacle[1]);
    const schema = new Schema(this.vocabulary, statement, (element) => this.notation.element(element));
    this.headings[statement.index] = headingOf(this.vocabulary, statement, name, schema);
  }

  /** The schemas of the group's callers are complete. */
  private passContexts(group: readonly Statement[]): void {
    const calls = group
      .filter(({ index }) => !this.omissions.has(index))
      .flatMap(({ index }) =>
        this.uses[index].map((used) => [this.headings[used].schema, this.headings[index].schema]),
      );
    while (calls.filter(([callee, caller]) => callee.admit(caller)).length > 0);
  }

  /** A group stands or falls together, and with all that it uses. */
  private attempt<Result>(group: readonly Statement[], work: (statement: Statement) => Result): Result[] | undefined {
    const needed = group.flatMap(({ index }) => [index, ...this.uses[index]]);
    let failure: Omit<Omission, 'theorem'> | undefined = needed.map((index) => this.omissions.get(index)).find(Boolean);
    const results: Result[] = [];
    for (const statement of group) {
      try {
        if (!failure) results.push(work(statement));
      } catch (error) {
        if (!(error instanceof Inexpressible)) throw error;
        failure = { cause: statement.index, reason: error.message };
      }
    }
    if (!failure) return results;
    for (const { index } of group) this.omissions.set(index, { ...failure, theorem: index });
    return undefined;
  }
}
