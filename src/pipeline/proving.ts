/** Writing a proof into the sources: the missing cases of a `%total`, or all that a `%prove` finds. */
import { lastPart } from '../language/lf/scope.js';
import type { CaseTree, TotalityTheorem } from '../totality/evidence.js';
import type { Facts } from '../totality/facts.js';
import { missingCases } from '../totality/coverage/report.js';
import { type Diagnostic, Problem } from '../language/diagnostics/problem.js';
import { describePlace, isWithin, keywordOf, type Source, type Span } from '../language/diagnostics/source.js';
import type { Constant } from '../language/lf/constant.js';
import { synonymOf } from '../language/lf/printer.js';
import { declareProgram } from '../reasoning/prover/program.js';
import { programText, totalText } from '../reasoning/prover/program-text.js';
import { type Attempt, DEFAULT_STEPS } from '../reasoning/prover/prove.js';
import { arbitraryOutputs, noProof } from '../reasoning/prover/report.js';
import type { DeclarationOf } from '../language/syntax/surface.js';
import { amendments, declarationAt } from './amendments.js';
import type { Development, DevelopmentOptions } from './development.js';
import { type Edit, editedText, insertion, insertionAt } from './edit.js';
import { sortsOf } from './extensions.js';
import { type Falsity, firstFalsity, theoremClaims, withFalsity } from './falsity.js';
import { largestProofFor, requestOf, STEPS_IF_FALSE } from './handlers/prover.js';
import { withOpaqueParameters } from './parameters.js';
import { searchFor } from './prover/attempts.js';
import { lemmaTexts } from './prover/lemma-text.js';
import { type Finding, findProof, type Request, type Search } from './prover/planning.js';
import { proveUnclaimed, type Unclaimed, unclaimed } from './prover/unclaimed.js';
import { remembering, replacing } from './read-files.js';
import { isAt, Replay } from './replay.js';
import { Step } from './step.js';
import { nearestTheorem, withShortNames } from './theorem-names.js';
import type { TheoremResult } from './theorems.js';

const REFUTER_STEPS = 20_000;
/** The part of the steps that goes first to a proof that leaves the author's declarations as they are. */
const MODEST_SHARE = 0.1;
const CLAIM_KEYWORDS: readonly (string | undefined)[] = ['%worlds', '%terminates', '%reduces', '%total'];

export interface ProofTarget {
  readonly name: string;
  /** A place in the `%total` or `%prove`. Without it, the first one for `name` that has something to write is taken. */
  readonly at?: { readonly source: Source; readonly offset: number };
}

/** `checkpoint` can cancel, by throwing anything but a `Problem`, or by throwing one every time from then on. */
export type ProvingOptions = Pick<
  DevelopmentOptions,
  'unsafe' | 'reader' | 'proverSteps' | 'checkpoint' | 'onDeclaration'
>;

export interface Proving {
  /** The declarations that were found, even if they do not cover every case, and then those that have to change. */
  readonly text: string;
  readonly edits: readonly Edit[];
  /** With the edits the theorem is total, and no declaration fails that did not fail before. */
  readonly proved: boolean;
  /** Why it is not proved, and the errors that remain elsewhere. Their spans are in the sources as given. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Where a proof goes. */
interface Site {
  readonly entry: TheoremResult;
  /** The declaration that it goes before, and the state there. */
  readonly next: Span;
  readonly mark: number;
}

function isProve({ source, start, end }: Span): boolean {
  return /^%(prove|establish)/.test(source.text.slice(start, end));
}

function isNamedBy({ name, at }: ProofTarget, { name: own, span }: TheoremResult): boolean {
  return own === name && (!at || (at.source === span.source && span.start <= at.offset && at.offset <= span.end));
}

function mentionsInReduces(texts: readonly string[], { group }: TotalityTheorem): boolean {
  const words = texts
    .flatMap((text) => text.match(/%reduces(?:[^.]|\.\S)*/g) ?? [])
    .flatMap((found) => found.split(/[\s().]+/));
  return group.some(({ family }) => words.includes(lastPart(family.name)));
}

function ofInstance({ name, span, family }: TheoremResult): Diagnostic[] {
  if (!family?.span?.via || !keywordOf(span)?.startsWith('%struct')) return [];
  const message = `${name} is a copy, so its clauses have to be written in its signature, or be assigned`;
  const related = [{ message: 'it is declared here', span: family.span }];
  return [new Problem('prover/no-proof', message, span, { related }).toDiagnostic()];
}

function unknownTheorem(name: string, { modes }: Facts): Diagnostic {
  const nearest = nearestTheorem(
    name,
    [...modes.keys()].map((family) => family.name),
  );
  const notes =
    nearest === undefined ? ['Name a %theorem, or a family that has a %mode.'] : [`Did you mean ${nearest}?`];
  return new Problem('usage/invalid', `${name} is no theorem of the development`, undefined, { notes }).toDiagnostic();
}

function notVerified({ name, span }: TheoremResult): Diagnostic {
  const message = `the development does not verify with the clauses that were found for ${name}`;
  const notes = ['The errors that follow are those it would have.'];
  return new Problem('prover/not-verified', message, span, { notes }).toDiagnostic();
}

function lacksCases({ group }: TotalityTheorem): boolean {
  return group.some(({ cases }) => cases && missingCases(cases).length > 0);
}

class ProofWriter {
  private readonly development: Development;
  private readonly replay: Replay;
  /** The author's `%worlds`, `%terminates`, `%reduces` and `%total` of the theorems, as far as they have been undone. */
  private readonly claims: Span[] = [];
  private families: readonly Constant[] = [];
  private falsity: Falsity | undefined = undefined;
  /** Whether orders and lemmas have been sought in vain already. */
  private isHopeless = false;
  /** Whether the proof changes what the author wrote. */
  amends = false;
  /** Set if the target is stated, but nothing claims that it is total. */
  unclaimed: Unclaimed | undefined = undefined;

  constructor(
    private readonly sources: readonly Source[],
    options: DevelopmentOptions,
    private readonly mayAmend: boolean,
  ) {
    this.replay = new Replay(sources, { ...options, refuterSteps: 0 });
    this.development = this.replay.development;
  }

  write(target: ProofTarget): Proving {
    const entry = this.loadUpTo(target);
    const { signature } = this.development;
    const refusal = sortsOf(signature)?.refusalToProve(target.name, signature);
    if (refusal && (!entry || entry.family?.isInternal))
      return { text: '', edits: [], proved: false, diagnostics: [refusal.toDiagnostic()] };
    this.families = entry?.theorem!.group.map(({ family }) => family) ?? [];
    if (entry?.failure) this.falsity = this.falsityOf(entry);
    if (entry && !isProve(entry.span)) return this.repair(entry);
    if (entry && (!entry.failure || this.hasClausesToShow(entry))) return this.spellOut(entry);

    const theorems = this.development.claims;
    const named = theorems.filter((theorem) => isNamedBy(target, theorem));
    const proved = named.length > 0 && named.every(({ failure }) => !failure);
    const declarations = this.replay.spansBeside(target.name);
    if (named.length === 0 && !target.at) this.unclaimed = unclaimed(target.name, declarations, this.development.facts);
    const { falsity } = this;
    const errors = this.replay.errors.map((error) =>
      falsity && error.code === 'prover/no-proof' && isAt(error.span, entry!.span) && !error.details?.counterexample
        ? withFalsity(error, falsity)
        : error,
    );
    const diagnostics = [
      ...errors,
      ...named.filter(({ failure }) => failure).flatMap(ofInstance),
      ...(named.length === 0 ? [unknownTheorem(target.name, this.development.facts)] : []),
    ];
    return { text: '', edits: [], proved, diagnostics };
  }

  private falsityOf({ span }: TheoremResult): Falsity | undefined {
    const { facts } = this.development;
    return firstFalsity(theoremClaims(this.families, facts, span), facts, REFUTER_STEPS);
  }

  /**
   * Whether the `%prove` solved some cases, or found a proof and failed only because the source does not show it, or
   * because a premise of the author's lacks the new entries of a block.
   */
  private hasClausesToShow(entry: TheoremResult): boolean {
    const clauses = this.families.flatMap((family) => family.clauses);
    return this.replay.errors.some(({ code, span, details }) => {
      if (code === 'world/violation') return clauses.some((clause) => isWithin(span, clause.span));
      const hasSolved =
        !this.falsity && !details?.counterexample && Array.isArray(details?.solved) && details.solved.length > 0;
      return isAt(span, entry.span) && (code === 'prover/hidden-clauses' || hasSolved);
    });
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
        if (found || !text.startsWith('%') || !(text.includes(lastPart(target.name)) || text.startsWith('%read')))
          continue;
        found = development.theorems.find(hasWork);
        const rest = [source.text.slice(parser.offset), ...this.sources.slice(i + 1).map((later) => later.text)];
        const readsMore = rest.some((later) => later.includes('%read'));
        if (found && !readsMore && !mentionsInReduces(rest, found.theorem!)) return found;
      }
    }
    return found;
  }

  /** As `Replay.rewind`. It notes the claims that it undoes. */
  private rewind(test: (span: Span) => boolean): Span {
    return this.replay.rewind((span) => {
      if (this.placedBy(span, CLAIM_KEYWORDS).length > 0) this.claims.unshift(span);
      return test(span);
    });
  }

  /** The theorems that the declaration at `span` names, if it has one of the `keywords`. */
  private placedBy(span: Span, keywords: typeof CLAIM_KEYWORDS): Constant[] {
    const declaration = keywords.includes(keywordOf(span)) ? declarationAt(span, this.development) : undefined;
    const patterns = declaration && 'patterns' in declaration ? declaration.patterns : [];
    const named = patterns.map(({ family }) => this.development.signature.lookUp(family.name));
    return this.families.filter((family) => named.includes(family));
  }

  private isOpen(families: readonly Constant[]): boolean {
    return !families.some((family) => this.development.facts.subordination.isClosed(family));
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
    const cases = group.map((theorem) => theorem.cases);
    const request = { claims: group, isOrdered: true, largestProof: largestProofFor() };
    return this.finish(this.search(request, next, true, cases), { entry, next, mark });
  }

  private spellOut(entry: TheoremResult): Proving {
    const { development } = this;
    const { span } = entry;
    this.isHopeless = this.replay.errors.some((error) => error.code === 'prover/no-proof' && isAt(error.span, span));
    this.rewind((other) => other === span);
    const asked = requestOf(
      development.parser(span.source, span.start).next() as DeclarationOf<'prove'>,
      this.stepAt(span),
    );
    const request = this.isHopeless ? { ...asked, claims: entry.theorem!.group, isOrdered: true } : asked;
    const families = request.claims.map(({ family }) => family);
    const reductions = families.map((family) => development.facts.reductions.get(family));
    const next = this.isOpen(families) ? span : this.rewind(() => this.isOpen(families));
    const mark = development.mark();
    families.forEach((family, i) => development.journal.put(development.facts.reductions, family, reductions[i]));
    return this.finish(this.search(request, next, next !== span), { entry, next, mark });
  }

  private stepAt(span: Span): Step {
    return new Step(this.development, span.source, span);
  }

  /** If the source `hasDeclarations` about the theorems, a proof that leaves them alone is preferred. */
  private search(
    request: Request,
    next: Span,
    hasDeclarations: boolean,
    cases?: readonly (CaseTree | undefined)[],
  ): Finding {
    const { facts, journal, signature } = this.development;
    // The text could not name them.
    for (const lemma of facts.totality.keys())
      if (signature.isShadowed(lemma) && !synonymOf(lemma, signature)) journal.put(facts.established, lemma, next);
    const all = this.development.options.proverSteps ?? (this.falsity ? STEPS_IF_FALSE : DEFAULT_STEPS);
    const search: Search = (claims, onOpen) => {
      const attempt = (ownsDeclarations: boolean, steps: number): Attempt => {
        const whileStated = steps < all || this.falsity || this.isHopeless ? undefined : onOpen;
        const options = { largestProof: request.largestProof, ownsDeclarations, steps, whileStated };
        return searchFor(claims, options, this.stepAt(next), cases);
      };
      if (!this.mayAmend) return attempt(!hasDeclarations, all);
      const modest = hasDeclarations ? attempt(false, Math.ceil(all * MODEST_SHARE)) : undefined;
      return modest?.open.length === 0 ? modest : attempt(true, all);
    };
    return findProof(request, search, this.stepAt(next));
  }

  private finish({ attempt, ...discoveries }: Finding, site: Site): Proving {
    const { development } = this;
    const { facts, signature } = development;
    const { entry, next } = site;
    const open = attempt.open.length > 0 ? noProof(attempt, facts, true).toDiagnostic(entry.span) : undefined;
    const warnings = arbitraryOutputs(attempt.leaves, entry.span);
    const lemmas = lemmaTexts(discoveries, signature);
    const program = declareProgram(attempt, facts, next);
    const placed = open ? this.families : this.claims.flatMap((span) => this.placedBy(span, ['%worlds']));
    const fullProof = [...lemmas, programText(program, placed, signature)].join('\n\n');
    const fullTotal = isProve(entry.span) && !open ? totalText(program.groups.at(-1)!, signature) : '';
    const fullAmendments = amendments(program, this.claims, development);
    this.amends = fullAmendments.length > 0;
    development.cutBack(site.mark);
    const [proof, total] = [fullProof, fullTotal].map((part) => withShortNames(part, signature));
    const amended = fullAmendments.map(({ span, edits: own }) => ({
      span,
      edits: own.map((edit) => ({ ...edit, text: withShortNames(edit.text, signature) })),
    }));

    const whole = [proof, total].filter((part) => part !== '').join('\n');
    const [first, last] = next === entry.span ? [whole, ''] : [proof, total];
    const edits = [
      ...(first === '' ? [] : [insertion(first, this.replay.lastDeclaration, next)]),
      ...amended.flatMap((amendment) => amendment.edits),
      ...(last === '' ? [] : [insertionAt(entry.span.source, entry.span.start, `${last}\n`)]),
    ];
    const changes = amended.map(({ span, edits: own }) => {
      const declaration = editedText(span.source, span, own).replace(/\r\n?/g, '\n');
      return `% In place of the declaration at ${describePlace(span).replace(/[\r\n]/g, ' ')}:\n${declaration}`;
    });
    const text = [whole, ...changes].filter((part) => part !== '').join('\n\n');
    if (open)
      return { text, edits, proved: false, diagnostics: [this.falsity ? withFalsity(open, this.falsity) : open] };
    const { succeed, errors } = this.replay.tryEdits(edits, next, entry.span);
    return {
      text,
      edits,
      proved: succeed,
      diagnostics: [...warnings, ...(succeed ? [] : [notVerified(entry)]), ...errors],
    };
  }
}

function proveClaimed(
  sources: readonly Source[],
  target: ProofTarget,
  options: DevelopmentOptions,
): [Proving, Unclaimed?] {
  const writer = new ProofWriter(sources, options, true);
  const proving = writer.write(target);
  if (!writer.amends || !proving.diagnostics.some(({ code }) => code === 'prover/not-verified'))
    return [proving, writer.unclaimed];
  // What follows may depend on the declarations as they are.
  const modest = new ProofWriter(sources, options, false).write(target);
  return [modest.proved ? modest : proving];
}

/** Loads `sources` into a development of its own. */
export function proveTheorem(sources: readonly Source[], target: ProofTarget, options: ProvingOptions = {}): Proving {
  const reader = options.reader && remembering(options.reader);
  const opaque = withOpaqueParameters(target.name, sources, { ...options, reader });
  const [proving, stated] = proveClaimed(sources, target, opaque);
  if (!stated) return proving;
  return proveUnclaimed(
    stated,
    (replace) =>
      proveClaimed(sources.map(replace), target, { ...opaque, reader: reader && replacing(reader, replace) })[0],
  );
}
