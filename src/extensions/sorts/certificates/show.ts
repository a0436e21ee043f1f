/** Proof terms with sorts in place of their evidence. */
import { lower, type Numbered } from '../../../kernel/goal.js';
import type { Statement } from '../../../kernel/statement.js';
import { bound, instantiate, lambdas, pi, type Term, TYPE } from '../../../kernel/term.js';
import { type BoundVariable, ProofPrinter } from '../../../totality/m2/show.js';
import { EvidenceReader } from './evidence.js';

export class SortedProofPrinter extends ProofPrinter {
  readonly evidence = new EvidenceReader(this.theory.signature, this.notation);

  protected override isShown(type: Term): boolean {
    return !this.evidence.isEvidence(type);
  }

  /** A generated family has one constructor, which takes anything. */
  protected override showsDerivation({ family }: Statement): boolean {
    return this.evidence.markOf(family) === undefined;
  }

  /** Evidence that is about no variable of the telescope is shown as a fact. */
  protected override bindings(variables: readonly BoundVariable[], types: readonly Term[]): string[][] {
    const { evidence, notation } = this;
    const owned = new Set(variables.flatMap((_, position) => evidence.evidenceFor(position, types)));
    return super.bindings(variables, types).map((plain, position) => {
      const { name, type, scope } = variables[position];
      if (evidence.isEvidence(type))
        return owned.has(position) || !evidence.subjectOf(type) ? [] : [`{_:${notation.term(type, scope)}}`];
      const sort = evidence.sortOf(position, variables, types);
      return sort === undefined ? plain : [`{${name}::${sort}}`];
    });
  }

  /** Assumes that `body` mentions no evidence. */
  protected override abstracted(context: readonly Term[], body: Term): Term {
    const kept = [...context.keys()].filter((position) => this.isShown(context[position]));
    if (kept.length === context.length) return super.abstracted(context, body);
    const values = context.map((_, position) =>
      kept.includes(position) ? bound(kept.length - 1 - kept.indexOf(position)) : TYPE,
    );
    return lambdas(kept.length, instantiate(body, values));
  }

  protected override subjectOf(variable: Numbered): { value: Term; remark: string } {
    const { context, type } = lower(variable);
    const subject = this.evidence.subjectOf(type);
    if (!subject) return super.subjectOf(variable);
    const closed = context.reduceRight((body, domain) => pi(domain, body), type);
    return { value: this.abstracted(context, subject), remark: ` :: ${this.evidence.conjunct(closed)}` };
  }

  protected override remarkOn(variables: readonly Numbered[]): string {
    const facts = variables
      .filter(({ declared }) => this.evidence.subjectOf(declared))
      .map((variable) => this.subjectOf(variable))
      .map(({ value, remark }) => this.notation.argument(value) + remark);
    return facts.length === 0 ? '' : ` where ${facts.join(', ')}`;
  }
}
