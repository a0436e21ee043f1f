/** The solutions of one query, one at a time, and their text. */
import type { Typed } from '../../language/elaborate/exact.js';
import { Printer, type PrintOptions } from '../../language/lf/printer.js';
import { resolve } from '../../language/lf/substitution.js';
import { bodyOf, isIdentity, Tag, type Term } from '../../language/lf/term.js';
import { normalise } from '../../language/lf/traversal.js';
import type { Meta } from '../../language/lf/meta.js';
import { answerKey } from './answer-key.js';
import { imitateRigidParts } from './bindings.js';
import { FairMachine } from './fair-machine.js';
import { Machine, type MachineOptions } from './machine.js';
import { mayHaveSolution, PreUnification } from './pre-unification.js';
import type { Program, SearchOptions } from './program.js';
import { type ElaboratedQuery, typeOfVariable } from './query.js';
import { compileQuery } from './rule.js';
import { settle } from './settle.js';
import { type Staging, TabledMachine, type TableStatistics } from './tabling/tabled-machine.js';
import { TracedMachine } from './traced-machine.js';

export interface Assignment {
  readonly name: string;
  readonly value: string;
}

export interface Answer {
  /** The named proofs of further goals come last among them. */
  readonly variables: readonly Assignment[];
  /** Present if the query names its proof. */
  readonly proof: Assignment | undefined;
  /** The answer holds for those values of its variables that satisfy these. */
  readonly constraints: readonly string[];
  /** Present if a value is circular: the recursive definitions that it names. */
  readonly definitions?: readonly string[];
}

/** A way to search. */
export interface Engine {
  /** Finds the next solution, and leaves it in the unknowns. False when there is none. */
  next(): boolean;
  /** One for each goal. */
  proofs(): readonly Term[];
  /** Once it has ended: what may have made it miss a solution. */
  readonly shortfall?: string | undefined;
}

export interface SolutionOptions extends SearchOptions, Pick<MachineOptions, 'wary'> {
  /** Makes the search a tabled one. */
  readonly staging?: Staging;
  /** Makes the search a fair one, which gives each answer once. */
  readonly fair?: boolean;
  /** Searches with this engine instead. */
  readonly engine?: (query: ElaboratedQuery, proofs: boolean) => Engine;
  /** Records proofs even if the query does not name one. */
  readonly proofs?: boolean;
  /** Gives a solution for each pre-unifier of the equations that a proof leaves, within so many steps for each proof. */
  readonly preUnifySteps?: number;
}

export function machineOptionsOf(options: SolutionOptions): Omit<MachineOptions, 'proofs'> {
  const { staging, preUnifySteps, wary, optimize = true } = options;
  // A table is shared, so the equations of one caller must not cut its answers short.
  return { indexing: optimize, wary, isViable: preUnifySteps && !staging ? mayHaveSolution : undefined };
}

/** The unknown that `value` is, with all its arguments. */
export function wholeUnknown(value: Term): Meta | undefined {
  const body = resolve(bodyOf(value));
  return body.tag === Tag.Meta && isIdentity(body.args.map(normalise)) ? body.head : undefined;
}

export class Solutions {
  /** How many have been found. */
  count = 0;
  /** Whether pre-unification has run out of steps, so that solutions may have been passed over. */
  isCutOff = false;
  private readonly machine: Engine;
  private readonly found: Iterator<void>;

  constructor(
    private readonly program: Program,
    readonly query: ElaboratedQuery,
    options: SolutionOptions = {},
  ) {
    const { staging, tracer, preUnifySteps, fair } = options;
    const proofs = !!query.circular || (options.proofs ?? query.goals.some(({ proofName }) => proofName !== undefined));
    const start = [
      program,
      compileQuery(query.goals.map(({ goal }) => goal)),
      query.reconstruction.unifier,
      { ...machineOptionsOf(options), proofs },
    ] as const;
    if (options.engine) this.machine = options.engine(query, proofs);
    else if (fair) this.machine = new FairMachine(program.facts, query.goals, query.reconstruction.unifier);
    else if (staging) this.machine = new TabledMachine(...start, { ...options, ...staging });
    else this.machine = tracer ? new TracedMachine(...start, tracer) : new Machine(...start);
    const found = query.restriction ? this.admitted(this.search(preUnifySteps)) : this.search(preUnifySteps);
    this.found = fair ? this.distinct(found) : found;
  }

  /** Undefined unless the search is tabled. */
  get table(): TableStatistics | undefined {
    return this.machine instanceof TabledMachine ? this.machine.statistics : undefined;
  }

  get shortfall(): string | undefined {
    return this.machine.shortfall;
  }

  /** Searches for one more. `proof` and `answer` then describe it, until the next call. */
  next(): boolean {
    if (this.found.next().done) return false;
    this.query.circular?.check(this.machine.proofs());
    this.count++;
    return true;
  }

  proof(): Term {
    return this.machine.proofs()[0];
  }

  /** The goal, as far as it has been instantiated. */
  goalText(options?: PrintOptions): string {
    return this.query.restriction?.goalText ?? this.printer(options).term(this.query.goal);
  }

  answer(options?: PrintOptions): Answer {
    const { variables, proofName, reconstruction, restriction, circular } = this.query;
    const printer = this.printer(options);
    const shown = this.shown();
    const print = (terms: readonly Term[]): Assignment[] =>
      terms.map((term, i) => ({ name: shown[i].name, value: printer.term(options?.adjust ? settle(term) : term) }));
    const [assignments, definitions] = circular?.show(shown, print, options?.implicit) ?? [
      print(shown.map(({ term }) => term)),
      [],
    ];
    const [proof] = proofName === undefined ? [] : assignments.splice(variables.size, 1);
    const constraints = [
      ...reconstruction.unifier.unsolved().map((constraint) => printer.constraint(constraint)),
      ...(restriction?.conditions(() => this.machine.proofs(), printer) ?? []),
    ];
    return {
      variables: assignments,
      proof,
      constraints: [...new Set(constraints)],
      ...(definitions.length > 0 && { definitions }),
    };
  }

  /** The variables, and then the proofs that have names. */
  private shown(): (Typed & { readonly name: string })[] {
    const { variables, goals } = this.query;
    const proofs = goals.some(({ proofName }) => proofName !== undefined) ? this.machine.proofs() : [];
    return [
      ...Array.from(variables, ([name, term]) => ({ name, term, type: typeOfVariable(term) })),
      ...goals.flatMap(({ proofName: name, goal: type }, i) =>
        name === undefined ? [] : [{ name, term: proofs[i], type }],
      ),
    ];
  }

  private *admitted(solutions: Iterator<void>): Generator<void> {
    while (!solutions.next().done) if (this.query.restriction!.admits(() => this.machine.proofs())) yield;
  }

  /** A query that shows nothing has only one answer, however many proofs follow. */
  private *distinct(solutions: Iterator<void>): Generator<void> {
    const seen = new Set<string>();
    while (!solutions.next().done) {
      const sides = this.query.reconstruction.unifier.unsolved().flatMap(({ left, right }) => [left, right]);
      const key = answerKey([...this.shown().map(({ term }) => term), ...sides]);
      if (seen.has(key)) continue;
      seen.add(key);
      yield;
      if (key === '') return;
    }
  }

  private *search(preUnifySteps: number | undefined): Generator<void> {
    const { unifier } = this.query.reconstruction;
    while (this.machine.next()) {
      if (preUnifySteps && unifier.hasConstraints) {
        const preUnification = new PreUnification(unifier, preUnifySteps, this.program.facts.checkpoint);
        yield* preUnification.solutions();
        this.isCutOff ||= preUnification.isCutOff;
      } else if (imitateRigidParts(unifier)) yield;
    }
  }

  /** An unknown that is the whole value of a variable goes by the name of the first such variable. */
  private printer(options?: PrintOptions): Printer {
    const printer = new Printer(this.program.facts.signature, options);
    const named = new Set<Meta>();
    for (const [name, term] of this.query.variables) {
      const unknown = wholeUnknown(term);
      const meta = unknown && !named.has(unknown) ? unknown : undefined;
      if (meta) named.add(meta);
      printer.reserve(name, meta);
    }
    for (const { proofName } of this.query.goals) if (proofName !== undefined) printer.reserve(proofName);
    return printer;
  }
}

/** Lines such as `N = s z`, each indented and ended. */
export function answerText({ variables, proof, constraints, definitions = [] }: Answer, number: number): string {
  const lines = [
    ...[...variables, ...(proof ? [proof] : [])].map(({ name, value }) => `${name} = ${value}`),
    ...(definitions.length > 0 ? ['where', ...definitions.map((definition) => `  ${definition}`)] : []),
    ...constraints.map((constraint) => `provided ${constraint}`),
  ];
  return `Solution ${number}\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
