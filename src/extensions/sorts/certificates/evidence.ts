/** Reads the translation of sorts back from a certificate, by the marks among its names for variables. */
import type { Signature } from '../../../kernel/signature.js';
import { familyOf, Tag, telescope, type Term } from '../../../kernel/term.js';
import type { Notation } from '../../../totality/m2/notation.js';
import type { BoundVariable } from '../../../totality/m2/show.js';

const WORD = /[^\s()[\]{}:]+/g;

/** The marks are only hints, which the kernel does not check. So nothing here may fail on a wrong one. */
export class EvidenceReader {
  constructor(
    private readonly signature: Signature,
    private readonly notation: Notation,
  ) {}

  /** The last of the family's variables, if that is a mark. */
  markOf(family: number): string | undefined {
    return /%\w+$/.exec(this.signature.certificate.constants[family]?.variables ?? '')?.[0];
  }

  isEvidence(type: Term): boolean {
    return this.subjectOf(type) !== undefined || this.markOf(familyOf(type)) === '%inert';
  }

  /** The term that `type` is evidence about. It lives under the Πs of `type`. */
  subjectOf(type: Term): Term | undefined {
    return this.markOf(familyOf(type)) === '%subject' ? telescope(type).target.args.at(-1) : undefined;
  }

  /** The positions in `types`, a telescope, of the evidence for the variable at `owner`. */
  evidenceFor(owner: number, types: readonly Term[]): number[] {
    return [...types.keys()].filter((position) => {
      const subject = this.subjectOf(types[position]);
      const distance = position - 1 - owner + telescope(types[position]).domains.length;
      return position > owner && subject?.tag === Tag.Bound && subject.index === distance;
    });
  }

  /** The sort of the variable at `owner`. Undefined for `#`. */
  sortOf(owner: number, variables: readonly BoundVariable[], types: readonly Term[]): string | undefined {
    const conjuncts = this.evidenceFor(owner, types).map((at) =>
      this.conjunct(variables[at].type, variables[at].scope),
    );
    const texts = conjuncts.map((text, i) => (i < conjuncts.length - 1 && text.includes('::') ? `(${text})` : text));
    return texts.length > 0 ? texts.join(' ^ ') : undefined;
  }

  /** The conjunct that `type` is the evidence of. */
  conjunct(type: Term, outer: readonly string[] = []): string {
    const { notation } = this;
    const { domains, target } = telescope(type);
    const scope = [...outer];
    const variables = domains.map((domain): BoundVariable => {
      const variable = { name: notation.boundName(scope), type: domain, scope: [...scope] };
      scope.push(variable.name);
      return variable;
    });
    const refined = telescope(this.signature.types[target.index]).domains.at(-1);
    const { implicit = 0 } = this.signature.certificate.constants[refined ? familyOf(refined) : target.index];
    const indices = target.args.slice(implicit, -1).map((arg) => notation.argument(arg, scope));
    const atomic = [notation.constants[target.index].replace(/\^(?=[^^]*$)/, ''), ...indices].join(' ');
    return variables.reduceRight((rest, { name, type: domain }, position) => {
      if (this.isEvidence(domain)) return rest;
      const sort = this.sortOf(position, variables, domains) ?? '#';
      if (rest.match(WORD)?.includes(name)) return `{${name}::${sort}} ${rest}`;
      return `${/ -> | \^ |::/.test(sort) ? `(${sort})` : sort} -> ${rest}`;
    }, atomic);
  }
}
