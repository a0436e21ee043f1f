/** Writing a proof into the sources: the missing cases of a `%total`, or all that a `%prove` finds. */
import type { TotalityTheorem } from '../analysis/evidence.js';
import { missingCases } from '../analysis/coverage/report.js';
import { type Diagnostic, Problem } from '../diagnostics/problem.js';
import { Source, type Span } from '../diagnostics/source.js';
import { nearestName } from '../diagnostics/spelling.js';
import type { Constant } from '../lf/constant.js';
import { type Claim, declareProgram } from '../prover/program.js';
import { programText } from '../prover/program-text.js';
import type { Attempt } from '../prover/prove.js';
import { noProof } from '../prover/report.js';
import type { DeclarationOf } from '../syntax/surface.js';
import { Development, type DevelopmentOptions } from './development.js';
import { readOrder } from './handlers/analyses.js';
import { claimsOf, largestProofFor, searchFor } from './handlers/prover.js';
import { Step } from './step.js';
import type { TheoremResult } from './theorems.js';

/** A `%total` has no bound of its own. */
const LARGEST_PROOF = 40;

export interface ProofTarget {
  readonly name: string;
  /** A place in the `%total` or `%prove`. Without it, the first one for `name` that has something to write is taken. */
  readonly at?: { readonly source: Source; readonly offset: number };
}

/** `checkpoint` can cancel, by throwing anything but a `Problem`, or by throwing one every time from then on. */
export type ProvingOptions = Pick<DevelopmentOptions, 'unsafe' | 'proverSteps' | 'checkpoint' | 'onDeclaration'>;

/** Replaces a span by `text`. The span is empty, unless the proof needs a `%worlds` other than the author's. */
export interface Edit extends Span {
  readonly text: string;
}

export interface Proving {
  /** The declarations that were found, even if they do not cover every case. */
  readonly text: string;
  readonly edit: Edit | undefined;
  /** With the edit the theorem is total, and no declaration fails that did not fail before. */
  readonly proved: boolean;
  /** Why it is not proved, and the errors that remain elsewhere. Their spans are in the sources as given. */
  readonly diagnostics: readonly Diagnostic[];
}

function isError({ severity }: Diagnostic): boolean {
  return severity === 'error';
}

function lacksCases({ group }: TotalityTheorem): boolean {
  return group.some(({ cases }) => cases && missingCases(cases).length > 0);
}

/** `text` as lines of their own, after the declaration `previous` if that is in the same file, and else before `next`. */
function insertion(text: string, previous: Span | undefined, next: Span): Edit {
  const { source } = next;
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? '\n';
  const at = (offset: number, inserted: string): Edit => ({
    source,
    start: offset,
    end: offset,
    text: inserted.replaceAll('\n', lineEnd),
  });
  if (previous?.source !== source) return at(next.start, `${text}\n`);
  const restOfLine = /^[ \t]*(%[% \t][^\r\n]*)?(?=[\r\n])/.exec(source.text.slice(previous.end, next.start));
  return restOfLine ? at(previous.end + restOfLine[0].length, `\n${text}`) : at(previous.end, `\n${text}\n`);
}

class ProofWriter {
  private readonly development: Development;
  /** Each declaration that has run, with the state before it. */
  private readonly history: { span: Span; mark: number }[] = [];
  private readonly errorsBefore: readonly Diagnostic[];

  constructor(
    private readonly sources: readonly Source[],
    options: ProvingOptions,
  ) {
    const onDeclaration = (span: Span): void => {
      this.history.push({ span, mark: this.development.mark() });
      options.onDeclaration?.(span);
    };
    this.development = new Development({ ...options, onDeclaration });
    for (const source of sources) this.development.load(source);
    this.errorsBefore = this.development.diagnostics.filter(isError);
  }

  write({ name, at }: ProofTarget): Proving {
    const { theorems } = this.development;
    const isTarget = ({ name: own, span }: TheoremResult): boolean =>
      own === name && (!at || (at.source === span.source && span.start <= at.offset && at.offset <= span.end));
    const named = theorems.filter(isTarget);
    if (named.length === 0) {
      const nearest = nearestName(
        name,
        theorems.map((entry) => entry.name),
      );
      const notes =
        nearest === undefined ? ['One of them has to give the induction order.'] : [`Did you mean ${nearest}?`];
      const problem = new Problem('usage/invalid', `no %total or %prove names ${name}`, undefined, { notes });
      return this.nothing(false, [...this.errorsBefore, problem.toDiagnostic()]);
    }
    const entry = named.find(
      ({ theorem, span }) => theorem?.span === span && (lacksCases(theorem) || this.isProve(span)),
    );
    if (!entry)
      return this.nothing(
        named.every(({ failure }) => !failure),
        this.errorsBefore,
      );
    if (!this.isProve(entry.span)) return this.repair(entry);
    return entry.failure ? this.nothing(false, this.errorsBefore) : this.spellOut(entry);
  }

  private nothing(proved: boolean, diagnostics: readonly Diagnostic[]): Proving {
    return { text: '', edit: undefined, proved, diagnostics };
  }

  private isProve({ source, start, end }: Span): boolean {
    return /^%(prove|establish)/.test(source.text.slice(start, end));
  }

  /** Goes back to just before the latest declaration that passes `test`, which sees the state before it. */
  private rewind(test: (span: Span) => boolean): Span {
    for (;;) {
      const { span, mark } = this.history.pop()!;
      this.development.cutBack(mark);
      if (test(span)) return span;
    }
  }

  private isOpen(families: readonly Constant[]): boolean {
    return !families.some((family) => this.development.facts.subordination.isFrozen(family));
  }

  /** The clauses go where the families are last open, so only the lemmas that are proved by then can be used. */
  private repair(entry: TheoremResult): Proving {
    const { facts, signature, journal } = this.development;
    const { group: whole } = entry.theorem!;
    const reductions = whole.map(({ family }) => facts.reductions.get(family));
    const lacking = whole.filter((theorem) => lacksCases({ ...theorem, group: [theorem] })).map(({ family }) => family);
    // The failed declaration froze nothing, but the %worlds before it did.
    this.rewind((span) => span === entry.span);
    const next = this.rewind(() => this.isOpen(lacking));
    const mark = this.development.mark();
    const group = whole.filter(({ family }) => signature.constants[family.id] === family);
    for (const theorem of group) {
      journal.put(facts.modes, theorem.family, [theorem.mode]);
      journal.put(facts.reductions, theorem.family, reductions[whole.indexOf(theorem)]);
    }
    const options = { largestProof: LARGEST_PROOF, ownsDeclarations: false };
    const attempt = searchFor(
      group,
      options,
      this.stepAt(next),
      group.map(({ cases }) => cases),
    );
    return this.finish(entry, attempt, false, next, mark);
  }

  private spellOut(entry: TheoremResult): Proving {
    const { development } = this;
    const { span } = entry;
    this.rewind((other) => other === span);
    const { order, patterns, depth } = development.parser(span.source, span.start).next() as DeclarationOf<'prove'>;
    const claims: Claim[] = claimsOf(readOrder(order, patterns, this.stepAt(span)), this.stepAt(span));
    const families = claims.map(({ family }) => family);
    const hasWorlds = families.some((family) => development.facts.worlds.has(family));
    const next = this.isOpen(families) ? span : this.rewind(() => this.isOpen(families));
    const search = (ownsDeclarations: boolean): Attempt =>
      searchFor(claims, { largestProof: largestProofFor(depth), ownsDeclarations }, this.stepAt(next));
    const mark = development.mark();
    const clausesOnly = hasWorlds ? search(false) : undefined;
    if (clausesOnly?.open.length === 0) return this.finish(entry, clausesOnly, false, next, mark);
    return this.finish(entry, search(true), true, next, mark, hasWorlds);
  }

  private stepAt(span: Span): Step {
    return new Step(this.development, span.source, span);
  }

  /** `mark` is the state before `next`, the declaration that the text goes before, or that it `replaces`. */
  private finish(
    entry: TheoremResult,
    attempt: Attempt,
    isWhole: boolean,
    next: Span,
    mark: number,
    replaces = false,
  ): Proving {
    const { facts, signature } = this.development;
    const open = attempt.open.length > 0 ? noProof(attempt.open, facts).toDiagnostic(entry.span) : undefined;
    const text = programText(declareProgram(attempt, facts, next), isWhole, signature);
    this.development.cutBack(mark);
    const edit = replaces ? { ...next, text } : insertion(text, this.history.at(-1)?.span, next);
    if (open) return { text, edit: text === '' ? undefined : edit, proved: false, diagnostics: [open] };
    return { text, edit, ...this.verify(edit, entry) };
  }

  /** Runs the rest of the sources, with the edit. Assumes the state at its place. */
  private verify(edit: Edit, entry: TheoremResult): Pick<Proving, 'proved' | 'diagnostics'> {
    const { development, sources } = this;
    const { source, start, end, text } = edit;
    const edited = new Source(source.path, source.text.slice(0, start) + text + source.text.slice(end));
    const parser = development.parser(edited, start);
    while (development.next(parser, edited) !== 'end');
    for (const later of sources.slice(sources.indexOf(source) + 1)) development.load(later);

    const back = (offset: number): number =>
      offset <= start ? offset : Math.max(end, offset - text.length + end - start);
    const original = (span: Span): Span =>
      span.source === edited ? source.span({ start: back(span.start), end: back(span.end) }) : span;
    const isAt = (span: Span | undefined, other: Span | undefined): boolean =>
      span?.source === other?.source && span?.start === other?.start;
    const errors = development.diagnostics.filter(isError).map((error): Diagnostic => ({
      ...error,
      span: error.span && original(error.span),
      related: error.related?.map(({ message, span }) => ({ message, span: original(span) })),
    }));
    const isOld = (error: Diagnostic): boolean =>
      this.errorsBefore.some(({ code, span }) => code === error.code && isAt(span, error.span));
    const results = development.theorems.filter(({ span }) => isAt(original(span), entry.span));
    if (results.length > 0 && results.every(({ failure }) => !failure) && errors.every(isOld))
      return { proved: true, diagnostics: errors };
    const problem = new Problem(
      'prover/not-verified',
      `the development does not verify with the clauses that were found for ${entry.name}`,
      entry.span,
      {
        notes: ['The errors that follow are those it would have.'],
      },
    );
    return { proved: false, diagnostics: [problem.toDiagnostic(), ...errors] };
  }
}

/** Loads `sources` into a development of its own. */
export function proveTheorem(sources: readonly Source[], target: ProofTarget, options: ProvingOptions = {}): Proving {
  return new ProofWriter(sources, options).write(target);
}
