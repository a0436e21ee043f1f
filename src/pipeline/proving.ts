/** Writing a proof into the sources: the missing cases of a `%total`, or all that a `%prove` finds. */
import type { TotalityTheorem } from '../totality/evidence.js';
import { missingCases } from '../totality/coverage/report.js';
import { type Diagnostic, isError, Problem } from '../language/diagnostics/problem.js';
import type { Source, Span } from '../language/diagnostics/source.js';
import { nearestName } from '../language/diagnostics/spelling.js';
import type { Constant } from '../language/lf/constant.js';
import type { Claim } from '../reasoning/prover/claim.js';
import { declareProgram } from '../reasoning/prover/program.js';
import { programText } from '../reasoning/prover/program-text.js';
import type { Attempt } from '../reasoning/prover/prove.js';
import { arbitraryOutputs, noProof } from '../reasoning/prover/report.js';
import type { DeclarationOf } from '../language/syntax/surface.js';
import { Development, type DevelopmentOptions } from './development.js';
import { beforeEdit, type Edit, edited, insertion } from './edit.js';
import { type Falsity, firstFalsity, theoremClaims, withFalsity } from './falsity.js';
import { readOrder } from './handlers/analyses.js';
import { claimsOf, largestProofFor, searchFor, STEPS_IF_FALSE } from './handlers/prover.js';
import { Step } from './step.js';
import type { TheoremResult } from './theorems.js';

/** A `%total` has no bound of its own. */
const LARGEST_PROOF = 40;
const REFUTER_STEPS = 20_000;

export interface ProofTarget {
  readonly name: string;
  /** A place in the `%total` or `%prove`. Without it, the first one for `name` that has something to write is taken. */
  readonly at?: { readonly source: Source; readonly offset: number };
}

/** `checkpoint` can cancel, by throwing anything but a `Problem`, or by throwing one every time from then on. */
export type ProvingOptions = Pick<DevelopmentOptions, 'unsafe' | 'proverSteps' | 'checkpoint' | 'onDeclaration'>;

export interface Proving {
  /** The declarations that were found, even if they do not cover every case. */
  readonly text: string;
  readonly edit: Edit | undefined;
  /** With the edit the theorem is total, and no declaration fails that did not fail before. */
  readonly proved: boolean;
  /** Why it is not proved, and the errors that remain elsewhere. Their spans are in the sources as given. */
  readonly diagnostics: readonly Diagnostic[];
}

function isProve({ source, start, end }: Span): boolean {
  return /^%(prove|establish)/.test(source.text.slice(start, end));
}

function isNamedBy({ name, at }: ProofTarget, { name: own, span }: TheoremResult): boolean {
  return own === name && (!at || (at.source === span.source && span.start <= at.offset && at.offset <= span.end));
}

function mentionsInReduces(texts: readonly string[], { group }: TotalityTheorem): boolean {
  const words = texts.flatMap((text) => text.match(/%reduces[^.]*/g) ?? []).flatMap((found) => found.split(/[\s()]+/));
  return group.some(({ family }) => words.includes(family.name));
}

function isAt(span: Span | undefined, other: Span | undefined): boolean {
  return span?.source === other?.source && span?.start === other?.start;
}

function unknownTheorem(name: string, theorems: readonly TheoremResult[]): Diagnostic {
  const nearest = nearestName(
    name,
    theorems.map((entry) => entry.name),
  );
  const notes = nearest === undefined ? ['One of them has to give the induction order.'] : [`Did you mean ${nearest}?`];
  return new Problem('usage/invalid', `no %total or %prove names ${name}`, undefined, { notes }).toDiagnostic();
}

function lacksCases({ group }: TotalityTheorem): boolean {
  return group.some(({ cases }) => cases && missingCases(cases).length > 0);
}

class ProofWriter {
  private readonly development: Development;
  /** Each declaration that has run, with the state before it. */
  private readonly history: { span: Span; mark: number }[] = [];
  private falsity: Falsity | undefined = undefined;

  constructor(
    private readonly sources: readonly Source[],
    options: ProvingOptions,
  ) {
    const onDeclaration = (span: Span): void => {
      this.history.push({ span, mark: this.development.mark() });
      options.onDeclaration?.(span);
    };
    this.development = new Development({ ...options, onDeclaration, refuterSteps: 0 });
  }

  write(target: ProofTarget): Proving {
    const entry = this.loadUpTo(target);
    if (entry?.failure) this.falsity = this.falsityOf(entry);
    if (entry && !isProve(entry.span)) return this.repair(entry);
    if (entry && (!entry.failure || this.needsWritingOut(entry))) return this.spellOut(entry);

    const theorems = this.development.claims;
    const named = theorems.filter((theorem) => isNamedBy(target, theorem));
    const proved = named.length > 0 && named.every(({ failure }) => !failure);
    const { falsity } = this;
    const errors = this.errors.map((error) =>
      falsity && error.code === 'prover/no-proof' && isAt(error.span, entry!.span) && !error.details?.counterexample
        ? withFalsity(error, falsity)
        : error,
    );
    const diagnostics = [...errors, ...(named.length === 0 ? [unknownTheorem(target.name, theorems)] : [])];
    return { text: '', edit: undefined, proved, diagnostics };
  }

  private get errors(): Diagnostic[] {
    return this.development.diagnostics.filter(isError);
  }

  private falsityOf({ theorem, span }: TheoremResult): Falsity | undefined {
    const { facts } = this.development;
    const families = theorem!.group.map(({ family }) => family);
    return firstFalsity(theoremClaims(families, facts, span), facts, REFUTER_STEPS);
  }

  /** Whether the `%prove` found a proof, and failed only because the source does not show it. */
  private needsWritingOut(entry: TheoremResult): boolean {
    return this.errors.some(({ code, span }) => code === 'prover/hidden-clauses' && isAt(span, entry.span));
  }

  /**
   * Finds the first theorem of that name that has something to write. It runs the sources no further than that, unless
   * a later `%reduces` seems to be about the theorem, and so asks more of its clauses.
   */
  private loadUpTo(target: ProofTarget): TheoremResult | undefined {
    const { development } = this;
    const hasWork = (entry: TheoremResult): boolean =>
      isNamedBy(target, entry) &&
      entry.theorem?.span === entry.span &&
      (isProve(entry.span) || lacksCases(entry.theorem));
    let found: TheoremResult | undefined;
    for (const [i, source] of this.sources.entries()) {
      const parser = development.parser(source);
      while (development.next(parser, source) !== 'end') {
        const text = source.text.slice(parser.declarationStart, parser.offset);
        if (found || !text.startsWith('%') || !text.includes(target.name)) continue;
        found = development.theorems.find(hasWork);
        const rest = [source.text.slice(parser.offset), ...this.sources.slice(i + 1).map((later) => later.text)];
        if (found && !mentionsInReduces(rest, found.theorem!)) return found;
      }
    }
    return found;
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
    const steps = this.development.options.proverSteps ?? (this.falsity && STEPS_IF_FALSE);
    const options = { largestProof: LARGEST_PROOF, ownsDeclarations: false, steps };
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
    const open = attempt.open.length > 0 ? noProof(attempt.open, facts, Infinity).toDiagnostic(entry.span) : undefined;
    const warnings = arbitraryOutputs(attempt.leaves, entry.span);
    const text = programText(declareProgram(attempt, facts, next), isWhole, signature);
    this.development.cutBack(mark);
    const edit = replaces ? { ...next, text } : insertion(text, this.history.at(-1)?.span, next);
    if (open) {
      const diagnostics = [this.falsity ? withFalsity(open, this.falsity) : open];
      return { text, edit: text === '' ? undefined : edit, proved: false, diagnostics };
    }
    const { proved, diagnostics } = this.verify(edit, entry);
    return { text, edit, proved, diagnostics: [...warnings, ...diagnostics] };
  }

  /** Runs the sources from the place of `edit` on, with `source` for the one that it is in. */
  private loadRest(edit: Edit, source: Source): void {
    const { development, sources } = this;
    const parser = development.parser(source, edit.start);
    while (development.next(parser, source) !== 'end');
    for (const later of sources.slice(sources.indexOf(edit.source) + 1)) development.load(later);
  }

  /** Runs the rest of the sources, with the edit. Assumes the state at its place. */
  private verify(edit: Edit, entry: TheoremResult): Pick<Proving, 'proved' | 'diagnostics'> {
    const { development } = this;
    const [mark, earlier, source] = [development.mark(), this.errors.length, edited(edit)];
    this.loadRest(edit, source);
    const original = (span: Span): Span => (span.source === source ? beforeEdit(span, edit) : span);
    const errors = this.errors.map((error): Diagnostic => ({
      ...error,
      span: error.span && original(error.span),
      related: error.related?.map(({ message, span }) => ({ message, span: original(span) })),
    }));
    const results = development.claims.filter(({ span }) => isAt(original(span), entry.span));
    const areAllOld = (): boolean => {
      development.cutBack(mark);
      this.loadRest(edit, edit.source);
      const old = this.errors;
      return errors.every((error) => old.some(({ code, span }) => code === error.code && isAt(span, error.span)));
    };
    if (results.length > 0 && results.every(({ failure }) => !failure) && (errors.length === earlier || areAllOld()))
      return { proved: true, diagnostics: errors };
    const message = `the development does not verify with the clauses that were found for ${entry.name}`;
    const notes = ['The errors that follow are those it would have.'];
    const problem = new Problem('prover/not-verified', message, entry.span, { notes });
    return { proved: false, diagnostics: [problem.toDiagnostic(), ...errors] };
  }
}

/** Loads `sources` into a development of its own. */
export function proveTheorem(sources: readonly Source[], target: ProofTarget, options: ProvingOptions = {}): Proving {
  return new ProofWriter(sources, options).write(target);
}
