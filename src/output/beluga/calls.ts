/** The calls that one function makes, and the choice of those that are unfolded in place. */
import type { SubProof } from '../../kernel/format.js';
import { select, type Statement } from '../../kernel/statement.js';
import { instantiate, telescope, type Term } from '../../kernel/term.js';
import { argumentsOf, type Judgment, lowered } from './binders.js';
import type { Cases, Lines, Subject } from './cases.js';
import { type Argument, type Descent, measureOf, notSmaller } from './descent.js';
import { type Context, extended, type Notation } from './notation.js';
import type { Continuation } from './replay.js';
import { hypothesesOf, instancesIn, shownEntries } from './schemas.js';
import type { Heading } from './statements.js';
import type { Vocabulary } from './vocabulary.js';

/** The call at `position` of a sub-proof of `caller`. */
export interface Site {
  readonly caller: Statement;
  readonly source: SubProof;
  readonly position: number;
}

/** What the function's translation knows of the others. */
export interface Library {
  readonly vocabulary: Vocabulary;
  heading(theorem: number): Heading;
  /** Whether its proof uses its own group. */
  isRecursive(theorem: number): boolean;
  sourceName(theorem: number): string;
}

/** Thrown when the reductions of a sub-proof's lemmas turn out to be needed: the translation starts again. */
export class NeedsUnfolding extends Error {
  constructor(readonly source: SubProof) {
    super();
  }
}

/** The part of `context` in which terms live that cannot mention it. */
function hidden({ types }: Context): Context {
  return { isOpen: false, types, layout: [] };
}

/** The context of the result of a function that is called in `context`. */
export function resultContext({ schema, type, packing }: Heading, context: Context): Context {
  return packing !== undefined || schema.reaches(type) ? context : hidden(context);
}

export class Calls {
  /** Whether a function of the group has been called. */
  recurs = false;

  /** `unfolding` has the sub-proofs whose reducing lemmas are unfolded, which lets Beluga see what they return. */
  constructor(
    private readonly library: Library,
    private readonly group: number,
    private readonly notation: Notation,
    private readonly cases: Cases,
    private readonly descent: Descent,
    private readonly unfolding: ReadonlySet<SubProof>,
  ) {}

  heading(theorem: number): Heading {
    return this.library.heading(theorem);
  }

  /** `outer` with the hypotheses of a call, in the blocks of the callee's schema. */
  contextFor(theorem: number, outer: Context, locals: readonly Term[]): Context {
    const { vocabulary } = this.library;
    const { statement, schema } = this.heading(theorem);
    const types = [...outer.types, ...locals];
    if (!schema.isOpen) return hidden({ ...outer, types });
    const groups = instancesIn(vocabulary, statement, hypothesesOf(types, outer.types.length)).map(
      ({ restricted, places }) =>
        shownEntries(vocabulary, restricted).map((at) => places[restricted.entries.indexOf(at)]),
    );
    return { isOpen: outer.isOpen, types, layout: [...outer.layout, ...groups.filter(({ length }) => length > 0)] };
  }

  /** Undefined if the callee's proof must take the place of the call. */
  call(
    site: Site,
    context: Context,
    inputs: readonly Term[],
    hints: Subject['hints'],
    rest: Continuation,
  ): Lines | undefined {
    const { caller, source, position } = site;
    const { theorem } = source.calls[position];
    const callee = this.heading(theorem);
    const args = this.argumentsFor(callee, context, inputs);
    if (callee.statement.group === this.group) {
      const verdict = this.judge(callee, args);
      if (verdict !== 'smaller') return this.refuse(site, verdict);
    } else if (this.canUnfold(theorem) && (this.unfolding.has(source) || caller.group !== this.group)) return undefined;
    const subject = { ...this.subject(callee, context, inputs, args), hints };
    if (callee.packing === undefined) return this.cases.name(subject, (value) => rest([value]));
    const { indices } = this.library.vocabulary.entries[callee.packing];
    return this.cases.analyse(subject, (value) => rest(value.args.slice(indices)));
  }

  /** Uses the uniqueness `theorem` on two derivations. */
  compare(theorem: number, context: Context, first: Judgment, second: Judgment, rest: () => Lines): Lines {
    const callee = this.heading(theorem);
    for (const [left, right] of [
      [first, second],
      [second, first],
    ]) {
      const values = [
        ...left.type.args,
        ...select(right.type.args, callee.statement.modes, '-1'),
        left.value,
        right.value,
      ];
      const args = this.argumentsFor(callee, context, values);
      if (callee.statement.group !== this.group || this.judge(callee, args) === 'smaller')
        return this.cases.analyse(this.subject(callee, context, values, args), rest);
    }
    throw notSmaller(this.library.sourceName(theorem), 'disguised', []);
  }

  private canUnfold(theorem: number): boolean {
    return this.heading(theorem).statement.reductions.length > 0 && !this.library.isRecursive(theorem);
  }

  private judge({ statement }: Heading, args: readonly Argument[]): ReturnType<Descent['judge']> {
    const verdict = this.descent.judge(measureOf(statement).map((at) => args[at]));
    this.recurs ||= verdict === 'smaller';
    return verdict;
  }

  /** Only an earlier member of the group may be called on an equal argument, so unfolding those comes to an end. */
  private refuse({ caller, source, position }: Site, verdict: 'disguised' | 'unknown'): undefined {
    const { theorem } = source.calls[position];
    const earlier = source.calls.slice(0, position).map((call) => call.theorem);
    if (!this.unfolding.has(source) && earlier.some((lemma) => this.canUnfold(lemma))) throw new NeedsUnfolding(source);
    if (theorem < caller.index) return undefined;
    const reducing = earlier.filter((lemma) => this.heading(lemma).statement.reductions.length > 0);
    const names = new Set(reducing.map((lemma) => this.library.sourceName(lemma)));
    throw notSmaller(this.library.sourceName(theorem), verdict, [...names]);
  }

  private argumentsFor({ type, schema }: Heading, context: Context, values: readonly Term[]): Argument[] {
    return argumentsOf(context.types, type, values).map((argument) => {
      const { domains } = telescope(argument.type);
      const outer = schema.reaches(argument.type) ? context : hidden(context);
      return { ...lowered(argument), context: extended(outer, domains), binders: domains.length };
    });
  }

  private subject(callee: Heading, context: Context, values: readonly Term[], args: readonly Argument[]): Subject {
    const { notation } = this;
    const text = [
      callee.name,
      ...(callee.schema.isOpen ? [`[${notation.context(context)}]`] : []),
      ...args.map((arg) => notation.argument(arg.context, arg.value)),
    ].join(' ');
    return { text, context: resultContext(callee, context), type: instantiate(telescope(callee.type).target, values) };
  }
}
